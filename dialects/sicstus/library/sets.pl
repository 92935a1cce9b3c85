% library(sets): sets as lists in any order. Elements are matched by unification, and most operations take
% quadratic time: library(ordsets) is quicker.

:- module(sets, [
    is_set/1, list_to_set/2, add_element/3, del_element/3, pairfrom/4, power_set/2,
    subset/2, seteq/2, set_order/3, disjoint/2, intersect/2, union/2, union/3, union/4, disjoint_union/3,
    intersection/2, intersection/3, subtract/3, symdiff/3, setproduct/3
]).

:- use_module(library(lists), [append/2, is_list/1, select/3, selectchk/3]).
:- use_module(library(ordsets), [ord_setproduct/3]).

%! is_set(@Term): Term is a proper list, no two of whose elements unify.
is_set(Term) :- is_list(Term), \+ ( append(_, [Element|Later], Term), memberchk(Element, Later) ).

%! list_to_set(+List, -Set): Set is List with only the first of each element.
list_to_set([], []).
list_to_set([Element|List], [Element|Set]) :- subtract(List, [Element], Others), list_to_set(Others, Set).

%! add_element(+Element, +Set, -Larger): Larger is Set with Element in front, unless that is there already.
add_element(Element, Set, Larger) :- ( memberchk(Element, Set) -> Larger = Set ; Larger = [Element|Set] ).

%! del_element(+Element, +Set, -Smaller): Smaller is Set without Element.
del_element(Element, Set, Smaller) :- ( selectchk(Element, Set, Rest) -> Smaller = Rest ; Smaller = Set ).

%! pairfrom(?Set, ?First, ?Second, ?Rest): First comes before Second in Set, and Rest is the others.
pairfrom([First|Set], First, Second, Rest) :- select(Second, Set, Rest).
pairfrom([Other|Set], First, Second, [Other|Rest]) :- pairfrom(Set, First, Second, Rest).

%! power_set(+Set, -Subsets): Subsets is the list of all the subsets of Set.
power_set([], [[]]).
power_set([Element|Set], Subsets) :-
    power_set(Set, Without),
    (   foreach(Subset, Without), fromto(Subsets, [[Element|Subset]|Later], Later, Without), param(Element) do true ).

%! subset(+Part, +Whole): every element of Part is in Whole.
subset([], _).
subset([Element|Part], Whole) :- memberchk(Element, Whole), subset(Part, Whole).

%! seteq(+First, +Second): the sets have the same elements.
seteq(First, Second) :- subset(First, Second), subset(Second, First).

%! set_order(+First, +Second, ?Order): Order is <, = or >, as First is within Second, equals it or contains it.
%  Otherwise it fails.
set_order(First, Second, Order) :-
    (   subset(First, Second) -> ( subset(Second, First) -> Order = (=) ; Order = (<) )
    ;   subset(Second, First), Order = (>)
    ).

%! intersect(+First, +Second): the sets have an element in common.
intersect(First, Second) :- member(Element, First), memberchk(Element, Second), !.

%! disjoint(+First, +Second): the sets have no element in common.
disjoint(First, Second) :- is_list(First), is_list(Second), \+ intersect(First, Second).

%! union(+First, +Second, -Union, -Added): Added has the elements that only First has, and Union is Added followed by
%  Second.
union(First, Second, Union, Added) :- subtract(First, Second, Added), append(Added, Second, Union).

%! union(+First, +Second, -Union): Union has the elements that only First has, and then Second.
union(First, Second, Union) :- union(First, Second, Union, _).

%! union(+Sets, -Union): Union has the elements of any of a list of sets, in the order in which they first occur.
union(Sets, Union) :- append(Sets, All), list_to_set(All, Union).

%! disjoint_union(+First, +Second, -Union): Union is First followed by Second. Fails if they have an element in
%  common.
disjoint_union(First, Second, Union) :- disjoint(First, Second), append(First, Second, Union).

%! intersection(+First, +Second, -Common): Common has the elements of First that are also in Second.
intersection([], _, []).
intersection([Element|First], Second, Common) :-
    (   memberchk(Element, Second) -> Common = [Element|Rest] ; Common = Rest ),
    intersection(First, Second, Rest).

%! intersection(+Sets, -Common): Common has the elements that are in all of a list of at least one set.
intersection([First|Sets], Common) :-
    (   foreach(Set, Sets), fromto(First, Before, After, Left) do intersection(Before, Set, After) ),
    Common = Left.

%! subtract(+Set, +Unwanted, -Rest): Rest has the elements of Set that are not in Unwanted.
subtract([], _, []).
subtract([Element|First], Second, Difference) :-
    (   memberchk(Element, Second) -> Difference = Rest ; Difference = [Element|Rest] ),
    subtract(First, Second, Rest).

%! symdiff(+First, +Second, -Difference): Difference has the elements that are in just one of the sets.
symdiff(First, Second, Difference) :-
    subtract(First, Second, Lefts),
    subtract(Second, First, Rights),
    union([Lefts, Rights], Difference).

%! setproduct(+First, +Second, -Pairs): Pairs has Left-Right for each element of First with each of Second.
setproduct(First, Second, Pairs) :- ord_setproduct(First, Second, Pairs).
