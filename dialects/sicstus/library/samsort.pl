% library(samsort): stable sorting and merging that keep duplicates. An order is a test such as @=< or >=.

:- module(samsort, [samsort/2, samsort/3, samkeysort/2, merge/3, merge/4, keymerge/3]).

:- meta_predicate samsort(2, +, ?), merge(2, +, +, ?).

%! samsort(+List, -Sorted): Sorted is List in the standard order.
samsort(List, Sorted) :- '$msort'(List, Sorted).

%! samkeysort(+Pairs, -Sorted): Sorted is Pairs in the standard order of their keys.
samkeysort(Pairs, Sorted) :- keysort(Pairs, Sorted).

%! samsort(:Order, +List, -Sorted): Sorted is List in this order. It finds the runs that are in order already, and
%  merges them.
samsort(Order, List, Sorted) :- runs(List, Order, Runs), merge_all(Runs, Order, Merged), Sorted = Merged.

runs([], _, []).
runs([First|List], Order, [[First|Run]|Runs]) :- run(List, First, Order, Run, Rest), runs(Rest, Order, Runs).

run(List, Previous, Order, Run, Rest) :-
    (   List = [Next|Later], call(Order, Previous, Next)
    ->  Run = [Next|More], run(Later, Next, Order, More, Rest)
    ;   Run = [], Rest = List
    ).

merge_all([], _, []).
merge_all([Run], _, Run) :- !.
merge_all([First, Second|Runs], Order, Sorted) :-
    merge_pairs([First, Second|Runs], Order, Fewer),
    merge_all(Fewer, Order, Sorted).

merge_pairs([First, Second|Runs], Order, [Merged|Fewer]) :- !, merge(Order, First, Second, Merged), merge_pairs(Runs, Order, Fewer).
merge_pairs(Runs, _, Runs).

%! merge(+First, +Second, -Merged): merges two lists that are in the standard order.
merge(First, Second, Merged) :- merge(@=<, First, Second, Merged).

%! keymerge(+First, +Second, -Merged): merges two lists of pairs that are in the standard order of their keys.
keymerge(First, Second, Merged) :- merge(key_in_order, First, Second, Merged).

key_in_order(First-_, Second-_) :- First @=< Second.

%! merge(:Order, +First, +Second, -Merged): merges two lists that are in this order. An element of First goes ahead
%  whenever Order allows it.
merge(Order, First, Second, Merged) :-
    (   First = [Left|Lefts], Second = [Right|Rights]
    ->  (   call(Order, Left, Right) -> Merged = [Left|Rest], merge(Order, Lefts, Second, Rest)
        ;   Merged = [Right|Rest], merge(Order, First, Rights, Rest)
        )
    ;   First == [] -> Merged = Second
    ;   Merged = First
    ).
