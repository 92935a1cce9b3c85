% library(lists): operations on lists. append/3, member/2, memberchk/2, nonmember/2 and length/2 are built in.

:- module(lists, [
    select/3, select/4, selectchk/3, selectchk/4, correspond/4, delete/3, delete/4,
    append/2, append/5, cons/3, head/2, tail/2, last/2, last/3, nextto/3,
    nth0/3, nth0/4, nth1/3, nth1/4, keys_and_values/3, sumlist/2, transpose/2,
    is_list/1, proper_length/2, same_length/2, same_length/3, one_longer/2, shorter_list/2,
    reverse/2, rev/2, rotate_list/2, rotate_list/3, perm/2, permutation/2, perm2/4, remove_dups/2,
    subseq/3, subseq0/2, subseq1/2, sublist/3, sublist/4, sublist/5,
    prefix/2, proper_prefix/2, suffix/2, proper_suffix/2, segment/2, proper_segment/2,
    append_length/3, append_length/4, prefix_length/3, proper_prefix_length/3,
    suffix_length/3, proper_suffix_length/3,
    maplist/2, maplist/3, maplist/4, map_product/4, convlist/3,
    scanlist/4, scanlist/5, scanlist/6, cumlist/4, cumlist/5, cumlist/6,
    some/2, some/3, some/4, somechk/2, somechk/3, somechk/4,
    include/3, include/4, include/5, exclude/3, exclude/4, exclude/5,
    partition/5, group/3, group/4, group/5, ordered/1, ordered/2,
    max_member/2, max_member/3, min_member/2, min_member/3,
    select_max/3, select_max/4, select_min/3, select_min/4,
    increasing_prefix/3, increasing_prefix/4, decreasing_prefix/3, decreasing_prefix/4,
    clumps/2, keyclumps/2, clumped/2, keyclumped/2
]).

:- meta_predicate
    maplist(1, +), maplist(2, +, ?), maplist(3, +, ?, ?), map_product(3, +, +, ?), convlist(2, +, ?),
    scanlist(3, +, ?, ?), scanlist(4, +, ?, ?, ?), scanlist(5, +, ?, ?, ?, ?),
    cumlist(3, +, ?, ?), cumlist(4, +, ?, ?, ?), cumlist(5, +, ?, ?, ?, ?),
    some(1, +), some(2, +, ?), some(3, +, ?, ?), somechk(1, +), somechk(2, +, ?), somechk(3, +, ?, ?),
    include(1, +, ?), include(2, +, +, ?), include(3, +, +, +, ?),
    exclude(1, +, ?), exclude(2, +, +, ?), exclude(3, +, +, +, ?),
    partition(2, +, ?, ?, ?), group(2, +, ?), group(1, +, ?, ?), group(2, +, +, ?, ?), ordered(2, +),
    max_member(2, ?, +), min_member(2, ?, +), select_max(2, ?, +, ?), select_min(2, ?, +, ?),
    increasing_prefix(2, ?, ?, ?), decreasing_prefix(2, ?, ?, ?).

% Elements

%! select(?Element, ?List, ?Rest): Rest is List without one occurrence of Element.
select(Element, [Element|Rest], Rest).
select(Element, [Other|List], [Other|Rest]) :- select(Element, List, Rest).

%! select(?Old, ?Olds, ?New, ?News): the lists differ only at one place, which holds Old and New.
select(Old, [Old|Rest], New, [New|Rest]).
select(Old, [Same|Olds], New, [Same|News]) :- select(Old, Olds, New, News).

%! selectchk(+Element, +List, ?Rest): Rest is List without the first occurrence of Element.
selectchk(Element, List, Rest) :- select(Element, List, Found), !, Rest = Found.

%! selectchk(?Old, +Olds, ?New, ?News): the first solution of select/4.
selectchk(Old, Olds, New, News) :- select(Old, Olds, New, News), !.

