% library(lists3): the lists library of release 3, which is what library(lists) means under sicstus3.
%
% It differs from the present one mostly in its names, and in that prefix/2, suffix/2 and sublist/2 take the
% part first.

:- module(lists3, [
    delete/3, is_list/1, last/2, max_list/2, min_list/2, nextto/3, no_doubles/1, non_member/2,
    nth/3, nth/4, nth0/3, nth0/4, permutation/2, prefix/2, remove_duplicates/2, reverse/2,
    same_length/2, same_length/3, select/3, sublist/2, substitute/4, suffix/2, sum_list/2
]).

:- use_module(library(lists), [
    is_list/1, last/2, nextto/3, nth0/3, nth0/4, nth1/3, nth1/4, perm/2, reverse/2,
    same_length/2, same_length/3, select/3, subseq0/2, sumlist/2
]).

%! delete(+List, +Unwanted, ?Rest): Rest is List without the elements identical to Unwanted.
delete([], _, []).
delete([Element|List], Unwanted, Rest) :-
    ( Element == Unwanted -> Rest = Others ; Rest = [Element|Others] ),
    delete(List, Unwanted, Others).

%! max_list(+Numbers, ?Max), min_list(+Numbers, ?Min), sum_list(+Numbers, ?Sum): gives the greatest of Numbers, the
%  least, or their sum.
max_list([First|Rest], Max) :- ( foreach(X, Rest), fromto(First, Old, New, Found) do New is max(Old, X) ), Max = Found.
min_list([First|Rest], Min) :- ( foreach(X, Rest), fromto(First, Old, New, Found) do New is min(Old, X) ), Min = Found.
sum_list(Numbers, Sum) :- sumlist(Numbers, Sum).

%! no_doubles(?List): the elements are different, and must stay so.
no_doubles([]).
no_doubles([Element|List]) :- non_member(Element, List), no_doubles(List).

%! non_member(?Element, ?List): Element is different from each element, and must stay so.
non_member(Element, List) :- ( foreach(Other, List), param(Element) do dif(Element, Other) ).

%! nth(?Index, ?List, ?Element), nth(?Index, ?List, ?Element, ?Rest): Element is at Index in List, counted from 1, and
%  Rest is the other elements.
nth(Index, List, Element) :- nth1(Index, List, Element).
nth(Index, List, Element, Rest) :- nth1(Index, List, Element, Rest).

%! permutation(?List, ?Permuted): the lists have the same elements. The last element moves fastest.
permutation(List, Permuted) :- same_length(List, Permuted), perm(List, Permuted).

%! prefix(?Prefix, ?List), suffix(?Suffix, ?List): List begins with Prefix, or ends with Suffix.
prefix(Prefix, List) :- lists:prefix(List, Prefix).
suffix(Suffix, List) :- lists:suffix(List, Suffix).

%! remove_duplicates(+List, ?Pruned): Pruned is List with only the first of identical elements.
remove_duplicates([], []).
remove_duplicates([Element|List], [Element|Pruned]) :- delete(List, Element, Rest), remove_duplicates(Rest, Pruned).

%! sublist(?Chosen, +List): Chosen is List with any number of elements left out.
sublist(Chosen, List) :- subseq0(List, Chosen).

%! substitute(+Old, +Olds, +New, ?News): New stands in place of each element identical to Old.
substitute(Old, Olds, New, News) :-
    (   foreach(Element, Olds), foreach(Result, News), param(Old, New)
    do  ( Element == Old -> Result = New ; Result = Element )
    ).
