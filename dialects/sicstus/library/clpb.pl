% library(clpb): constraints over 0 and 1.
%
% Each variable has an index in the decision diagrams, and belongs to a component: a mutable that holds
% formula(Diagram, Members), or merged(Component) once it is part of another. Members are Index-Variable, in order.
% An atom is a parameter: a formula must have a solution for every value of its atoms. Atoms have odd indexes.

:- module(clpb, [sat/1, taut/2, labeling/1]).

:- use_module(library(atts)).
:- use_module(library(clpb/diagrams)).
:- use_module(library(clpb/answers)).

:- op(300, fy, ~).
:- op(500, yfx, #).

% answer(Goals): the top level is to show these.
:- attribute boolean/2, answer/1.

%! sat(+Expression): Expression is true. Variables that are left with one value are bound to it.
sat(Expression) :-
    phrase(diagram(Expression, [], sat(Expression), Diagram), Members),
    joined(Members, Component),
    get_mutable(formula(Known, All), Component),
    conjunction(Known, Diagram, Formula),
    settle(Component, Formula, All).

%! taut(+Expression, ?Truth): Truth is 1 if the constraints imply Expression, and 0 if they rule it out.
taut(Expression, Truth) :- findall(Found, truth(Expression, taut(Expression, Truth), Found), [Truth]).

truth(Expression, Goal, Truth) :-
    phrase(diagram(Expression, [], Goal, Diagram), Members),
    joined(Members, Component),
    get_mutable(formula(Known, _), Component),
    conjunction(Known, Diagram, Both),
    ( Both == Known -> Truth = 1 ; \+ is_satisfiable(Both), Truth = 0 ).

%! labeling(+Variables): gives them the values of each solution in turn.
labeling(Variables) :-
    check_list(Variables, labeling(Variables)),
    (   member(Element, Variables), nonvar(Element), Element \== 0, Element \== 1
    ->  raise_exception(type_error(labeling(Variables), 1, boolean, Element))
    ;   term_variables(Variables, Unbound),
        ( last_related(Unbound, Free) -> label(Free) ; true ),
        ( foreach(Variable, Unbound) do label(Variable) )
    ).

label(Variable) :- ( var(Variable) -> ( Variable = 0 ; Variable = 1 ) ; true ).

% An answer defines each variable by later ones, so the search starts from the last on which the first may depend.
last_related([First|Variables], Last) :-
    variable_component(First, Component),
    get_mutable(formula(_, Members), Component),
    (   foreach(Variable, Variables), fromto(First, Earlier, Later, Last), param(Members)
    do  ( get_atts(Variable, boolean(Index, _)), memberchk(Index-_, Members) -> Later = Variable ; Later = Earlier )
    ).

% Expressions

% diagram(+Expression, +Bound, +Goal, -Diagram)//: lists its free variables as Index-Variable. Bound has the quantified.
diagram(Expression, Bound, Goal, Diagram) -->
    (   { var(Expression) } -> variable_index(Bound, Expression, Index), { variable_diagram(Index, Diagram) }
    ;   { Expression == 0 ; Expression == 1 } -> { Diagram = Expression }
    ;   { atom(Expression) } -> { atom_index(Expression, Index), variable_diagram(Index, Diagram) }
    ;   { Expression = ~ Operand } -> diagram(Operand, Bound, Goal, Inner), { negation(Inner, Diagram) }
    ;   { connective(Expression, Left, Right, IfTrue, IfFalse) }
    ->  diagram(Left, Bound, Goal, First),
        diagram(Right, Bound, Goal, Second),
        { branch(IfTrue, Second, Then), branch(IfFalse, Second, Else), choice(First, Then, Else, Diagram) }
    ;   { Expression = Variable ^ Body, ( var(Variable) ; integer(Variable) ) }
    ->  { new_index(Index) },
        diagram(Body, [Index-Variable|Bound], Goal, Inner),
        { quantified(Inner, among([Index]), Diagram) }
    ;   { Expression = card(Counts, Operands) }
    ->  { check_counts(Counts, Goal), check_list(Operands, Goal) },
        diagrams(Operands, Bound, Goal, Diagrams),
        { cardinality(Counts, Diagrams, Diagram) }
    ;   { raise_exception(type_error(Goal, 1, boolean_expression, Expression)) }
    ).

diagrams([], _, _, []) --> [].
diagrams([Operand|Operands], Bound, Goal, [Diagram|Diagrams]) -->
    diagram(Operand, Bound, Goal, Diagram),
    diagrams(Operands, Bound, Goal, Diagrams).

% connective(+Expression, -Left, -Right, -IfTrue, -IfFalse): what Expression is, for each value of Left.
connective(Left * Right, Left, Right, right, 0).
connective(Left + Right, Left, Right, 1, right).
connective(Left # Right, Left, Right, not_right, right).
connective(Left =:= Right, Left, Right, right, not_right).
connective(Left =\= Right, Left, Right, not_right, right).
connective(Left =< Right, Left, Right, right, 1).
connective(Left >= Right, Left, Right, 1, not_right).
connective(Left < Right, Left, Right, 0, right).
connective(Left > Right, Left, Right, not_right, 0).

branch(0, _, 0).
branch(1, _, 1).
branch(right, Diagram, Diagram).
branch(not_right, Diagram, Negation) :- negation(Diagram, Negation).

variable_index([], Variable, Index) -->
    {   get_atts(Variable, boolean(Known, _)) -> Index = Known
    ;   new_index(Index), create_mutable(formula(1, []), Component), put_atts(Variable, boolean(Index, Component))
    },
    [Index-Variable].
variable_index([Local-Quantified|Bound], Variable, Index) -->
    ( { Quantified == Variable } -> { Index = Local } ; variable_index(Bound, Variable, Index) ).

check_list(List, Goal) :-
    '$skip_list'(List, _, End),
    (   var(End) -> raise_exception(instantiation_error(Goal, 1))
    ;   End == [] -> true
    ;   raise_exception(type_error(Goal, 1, list, List))
    ).

check_counts(Counts, Goal) :-
    check_list(Counts, Goal),
    (   foreach(Count, Counts), param(Goal)
    do  ( nonvar(Count), Count = Low-High -> true ; Low = Count, High = Count ),
        prolog:must_be(integer, Low, Goal, 1),
        prolog:must_be(integer, High, Goal, 1)
    ).

% From the last operand back, a row has the outcome for each number of earlier operands that may be true.
cardinality(Counts, Operands, Diagram) :-
    length(Operands, Most),
    (   for(Count, 0, Most), foreach(Truth, Outcomes), param(Counts)
    do  ( allows(Counts, Count) -> Truth = 1 ; Truth = 0 )
    ),
    count_back(Operands, Outcomes, [Diagram]).

allows(Counts, Count) :- member(Range, Counts), ( Range = Low-High -> Low =< Count, Count =< High ; Range =:= Count ).

count_back([], Row, Row).
count_back([Operand|Operands], Outcomes, Row) :-
    count_back(Operands, Outcomes, [First|Later]),
    (   foreach(Then, Later), fromto(First, Else, Then, _), foreach(Diagram, Row), param(Operand)
    do  choice(Operand, Then, Else, Diagram)
    ).

% Components

variable_component(Variable, Component) :- get_atts(Variable, boolean(_, First)), current_component(First, Component).

current_component(Component, Current) :-
    ( get_mutable(merged(Larger), Component) -> current_component(Larger, Current) ; Current = Component ).

% joined(+Members, -Component): one component for all these variables.
joined(Members, Component) :-
    ( Members = [_-First|_] -> variable_component(First, Component) ; create_mutable(formula(1, []), Component) ),
    join(Members, Component).

join(Members, Component) :-
    (   foreach(_-Variable, Members), fromto(Added, Here, Later, Members), param(Component)
    do  variable_component(Variable, Other), absorb(Component, Other, Here, Later)
    ),
    get_mutable(formula(Diagram, Present), Component),
    append(Present, Added, Unsorted),
    sort(Unsorted, All),
    update_mutable(formula(Diagram, All), Component).

% A component is marked as merged to find out whether it is the other, as their contents may be alike.
absorb(Component, Other) -->
    { get_mutable(Own, Component), get_mutable(formula(Diagram, Members), Other) },
    { update_mutable(merged(Component), Other) },
    (   { get_mutable(formula(Known, Present), Component) }
    ->  { conjunction(Known, Diagram, Both), update_mutable(formula(Both, Present), Component) },
        members(Members)
    ;   { update_mutable(Own, Component) }
    ).

members(Members, List, Rest) :- append(Members, Rest, List).

is_satisfiable(Formula) :- ( has_atoms -> quantified(Formula, variables, 1) ; Formula \== 0 ).

% settle(+Component, +Formula, +Members): makes Formula that of Component, less the variables whose values it forces.
settle(Component, Formula, Members) :-
    is_satisfiable(Formula),
    forced_values(Formula, Forced),
    restricted(Formula, Forced, Rest),
    split_members(Forced, Members, Open, Variables, Values),
    update_mutable(formula(Rest, Open), Component),
    Variables = Values.

split_members([], Members, Members, [], []).
split_members([Index-Value|Forced], [Member|Members], Open, Variables, Values) :-
    (   Member = Index-Variable
    ->  Variables = [Variable|Others], Values = [Value|Rest], split_members(Forced, Members, Open, Others, Rest)
    ;   Open = [Member|Later], split_members([Index-Value|Forced], Members, Later, Variables, Values)
    ).

% Binding

verify_attributes(Variable, Value, Goals) :-
    (   get_atts(Variable, boolean(Index, Component))
    ->  (   var(Value), \+ get_atts(Value, boolean(_, _)) -> put_atts(Value, boolean(Index, Component)), Goals = []
        ;   Goals = [bound(Index, Component, Value)]
        )
    ;   Goals = []
    ).

% bound(+Index, +Component, +Value): the variable with this index has become the expression Value.
bound(Index, Original, Value) :-
    phrase(diagram(Value, [], sat(Value), Diagram), Added),
    current_component(Original, Component),
    (   get_mutable(formula(_, Present), Component), memberchk(Index-_, Present)
    ->  ( Added == [] -> true ; join(Added, Component) ),
        get_mutable(formula(Known, All), Component),
        once(append(Before, [Index-_|After], All)),
        append(Before, After, Members),
        substituted(Known, Index, Diagram, Formula),
        settle(Component, Formula, Members)
    ;   true
    ).

% Residual goals

project_attributes(QueryVariables, Constrained) :-
    goals_on(QueryVariables, Goals),
    term_variables(Constrained, Variables),
    ( foreach(Variable, Variables) do put_atts(Variable, -boolean(_, _)) ),
    Variables = [First|_],
    put_atts(First, answer(Goals)).

% The goals of a component share artificial variables, so its first member gives them all.
attribute_goal(Variable, Conjunction) :-
    (   get_atts(Variable, answer(Goals)) -> true
    ;   variable_component(Variable, Component),
        get_mutable(formula(Formula, Members), Component),
        Members = [_-First|_],
        First == Variable,
        solved_form(Formula, Members, Goals)
    ),
    ( foreach(Goal, Goals), fromto(Conjunction, (Goal, Rest), Rest, true) do true ).

goals_on(Variables, Goals) :-
    (   foreach(Variable, Variables), fromto(Unsorted, Here, Later, [])
    do  ( var(Variable), get_atts(Variable, boolean(Index, _)) -> Here = [Index-Variable|Later] ; Here = Later )
    ),
    keysort(Unsorted, Members),
    joined(Members, Component),
    get_mutable(formula(Formula, All), Component),
    findall(Hidden, ( member(Hidden-_, All), \+ memberchk(Hidden-_, Members) ), Others),
    quantified(Formula, among(Others), Projection),
    solved_form(Projection, Members, Goals).
