% library(ordsets): sets as lists in the standard order, without duplicates. Operations take linear time.

:- module(ordsets, [
    is_ordset/1, list_to_ord_set/2, ord_member/2, ord_nonmember/2, ord_add_element/3, ord_del_element/3,
    ord_seteq/2, ord_subset/2, ordset_order/3, ord_disjoint/2, ord_intersect/2,
    ord_union/2, ord_union/3, ord_union/4, ord_disjoint_union/3,
    ord_intersection/2, ord_intersection/3, ord_intersection/4, ord_subtract/3, ord_symdiff/3, ord_setproduct/3
]).

is_ordset(Term) :- '$skip_list'(Term, _, End), End == [], sort(Term, Sorted), Sorted == Term.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_member(Element, [First|Rest]) :- ( First @< Element -> ord_member(Element, Rest) ; First == Element ).
ord_nonmember(Element, Set) :- \+ ord_member(Element, Set).

ord_add_element(Set, Element, Larger) :- ord_union(Set, [Element], Larger).
ord_del_element(Set, Element, Smaller) :- ord_subtract(Set, [Element], Smaller).

ord_seteq(First, Second) :- First == Second.

%! ord_subset(+Part, +Whole)
ord_subset([], _).
ord_subset([Element|Part], [First|Whole]) :-
    (   First @< Element -> ord_subset([Element|Part], Whole)
    ;   First == Element, ord_subset(Part, Whole)
    ).

%! ordset_order(+First, +Second, ?Order): <, = or >, as First is within, equal to or round Second. Otherwise fails.
ordset_order(First, Second, Order) :-
    (   First == Second -> Order = (=)
    ;   ord_subset(First, Second) -> Order = (<)
    ;   ord_subset(Second, First), Order = (>)
    ).

ord_disjoint(First, Second) :- \+ ord_intersect(First, Second).

ord_intersect([Left|Lefts], [Right|Rights]) :-
    compare(Order, Left, Right),
    (   Order == (<) -> ord_intersect(Lefts, [Right|Rights])
    ;   Order == (>) -> ord_intersect([Left|Lefts], Rights)
    ;   true
    ).

ord_union([], Set, Set).
ord_union([Left|Lefts], Set, Union) :- union_with(Set, Left, Lefts, Union).

union_with([], Left, Lefts, [Left|Lefts]).
union_with([Right|Rights], Left, Lefts, Union) :-
    compare(Order, Left, Right),
    (   Order == (<) -> Union = [Left|Rest], union_with(Lefts, Right, Rights, Rest)
    ;   Order == (>) -> Union = [Right|Rest], union_with(Rights, Left, Lefts, Rest)
    ;   Union = [Left|Rest], ord_union(Lefts, Rights, Rest)
    ).

%! ord_union(+Old, +New, -Union, -Added): Added is what New has and Old lacks.
ord_union(Old, New, Union, Added) :- ord_union(Old, New, Union), ord_subtract(New, Old, Added).

%! ord_union(+Sets, -Union): sorting finds the ordered runs, and so merges them.
ord_union(Sets, Union) :-
    (   foreach(Set, Sets), fromto(All, Here, Later, []) do append(Set, Later, Here) ),
    sort(All, Union).

ord_disjoint_union(First, Second, Union) :- ord_disjoint(First, Second), ord_union(First, Second, Union).

ord_intersection([], _, []).
ord_intersection([Left|Lefts], Set, Common) :- common_with(Set, Left, Lefts, Common).

common_with([], _, _, []).
common_with([Right|Rights], Left, Lefts, Common) :-
    compare(Order, Left, Right),
    (   Order == (<) -> common_with(Lefts, Right, Rights, Common)
    ;   Order == (>) -> common_with(Rights, Left, Lefts, Common)
    ;   Common = [Left|Rest], ord_intersection(Lefts, Rights, Rest)
    ).

%! ord_intersection(+First, +Second, -Common, -Rest): Rest is what Second has and First lacks.
ord_intersection(First, Second, Common, Rest) :- ord_intersection(First, Second, Common), ord_subtract(Second, First, Rest).

%! ord_intersection(+Sets, -Common): there must be at least one set.
ord_intersection([First|Sets], Common) :-
    (   foreach(Set, Sets), fromto(First, Before, After, Left) do ord_intersection(Before, Set, After) ),
    Common = Left.

ord_subtract([], _, []).
ord_subtract([Left|Lefts], Set, Rest) :- subtract_from(Set, Left, Lefts, Rest).

subtract_from([], Left, Lefts, [Left|Lefts]).
subtract_from([Right|Rights], Left, Lefts, Rest) :-
    compare(Order, Left, Right),
    (   Order == (<) -> Rest = [Left|More], ord_subtract(Lefts, [Right|Rights], More)
    ;   Order == (>) -> subtract_from(Rights, Left, Lefts, Rest)
    ;   ord_subtract(Lefts, Rights, Rest)
    ).

ord_symdiff(First, Second, Difference) :-
    ord_subtract(First, Second, Lefts),
    ord_subtract(Second, First, Rights),
    ord_union(Lefts, Rights, Difference).

%! ord_setproduct(+First, +Second, -Pairs)
ord_setproduct(First, Second, Pairs) :-
    (   foreach(Left, First), fromto(Pairs, Row, Later, []), param(Second)
    do  ( foreach(Right, Second), fromto(Row, [Left-Right|Rest], Rest, Later), param(Left) do true )
    ).
