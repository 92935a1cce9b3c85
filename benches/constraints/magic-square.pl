% All magic squares of order four, but for rotations and reflections.

solution(Cells) :-
    Cells = [A, B, C, D, E, F, G, H, I, J, K, L, M, N, O, P],
    within(Cells, 1, 16),
    different(Cells),
    lines([
        [A, B, C, D], [E, F, G, H], [I, J, K, L], [M, N, O, P], [A, E, I, M], [B, F, J, N], [C, G, K, O], [D, H, L, P],
        [A, F, K, P], [D, G, J, M]
    ]),
    A #< D, A #< M, A #< P, D #< M,
    label_in_order(Cells).

lines([]).
lines([Line|Lines]) :- total(Line, Sum), Sum #= 34, lines(Lines).
