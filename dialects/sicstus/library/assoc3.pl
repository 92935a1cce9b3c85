% library(assoc3): the assoc library of release 3, whose balanced trees are now those of library(avl).
%
% The empty tree is `t`, as some programs write it out.

:- module(assoc3, [
    empty_assoc/1, is_assoc/1, list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2,
    get_assoc/3, get_assoc/5, gen_assoc/3, get_next_assoc/4, get_prev_assoc/4, min_assoc/3, max_assoc/3,
    put_assoc/4, del_assoc/4, del_min_assoc/4, del_max_assoc/4, map_assoc/2, map_assoc/3
]).

:- use_module(library(avl)).

:- meta_predicate map_assoc(1, +), map_assoc(2, +, ?).

tree(Assoc, Tree) :- ( Assoc == t -> empty_avl(Tree) ; Tree = Assoc ).
assoc(Tree, Assoc) :- ( empty_avl(Tree) -> Assoc = t ; Assoc = Tree ).

empty_assoc(t).
is_assoc(Term) :- tree(Term, Tree), is_avl(Tree).

list_to_assoc(Pairs, Assoc) :- list_to_avl(Pairs, Tree), assoc(Tree, Assoc).
ord_list_to_assoc(Pairs, Assoc) :- ord_list_to_avl(Pairs, Tree), assoc(Tree, Assoc).
assoc_to_list(Assoc, Pairs) :- tree(Assoc, Tree), avl_to_list(Tree, Pairs).

%! get_assoc(+Key, +Assoc, ?Value), gen_assoc(?Key, +Assoc, ?Value): the second enumerates in order of key.
get_assoc(Key, Assoc, Value) :- tree(Assoc, Tree), avl_fetch(Key, Tree, Value).
gen_assoc(Key, Assoc, Value) :- tree(Assoc, Tree), avl_member(Key, Tree, Value).

%! get_assoc(+Key, +Old, ?OldValue, ?New, ?NewValue): the trees differ at most in the value of Key.
get_assoc(Key, Old, OldValue, New, NewValue) :- avl_change(Key, Old, OldValue, New, NewValue).

get_next_assoc(Key, Assoc, Next, Value) :- tree(Assoc, Tree), avl_next(Key, Tree, Next, Value).
get_prev_assoc(Key, Assoc, Previous, Value) :- tree(Assoc, Tree), avl_prev(Key, Tree, Previous, Value).
min_assoc(Assoc, Key, Value) :- tree(Assoc, Tree), avl_min(Tree, Key, Value).
max_assoc(Assoc, Key, Value) :- tree(Assoc, Tree), avl_max(Tree, Key, Value).

put_assoc(Key, Old, Value, New) :- tree(Old, Tree), avl_store(Key, Tree, Value, New).

del_assoc(Key, Old, Value, New) :- tree(Old, Tree), avl_delete(Key, Tree, Value, Rest), assoc(Rest, New).
del_min_assoc(Old, Key, Value, New) :- tree(Old, Tree), avl_del_min(Tree, Key, Value, Rest), assoc(Rest, New).
del_max_assoc(Old, Key, Value, New) :- tree(Old, Tree), avl_del_max(Tree, Key, Value, Rest), assoc(Rest, New).

map_assoc(Test, Assoc) :- tree(Assoc, Tree), avl_map(Test, Tree).
map_assoc(Relation, Old, New) :- ( Old == t -> New = t ; avl_map(Relation, Old, New) ).
