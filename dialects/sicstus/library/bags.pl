% library(bags): multisets. A bag is `bag`, or bag(Element, Count, Rest) with Element before all those of Rest.

:- module(bags, [
    empty_bag/1, is_bag/1, portray_bag/1, list_to_bag/2, bag_to_list/2,
    bag_to_ord_set/2, bag_to_ord_set/3, bag_to_set/2, bag_to_set/3,
    bag_member/3, member/3, bag_memberchk/3, memberchk/3, bag_length/3, length/3,
    bag_max/2, bag_max/3, bag_min/2, bag_min/3, checkbag/2, mapbag/2, mapbag/3, somebag/2, somechkbag/2,
    make_sub_bag/2, test_sub_bag/2, bag_union/2, bag_union/3, bag_intersection/2, bag_intersection/3,
    bag_intersect/2, bag_subtract/3, bag_add_element/4, bag_del_element/4
]).

:- use_module(library(support/ordered_pairs)).

:- meta_predicate checkbag(2, +), mapbag(1, +), mapbag(2, +, ?), somebag(2, +), somechkbag(2, +).

%! empty_bag(?Bag): Bag has no elements.
empty_bag(bag).

%! is_bag(@Term): Term is a whole bag, with its elements in order and its counts positive.
is_bag(Term) :- checked_pairs(Term, Pairs), has_increasing_keys(Pairs).

checked_pairs(Term, Pairs) :-
    nonvar(Term),
    (   Term = bag(Element, Count, Rest)
    ->  integer(Count), Count > 0, Pairs = [Element-Count|More], checked_pairs(Rest, More)
    ;   Term == bag, Pairs = []
    ).

pairs(bag, []).
pairs(bag(Element, Count, Rest), [Element-Count|Pairs]) :- pairs(Rest, Pairs).

%! portray_bag(+Bag): prints Bag as, for example, Bag{a:1,b:2}.
portray_bag(Bag) :- ( checked_pairs(Bag, Pairs) -> portray_pairs('Bag', :, Pairs) ; write(Bag) ).

%! list_to_bag(+List, -Bag): Bag has each element as often as List has.
list_to_bag(List, Bag) :-
    (   foreach(Element, List), foreach(Element-1, Pairs) do true ),
    pairs_to_bag(Pairs, Bag).

% The counts of identical elements are added.
pairs_to_bag(Pairs, Bag) :-
    keysort(Pairs, Sorted),
    group_pairs(Sorted, Groups),
    (   foreach(Element-Counts, Groups), fromto(Bag, bag(Element, Total, Rest), Rest, bag)
    do  ( foreach(Count, Counts), fromto(0, Before, After, Total) do After is Before + Count )
    ).

%! bag_to_list(+Bag, -List): List has each element as often as Bag has, in the standard order.
bag_to_list(bag, []).
bag_to_list(bag(Element, Count, Bag), List) :-
    (   for(_, 1, Count), fromto(List, [Element|Later], Later, Rest), param(Element) do true ),
    bag_to_list(Bag, Rest).

%! bag_to_ord_set(+Bag, -Set), bag_to_ord_set(+Bag, +Threshold, -Set): Set is the ordered set of the elements that
%  occur at least Threshold times, or at all.
bag_to_ord_set(Bag, Set) :- bag_to_ord_set(Bag, 1, Set).
bag_to_ord_set(bag, _, []).
bag_to_ord_set(bag(Element, Count, Bag), Threshold, Set) :-
    (   Count >= Threshold -> Set = [Element|Rest] ; Set = Rest ),
    bag_to_ord_set(Bag, Threshold, Rest).

%! bag_to_set(+Bag, -Set), bag_to_set(+Bag, +Threshold, -Set): the same as bag_to_ord_set/2,3.
bag_to_set(Bag, Set) :- bag_to_ord_set(Bag, Set).
bag_to_set(Bag, Threshold, Set) :- bag_to_ord_set(Bag, Threshold, Set).

%! bag_member(?Element, ?Count, +Bag), member(?Element, ?Count, +Bag): Element occurs Count times in Bag, and at least
%  once.
bag_member(Element, Count, Bag) :- pairs(Bag, Pairs), member(Element-Count, Pairs).
member(Element, Count, Bag) :- bag_member(Element, Count, Bag).

%! bag_memberchk(?Element, ?Count, +Bag), memberchk(?Element, ?Count, +Bag): the first solution of bag_member/3.
bag_memberchk(Element, Count, bag(First, Its, Rest)) :-
    (   Element = First, Count = Its -> true ; bag_memberchk(Element, Count, Rest) ).
memberchk(Element, Count, Bag) :- bag_memberchk(Element, Count, Bag).

%! bag_length(+Bag, -Total, -Distinct), length(+Bag, -Total, -Distinct): Bag has Total elements with repeats, and
%  Distinct without.
bag_length(Bag, Total, Distinct) :-
    pairs(Bag, Pairs),
    length(Pairs, Distinct),
    (   foreach(_-Count, Pairs), fromto(0, Before, After, Sum) do After is Before + Count ),
    Total = Sum.
length(Bag, Total, Distinct) :- bag_length(Bag, Total, Distinct).

%! bag_max(+Bag, -Element), bag_max(+Bag, -Element, -Count): Element is the first of the commonest, and occurs Count
%  times.
bag_max(Bag, Element) :- bag_max(Bag, Element, _).
bag_max(bag(First, Its, Rest), Element, Count) :- extreme(Rest, 1, First, Its, Element, Count).

