% Projecting the tableau on to some of its nodes, the targets. This takes the tableau apart, so it runs under findall/3.
%
% Pivots bring the equations into terms of targets alone. The other parameters are then eliminated from the
% inequalities by the method of Fourier and Motzkin, and the solver itself finds which of the results are redundant.
% An inequality is Linear-Relation: Linear stands in that relation, < or =<, to zero.

%! projection(+Nodes, +Targets, +Leading, -Order, -Facts): Nodes are all that are connected with Targets, and both are
%  Number-Node in order. Leading are the targets to be defined first, and Order has them and then the rest.
%  A fact is defines(Number, Linear) or Linear-Relation.
projection(Nodes, Targets, Leading, Order, Facts) :-
    ( foreach(_-Target, Targets), param(Targets) do free_of_others(Target, Targets) ),
    (   foreach(Pair, Targets), foreach(Rank-Pair, Ranked)
    do  ( Pair = _-Node, node_row(Node, none) -> Rank = 1 ; Rank = 0 )
    ),
    keysort(Ranked, Sorted),
    (   foreach(_-Next, Sorted), fromto(Others, Here, Later, []), param(Leading)
    do  ( Next = Number-_, memberchk(Number-_, Leading) -> Here = Later ; Here = [Next|Later] )
    ),
    append(Leading, Others, Order),
    define_in_order(Order),
    phrase(definitions(Order), Facts, Restrictions),
    phrase(inequalities(Nodes), Inequalities),
    phrase(disequations(Nodes, Targets), Disequations),
    ( foreach(_-Node, Nodes) do forget(Node) ),
    eliminated(Inequalities, Targets, Remaining),
    append(Remaining, Disequations, Restrictions).

% free_of_others(+Target, +Targets): afterwards, Target is a parameter or is defined by targets alone.
free_of_others(Target, Targets) :-
    ( node_row(Target, Row), other_parameter(Row, Targets, _, Other) -> pivot(Target, Other, _, []) ; true ).

other_parameter(linear(_, Terms), Targets, Number, Node) :-
    member(term(Number, _, Node), Terms),
    \+ memberchk(Number-_, Targets).

% Each target is defined in terms of later ones, if it can be.
define_in_order([]).
define_in_order([Number-Node|Later]) :-
    ( member(_-User, Later), uses(User, Number, _) -> pivot(User, Node, _, []) ; true ),
    define_in_order(Later).

definitions([]) --> [].
definitions([Number-Node|Targets]) -->
    ( { node_row(Node, Row), Row \== none } -> [defines(Number, Row)] ; [] ),
    definitions(Targets).

inequalities([]) --> [].
inequalities([_-Node|Nodes]) --> inequality(lower, Node), inequality(upper, Node), inequalities(Nodes).

inequality(Side, Node) -->
    (   { bound(Side, Node, bound(Limit, Strictness)) }
    ->  {   node_form(Node, Form),
            side(Side, _, _, Sign),
            add_multiple(linear(Limit, []), -1, Form, Room),
            divided(Room, Sign, Linear),
            ( Strictness == strict -> Relation = (<) ; Relation = (=<) )
        },
        [Linear-Relation]
    ;   []
    ).

% A disequation that mentions more than the targets is left out.
disequations([], _) --> [].
disequations([_-Node|Nodes], Targets) -->
    (   { node_owner(Node, nonzero), node_row(Node, Row), \+ other_parameter(Row, Targets, _, _) }
    ->  [Row-(=\=)]
    ;   []
    ),
    disequations(Nodes, Targets).

% forget(+Node): makes Node a parameter about which nothing is known.
forget(Node) :-
    set_owner(Node, none),
    set_row(Node, none),
    set_users(Node, []),
    set_bound(lower, Node, none),
    set_bound(upper, Node, none).

% Elimination

eliminated(Inequalities, Targets, Remaining) :-
    (   cheapest_elimination(Inequalities, Targets, Number)
    ->  split_by_sign(Inequalities, Number, Positive, Negative, Unaffected),
        (   foreach(Above, Positive), fromto(Combined, Here, Later, Unaffected), param(Negative)
        do  (   foreach(Below, Negative), fromto(Here, Start, End, Later), param(Above)
            do  combination(Above, Below, Start, End)
            )
        ),
        ( Positive = [_, _|_], Negative = [_, _|_] -> irredundant(Combined, Fewer) ; Fewer = Combined ),
        eliminated(Fewer, Targets, Remaining)
    ;   irredundant(Inequalities, Remaining)
    ).

