% The store as terms: for dump/3, projecting_assert/1, residual goals and the top level.

:- use_module(library(support/tables)).

%! ordering(+Specification): chooses the order of variables in answers. A<B puts A before B, and a list gives its own
%  order.
ordering(Specification) :-
    (   nonvar(Specification), ( Specification = (First < Second) ; Specification = (Second > First) )
    ->  Variables = [First, Second]
    ;   check_list(Specification, ordering(Specification), 1), Variables = Specification
    ),
    orderings(Root, Earlier),
    update_mutable([Variables|Earlier], Root).

orderings(Root, Orderings) :- solver(Name, _), '$root'(Name, Root), get_mutable(Orderings, Root).

%! dump(+Targets, ?Names, -Constraints): the projection of the store on to Targets, written with Names for them.
dump(Targets, Names, Constraints) :-
    Goal = dump(Targets, Names, Constraints),
    check_list(Targets, Goal, 1),
    term_variables(Targets, Variables),
    findall(Targets-Goals, ( ordering(Variables), projected_goals(Variables, [], Goals) ), [Copies-Copied]),
    (   foreach(Each, Copied), foreach(Constraint, Projected)
    do  ( Each = {Inner} -> Constraint = Inner ; Constraint = Each )
    ),
    ( foreach(_, Targets), foreach(_, Fresh) do true ),
    phrase(renamings(Copies, Fresh, []), All, Projected),
    Names = Fresh,
    Constraints = All.

% A target that has a value, or that occurs twice, gets an equation.
renamings([], [], _) --> [].
renamings([Copy|Copies], [Name|Names], Seen) -->
    ( { var(Copy), \+ ( member(Earlier, Seen), Earlier == Copy ) } -> { Name = Copy } ; [Name = Copy] ),
    renamings(Copies, Names, [Name|Seen]).

%! projecting_assert(:Clause): asserts Clause with goals in front of its body that constrain its variables as now.
projecting_assert(Module:Clause) :-
    term_variables(Clause, Variables),
    findall(Clause-Goals, projected_goals(Variables, [], Goals), [Copy-Copied]),
    solver(Solver, _),
    ( predicate_property(Module:{_}, imported_from(Solver)) -> Home = Module ; Home = Solver ),
    (   foreach(Goal, Copied), foreach(Call, Calls), param(Module, Home)
    do  ( Home == Module -> Call = Goal ; Call = Home:Goal )
    ),
    ( nonvar(Copy), Copy = (Head :- Body) -> append(Calls, [Body], All) ; Head = Copy, All = Calls ),
    conjunction(All, Conjunction),
    assertz(Module:(Head :- Conjunction)).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    ( Goals == [] -> Conjunction = Goal ; Conjunction = (Goal, Rest), conjunction(Goals, Rest) ).

% Residual goals

% The top level shows every goal that still waits, even if the query's variables have nothing to do with it.
project_attributes(QueryVariables, Constrained) :-
    term_variables(Constrained, Variables),
    (   foreach(Each, Variables), fromto(Delays, Here, Later, [])
    do  pending_delays(Each, Some), append(Some, Later, Here)
    ),
    shared_goals(QueryVariables, Delays, Goals),
    ( foreach(Variable, Variables) do put_atts(Variable, [-node(_), -waiting(_)]) ),
    Variables = [First|_],
    put_atts(First, answer(Goals)).

% Elsewhere, each goal about the variables of a connected part of the store belongs to the first variable in it.
attribute_goal(Variable, Conjunction) :-
    (   get_atts(Variable, answer(Goals)) -> true
    ;   connected([Variable], [], Nodes, _),
        phrase(owners(Nodes), Owners, [Variable]),
        shared_goals(Owners, [], All),
        (   foreach(Goal, All), fromto(Goals, Here, Later, []), param(Variable)
        do  ( term_variables(Goal, [First|_]), First == Variable -> Here = [Goal|Later] ; Here = Later )
        )
    ),
    conjunction(Goals, Conjunction).

