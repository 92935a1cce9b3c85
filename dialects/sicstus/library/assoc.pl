% library(assoc): finite maps as binary search trees that are not kept balanced. library(avl) is the balanced kind.
%
% A tree is `assoc`, or assoc(Key, Value, Smaller, Greater). Keys are compared in the standard order.

:- module(assoc, [
    empty_assoc/1, is_assoc/1, list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2,
    get_assoc/3, gen_assoc/3, put_assoc/4, get_next_assoc/4, get_prev_assoc/4,
    min_assoc/3, max_assoc/3, map_assoc/2, map_assoc/3, portray_assoc/1
]).

:- use_module(library(support/ordered_pairs)).

:- meta_predicate map_assoc(1, +), map_assoc(2, ?, ?).

%! empty_assoc(?Assoc): Assoc has no keys.
empty_assoc(assoc).

%! is_assoc(@Term): Term is a whole tree, with its keys in order.
is_assoc(Term) :- is_tree(Term), assoc_to_list(Term, Pairs), has_increasing_keys(Pairs).

is_tree(Term) :-
    nonvar(Term),
    (   Term = assoc(_, _, Smaller, Greater) -> is_tree(Smaller), is_tree(Greater)
    ;   Term == assoc
    ).

%! list_to_assoc(+Pairs, -Assoc): Assoc holds the Key-Value pairs, whose keys must be distinct.
list_to_assoc(Pairs, Assoc) :- keysort(Pairs, Sorted), ord_list_to_assoc(Sorted, Assoc).

%! ord_list_to_assoc(+Pairs, -Assoc): the same as list_to_assoc/2, for keys that are in increasing order already.
ord_list_to_assoc(Pairs, Assoc) :- length(Pairs, Size), build(Size, Pairs, [], Assoc).

build(0, Pairs, Pairs, assoc) :- !.
build(Size, Pairs, Rest, assoc(Key, Value, Smaller, Greater)) :-
    Before is (Size - 1) >> 1,
    After is Size - 1 - Before,
    build(Before, Pairs, [Key-Value|Later], Smaller),
    build(After, Later, Rest, Greater).

%! assoc_to_list(+Assoc, -Pairs): Pairs has each Key-Value of Assoc, in increasing order of key.
assoc_to_list(Assoc, Pairs) :- pairs(Assoc, Pairs, []).

pairs(assoc) --> [].
pairs(assoc(Key, Value, Smaller, Greater)) --> pairs(Smaller), [Key-Value], pairs(Greater).

%! get_assoc(+Key, +Assoc, ?Value): Assoc has Value for Key.
get_assoc(Key, assoc(Here, Held, Smaller, Greater), Value) :-
    compare(Order, Key, Here),
    (   Order == (<) -> get_assoc(Key, Smaller, Value)
    ;   Order == (>) -> get_assoc(Key, Greater, Value)
    ;   Value = Held
    ).

%! gen_assoc(?Key, +Assoc, ?Value): gives each key of Assoc with its value, in increasing order of key.
gen_assoc(Key, assoc(Here, Held, Smaller, Greater), Value) :-
    (   gen_assoc(Key, Smaller, Value)
    ;   Key = Here, Value = Held
    ;   gen_assoc(Key, Greater, Value)
    ).

%! put_assoc(+Key, +Old, +Value, -New): New is Old with Value for Key, in place of any value that it had.
put_assoc(Key, Old, Value, New) :- put(Old, Key, Value, New).

put(assoc, Key, Value, assoc(Key, Value, assoc, assoc)).
put(assoc(Here, Held, Smaller, Greater), Key, Value, New) :-
    compare(Order, Key, Here),
    (   Order == (<) -> New = assoc(Here, Held, Changed, Greater), put(Smaller, Key, Value, Changed)
    ;   Order == (>) -> New = assoc(Here, Held, Smaller, Changed), put(Greater, Key, Value, Changed)
    ;   New = assoc(Here, Value, Smaller, Greater)
    ).

%! get_next_assoc(+Key, +Assoc, -Next, -Value): Next is the least key after Key, which need not be there.
get_next_assoc(Key, assoc(Here, Held, Smaller, Greater), Next, Value) :-
    (   Here @=< Key -> get_next_assoc(Key, Greater, Next, Value)
    ;   get_next_assoc(Key, Smaller, Nearer, Its) -> Next = Nearer, Value = Its
    ;   Next = Here, Value = Held
    ).

%! get_prev_assoc(+Key, +Assoc, -Previous, -Value): Previous is the greatest key before Key.
get_prev_assoc(Key, assoc(Here, Held, Smaller, Greater), Previous, Value) :-
    (   Here @>= Key -> get_prev_assoc(Key, Smaller, Previous, Value)
    ;   get_prev_assoc(Key, Greater, Nearer, Its) -> Previous = Nearer, Value = Its
    ;   Previous = Here, Value = Held
    ).

%! min_assoc(+Assoc, -Key, -Value): Key is the least key of Assoc, and has Value.
min_assoc(assoc(Here, Held, Smaller, _), Key, Value) :-
    (   Smaller == assoc -> Key = Here, Value = Held ; min_assoc(Smaller, Key, Value) ).

%! max_assoc(+Assoc, -Key, -Value): Key is the greatest key of Assoc, and has Value.
max_assoc(assoc(Here, Held, _, Greater), Key, Value) :-
    (   Greater == assoc -> Key = Here, Value = Held ; max_assoc(Greater, Key, Value) ).

%! map_assoc(:Test, +Assoc): Test holds of every value.
map_assoc(Test, Assoc) :- check(Assoc, Test).

check(assoc, _).
check(assoc(_, Value, Smaller, Greater), Test) :- check(Smaller, Test), call(Test, Value), check(Greater, Test).

%! map_assoc(:Relation, ?Old, ?New): the trees have the same keys, and Relation holds between their values.
map_assoc(Relation, Old, New) :- map(Old, New, Relation).

map(assoc, assoc, _).
map(assoc(Key, Old, Smaller, Greater), assoc(Key, New, NewSmaller, NewGreater), Relation) :-
    map(Smaller, NewSmaller, Relation),
    call(Relation, Old, New),
    map(Greater, NewGreater, Relation).

%! portray_assoc(+Assoc): prints Assoc as, for example, ASSOC{a->1,b->2}.
portray_assoc(Assoc) :- assoc_to_list(Assoc, Pairs), portray_pairs('ASSOC', '->', Pairs).