%! correspond(?X, ?Xs, ?Ys, ?Y): X and Y stand at the same place in their lists; the first such place.
correspond(X, [X|_], [Y|_], Y) :- !.
correspond(X, [_|Xs], [_|Ys], Y) :- correspond(X, Xs, Ys, Y).

%! delete(+List, +Unwanted, -Rest): Rest is List without the elements that unify with Unwanted.
delete([], _, []).
delete([Element|List], Unwanted, Rest) :-
    ( Element \= Unwanted -> Rest = [Element|Others] ; Rest = Others ),
    delete(List, Unwanted, Others).

%! delete(+List, +Unwanted, +Count, -Rest): Rest is List without the first Count elements that unify with Unwanted.
delete([], _, _, []).
delete([Element|List], Unwanted, Count, Rest) :-
    (   Count =< 0 -> Rest = [Element|List]
    ;   Element \= Unwanted -> Rest = [Element|Others], delete(List, Unwanted, Count, Others)
    ;   Fewer is Count - 1, delete(List, Unwanted, Fewer, Rest)
    ).

%! append(+Lists, -List): List is the lists joined end to end.
append([], []).
append([List|Lists], Joined) :- append(List, Rest, Joined), append(Lists, Rest).

%! append(?Prefix, ?Tail1, ?List1, ?Tail2, ?List2): each list is Prefix followed by its tail.
append([], List1, List1, List2, List2).
append([Element|Prefix], Tail1, [Element|List1], Tail2, [Element|List2]) :-
    append(Prefix, Tail1, List1, Tail2, List2).

%! cons(?Head, ?Tail, ?List), head(?List, ?Head), tail(?List, ?Tail): List is Head followed by the elements of Tail.
cons(Head, Tail, [Head|Tail]).
head([Head|_], Head).
tail([_|Tail], Tail).

%! last(+List, ?Last): Last is the last element of List.
last([First|Rest], Last) :- last_after(Rest, First, Last).

last_after([], Last, Last).
last_after([Next|Rest], _, Last) :- last_after(Rest, Next, Last).

%! last(?Front, ?Last, ?List): List is Front followed by Last.
last(Front, Last, [First|Rest]) :- front_and_last(Rest, First, Front, Last).

front_and_last([], Last, [], Last).
front_and_last([Next|Rest], Previous, [Previous|Front], Last) :- front_and_last(Rest, Next, Front, Last).

%! nextto(?X, ?Y, ?List): Y comes straight after X.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|List]) :- nextto(X, Y, List).

%! nth0(?Index, ?List, ?Element), nth1(?Index, ?List, ?Element): Element is at Index in List, counted from 0 or from
%  1.
nth0(Index, List, Element) :- nth(Index, 0, List, Element).
nth1(Index, List, Element) :- nth(Index, 1, List, Element).

nth(Index, Base, List, Element) :-
    (   integer(Index) -> Skipped is Index - Base, Skipped >= 0, element_after(Skipped, List, Element)
    ;   var(Index) -> List = [First|Rest], index_from(Rest, First, Element, Base, Index)
    ;   bad_index(Base, [Index, List, Element])
    ).

element_after(Skipped, [First|Rest], Element) :-
    ( Skipped =:= 0 -> Element = First ; Fewer is Skipped - 1, element_after(Fewer, Rest, Element) ).

index_from(_, Element, Element, Index, Index).
index_from([Next|Rest], _, Element, Here, Index) :- There is Here + 1, index_from(Rest, Next, Element, There, Index).

%! nth0(?Index, ?List, ?Element, ?Rest), nth1(?Index, ?List, ?Element, ?Rest): the same as nth0/3 and nth1/3, and Rest
%  is the other elements.
nth0(Index, List, Element, Rest) :- nth(Index, 0, List, Element, Rest).
nth1(Index, List, Element, Rest) :- nth(Index, 1, List, Element, Rest).