owners([]) --> [].
owners([_-Node|Nodes]) --> ( { node_owner(Node, owner(Variable)) } -> [Variable] ; [] ), owners(Nodes).

% shared_goals(+Variables, +Delays, -Goals): as projected_goals/3, but leaves the store as it is.
shared_goals(Variables, Delays, Goals) :-
    connected(Variables, Delays, _, Waiting),
    term_variables(Variables-Waiting, Shared),
    findall(Shared-Projected, projected_goals(Variables, Delays, Projected), [Shared-Goals]).

% projected_goals(+Variables, +Delays, -Goals): what the store says of Variables, and of those in the delays that are
% given or connected with them. This takes the tableau apart.
projected_goals(Variables, Delays, Goals) :-
    connected(Variables, Delays, Nodes, Waiting),
    ( foreach(_-delay(_, _, Expression), Waiting), foreach(Expression, Expressions) do true ),
    variable_nodes(Variables-Expressions, Unordered),
    by_number(Unordered, Targets),
    leading_targets(Targets, Leading),
    ( foreach(Number-Target, Targets), foreach(Number-Owner, Owners) do node_owner(Target, owner(Owner)) ),
    projection(Nodes, Targets, Leading, Order, Facts),
    ( foreach(Ranked-_, Order), foreach(Ranked-Named, Names), param(Owners) do memberchk(Ranked-Named, Owners) ),
    (   foreach(Fact, Facts), foreach(Rank-{Constraint}, Keyed), param(Names)
    do  constraint(Fact, Names, Rank, Constraint)
    ),
    keysort(Keyed, Sorted),
    (   foreach(_-delay(_, Delayed, _), Waiting), fromto(Goals, [Shown|Rest], Rest, Linear)
    do  delayed_goal(Delayed, Shown)
    ),
    ( foreach(_-Goal, Sorted), foreach(Goal, Linear) do true ).

variable_nodes(Term, Nodes) :-
    term_variables(Term, Variables),
    (   foreach(Variable, Variables), fromto(Nodes, Here, Later, [])
    do  ( get_atts(Variable, node(Node)) -> node_number(Node, Number), Here = [Number-Node|Later] ; Here = Later )
    ).

delayed_goal(Delayed, Goal) :-
    (   Delayed = submit(Relation, Difference, Origin)
    ->  polynomial(Difference, Origin, Polynomial),
        polynomial_expression(Polynomial, Expression),
        exported(0, Zero),
        Constraint =.. [Relation, Expression, Zero],
        Goal = {Constraint}
    ;   Goal = Delayed
    ).

% constraint(+Fact, +Names, -Rank, -Constraint): in the standard order, equations rank first, then the bounds
% of each variable, then the rest.
constraint(defines(Number, linear(Constant, Terms)), Names, equation, Variable = Expression) :-
    memberchk(Number-Variable, Names),
    named_terms(Names, Terms, Summands),
    ( is_zero(Constant) -> All = Summands ; All = [1-Constant|Summands] ),
    sum_expression(All, before, Expression).
constraint(linear(Constant, Terms)-Relation, Names, Rank, Constraint) :-
    named_terms(Names, Terms, [_-Leading|Others]),
    divided(linear(Constant, Terms), Leading, linear(Offset, Scaled)),
    named_terms(Names, Scaled, Summands),
    sum_expression(Summands, before, Expression),
    negate(Offset, Limit),
    exported(Limit, Number),
    ( is_negative(Leading) -> reversed(Relation, Name) ; Name = Relation ),
    Constraint =.. [Name, Expression, Number],
    (   Others == []
    ->  Terms = [term(Only, _, _)], once(append(Earlier, [Only-_|_], Names)), length(Earlier, Position),
        ( Name == Relation -> Rank = bound(Position, upper) ; Rank = bound(Position, lower) )
    ;   Rank = relation(several, variables)
    ).