%! bag_min(+Bag, -Element), bag_min(+Bag, -Element, -Count): Element is the first of the rarest, and occurs Count
%  times.
bag_min(Bag, Element) :- bag_min(Bag, Element, _).
bag_min(bag(First, Its, Rest), Element, Count) :- extreme(Rest, -1, First, Its, Element, Count).

extreme(bag, _, Element, Count, Element, Count).
extreme(bag(Next, Its, Rest), Sign, Best, Most, Element, Count) :-
    (   Sign * Its > Sign * Most -> extreme(Rest, Sign, Next, Its, Element, Count)
    ;   extreme(Rest, Sign, Best, Most, Element, Count)
    ).

%! checkbag(:Test, +Bag): Test holds of each element and its count.
checkbag(Test, Bag) :- pairs(Bag, Pairs), ( foreach(Element-Count, Pairs), param(Test) do call(Test, Element, Count) ).

%! mapbag(:Test, +Bag): Test holds of each element.
mapbag(Test, Bag) :- pairs(Bag, Pairs), ( foreach(Element-_, Pairs), param(Test) do call(Test, Element) ).

%! mapbag(:Function, +Old, -New): New has the image of each element of Old. The counts of identical images are added.
mapbag(Function, Old, New) :-
    pairs(Old, Pairs),
    (   foreach(Element-Count, Pairs), foreach(Image-Count, Images), param(Function) do call(Function, Element, Image) ),
    pairs_to_bag(Images, New).

%! somebag(:Test, +Bag): Test holds of some element and its count.
somebag(Test, Bag) :- bag_member(Element, Count, Bag), call(Test, Element, Count).

%! somechkbag(:Test, +Bag): the first solution of somebag/2.
somechkbag(Test, Bag) :- somebag(Test, Bag), !.

%! make_sub_bag(+Bag, -Part): gives each bag within Bag, from Bag itself down to the empty one.
make_sub_bag(bag, bag).
make_sub_bag(bag(Element, Count, Rest), Part) :-
    '$between'(0, Count, Dropped),
    Kept is Count - Dropped,
    with(Kept, Element, Others, Part),
    make_sub_bag(Rest, Others).

with(Count, Element, Rest, Bag) :- ( Count > 0 -> Bag = bag(Element, Count, Rest) ; Bag = Rest ).

%! test_sub_bag(+Bag, +Part): Part is within Bag.
test_sub_bag(Bag, Part) :- bag_subtract(Part, Bag, bag).

%! bag_union(+First, +Second, -Union): the count of each element in Union is the sum of its two counts.
bag_union(First, Second, Union) :- merge(First, Second, sum, Union).

%! bag_intersection(+First, +Second, -Common): the count of each element in Common is the lesser of its two counts.
bag_intersection(First, Second, Common) :- merge(First, Second, least, Common).

%! bag_subtract(+First, +Second, -Rest): Rest is First with the counts of Second taken off, as far as they go.
bag_subtract(First, Second, Rest) :- merge(First, Second, difference, Rest).

%! bag_intersect(+First, +Second): the bags have an element in common.
bag_intersect(First, Second) :- bag_intersection(First, Second, bag(_, _, _)).

%! bag_add_element(+Bag, +Element, +Count, -New): New has Count more of Element than Bag has.
bag_add_element(Bag, Element, Count, New) :- bag_union(Bag, bag(Element, Count, bag), New).

%! bag_del_element(+Bag, +Element, +Count, -New): New has Count fewer of Element than Bag has, or none.
bag_del_element(Bag, Element, Count, New) :- bag_subtract(Bag, bag(Element, Count, bag), New).

%! bag_union(+Bags, -Union): Union is the union of a list of bags.
bag_union(Bags, Union) :-
    (   foreach(Bag, Bags), fromto(All, Pairs, Later, []) do pairs(Bag, Own), append(Own, Later, Pairs) ),
    pairs_to_bag(All, Union).

%! bag_intersection(+Bags, -Common): Common is the intersection of a list of at least one bag.
bag_intersection([First|Bags], Common) :-
    (   foreach(Bag, Bags), fromto(First, Before, After, Left) do bag_intersection(Before, Bag, After) ),
    Common = Left.

merge(bag, bag, _, Merged) :- !, Merged = bag.
merge(First, Second, How, Merged) :-
    next(First, Second, Element, Left, Right, FirstRest, SecondRest),
    count(How, Left, Right, Count),
    with(Count, Element, Rest, Merged),
    merge(FirstRest, SecondRest, How, Rest).

% The least element of two bags, its count in each, and what is left of them.
next(bag, bag(Element, Count, Rest), Element, 0, Count, bag, Rest).
next(bag(Element, Count, Rest), Second, Least, Left, Right, FirstRest, SecondRest) :-
    (   Second = bag(Other, Its, Others), Other @=< Element
    ->  Least = Other, Right = Its, SecondRest = Others,
        (   Other == Element -> Left = Count, FirstRest = Rest ; Left = 0, FirstRest = bag(Element, Count, Rest) )
    ;   Least = Element, Left = Count, Right = 0, FirstRest = Rest, SecondRest = Second
    ).

count(sum, Left, Right, Count) :- Count is Left + Right.
count(least, Left, Right, Count) :- Count is min(Left, Right).
count(difference, Left, Right, Count) :- Count is Left - Right.