nth(Index, Base, List, Element, Rest) :-
    (   integer(Index) -> Skipped is Index - Base, Skipped >= 0, remove_after(Skipped, List, Element, Rest)
    ;   var(Index) -> remove_from(List, Element, Rest, Base, Index)
    ;   bad_index(Base, [Index, List, Element, Rest])
    ).

remove_after(Skipped, [First|List], Element, Rest) :-
    (   Skipped =:= 0 -> Element = First, Rest = List
    ;   Fewer is Skipped - 1, Rest = [First|Others], remove_after(Fewer, List, Element, Others)
    ).

remove_from([Element|Rest], Element, Rest, Index, Index).
remove_from([Other|List], Element, [Other|Rest], Here, Index) :-
    There is Here + 1,
    remove_from(List, Element, Rest, There, Index).

bad_index(Base, [Index|Arguments]) :-
    ( Base =:= 0 -> Name = nth0 ; Name = nth1 ),
    Goal =.. [Name, Index|Arguments],
    raise_exception(type_error(Goal, 1, integer, Index)).

%! keys_and_values(?Pairs, ?Keys, ?Values): Keys and Values have the two halves of each Key-Value in Pairs.
keys_and_values([], [], []).
keys_and_values([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- keys_and_values(Pairs, Keys, Values).

%! sumlist(+Numbers, ?Sum): Sum is the sum of Numbers.
sumlist(Numbers, Sum) :- sum_onto(Numbers, 0, Sum).

sum_onto([], Sum, Sum).
sum_onto([Number|Numbers], Before, Sum) :- After is Before + Number, sum_onto(Numbers, After, Sum).

%! transpose(?Rows, ?Columns): the two lists of lists are one matrix, by rows and by columns. Neither may be empty.
transpose(Rows, Columns) :-
    Rows = [Row|_], Columns = [Column|_],
    same_length(Row, Columns), same_length(Column, Rows),
    rows_in_columns(Rows, Columns).

rows_in_columns([], Columns) :- maplist(=([]), Columns).
rows_in_columns([Row|Rows], Columns) :- split_columns(Columns, Row, Below), rows_in_columns(Rows, Below).

split_columns([], [], []).
split_columns([[Top|Rest]|Columns], [Top|Row], [Rest|Below]) :- split_columns(Columns, Row, Below).

% Lengths

%! is_list(@Term): Term is a proper list.
is_list(Term) :- proper_length(Term, _).

%! proper_length(@List, ?Length): List is a proper list of this length.
proper_length(List, Length) :- '$skip_list'(List, Count, Rest), Rest == [], Length = Count.

%! same_length(?List1, ?List2): the lists are equally long.
same_length(List1, List2) :- ( nonvar(List1) -> in_step(List1, List2) ; in_step(List2, List1) ).

in_step([], []).
in_step([_|List1], [_|List2]) :- same_length(List1, List2).

%! same_length(?List1, ?List2, ?Length): both lists have Length elements.
same_length(List1, List2, Length) :-
    (   var(Length) -> same_length(List1, List2), length(List1, Length)
    ;   length(List1, Length), length(List2, Length)
    ).

%! one_longer(?Longer, ?Shorter): Longer has one more element than Shorter.
one_longer([_|Rest], Shorter) :- same_length(Rest, Shorter).

%! shorter_list(?Short, ?Long): Short has fewer elements than Long.
shorter_list([], [_|_]).
shorter_list([_|Short], [_|Long]) :- shorter_list(Short, Long).

% Rearrangement

%! reverse(?List, ?Reversed): Reversed is List backwards. Either may be the proper list.
reverse(List, Reversed) :-
    (   is_list(List) -> reverse_onto(List, [], Reversed)
    ;   same_length(List, Reversed), reverse_onto(List, [], Reversed)
    ).

%! rev(+List, ?Reversed): the same as reverse/2, for a List that is known to be proper.
rev(List, Reversed) :- reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Element|List], Done, Reversed) :- reverse_onto(List, [Element|Done], Reversed).