reversed(<, >).
reversed(=<, >=).
reversed(=\=, =\=).

named_terms(Names, Terms, Summands) :-
    (   foreach(Number-Variable, Names), fromto(Summands, Here, Later, []), param(Terms)
    do  ( coefficient(Terms, Number, Coefficient) -> Here = [Variable-Coefficient|Later] ; Here = Later )
    ).

% leading_targets(+Targets, -Leading): those that ordering/1 has mentioned, in an order that it allows. Where it
% contradicts itself, the latest call prevails.
leading_targets(Targets, Leading) :-
    orderings(_, Orderings),
    (   foreach(Ordering, Orderings), foreach(Chain, Chains), param(Targets)
    do  variable_nodes(Ordering, Nodes),
        (   foreach(Number-Node, Nodes), fromto(Chain, Here, Later, []), param(Targets)
        do  ( memberchk(Number-_, Targets) -> Here = [Number-Node|Later] ; Here = Later )
        )
    ),
    interleaved(Chains, Leading).

interleaved(Chains, Order) :-
    (   (   member([Number-Node|_], Chains), \+ ( member([_|Followers], Chains), memberchk(Number-_, Followers) )
        ;   member([Number-Node|_], Chains)
        )
    ->  Order = [Number-Node|Rest],
        (   foreach(Chain, Chains), foreach(Shorter, Remaining), param(Number)
        do  ( append(Before, [Number-_|After], Chain) -> append(Before, After, Shorter) ; Shorter = Chain )
        ),
        interleaved(Remaining, Rest)
    ;   Order = []
    ).

% The connected part of the store

% connected(+Variables, +Delays, -Nodes, -Waiting): the nodes and delays that can be reached, each as Number-Item.
connected(Variables, Delays, Nodes, Waiting) :-
    new_table(Seen),
    phrase(( reach_variables(Variables, Seen), reach_delays(Delays, Seen) ), Found),
    keysort(Found, Sorted),
    (   foreach(Item, Sorted), fromto(Nodes, Here, Later, []), fromto(Waiting, Delayed, Rest, [])
    do  ( Item = _-delay(_, _, _) -> Here = Later, Delayed = [Item|Rest] ; Here = [Item|Later], Delayed = Rest )
    ).

is_new(Number, Seen) :- \+ table_get(Seen, Number, _), table_add(Seen, Number, true).

reach_variables([], _) --> [].
reach_variables([Variable|Variables], Seen) -->
    ( { get_atts(Variable, node(Node)) } -> reach_node(Node, Seen) ; [] ),
    { pending_delays(Variable, Delays) },
    reach_delays(Delays, Seen),
    reach_variables(Variables, Seen).

reach_delays([], _) --> [].
reach_delays([Number-Delay|Delays], Seen) -->
    (   { is_new(Number, Seen) }
    ->  [Number-Delay], { Delay = delay(_, _, Expression), term_variables(Expression, Variables) },
        reach_variables(Variables, Seen)
    ;   []
    ),
    reach_delays(Delays, Seen).

reach_node(Node, Seen) -->
    { Node = node(Number, Owner, Row, _, _, _, Users) },
    (   { is_new(Number, Seen) }
    ->  [Number-Node],
        ( { Owner = owner(Variable) } -> reach_variables([Variable], Seen) ; [] ),
        ( { Row = linear(_, Terms) } -> reach_terms(Terms, Seen) ; reach_users(Users, Number, Seen) )
    ;   []
    ).

reach_terms([], _) --> [].
reach_terms([term(_, _, Node)|Terms], Seen) --> reach_node(Node, Seen), reach_terms(Terms, Seen).

reach_users([], _, _) --> [].
reach_users([User|Users], Number, Seen) -->
    ( { uses(User, Number, _) } -> reach_node(User, Seen) ; [] ),
    reach_users(Users, Number, Seen).
