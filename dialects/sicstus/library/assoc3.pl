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

%! empty_assoc(?Assoc): Assoc has no keys.
empty_assoc(t).

%! is_assoc(@Term): Term is a whole tree, balanced and with its keys in order.
is_assoc(Term) :- tree(Term, Tree), is_avl(Tree).

%! list_to_assoc(+Pairs, -Assoc): Assoc holds the Key-Value pairs. Of two with the same key, the later counts.
list_to_assoc(Pairs, Assoc) :- list_to_avl(Pairs, Tree), assoc(Tree, Assoc).

%! ord_list_to_assoc(+Pairs, -Assoc): the same as list_to_assoc/2, for keys that are in increasing order already.
ord_list_to_assoc(Pairs, Assoc) :- ord_list_to_avl(Pairs, Tree), assoc(Tree, Assoc).

%! assoc_to_list(+Assoc, -Pairs): Pairs has each Key-Value of Assoc, in increasing order of key.
assoc_to_list(Assoc, Pairs) :- tree(Assoc, Tree), avl_to_list(Tree, Pairs).

%! get_assoc(+Key, +Assoc, ?Value): Assoc has Value for Key.
get_assoc(Key, Assoc, Value) :- tree(Assoc, Tree), avl_fetch(Key, Tree, Value).

%! gen_assoc(?Key, +Assoc, ?Value): gives each key of Assoc with its value, in increasing order of key.
gen_assoc(Key, Assoc, Value) :- tree(Assoc, Tree), avl_member(Key, Tree, Value).

%! get_assoc(+Key, +Old, ?OldValue, ?New, ?NewValue): the trees differ at most in the value of Key.
get_assoc(Key, Old, OldValue, New, NewValue) :- avl_change(Key, Old, OldValue, New, NewValue).

%! get_next_assoc(+Key, +Assoc, -Next, -Value): Next is the least key after Key, which need not be there.
get_next_assoc(Key, Assoc, Next, Value) :- tree(Assoc, Tree), avl_next(Key, Tree, Next, Value).

%! get_prev_assoc(+Key, +Assoc, -Previous, -Value): Previous is the greatest key before Key.
get_prev_assoc(Key, Assoc, Previous, Value) :- tree(Assoc, Tree), avl_prev(Key, Tree, Previous, Value).

%! min_assoc(+Assoc, -Key, -Value): Key is the least key of Assoc, and has Value.
min_assoc(Assoc, Key, Value) :- tree(Assoc, Tree), avl_min(Tree, Key, Value).

%! max_assoc(+Assoc, -Key, -Value): Key is the greatest key of Assoc, and has Value.
max_assoc(Assoc, Key, Value) :- tree(Assoc, Tree), avl_max(Tree, Key, Value).

%! put_assoc(+Key, +Old, +Value, -New): New is Old with Value for Key, in place of any value that it had.
put_assoc(Key, Old, Value, New) :- tree(Old, Tree), avl_store(Key, Tree, Value, New).

%! del_assoc(+Key, +Old, ?Value, -New): New is Old without Key, which had Value. Fails if Key is not there.
del_assoc(Key, Old, Value, New) :- tree(Old, Tree), avl_delete(Key, Tree, Value, Rest), assoc(Rest, New).

%! del_min_assoc(+Old, ?Key, ?Value, -New): New is Old without its least key, which is Key and had Value.
del_min_assoc(Old, Key, Value, New) :- tree(Old, Tree), avl_del_min(Tree, Key, Value, Rest), assoc(Rest, New).

%! del_max_assoc(+Old, ?Key, ?Value, -New): New is Old without its greatest key, which is Key and had Value.
del_max_assoc(Old, Key, Value, New) :- tree(Old, Tree), avl_del_max(Tree, Key, Value, Rest), assoc(Rest, New).

%! map_assoc(:Test, +Assoc): Test holds of every value.
map_assoc(Test, Assoc) :- tree(Assoc, Tree), avl_map(Test, Tree).

%! map_assoc(:Relation, +Old, ?New): the trees have the same keys, and Relation holds between their values.
map_assoc(Relation, Old, New) :- ( Old == t -> New = t ; avl_map(Relation, Old, New) ).
