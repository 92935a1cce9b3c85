% Sets as lists in the order of termCompare/3, without duplicates. Each predicate waits for what it needs.

%! addElement(?Element, ?Set, ?Larger): Larger is Set with Element in it.
addElement(Element, Set, Larger) :- merge([Element], Set, Larger).

%! delElement(?Element, ?Set, ?Smaller): Smaller is Set without Element.
delElement(Element, Set, Smaller) :- subtract(Set, [Element], Smaller).

%! disjoint(?Set1, ?Set2): the sets have no element in common.
disjoint(Set1, Set2) :- intersect(Set1, Set2, []).

%! intersect(?Set1, ?Set2): the sets have an element in common.
intersect(Set1, Set2) :- intersect(Set1, Set2, [_ | _]).

%! intersect(?Set1, ?Set2, ?Common): Common has the elements that are in both sets.
intersect(Set1, Set2, Common) :- osets$combine(Set1, Set2, keep(no, yes, no), Common).

%! listToSet(?List, ?Set): Set has the elements of List.
listToSet(List, Set) :- sort(List, Set).

%! setMember(?Element, ?Set): Element is in Set. Only the elements before it are looked at.
setMember(Element, Set) :- subset([Element], Set).

%! setEq(?Set1, ?Set2): the sets are the same.
setEq(Set, Set).

%! subset(?Set1, ?Set2): every element of Set1 is in Set2.
subset(Set1, Set2) :- subtract(Set1, Set2, []).

%! subtract(?Set1, ?Set2, ?Difference): Difference has the elements of Set1 that are not in Set2.
subtract(Set1, Set2, Difference) :- osets$combine(Set1, Set2, keep(yes, no, no), Difference).

%! symdiff(?Set1, ?Set2, ?Difference): Difference has the elements that are in just one of the sets.
symdiff(Set1, Set2, Difference) :- osets$combine(Set1, Set2, keep(yes, no, yes), Difference).

%! union(?Set1, ?Set2, ?Union): Union has the elements that are in either set.
union(Set1, Set2, Union) :- merge(Set1, Set2, Union).

% Keep says whether to keep the elements of the left set alone, those of both, and those of the right set
% alone.
?- osets$combine(Left, Right, _, _) when Left and Right.
osets$combine([], Right, keep(_, _, Keep), Result) :- osets$rest(Keep, Right, Result).
osets$combine(A.As, Right, Keep, Result) :- osets$against(Right, A, As, Keep, Result).

osets$against([], A, As, keep(Keep, _, _), Result) :- osets$rest(Keep, A.As, Result).
osets$against(B.Bs, A, As, Keep, Result) :-
    termCompare(Order, A, B),
    osets$step(Order, A.As, B.Bs, Keep, Result).

?- osets$step(Order, _, _, _, _) when Order.
osets$step(<, A.As, Right, Keep, Result) :-
    osets$emit(1, Keep, A, Result, Rest),
    osets$combine(As, Right, Keep, Rest).
osets$step(=, A.As, _.Bs, Keep, Result) :-
    osets$emit(2, Keep, A, Result, Rest),
    osets$combine(As, Bs, Keep, Rest).
osets$step(>, Left, B.Bs, Keep, Result) :-
    osets$emit(3, Keep, B, Result, Rest),
    osets$combine(Left, Bs, Keep, Rest).

osets$emit(Which, Keep, Element, Result, Rest) :-
    (arg(Which, Keep, yes) -> Result = Element.Rest ; Result = Rest).

osets$rest(yes, Elements, Elements).
osets$rest(no, _, []).