%! rotate_list(?List, ?Rotated): Rotated is List with its first element moved to the end.
rotate_list([First|Rest], Rotated) :- one_longer(Rotated, Rest), append(Rest, [First], Rotated).

%! rotate_list(+Amount, ?List, ?Rotated): Amount elements move from the front to the end; back, if negative.
rotate_list(Amount, List, Rotated) :-
    same_length(List, Rotated),
    ( Amount >= 0 -> length(Front, Amount) ; Count is -Amount, length(Back, Count) ),
    append(Front, Back, List),
    append(Back, Front, Rotated),
    !.

%! perm(+List, ?Permuted): Permuted has the elements of List in some order. The last element moves fastest.
perm([], []).
perm([First|Rest], [Element|Permuted]) :- select(Element, [First|Rest], Others), perm(Others, Permuted).

%! permutation(?List, ?Permuted): the lists have the same elements, and either may be the proper list. The first
%  element moves fastest: it takes each place in one order of the others before they take the next.
permutation(List, Permuted) :-
    (   is_list(Permuted) -> same_length(List, Permuted), remove_all(List, Permuted)
    ;   same_length(List, Permuted), insert_all(List, Permuted)
    ).

insert_all([], []).
insert_all([Element|List], Permuted) :- insert_all(List, Others), select(Element, Permuted, Others).

remove_all([], []).
remove_all([Element|List], Permuted) :- select(Element, Permuted, Others), remove_all(List, Others).

%! perm2(?A, ?B, ?C, ?D): C and D are A and B, in either order.
perm2(A, B, A, B).
perm2(A, B, B, A).

%! remove_dups(+List, ?Set): Set has the distinct elements of List, in the standard order.
remove_dups(List, Set) :- sort(List, Set).

% Parts

%! subseq(?List, ?Chosen, ?Others): List is an interleaving of the other two.
subseq([], [], []).
subseq([Element|List], Chosen, [Element|Others]) :- subseq(List, Chosen, Others).
subseq([Element|List], [Element|Chosen], Others) :- subseq(List, Chosen, Others).

%! subseq0(+List, ?Chosen): Chosen is List with any number of elements left out.
subseq0(List, List).
subseq0(List, Chosen) :- subseq1(List, Chosen).

%! subseq1(+List, ?Chosen): Chosen is List with at least one element left out.
subseq1([_|List], Chosen) :- subseq0(List, Chosen).
subseq1([Element|List], [Element|Chosen]) :- subseq1(List, Chosen).

%! sublist(+Whole, ?Part, ?Before), sublist(+Whole, ?Part, ?Before, ?Length),
%  sublist(+Whole, ?Part, ?Before, ?Length, ?After): Part is a stretch of Length elements of Whole, with Before
%  elements in front of it and After behind.
sublist(Whole, Part, Before) :- sublist(Whole, Part, Before, _, _).
sublist(Whole, Part, Before, Length) :- sublist(Whole, Part, Before, Length, _).
sublist(Whole, Part, Before, Length, After) :-
    proper_length(Whole, Total),
    ( proper_length(Part, Known) -> Length = Known ; true ),
    ( integer(Length), integer(After) -> Before is Total - Length - After ; true ),
    append_length(Rest, Whole, Before),
    ( integer(After) -> Length is Total - Before - After ; true ),
    prefix_length(Rest, Part, Length),
    After is Total - Before - Length.

%! prefix(?List, ?Prefix), proper_prefix(?List, ?Prefix): List begins with Prefix, the shortest first. A proper prefix
%  is not the whole list.
prefix(List, Prefix) :- append(Prefix, _, List).
proper_prefix(List, Prefix) :- append(Prefix, [_|_], List).

%! suffix(?List, ?Suffix), proper_suffix(?List, ?Suffix): List ends with Suffix, the longest first. A proper suffix is
%  not the whole list.
suffix(List, List).
suffix([_|List], Suffix) :- suffix(List, Suffix).

