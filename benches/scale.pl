% Work whose time and memory should grow in step with its size. scale(Name, Size) does one kind.
% Those whose name starts with flat_ should take the same memory at any size.

:- dynamic item/1, pair/2.

scale(facts_loaded, Size) :-
    load_written(Size, N, format('fact(~d, a~d, [x]).~n', [N, N])),
    fact(Size, _, _).
scale(predicates_loaded, Size) :-
    Count is Size // 10,
    load_written(Count, N, ( Next is N + 1, format('p~d(X) :- X > 0, p~d(X).~n', [N, Next]) )),
    catch(p1(1), error(existence_error(_, _), _), true).
scale(clauses_in_a_predicate, Size) :-
    Count is Size // 4,
    load_written(Count, N, format('rule(~d, Y) :- Y is ~d + 1.~n', [N, N])),
    \+ ( count(Count, Key), \+ rule(Key, _) ).
scale(goals_in_a_body, Size) :-
    Count is Size // 10,
    load_written(Count, N, goal_of_body(N, Count)),
    body(0).
scale(branches_in_a_body, Size) :-
    Count is Size // 10,
    load_written(Count, N, branch_of_body(N, Count)),
    branches(Count, _).
scale(operators_in_a_term, Size) :-
    load_written(Size, N, ( N =:= 1 -> write('sum(1') ; N < Size -> write('+1') ; write(').\n') )),
    sum(Expression),
    _ is Expression,
    open_null_stream(Null),
    writeq(Null, Expression).
scale(queue, Size) :-
    \+ ( count(Size, N), \+ assertz(item(N)) ),
    \+ ( retract(item(N)), \+ ( assertz(pair(N, N)), ( item(_) -> true ; true ) ) ),
    \+ ( count(Size, N), \+ retract(pair(_, N)) ).
scale(goals_on_a_variable, Size) :-
    (   for(_, 1, Size), param(Variable) do freeze(Variable, true) ),
    Variable = 1.
scale(variables_joined, Size) :-
    Count is Size // 4,
    length(Variables, Count),
    (   foreach(Variable, Variables) do freeze(Variable, true) ),
    (   foreach(Variable, Variables), fromto([], Before, [Variable|Before], Reversed) do true ),
    (   foreach(Variable, Reversed), fromto(_, Previous, Variable, Last) do Variable = Previous ),
    Last = 1.
scale(solutions, Size) :-
    findall(f(N, _), count(Size, N), Solutions),
    sort(Solutions, _).
scale(recursion, Size) :-
    length(List, Size),
    depth(List, Size).
scale(flat_atoms, Size) :-
    Count is 4 * Size,
    \+ ( count(Count, N), number_codes(N, Digits), \+ atom_codes(_, [0'a|Digits]) ).
scale(flat_counter, Size) :-
    assertz(item(0)),
    \+ ( count(Size, _), \+ ( retract(item(Old)), New is Old + 1, assertz(item(New)) ) ).
scale(flat_rules, Size) :-
    \+ ( count(Size, N), \+ ( assertz((item(X) :- X is N + 1)), item(_), retract((item(_) :- _)) ) ).
scale(flat_loop, Size) :-
    Count is 10 * Size,
    (   for(N, 1, Count), fromto([], _, Next, _) do catch(copy_term(f(N, _, "text"), Next), _, true) ).

count(Size, N) :- count(1, Size, N).

count(Low, _, Low).
count(Low, High, N) :- Low < High, Next is Low + 1, count(Next, High, N).

depth([], 0).
depth([_|Rest], Depth) :- depth(Rest, Below), Depth is Below + 1.

% Loads what Goal writes for each N from 1 to Size.
load_written(Size, N, Goal) :-
    tell('written.pl'),
    \+ ( count(Size, N), \+ Goal ),
    told,
    compile(written).

goal_of_body(N, Count) :-
    Previous is N - 1,
    (   N =:= 1 -> write('step(X, Y) :- Y is X + 1.\nbody(X0) :- ') ; true ),
    format('step(X~d, X~d), ', [Previous, N]),
    (   N =:= Count -> format('X~d > 0.~n', [N]) ; true ).

branch_of_body(N, Count) :-
    (   N =:= 1 -> write('branches(X, Y) :- ') ; true ),
    format('X = ~d -> Y = f(~d) ; ', [N, N]),
    (   N =:= Count -> write('fail.\n') ; true ).
