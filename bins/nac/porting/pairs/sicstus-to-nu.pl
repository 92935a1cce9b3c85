% From SICStus Prolog to NU-Prolog.

setting(declares_dynamic, true).
setting(wakes_in_another_order, true).

directive(initialization(Goal)) ==> Goal :- last.
directive(initialization(Goal)) ==> warn(Goal, 'now runs its goal here, before the rest of the file is loaded').
otherwise ==> true.
false ==> fail.
dif(A, B) ==> ported_dif(A, B).
when(nonvar(Variable), Goal) ==> freeze(Variable, Goal).
when(ground(Term), Goal) ==> ported_when_ground(Term, Goal).
numbervars(Term, First, Next) ==> numberVars(Term, First, Next).
term_variables(Term, Variables) ==> listOfVars(Term, Variables).
same([library(lists, [reverse/2, nth0/3, nth1/3]), library(between, between/3)]).
library(lists, select(Element, List, Rest)) ==> delete(Element, List, Rest).
function(xor(X, Y)) ==> X ^ Y.

% Here no variable is quantified for occurring only once.
ported_dif(A, B) :- A ~= B.

ported_when_ground(Term, Goal) :-
    listOfVars(Term, Variables),
    ( Variables = [Variable|_] -> freeze(Variable, ported_when_ground(Term, Goal)) ; call(Goal) ).
