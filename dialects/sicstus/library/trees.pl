% library(trees): arrays of fixed size as binary trees, with access in logarithmic time. Indexes start at 1.
%
% A tree is `empty` or node(Label, Even, Odd). Index N is at N // 2 in Even or Odd, as N is.

:- module(trees, [list_to_tree/2, tree_to_list/2, tree_size/2, get_label/3, gen_label/3, put_label/4, put_label/5, map_tree/3]).

:- meta_predicate map_tree(2, +, ?).

%! list_to_tree(+Labels, -Tree): Tree has the elements of a list as its labels, in order.
list_to_tree([], empty).
list_to_tree([Label|Labels], node(Label, Even, Odd)) :-
    deal(Labels, Evens, Odds),
    list_to_tree(Evens, Even),
    list_to_tree(Odds, Odd).

deal([], [], []).
deal([Label|Labels], [Label|Firsts], Seconds) :- deal(Labels, Seconds, Firsts).

%! tree_to_list(+Tree, -Labels): Labels is the list of the labels of Tree, by increasing index.
tree_to_list(empty, []).
tree_to_list(node(Label, Even, Odd), [Label|Labels]) :-
    tree_to_list(Even, Evens),
    tree_to_list(Odd, Odds),
    interleave(Evens, Odds, Labels).

interleave([], Labels, Labels).
interleave([Label|Firsts], Seconds, [Label|Labels]) :- interleave(Seconds, Firsts, Labels).

%! tree_size(+Tree, ?Size): Tree has Size labels.
tree_size(empty, 0).
tree_size(node(_, Even, Odd), Size) :- tree_size(Even, Evens), tree_size(Odd, Odds), Size is 1 + Evens + Odds.

%! get_label(+Index, +Tree, ?Label): Label is at Index. Fails if there is no such index.
get_label(Index, node(Here, Even, Odd), Label) :-
    Half is Index >> 1,
    (   Index =< 1 -> Index =:= 1, Label = Here
    ;   Index /\ 1 =:= 0 -> get_label(Half, Even, Label)
    ;   get_label(Half, Odd, Label)
    ).

%! gen_label(?Index, +Tree, ?Label): gives each label with its index, by increasing index.
gen_label(Index, Tree, Label) :-
    (   integer(Index) -> true ; tree_size(Tree, Size), '$between'(1, Size, Index) ),
    get_label(Index, Tree, Label).

%! put_label(+Index, +Old, +Label, -New): New is Old with Label at Index. Fails if there is no such index.
put_label(Index, Old, Label, New) :- put_label(Index, Old, _, New, Label).

%! put_label(+Index, ?Old, ?OldLabel, ?New, ?NewLabel): the trees differ at most at Index.
put_label(Index, node(Here, Even, Odd), OldLabel, node(NewHere, NewEven, NewOdd), NewLabel) :-
    Half is Index >> 1,
    (   Index =< 1 -> Index =:= 1, Here = OldLabel, NewHere = NewLabel, Even = NewEven, Odd = NewOdd
    ;   Index /\ 1 =:= 0 -> Here = NewHere, Odd = NewOdd, put_label(Half, Even, OldLabel, NewEven, NewLabel)
    ;   Here = NewHere, Even = NewEven, put_label(Half, Odd, OldLabel, NewOdd, NewLabel)
    ).

%! map_tree(:Relation, +Old, ?New): the trees have one size, and Relation holds between their labels at each index.
map_tree(Relation, Old, New) :- map(Old, New, Relation).

map(empty, empty, _).
map(node(Old, Even, Odd), node(New, NewEven, NewOdd), Relation) :-
    call(Relation, Old, New),
    map(Even, NewEven, Relation),
    map(Odd, NewOdd, Relation).
