% From SICStus Prolog to ALS Prolog.

setting(declares_dynamic, true).

directive(initialization(Goal)) ==> Goal :- last.
directive(initialization(Goal)) ==> warn(Goal, 'now runs its goal here, before the rest of the file is loaded').
otherwise ==> true.
false ==> fail.
dif(A, B) ==> ported_dif(A, B).
when(nonvar(Variable), Goal) ==> freeze(Variable, Goal).
when(ground(Term), Goal) ==> ported_when_ground(Term, Goal).
ground(Term) ==> \+ ported_unbound(Term, _).
same([throw/1, library(lists, [reverse/2, last/2, sumlist/2])]).
catch(Goal1, Ball, Goal2) ==> warn('looks at error terms, which are not the same on the target') :- \+ unused(Ball).
same(catch(Goal1, _, Goal2)).
