% library(mutdict): hash tables that change in place until backtracking. Keys must be ground.
%
% A dictionary is a mutable that holds mutdict(Size, Buckets), and each bucket is a list of Key-Value.

:- module(mutdict, [
    is_mutdict/1, new_mutdict/1, list_to_mutdict/2, mutdict_empty/1, mutdict_size/2, mutdict_gen/3,
    mutdict_get/3, mutdict_put/3, mutdict_update/4, mutdict_delete/2, mutdict_clear/1,
    mutdict_keys/2, mutdict_values/2, mutdict_items/2, mutdict_append/2
]).

:- use_module(library(support/ordered_pairs)).

%! is_mutdict(@Term): Term is a dictionary.
is_mutdict(Term) :- mutable(Term), get_mutable(Contents, Term), Contents = mutdict(_, _).

%! new_mutdict(-Dictionary): Dictionary has no keys.
new_mutdict(Dictionary) :- create_mutable([], New), mutdict_clear(New), Dictionary = New.

%! list_to_mutdict(+Items, -Dictionary): Dictionary holds the Key-Value pairs. Of two with the same key, the later
%  counts.
list_to_mutdict(Items, Dictionary) :- new_mutdict(New), mutdict_append(New, Items), Dictionary = New.

%! mutdict_clear(+Dictionary): takes every key out of Dictionary.
mutdict_clear(Dictionary) :- '$array'(8, Buckets), update_mutable(mutdict(0, Buckets), Dictionary).

%! mutdict_empty(+Dictionary): Dictionary has no keys now.
mutdict_empty(Dictionary) :- mutdict_size(Dictionary, 0).

%! mutdict_size(+Dictionary, ?Size): Dictionary has Size keys.
mutdict_size(Dictionary, Size) :- get_mutable(mutdict(Size, _), Dictionary).

%! mutdict_items(+Dictionary, -Items): Items has each Key-Value, in no particular order.
mutdict_items(Dictionary, Items) :-
    get_mutable(mutdict(_, Buckets), Dictionary),
    (   foreacharg(Bucket, Buckets), fromto(Items, Here, Later, []) do append(Bucket, Later, Here) ).

%! mutdict_keys(+Dictionary, -Keys), mutdict_values(+Dictionary, -Values): lists the keys, or the values, in the order
%  of mutdict_items/2.
mutdict_keys(Dictionary, Keys) :- mutdict_items(Dictionary, Items), pair_keys(Items, Keys).
mutdict_values(Dictionary, Values) :- mutdict_items(Dictionary, Items), pair_values(Items, Values).

%! mutdict_gen(+Dictionary, ?Key, ?Value): gives each key with its value, in the order of mutdict_items/2.
mutdict_gen(Dictionary, Key, Value) :- mutdict_items(Dictionary, Items), member(Key-Value, Items).

bucket(Buckets, Key, Index, Bucket) :-
    '$hash'(Key, Hash),
    functor(Buckets, _, Count),
    Index is Hash mod Count + 1,
    arg(Index, Buckets, Bucket).

% take(+Bucket, +Key, -Value, -Others)
take([Item|Items], Key, Value, Others) :-
    Item = Here-Held,
    (   Here == Key -> Value = Held, Others = Items
    ;   Others = [Item|Rest], take(Items, Key, Value, Rest)
    ).

%! mutdict_get(+Dictionary, +Key, ?Value): Dictionary has Value for Key.
mutdict_get(Dictionary, Key, Value) :-
    get_mutable(mutdict(_, Buckets), Dictionary),
    bucket(Buckets, Key, _, Bucket),
    take(Bucket, Key, Value, _).

%! mutdict_update(+Dictionary, +Key, ?Old, +New): makes New the value of Key in place of Old. Fails if Key is not
%  there.
mutdict_update(Dictionary, Key, Old, New) :-
    get_mutable(mutdict(_, Buckets), Dictionary),
    bucket(Buckets, Key, Index, Bucket),
    take(Bucket, Key, Old, Others),
    '$set_argument'(Index, Buckets, [Key-New|Others]).

%! mutdict_put(+Dictionary, +Key, +Value): makes Value the value of Key, which is added if need be.
mutdict_put(Dictionary, Key, Value) :-
    (   mutdict_update(Dictionary, Key, _, Value) -> true
    ;   get_mutable(mutdict(Before, Present), Dictionary),
        Size is Before + 1,
        functor(Present, _, Count),
        (   Size =< Count -> Buckets = Present, Items = []
        ;   Wider is 2 * Count, '$array'(Wider, Buckets), mutdict_items(Dictionary, Items)
        ),
        add_all([Key-Value|Items], Buckets),
        update_mutable(mutdict(Size, Buckets), Dictionary)
    ).

add_all([], _).
add_all([Item|Items], Buckets) :-
    Item = Key-_,
    bucket(Buckets, Key, Index, Bucket),
    '$set_argument'(Index, Buckets, [Item|Bucket]),
    add_all(Items, Buckets).

%! mutdict_delete(+Dictionary, +Key): takes Key out, if it is there.
mutdict_delete(Dictionary, Key) :-
    get_mutable(mutdict(Before, Buckets), Dictionary),
    bucket(Buckets, Key, Index, Bucket),
    (   take(Bucket, Key, _, Others)
    ->  '$set_argument'(Index, Buckets, Others),
        Size is Before - 1,
        update_mutable(mutdict(Size, Buckets), Dictionary)
    ;   true
    ).

%! mutdict_append(+Dictionary, +More): puts in each pair of More, which is a dictionary or a list of Key-Value.
mutdict_append(Dictionary, More) :-
    (   is_mutdict(More) -> mutdict_items(More, Items)
    ;   prolog:must_be(list, More, mutdict_append(Dictionary, More), 2), Items = More
    ),
    (   foreach(Key-Value, Items), param(Dictionary) do mutdict_put(Dictionary, Key, Value) ).
