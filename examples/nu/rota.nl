% Who can work which day, so that no one works twice.

free(ann, monday).   free(ann, tuesday).
free(bob, monday).   free(cy, tuesday).

?- rota(Days, _) when Days.
rota([], []).
rota(Day.Days, (Day - Who).Rest) :-
	not member(_ - Who, Rest),	% Waits until Who and Rest are known.
	free(Who, Day),
	rota(Days, Rest).

main(_) :-
	solutions(Rota, rota([monday, tuesday], Rota), Rotas),
	(member(One, Rotas), writeln(One), fail ; true).
