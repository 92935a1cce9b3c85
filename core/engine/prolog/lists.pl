% The list predicates that are built in.

:- builtin(append(?, ?, ?), 'The third list is the first followed by the second.').
append([], List, List).
append([Element|Rest], List, [Element|Whole]) :- append(Rest, List, Whole).

:- builtin(member(?, ?), 'The term is an element of the list.').
member(Element, [First|Rest]) :- member_from(Rest, First, Element).

:- builtin(memberchk(?, ?), 'The same as member/2, for the first element that unifies.').
memberchk(Element, [First|Rest]) :-
    (   Element = First -> true
    ;   memberchk(Element, Rest)
    ).

:- builtin(length(list(?), integer(?)), 'The list has this many elements.').
length(List, Length) :-
    '$skip_list'(List, Known, Rest),
    (   integer(Length)
    ->  (   Length < 0
        ->  '$raise'(domain_error(not_less_than_zero, Length), length(List, Length), 2)
        ;   Missing is Length - Known,
            '$fresh_list'(Missing, Rest)
        )
    ;   nonvar(Length) -> '$raise'(type_error(integer, Length), length(List, Length), 2)
    ;   Rest == [] -> Length = Known
    ;   var(Rest),
        Rest \== Length,
        lengthen(Rest, Known, Length)
    ).

lengthen([], Length, Length).
lengthen([_|Rest], Known, Length) :- Next is Known + 1, lengthen(Rest, Next, Length).
