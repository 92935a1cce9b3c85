% From NU-Prolog to ALS Prolog.

setting(undefined_differs, true).
setting(wakes_in_another_order, true).

same((Goal -> Then ; Else)).
(Goal -> Then) ==> Goal -> Then ; true.
not(Goal) ==> ported_when_ground(Globals, \+ Goal) :- globals(Goal, Globals).
A ~= B ==> ported_dif(A, B) :- \+ locals((A, B)).
else(if(then(Goal, Then)), Else) ==> ported_when_ground(Globals, ( Goal -> Then ; Else )) :-
    globals(Goal, Globals), \+ cuts(Then - Else), \+ quantifies(Goal).

same([_ is Expression]) :- safe(Expression).
Value is Expression ==> ported_when_ground(Globals, Value is Expression) :- globals(Expression, Globals).
Expression1 < Expression2 ==> ported_when_ground(Globals, Expression1 < Expression2) :-
    globals((Expression1, Expression2), Globals).
Expression1 > Expression2 ==> ported_when_ground(Globals, Expression1 > Expression2) :-
    globals((Expression1, Expression2), Globals).
Expression1 =< Expression2 ==> ported_when_ground(Globals, Expression1 =< Expression2) :-
    globals((Expression1, Expression2), Globals).
Expression1 >= Expression2 ==> ported_when_ground(Globals, Expression1 >= Expression2) :-
    globals((Expression1, Expression2), Globals).
Expression1 =:= Expression2 ==> ported_when_ground(Globals, Expression1 =:= Expression2) :-
    globals((Expression1, Expression2), Globals).
Expression1 =\= Expression2 ==> ported_when_ground(Globals, Expression1 =\= Expression2) :-
    globals((Expression1, Expression2), Globals).
function(X mod Y) ==> X mod abs(Y).
function(X ^ Y) ==> xor(X, Y).

[append/3, member/2, memberchk/2, length/2, functor/3, arg/3, (=..)/2, name/2, sort/2] ==>
    warn('no longer waits for its arguments').
bagof(_, Search, _) ==> warn('no longer reverses each bag if its goal has free variables').
duplicate(Term, Copy) ==> copy_term(Term, Copy).
keySort(Pairs, Sorted) ==> keysort(Pairs, Sorted).
writeln(Term) ==> write(Term), nl :- plain(Term).
writeln(Term) ==> warn((write(Term), nl), 'spaces terms, and shows lists of codes, differently on the target').
putl(String) ==> put_string(String).