proper_suffix([_|List], Suffix) :- suffix(List, Suffix).

%! segment(?List, ?Segment), proper_segment(?List, ?Segment): Segment is a stretch of List. A proper segment is not
%  the whole list.
segment(List, Segment) :- suffix(List, Suffix), prefix(Suffix, Segment).

proper_segment(List, Segment) :- proper_prefix(List, Segment).
proper_segment([_|List], Segment) :- segment(List, Segment).

%! append_length(?Prefix, ?Suffix, ?List, ?Length): List is Prefix, which has Length elements, followed by Suffix.
append_length(Prefix, Suffix, List, Length) :-
    (   var(Length) -> append(Prefix, Suffix, List), length(Prefix, Length)
    ;   Length >= 0, length(Prefix, Length), append(Prefix, Suffix, List)
    ).

%! append_length(?Suffix, ?List, ?Length): Suffix follows the first Length elements.
append_length(Suffix, List, Length) :- append_length(_, Suffix, List, Length).

%! prefix_length(?List, ?Prefix, ?Length), proper_prefix_length(?List, ?Prefix, ?Length): Prefix is the first Length
%  elements of List. A proper prefix is not the whole list.
prefix_length(List, Prefix, Length) :- append_length(Prefix, _, List, Length).
proper_prefix_length(List, Prefix, Length) :- append_length(Prefix, [_|_], List, Length).

%! suffix_length(+List, ?Suffix, ?Length), proper_suffix_length(+List, ?Suffix, ?Length): Suffix is the last Length
%  elements of List. A proper suffix is not the whole list.
suffix_length(List, Suffix, Length) :-
    proper_length(List, Total),
    ( proper_length(Suffix, Known) -> Length = Known ; true ),
    ( integer(Length) -> Skipped is Total - Length ; true ),
    append_length(Suffix, List, Skipped),
    Length is Total - Skipped.

proper_suffix_length([_|List], Suffix, Length) :- suffix_length(List, Suffix, Length).

% Mapping and folding

%! maplist(:Goal, ?Xs), maplist(:Goal, ?Xs, ?Ys), maplist(:Goal, ?Xs, ?Ys, ?Zs): Goal holds of the elements at each
%  place in the lists.
maplist(Goal, Xs) :- ( foreach(X, Xs), param(Goal) do call(Goal, X) ).
maplist(Goal, Xs, Ys) :- ( foreach(X, Xs), foreach(Y, Ys), param(Goal) do call(Goal, X, Y) ).
maplist(Goal, Xs, Ys, Zs) :- ( foreach(X, Xs), foreach(Y, Ys), foreach(Z, Zs), param(Goal) do call(Goal, X, Y, Z) ).

%! map_product(:Goal, +Xs, +Ys, ?Zs): Zs has the result of Goal for each X with each Y.
map_product(Goal, Xs, Ys, Zs) :- products(Xs, Ys, Goal, Zs).

products([], _, _, []).
products([X|Xs], Ys, Goal, Zs) :- products_of(Ys, X, Goal, Zs, Rest), products(Xs, Ys, Goal, Rest).

products_of([], _, _, Zs, Zs).
products_of([Y|Ys], X, Goal, [Z|Zs], Rest) :- call(Goal, X, Y, Z), products_of(Ys, X, Goal, Zs, Rest).

%! convlist(:Goal, +Xs, ?Ys): the same as maplist/3, but it leaves out the elements for which Goal fails.
convlist(Goal, Xs, Ys) :- converted(Xs, Goal, Ys).

