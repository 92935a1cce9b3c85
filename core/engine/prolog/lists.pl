% The list predicates that are built in.

%! append(?Front, ?Back, ?Whole): Whole is Front followed by Back.
:- builtin(append(?, ?, ?)).
append([], List, List).
append([Element|Rest], List, [Element|Whole]) :- append(Rest, List, Whole).

%! member(?Element, ?List): Element is in List.
:- builtin(member(?, ?)).
member(Element, [First|Rest]) :- member_from(Rest, First, Element).

%! memberchk(?Element, ?List): the same as member/2, for the first element that unifies.
:- builtin(memberchk(?, ?)).
memberchk(Element, [First|Rest]) :-
    (   Element = First -> true
    ;   memberchk(Element, Rest)
    ).

%! length(?List, ?Length): List has Length elements.
:- builtin(length(list(?), integer(?))).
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
