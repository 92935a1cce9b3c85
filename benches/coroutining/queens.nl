% Eight queens in NU-Prolog, with the test started before the generator and woken as each queen is placed.
% queens.pl is the same search with freeze/2.

run :- rounds(100, 0, Sum), write(queens(Sum)), nl.

rounds(Left, Before, Sum) :-
    (   Left =:= 0 -> Sum = Before
    ;   findall(Board, board(Board), Boards),
        length(Boards, Count),
        After is Before + Count,
        Fewer is Left - 1,
        rounds(Fewer, After, Sum)
    ).

board(Rows) :- peaceful(Rows), arrange([1, 2, 3, 4, 5, 6, 7, 8], Rows).

?- arrange(Free, Rows) when Free or Rows.
arrange([], []).
arrange([First|Free], [Row|Rows]) :- take(Row, [First|Free], Rest), arrange(Rest, Rows).

?- take(_, [_|Later], Rest) when Later or Rest.
take(Row, [Row|Rest], Rest).
take(Row, [Other, Next|Later], [Other|Rest]) :- take(Row, [Next|Later], Rest).

?- peaceful(Rows) when Rows.
peaceful([]).
peaceful([Row|Rows]) :- unthreatened(Row, 1, Rows), peaceful(Rows).

?- unthreatened(_, _, Rows) when Rows.
unthreatened(_, _, []).
unthreatened(Row, Distance, [Other|Rows]) :-
    Distance =\= Other - Row,
    Distance =\= Row - Other,
    Further is Distance + 1,
    unthreatened(Row, Further, Rows).
