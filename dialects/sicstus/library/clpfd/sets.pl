% FD sets. One is a list of [Low|High], in ascending order and with gaps between them.

%! is_fdset(@Term): Term is an FD set.
is_fdset(Term) :- ground(Term), catch('$fd_set'(true, set(Term), size, _), error(_, _), fail).

%! empty_fdset(?Set): Set has no members.
empty_fdset([]).

%! fdset_parts(?Set, ?Min, ?Max, ?Rest): Set is Min..Max, then a gap, then Rest.
fdset_parts(Set, Min, Max, Rest) :-
    (   nonvar(Set) -> Set = [[Min|Max]|Rest]
    ;   must_be(ground, Min-Max-Rest, fdset_parts(Set, Min, Max, Rest), 1),
        Set = [[Min|Max]|Rest],
        is_fdset(Set)
    ).

%! empty_interval(+Min, +Max): Min..Max has no members.
empty_interval(Min, Max) :- '$fd_set'(empty_interval(Min, Max), range(Min..Max), set, []).

%! fdset_interval(?Set, ?Min, ?Max), fdset_singleton(?Set, ?Element): Set is Min..Max, or has just this member.
fdset_interval(Set, Min, Max) :- fdset_parts(Set, Min, Max, []).
fdset_singleton(Set, Element) :- fdset_parts(Set, Element, Element, []).

%! fdset_min(+Set, -Min), fdset_max(+Set, -Max): gives the least member of Set or the greatest, or else inf or sup.
fdset_min(Set, Min) :- must_be(nonvar, Set, fdset_min(Set, Min), 1), Set = [[Min|_]|_].
fdset_max(Set, Max) :- must_be(list, Set, fdset_max(Set, Max), 1), last(Set, [_|Max]).

%! fdset_size(+Set, -Size): Set has Size members. Size is sup if there is no end to them.
fdset_size(Set, Size) :- '$fd_set'(fdset_size(Set, Size), set(Set), size, Size).

%! list_to_fdset(+List, -Set): Set has the integers of List.
list_to_fdset(List, Set) :- '$fd_set'(list_to_fdset(List, Set), values(List), set, Set).

%! fdset_to_list(+Set, -List): List has the members of Set, in ascending order.
fdset_to_list(Set, List) :- '$fd_set'(fdset_to_list(Set, List), set(Set), list, List).

%! range_to_fdset(+Range, -Set), fdset_to_range(+Set, -Range): Set has the members of Range, which is written as for
%  in/2.
range_to_fdset(Range, Set) :- '$fd_set'(range_to_fdset(Range, Set), range(Range), set, Set).
fdset_to_range(Set, Range) :- '$fd_set'(fdset_to_range(Set, Range), set(Set), range, Range).

%! fdset_add_element(+Set, +Element, -Larger): Larger is Set with Element in it.
fdset_add_element(Set, Element, Larger) :-
    '$fd_set'(fdset_add_element(Set, Element, Larger), union([Set, [[Element|Element]]]), set, Larger).

%! fdset_del_element(+Set, +Element, -Smaller): Smaller is Set without Element.
fdset_del_element(Set, Element, Smaller) :-
    '$fd_set'(fdset_del_element(Set, Element, Smaller), difference(Set, [[Element|Element]]), set, Smaller).

%! fdset_disjoint(+First, +Second): the sets have no member in common.
fdset_disjoint(First, Second) :- '$fd_set'(fdset_disjoint(First, Second), intersection([First, Second]), set, []).

%! fdset_intersect(+First, +Second): the sets have a member in common.
fdset_intersect(First, Second) :- '$fd_set'(fdset_intersect(First, Second), intersection([First, Second]), set, [_|_]).

%! fdset_eq(+First, +Second): the sets have the same members.
fdset_eq(First, Second) :-
    must_be(ground, Second, fdset_eq(First, Second), 2),
    '$fd_set'(fdset_eq(First, Second), set(First), set, Second).

%! fdset_subset(+Part, +Whole): every member of Part is in Whole.
fdset_subset(Part, Whole) :- '$fd_set'(fdset_subset(Part, Whole), difference(Part, Whole), set, []).

%! fdset_intersection(+Sets, -Set), fdset_intersection(+First, +Second, -Set): Set has the members that are in all of
%  the sets.
fdset_intersection(Sets, Set) :- '$fd_set'(fdset_intersection(Sets, Set), intersection(Sets), set, Set).
fdset_intersection(First, Second, Set) :-
    '$fd_set'(fdset_intersection(First, Second, Set), intersection([First, Second]), set, Set).

%! fdset_union(+Sets, -Set), fdset_union(+First, +Second, -Set): Set has the members that are in any of the sets.
fdset_union(Sets, Set) :- '$fd_set'(fdset_union(Sets, Set), union(Sets), set, Set).
fdset_union(First, Second, Set) :- '$fd_set'(fdset_union(First, Second, Set), union([First, Second]), set, Set).

%! fdset_subtract(+Set, +Unwanted, -Rest): Rest has the members of Set that are not in Unwanted.
fdset_subtract(Set, Unwanted, Rest) :-
    '$fd_set'(fdset_subtract(Set, Unwanted, Rest), difference(Set, Unwanted), set, Rest).

%! fdset_complement(+Set, -Complement): Complement has the integers that are not in Set.
fdset_complement(Set, Complement) :- '$fd_set'(fdset_complement(Set, Complement), complement(Set), set, Complement).

%! fdset_member(?Element, +Set): Element is in Set. The members of a finite set are given in ascending order.
fdset_member(Element, Set) :-
    Goal = fdset_member(Element, Set),
    (   nonvar(Element) -> '$fd_set'(Goal, intersection([Set, [[Element|Element]]]), set, [_])
    ;   '$fd_set'(Goal, set(Set), size, sup) -> raise_exception(instantiation_error(Goal, 1))
    ;   set_member(Set, Element)
    ).

set_member([[Low|High]|Rest], Element) :- member_from(Low, High, Rest, Element).

member_from(Low, High, Rest, Element) :-
    (   Low < High -> ( Element = Low ; Next is Low + 1, member_from(Next, High, Rest, Element) )
    ;   Rest == [] -> Element = Low
    ;   ( Element = Low ; set_member(Rest, Element) )
    ).