converted([], _, []).
converted([X|Xs], Goal, Ys) :- ( call(Goal, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), converted(Xs, Goal, Rest).

%! scanlist(:Goal, +Xs, ?Start, ?End), scanlist(:Goal, +Xs, ?Ys, ?Start, ?End),
%  scanlist(:Goal, +Xs, ?Ys, ?Zs, ?Start, ?End): folds the lists from the left, from Start to End. Goal gets the
%  elements at one place, the value so far and the next value.
scanlist(Goal, Xs, Start, End) :- fold(Xs, Goal, Start, End).
scanlist(Goal, Xs, Ys, Start, End) :- fold(Xs, Ys, Goal, Start, End).
scanlist(Goal, Xs, Ys, Zs, Start, End) :- fold(Xs, Ys, Zs, Goal, Start, End).

fold([], _, End, End).
fold([X|Xs], Goal, Old, End) :- call(Goal, X, Old, New), fold(Xs, Goal, New, End).

fold([], [], _, End, End).
fold([X|Xs], [Y|Ys], Goal, Old, End) :- call(Goal, X, Y, Old, New), fold(Xs, Ys, Goal, New, End).

fold([], [], [], _, End, End).
fold([X|Xs], [Y|Ys], [Z|Zs], Goal, Old, End) :- call(Goal, X, Y, Z, Old, New), fold(Xs, Ys, Zs, Goal, New, End).

%! cumlist(:Goal, +Xs, ?Start, ?Steps), cumlist(:Goal, +Xs, ?Ys, ?Start, ?Steps),
%  cumlist(:Goal, +Xs, ?Ys, ?Zs, ?Start, ?Steps): Steps has the value after each step of scanlist/4,5,6.
cumlist(Goal, Xs, Start, Steps) :- steps(Xs, Goal, Start, Steps).
cumlist(Goal, Xs, Ys, Start, Steps) :- steps(Xs, Ys, Goal, Start, Steps).
cumlist(Goal, Xs, Ys, Zs, Start, Steps) :- steps(Xs, Ys, Zs, Goal, Start, Steps).

steps([], _, _, []).
steps([X|Xs], Goal, Old, [New|Steps]) :- call(Goal, X, Old, New), steps(Xs, Goal, New, Steps).

steps([], [], _, _, []).
steps([X|Xs], [Y|Ys], Goal, Old, [New|Steps]) :- call(Goal, X, Y, Old, New), steps(Xs, Ys, Goal, New, Steps).

steps([], [], [], _, _, []).
steps([X|Xs], [Y|Ys], [Z|Zs], Goal, Old, [New|Steps]) :-
    call(Goal, X, Y, Z, Old, New),
    steps(Xs, Ys, Zs, Goal, New, Steps).

% Searching and filtering

%! some(:Goal, +Xs), some(:Goal, +Xs, ?Ys), some(:Goal, +Xs, ?Ys, ?Zs): Goal holds of the elements at some place in
%  the lists.
some(Goal, Xs) :- member(X, Xs), call(Goal, X).
some(Goal, [X|Xs], [Y|Ys]) :- ( call(Goal, X, Y) ; some(Goal, Xs, Ys) ).
some(Goal, [X|Xs], [Y|Ys], [Z|Zs]) :- ( call(Goal, X, Y, Z) ; some(Goal, Xs, Ys, Zs) ).

%! somechk(:Goal, +Xs), somechk(:Goal, +Xs, ?Ys), somechk(:Goal, +Xs, ?Ys, ?Zs): the first solution of some/2,3,4.
somechk(Goal, Xs) :- some(Goal, Xs), !.
somechk(Goal, Xs, Ys) :- some(Goal, Xs, Ys), !.
somechk(Goal, Xs, Ys, Zs) :- some(Goal, Xs, Ys, Zs), !.

%! include(:Goal, +Xs, ?Kept), include(:Goal, +Xs, +Ys, ?Kept), include(:Goal, +Xs, +Ys, +Zs, ?Kept): Kept has the
%  elements of Xs at the places where Goal holds.
include(Goal, Xs, Kept) :- sift(Xs, Goal, Kept, _).
include(Goal, Xs, Ys, Kept) :- sift(Xs, Ys, Goal, Kept, _).
include(Goal, Xs, Ys, Zs, Kept) :- sift(Xs, Ys, Zs, Goal, Kept, _).

%! exclude(:Goal, +Xs, ?Kept), exclude(:Goal, +Xs, +Ys, ?Kept), exclude(:Goal, +Xs, +Ys, +Zs, ?Kept): Kept has the
%  elements of Xs at the places where Goal fails.
exclude(Goal, Xs, Kept) :- sift(Xs, Goal, _, Kept).
exclude(Goal, Xs, Ys, Kept) :- sift(Xs, Ys, Goal, _, Kept).
exclude(Goal, Xs, Ys, Zs, Kept) :- sift(Xs, Ys, Zs, Goal, _, Kept).

sift([], _, [], []).
sift([X|Xs], Goal, In, Out) :-
    ( call(Goal, X) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ),
    sift(Xs, Goal, Ins, Outs).

sift([], [], _, [], []).
sift([X|Xs], [Y|Ys], Goal, In, Out) :-
    ( call(Goal, X, Y) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ),
    sift(Xs, Ys, Goal, Ins, Outs).

sift([], [], [], _, [], []).
sift([X|Xs], [Y|Ys], [Z|Zs], Goal, In, Out) :-
    ( call(Goal, X, Y, Z) -> In = [X|Ins], Out = Outs ; In = Ins, Out = [X|Outs] ),
    sift(Xs, Ys, Zs, Goal, Ins, Outs).

%! partition(:Goal, +List, ?Less, ?Equal, ?Greater): deals the elements of List into three lists, as Goal gives <, =
%  or > for each.
partition(Goal, List, Less, Equal, Greater) :- routed(List, Goal, Less, Equal, Greater).

routed([], _, [], [], []).
routed([X|Xs], Goal, Less, Equal, Greater) :- call(Goal, X, Order), route(Order, X, Xs, Goal, Less, Equal, Greater).

route(<, X, Xs, Goal, [X|Less], Equal, Greater) :- routed(Xs, Goal, Less, Equal, Greater).
route(=, X, Xs, Goal, Less, [X|Equal], Greater) :- routed(Xs, Goal, Less, Equal, Greater).
route(>, X, Xs, Goal, Less, Equal, [X|Greater]) :- routed(Xs, Goal, Less, Equal, Greater).

%! group(:Goal, +List, ?Front, ?Back): Front is the longest prefix whose elements satisfy Goal.
group(Goal, List, Front, Back) :-
    (   List = [X|Xs], call(Goal, X) -> Front = [X|Rest], group(Goal, Xs, Rest, Back)
    ;   Front = [], Back = List
    ).

%! group(:Goal, +Key, +List, ?Front, ?Back): the same as group/4, with Key as Goal's first argument.
group(Goal, Key, List, Front, Back) :- group(call(Goal, Key), List, Front, Back).

%! group(:Goal, +List, ?Groups): List is cut into runs, in which Goal relates the first element to the others.
group(Goal, List, Groups) :- groups(List, Goal, Groups).

groups([], _, []).
groups([First|List], Goal, [[First|Front]|Groups]) :- group(Goal, First, List, Front, Back), groups(Back, Goal, Groups).

% Order. An Order is a test like @=<.

%! ordered(+List), ordered(:Order, +List): each element is in order with the next. Order is a test such as @=<, the
%  default.
ordered(List) :- ordered(@=<, List).

ordered(Order, List) :- in_order(List, Order).

in_order([], _).
in_order([First|Rest], Order) :- ordered_after(Rest, First, Order).

ordered_after([], _, _).
ordered_after([Next|Rest], Previous, Order) :- call(Order, Previous, Next), ordered_after(Rest, Next, Order).

%! max_member(?Max, +List), max_member(:Order, ?Max, +List): Max is the first of the greatest elements.
max_member(Max, [First|Rest]) :- greatest(Rest, First, Max).
max_member(Order, Max, [First|Rest]) :- fold(Rest, greater(Order), First, Max).

greatest([], Max, Max).
greatest([X|Xs], Best, Max) :- ( X @=< Best -> greatest(Xs, Best, Max) ; greatest(Xs, X, Max) ).

greater(Order, X, Best, Greater) :- ( call(Order, X, Best) -> Greater = Best ; Greater = X ).

%! min_member(?Min, +List), min_member(:Order, ?Min, +List): Min is the first of the least elements.
min_member(Min, [First|Rest]) :- least(Rest, First, Min).
min_member(Order, Min, List) :- max_member(converse(Order), Min, List).

least([], Min, Min).
least([X|Xs], Best, Min) :- ( Best @=< X -> least(Xs, Best, Min) ; least(Xs, X, Min) ).

converse(Order, X, Y) :- call(Order, Y, X).

%! select_max(?Max, +List, ?Rest), select_max(:Order, ?Max, +List, ?Rest): Max is the first of the greatest elements,
%  and Rest is the others.
select_max(Max, List, Rest) :- max_member(Found, List), without_first(List, Found, Rest), Max = Found.
select_max(Order, Max, List, Rest) :- max_member(Order, Found, List), without_first(List, Found, Rest), Max = Found.

%! select_min(?Min, +List, ?Rest), select_min(:Order, ?Min, +List, ?Rest): Min is the first of the least elements, and
%  Rest is the others.
select_min(Min, List, Rest) :- min_member(Found, List), without_first(List, Found, Rest), Min = Found.
select_min(Order, Min, List, Rest) :- select_max(converse(Order), Min, List, Rest).

without_first([X|Xs], Unwanted, Rest) :-
    ( X == Unwanted -> Rest = Xs ; Rest = [X|Others], without_first(Xs, Unwanted, Others) ).

%! increasing_prefix(?List, ?Prefix, ?Suffix), increasing_prefix(:Order, ?List, ?Prefix, ?Suffix): List is Prefix
%  followed by Suffix. Prefix is the longest whose elements are each in order with the next element of List.
increasing_prefix(List, Prefix, Suffix) :- increasing_prefix(@=<, List, Prefix, Suffix).

increasing_prefix(Order, List, Prefix, Suffix) :-
    (   List = [X, Y|Rest], call(Order, X, Y) -> Prefix = [X|More], increasing_prefix(Order, [Y|Rest], More, Suffix)
    ;   Prefix = [], Suffix = List
    ).

%! decreasing_prefix(?List, ?Prefix, ?Suffix), decreasing_prefix(:Order, ?List, ?Prefix, ?Suffix): the same as
%  increasing_prefix/3,4, with the order turned round.
decreasing_prefix(List, Prefix, Suffix) :- increasing_prefix(@>=, List, Prefix, Suffix).
decreasing_prefix(Order, List, Prefix, Suffix) :- increasing_prefix(converse(Order), List, Prefix, Suffix).

% Runs

%! clumps(+List, -Runs): List is cut into runs of identical elements.
clumps(List, Runs) :- group(==, List, Runs).

%! keyclumps(+Pairs, -Runs): Pairs is cut into runs of identical keys.
keyclumps(Pairs, Runs) :- group(same_key, Pairs, Runs).

same_key(Key1-_, Key2-_) :- Key1 == Key2.

%! clumped(+List, ?Counts): Counts has Element-Count for each run of identical elements.
clumped(List, Counts) :- clumps(List, Runs), maplist(counted, Runs, Counts).

counted([Element|Run], Element-Count) :- length([Element|Run], Count).

%! keyclumped(+Pairs, ?Groups): Groups has Key-Values for each run of identical keys.
keyclumped(Pairs, Groups) :- keyclumps(Pairs, Runs), maplist(keyed, Runs, Groups).

keyed([Key-Value|Run], Key-[Value|Values]) :- keys_and_values(Run, _, Values).
