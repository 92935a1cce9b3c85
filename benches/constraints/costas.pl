% All permutations of 1 to 9 in which the differences at each distance are all different.

solution(Rows) :-
    variables(9, 1, 9, Rows),
    different(Rows),
    Rows = [_|Shifted],
    distances(Shifted, Rows),
    label_in_order(Rows).

distances([], _).
distances([First|Shifted], Rows) :-
    differences([First|Shifted], Rows, Differences), different(Differences), distances(Shifted, Rows).

differences([], _, []).
differences([Later|Shifted], [Row|Rows], [Difference|Differences]) :-
    within([Difference], 1, 17),
    Difference + Row #= Later + 9,
    differences(Shifted, Rows, Differences).
