% All rulers of eight marks and length at most 36 whose distances are all different.

solution([0|Marks]) :-
    variables(7, 1, 36, Marks),
    increasing(Marks),
    distances(Marks, Distances, Marks),
    different(Distances),
    label_in_order(Marks).

distances([], Rest, Rest).
distances([Mark|Marks], Distances, Rest) :- from(Marks, Mark, Distances, More), distances(Marks, More, Rest).

from([], _, Rest, Rest).
from([Later|Marks], Mark, [Distance|Distances], Rest) :-
    within([Distance], 1, 36),
    Mark + Distance #= Later,
    from(Marks, Mark, Distances, Rest).
