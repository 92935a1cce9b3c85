% Hash tables for the constraint solvers. Keys are ground, and backtracking undoes each change.
%
% A table is table(Size, Mask, Buckets), and a bucket is a list of Key-Value.

:- module(solver_tables, [new_table/1, table_get/3, table_add/3, table_delete/2]).

%! new_table(-Table): Table has no keys.
new_table(table(0, 3, Buckets)) :- '$array'(4, Buckets).

%! table_get(+Table, +Key, -Value): fails if Key is not there.
table_get(table(_, Mask, Buckets), Key, Value) :-
    '$hash'(Key, Hash),
    Index is Hash /\ Mask + 1,
    arg(Index, Buckets, Bucket),
    bucket_value(Bucket, Key, Value).

bucket_value([Here-Held|Items], Key, Value) :- ( Here == Key -> Value = Held ; bucket_value(Items, Key, Value) ).

%! table_add(+Table, +Key, +Value): Key must not be there.
table_add(Table, Key, Value) :-
    Table = table(Size, Mask, Buckets),
    Larger is Size + 1,
    '$set_argument'(1, Table, Larger),
    add_item(Key-Value, Mask, Buckets),
    ( Size > Mask -> widen(Table) ; true ).

add_item(Item, Mask, Buckets) :-
    Item = Key-_,
    '$hash'(Key, Hash),
    Index is Hash /\ Mask + 1,
    arg(Index, Buckets, Bucket),
    '$set_argument'(Index, Buckets, [Item|Bucket]).

widen(Table) :-
    Table = table(_, Narrow, Old),
    Count is 4 * (Narrow + 1),
    Mask is Count - 1,
    '$array'(Count, Buckets),
    (   foreacharg(Bucket, Old), param(Mask, Buckets)
    do  ( foreach(Item, Bucket), param(Mask, Buckets) do add_item(Item, Mask, Buckets) )
    ),
    '$set_argument'(2, Table, Mask),
    '$set_argument'(3, Table, Buckets).

%! table_delete(+Table, +Key): Key must be there.
table_delete(Table, Key) :-
    Table = table(Size, Mask, Buckets),
    '$hash'(Key, Hash),
    Index is Hash /\ Mask + 1,
    arg(Index, Buckets, Bucket),
    without_key(Bucket, Key, Others),
    '$set_argument'(Index, Buckets, Others),
    Smaller is Size - 1,
    '$set_argument'(1, Table, Smaller).

without_key([Item|Items], Key, Others) :-
    Item = Here-_,
    ( Here == Key -> Others = Items ; Others = [Item|Rest], without_key(Items, Key, Rest) ).