% The parameter whose elimination adds the fewest inequalities.
cheapest_elimination(Inequalities, Targets, Cheapest) :-
    findall(Other, ( member(Linear-_, Inequalities), other_parameter(Linear, Targets, Other, _) ), All),
    sort(All, Numbers),
    (   foreach(Number, Numbers), foreach(Growth-Number, Growths), param(Inequalities)
    do  signs(Inequalities, Number, 0, 0, Growth)
    ),
    keysort(Growths, [_-Cheapest|_]).

signs([], _, Above, Below, Growth) :- Growth is Above * Below - Above - Below.
signs([linear(_, Terms)-_|Inequalities], Number, Above, Below, Growth) :-
    (   coefficient(Terms, Number, Coefficient)
    ->  (   is_negative(Coefficient) -> More is Below + 1, signs(Inequalities, Number, Above, More, Growth)
        ;   More is Above + 1, signs(Inequalities, Number, More, Below, Growth)
        )
    ;   signs(Inequalities, Number, Above, Below, Growth)
    ).

% split_by_sign(+Inequalities, +Number, -Positive, -Negative, -Unaffected): the first two are scaled so that the
% parameter had the coefficient 1 or -1, and are without it.
split_by_sign([], _, [], [], []).
split_by_sign([Inequality|Inequalities], Number, Positive, Negative, Unaffected) :-
    Inequality = linear(Constant, Terms)-Relation,
    (   take_term(Terms, Number, Coefficient, Others)
    ->  function_value(abs, [Coefficient], Size),
        divided(linear(Constant, Others), Size, Scaled),
        (   is_negative(Coefficient) -> Negative = [Scaled-Relation|Negatives], Positive = Positives
        ;   Positive = [Scaled-Relation|Positives], Negative = Negatives
        ),
        split_by_sign(Inequalities, Number, Positives, Negatives, Unaffected)
    ;   Unaffected = [Inequality|Rest], split_by_sign(Inequalities, Number, Positive, Negative, Rest)
    ).

combination(Above-First, Below-Second) -->
    { add_multiple(Above, 1, Below, Sum), ( First == (<) -> Relation = First ; Relation = Second ) },
    ( { Sum = linear(_, []) } -> [] ; [Sum-Relation] ).

% Redundancy

irredundant(Inequalities, Needed) :-
    ( foreach(Inequality, Inequalities), count(Position, 1, _), foreach(Position-Inequality, Numbered) do true ),
    needed(Numbered, Kept),
    ( foreach(_-Each, Kept), foreach(Each, Needed) do true ).

% needed(+Numbered, -Kept): those that follow neither from the store nor from the others. Each half is examined with
% the other half in the store, so an inequality is posted only a logarithmic number of times.
needed(Numbered, Kept) :-
    (   Numbered = [_, _|_]
    ->  length(Numbered, Count),
        Half is Count // 2,
        length(Front, Half),
        append(Front, Back, Numbered),
        needed_beside(Back, Front, KeptBack),
        needed_beside(Front, KeptBack, KeptFront),
        append(KeptFront, KeptBack, Kept)
    ;   Numbered = [_-Inequality], \+ can_be_broken(Inequality) -> Kept = []
    ;   Kept = Numbered
    ).

% If rounding makes the assumptions fail, nothing is dropped.
needed_beside(Numbered, Assumed, Kept) :-
    findall(Positions, needed_positions(Numbered, Assumed, Positions), Found),
    (   Found = [Wanted]
    ->  (   foreach(Pair, Numbered), fromto(Kept, Here, Later, []), param(Wanted)
        do  ( Pair = Position-_, memberchk(Position, Wanted) -> Here = [Pair|Later] ; Here = Later )
        )
    ;   Kept = Numbered
    ).

needed_positions(Numbered, Assumed, Positions) :-
    ( foreach(_-Inequality, Assumed) do assume(Inequality) ),
    needed(Numbered, Kept),
    ( foreach(Position-_, Kept), foreach(Position, Positions) do true ).

can_be_broken(Linear-Relation) :-
    divided(Linear, -1, Negated),
    ( Relation == (<) -> Opposite = (=<) ; Opposite = (<) ),
    \+ \+ assume(Negated-Opposite).

assume(linear(Constant, Terms)-Relation) :-
    (   foreach(term(_, Coefficient, Node), Terms), fromto(linear(Constant, []), Start, Sum, Linear)
    do  node_form(Node, Form), add_multiple(Start, Coefficient, Form, Sum)
    ),
    impose(Relation, Linear, _).
