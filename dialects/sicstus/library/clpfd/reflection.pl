% Looking at domains and constraints, flags and statistics, and the hooks of attributed variables.

:- dynamic full_answer/0, debug_flag/1.
:- volatile full_answer/0.

%! fd_var(@Term): Term is a variable that has a domain.
fd_var(Term) :- '$fd_index'(Term, _).

%! fd_min(?Variable, ?Min), fd_max(?Variable, ?Max), fd_size(?Variable, ?Size): gives the least value that Variable
%  may take, the greatest, or how many there are. That is inf or sup if there is no bound.
fd_min(Variable, Min) :- '$fd_property'(fd_min(Variable, Min), min, Variable, Min).
fd_max(Variable, Max) :- '$fd_property'(fd_max(Variable, Max), max, Variable, Max).
fd_size(Variable, Size) :- '$fd_property'(fd_size(Variable, Size), size, Variable, Size).

%! fd_set(?Variable, ?Set), fd_dom(?Variable, ?Range): gives the domain of Variable, as an FD set or as a range.
fd_set(Variable, Set) :- '$fd_property'(fd_set(Variable, Set), set, Variable, Set).
fd_dom(Variable, Range) :- '$fd_property'(fd_dom(Variable, Range), range, Variable, Range).

%! fd_degree(?Variable, ?Degree): Degree constraints are still at work on Variable.
fd_degree(Variable, Degree) :-
    '$fd_property'(fd_degree(Variable, Degree), constraints, Variable, Constraints),
    length(Constraints, Degree).

%! fd_failures(?Variable, ?Count): the constraints on Variable have failed Count times.
fd_failures(Variable, Count) :- '$fd_property'(fd_failures(Variable, Count), failures, Variable, Count).

%! fd_set_failures(?Variable, +Count): sets the count that fd_failures/2 gives.
fd_set_failures(Variable, Count) :- '$fd_set_failures'(fd_set_failures(Variable, Count), Variable, Count).

%! fd_neighbors(+Variable, -Neighbors): Neighbors are the other variables of the constraints on Variable.
fd_neighbors(Variable, Neighbors) :-
    constraints(fd_neighbors(Variable, Neighbors), Variable, Constraints),
    term_variables(Constraints, Found),
    unbound(Found, Variable, Others),
    sort(Others, Neighbors).

constraints(Goal, Variable, Constraints) :-
    '$fd_property'(Goal, constraints, Variable, Sources),
    (   foreach(Source, Sources), foreach(Shown, Constraints)
    do  ( Source = '$global'(Shown, _, _, _) -> true ; Shown = Source )
    ).

%! fd_closure(+Variables, -Closure): Closure has Variables, and all the variables that constraints connect them to.
fd_closure(Variables, Closure) :-
    must_be(list, Variables, fd_closure(Variables, Closure), 1),
    unbound(Variables, _, Start),
    reached(Start, empty, Seen),
    avl_to_list(Seen, Pairs),
    keys_and_values(Pairs, Closure, _).

reached([], Seen, Seen).
reached([Variable|Variables], Seen, All) :-
    (   avl_fetch(Variable, Seen, _) -> reached(Variables, Seen, All)
    ;   avl_store(Variable, Seen, true, More),
        fd_neighbors(Variable, Neighbors),
        append(Neighbors, Variables, Pending),
        reached(Pending, More, All)
    ).

%! fd_purge(+Variable): forgets the domain of Variable and its constraints.
fd_purge(Variable) :-
    '$fd_property'(fd_purge(Variable), min, Variable, _),
    '$fd_purge'(Variable).

%! fd_flag(+Name, ?Old, ?New): exchanges the value of the flag overflow or debug.
fd_flag(Name, Old, New) :-
    Goal = fd_flag(Name, Old, New),
    expect(flag_value(Name, Values, Current), fd_flag, Name, Goal, 1),
    Old = Current,
    expect(memberchk(New, Values), fd_flag_value, New, Goal, 3),
    ( Name == overflow -> '$fd_overflow'(_, New) ; retractall(debug_flag(_)), assertz(debug_flag(New)) ).

flag_value(overflow, [error, fail], Value) :- '$fd_overflow'(Value, Value).
flag_value(debug, [on, off], Value) :- ( debug_flag(Value) -> true ; Value = off ).

%! fd_statistics(?Key, ?Count): reads the counter resumptions, entailments, prunings, backtracks or constraints, and
%  sets it to zero.
fd_statistics(Key, Count) :-
    ( var(Key) -> true ; expect(counter(Key, _), fd_statistics_key, Key, fd_statistics(Key, Count), 1) ),
    counter(Key, _),
    '$fd_count'(Key, Count).

%! fd_statistics: prints every counter on user_error, and sets it to zero.
fd_statistics :-
    \+ ( counter(Key, Label), '$fd_count'(Key, Count), format(user_error, '~a: ~d~n', [Label, Count]), fail ).

counter(resumptions, 'Resumptions').
counter(entailments, 'Entailments').
counter(prunings, 'Prunings').
counter(backtracks, 'Backtracks').
counter(constraints, 'Constraints created').

% The hooks

verify_attributes(Variable, Value, ['$fd_unified'(Index, Value)]) :-
    '$fd_index'(Variable, Index),
    is_of_kind(variable, Value).

% A constraint is shown with the first of its variables.
attribute_goal(Variable, Goal) :-
    fd_dom(Variable, Range),
    ( full_answer -> constraints(true, Variable, Constraints) ; Constraints = [] ),
    (   foreach(Constraint, Constraints), fromto(Variable in Range, Before, After, Goal), param(Variable)
    do  term_variables(Constraint, Variables),
        ( member(First, Variables), fd_var(First), is_watched_by(First, Constraint) -> true ; First = Variable ),
        ( First == Variable -> After = (Before, Constraint) ; After = Before )
    ).

is_watched_by(Variable, Constraint) :-
    constraints(true, Variable, Constraints),
    member(Other, Constraints),
    Other == Constraint.

% An answer leaves out the variables that are not in the query.
project_attributes(QueryVariables, Constrained) :-
    ( full_answer -> fd_closure(QueryVariables, Shown) ; Shown = QueryVariables ),
    ( foreach(Variable, Shown), foreach(Variable-true, Pairs) do true ),
    list_to_avl(Pairs, Table),
    ( foreach(Other, Constrained), param(Table) do ( avl_fetch(Other, Table, _) -> true ; '$fd_detach'(Other) ) ).
