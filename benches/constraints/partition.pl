% All ways to split 1 to 24 into two halves with equal sums and equal sums of squares.

solution(Numbers) :-
    half(Left), half(Right),
    Left = [1|_],
    append(Left, Right, Numbers),
    different(Numbers),
    label_in_order(Numbers).

half(Numbers) :-
    variables(12, 1, 24, Numbers),
    increasing(Numbers),
    total(Numbers, Sum),
    Sum #= 150,
    squares(Numbers, Squares),
    Squares #= 2450.

squares([], 0).
squares([Number|Numbers], Rest + Square) :- Square #= Number * Number, squares(Numbers, Rest).
