% The search of queens.nl, with freeze/2 wherever a goal there can wait.

run :- rounds(100, 0, Sum), write(queens(Sum)), nl.

rounds(Left, Before, Sum) :-
    (   Left =:= 0 -> Sum = Before
    ;   findall(Board, board(Board), Boards),
        length(Boards, Count),
        After is Before + Count,
        Fewer is Left - 1,
        rounds(Fewer, After, Sum)
    ).

board(Rows) :- freeze(Rows, peaceful(Rows)), arrange([1, 2, 3, 4, 5, 6, 7, 8], Rows).

arrange([], []).
arrange([First|Free], [Row|Rows]) :- take(Row, [First|Free], Rest), arrange(Rest, Rows).

take(Row, [Row|Rest], Rest).
take(Row, [Other, Next|Later], [Other|Rest]) :- take(Row, [Next|Later], Rest).

peaceful([]).
peaceful([Row|Rows]) :- freeze(Rows, unthreatened(Rows, Row, 1)), freeze(Rows, peaceful(Rows)).

unthreatened([], _, _).
unthreatened([Other|Rows], Row, Distance) :-
    freeze(Other, apart(Row, Other, Distance)),
    Further is Distance + 1,
    freeze(Rows, unthreatened(Rows, Row, Further)).

apart(Row, Other, Distance) :- Distance =\= Other - Row, Distance =\= Row - Other.
