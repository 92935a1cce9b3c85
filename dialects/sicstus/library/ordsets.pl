% library(ordsets): sets as lists in the standard order, without duplicates. Operations take linear time.

:- module(ordsets, [
    is_ordset/1, list_to_ord_set/2, ord_member/2, ord_nonmember/2, ord_add_element/3, ord_del_element/3,
    ord_seteq/2, ord_subset/2, ordset_order/3, ord_disjoint/2, ord_intersect/2,
    ord_union/2, ord_union/3, ord_union/4, ord_disjoint_union/3,
    ord_intersection/2, ord_intersection/3, ord_intersection/4, ord_subtract/3, ord_symdiff/3, ord_setproduct/3
]).

%! is_ordset(@Term): Term is a proper list in the standard order, without duplicates.
is_ordset(Term) :- '$skip_list'(Term, _, End), End == [], sort(Term, Sorted), Sorted == Term.

%! list_to_ord_set(+List, -Set): Set has the elements of List.
list_to_ord_set(List, Set) :- sort(List, Set).

%! ord_member(+Element, +Set): Element is identical to a member of Set.
ord_member(Element, [First|Rest]) :- ( First @< Element -> ord_member(Element, Rest) ; First == Element ).

%! ord_nonmember(+Element, +Set): Element is identical to no member of Set.
ord_nonmember(Element, Set) :- \+ ord_member(Element, Set).

%! ord_add_element(+Set, +Element, -Larger): Larger is Set with Element in it.
ord_add_element(Set, Element, Larger) :- ord_union(Set, [Element], Larger).

%! ord_del_element(+Set, +Element, -Smaller): Smaller is Set without Element.
ord_del_element(Set, Element, Smaller) :- ord_subtract(Set, [Element], Smaller).

%! ord_seteq(+First, +Second): the sets are identical.
ord_seteq(First, Second) :- First == Second.

%! ord_subset(+Part, +Whole): every member of Part is in Whole.
ord_subset([], _).
ord_subset([Element|Part], [First|Whole]) :-
    (   First @< Element -> ord_subset([Element|Part], Whole)
    ;   First == Element, ord_subset(Part, Whole)
    ).

%! ordset_order(+First, +Second, ?Order): Order is <, = or >, as First is within Second, equals it or contains it.
%  Otherwise it fails.
ordset_order(First, Second, Order) :-
    (   First == Second -> Order = (=)
    ;   ord_subset(First, Second) -> Order = (<)
    ;   ord_subset(Second, First), Order = (>)
    ).

%! ord_disjoint(+First, +Second): the sets have no member in common.
ord_disjoint(First, Second) :- \+ ord_intersect(First, Second).

%! ord_intersect(+First, +Second): the sets have a member in common.
ord_intersect([Left|Lefts], [Right|Rights]) :-
    compare(Order, Left, Right),
    (   Order == (<) -> ord_intersect(Lefts, [Right|Rights])
    ;   Order == (>) -> ord_intersect([Left|Lefts], Rights)
    ;   true
    ).

%! ord_union(+First, +Second, -Union): Union has the members of either set.
ord_union([], Set, Set).
ord_union([Left|Lefts], Set, Union) :- union_with(Set, Left, Lefts, Union).

union_with([], Left, Lefts, [Left|Lefts]).
union_with([Right|Rights], Left, Lefts, Union) :-
    compare(Order, Left, Right),
    (   Order == (<) -> Union = [Left|Rest], union_with(Lefts, Right, Rights, Rest)
    ;   Order == (>) -> Union = [Right|Rest], union_with(Rights, Left, Lefts, Rest)
    ;   Union = [Left|Rest], ord_union(Lefts, Rights, Rest)
    ).

%! ord_union(+Old, +New, -Union, -Added): the same as ord_union/3, and Added is what New has and Old lacks.
ord_union(Old, New, Union, Added) :- ord_union(Old, New, Union), ord_subtract(New, Old, Added).

%! ord_union(+Sets, -Union): Union has the members of any of a list of sets.
ord_union(Sets, Union) :-
    (   foreach(Set, Sets), fromto(All, Here, Later, []) do append(Set, Later, Here) ),
    sort(All, Union).

%! ord_disjoint_union(+First, +Second, -Union): the same as ord_union/3, but it fails if the sets have a member in
%  common.
ord_disjoint_union(First, Second, Union) :- ord_disjoint(First, Second), ord_union(First, Second, Union).

%! ord_intersection(+First, +Second, -Common): Common has the members that are in both sets.
ord_intersection([], _, []).
ord_intersection([Left|Lefts], Set, Common) :- common_with(Set, Left, Lefts, Common).

common_with([], _, _, []).
common_with([Right|Rights], Left, Lefts, Common) :-
    compare(Order, Left, Right),
    (   Order == (<) -> common_with(Lefts, Right, Rights, Common)
    ;   Order == (>) -> common_with(Rights, Left, Lefts, Common)
    ;   Common = [Left|Rest], ord_intersection(Lefts, Rights, Rest)
    ).

%! ord_intersection(+First, +Second, -Common, -Rest): the same as ord_intersection/3, and Rest is what Second has and
%  First lacks.
ord_intersection(First, Second, Common, Rest) :- ord_intersection(First, Second, Common), ord_subtract(Second, First, Rest).

%! ord_intersection(+Sets, -Common): Common has the members that are in all of a list of at least one set.
ord_intersection([First|Sets], Common) :-
    (   foreach(Set, Sets), fromto(First, Before, After, Left) do ord_intersection(Before, Set, After) ),
    Common = Left.

%! ord_subtract(+Set, +Unwanted, -Rest): Rest has the members of Set that are not in Unwanted.
ord_subtract([], _, []).
ord_subtract([Left|Lefts], Set, Rest) :- subtract_from(Set, Left, Lefts, Rest).

subtract_from([], Left, Lefts, [Left|Lefts]).
subtract_from([Right|Rights], Left, Lefts, Rest) :-
    compare(Order, Left, Right),
    (   Order == (<) -> Rest = [Left|More], ord_subtract(Lefts, [Right|Rights], More)
    ;   Order == (>) -> subtract_from(Rights, Left, Lefts, Rest)
    ;   ord_subtract(Lefts, Rights, Rest)
    ).

%! ord_symdiff(+First, +Second, -Difference): Difference has the members that are in just one of the sets.
ord_symdiff(First, Second, Difference) :-
    ord_subtract(First, Second, Lefts),
    ord_subtract(Second, First, Rights),
    ord_union(Lefts, Rights, Difference).

%! ord_setproduct(+First, +Second, -Pairs): Pairs has Left-Right for each member of First with each of Second.
ord_setproduct(First, Second, Pairs) :-
    (   foreach(Left, First), fromto(Pairs, Row, Later, []), param(Second)
    do  ( foreach(Right, Second), fromto(Row, [Left-Right|Rest], Rest, Later), param(Left) do true )
    ).
