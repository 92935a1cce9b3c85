% All ways to place twelve queens: binary disequations.

solution(Queens) :- variables(12, 1, 12, Queens), safe(Queens), label_first_fail(Queens).

safe([]).
safe([Queen|Others]) :- apart(Others, Queen, 1), safe(Others).

apart([], _, _).
apart([Other|Others], Queen, Distance) :-
    Queen #\= Other, Queen #\= Other + Distance, Queen + Distance #\= Other,
    Next is Distance + 1,
    apart(Others, Queen, Next).
