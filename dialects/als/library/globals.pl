% Named global variables and hash tables. Each is a set of predicates that is defined in the calling module.

% named_global(?Module, ?Getter, ?Number)
:- dynamic named_global/3.

%! make_gv(:Name): defines getNAME/1 and setNAME/1 for a new global variable, which holds 0.
:- builtin(make_gv(:)).
make_gv(Name) :- make_gv(Name, 0).

%! make_gv(:Name, ?Initial): the same as make_gv/1, with the value that the variable starts with.
:- builtin(make_gv(:, ?)).
make_gv(Name, Initial) :- define_global(Name, Initial, Value, Number, gv_set(Number, Value)).

%! make_det_gv(:Name): the same as make_gv/1, but setNAME/1 stores a copy, which backtracking leaves whole.
:- builtin(make_det_gv(:)).
make_det_gv(Name) :-
    define_global(Name, 0, Value, Number, (copy_term(Value, Copy), gv_set(Number, Copy))).

define_global(Qualified, Initial, Value, Number, Store) :-
    accessors(Qualified, Module, Getter, Setter),
    (   named_global(Module, Getter, Number) -> true
    ;   gv_alloc(Number),
        assertz(named_global(Module, Getter, Number))
    ),
    gv_set(Number, Initial),
    Get =.. [Getter, Value],
    Set =.. [Setter, Value],
    redefine(Module, (Get :- gv_get(Number, Value))),
    redefine(Module, (Set :- Store)).

accessors(Qualified, Module, Getter, Setter) :-
    '$strip_module'(Qualified, Module, Name),
    prefixed(get, Name, Getter),
    prefixed(set, Name, Setter).

% Name is an atom or a list of codes.
prefixed(Prefix, Name, Whole) :-
    (   atom(Name) -> Suffix = Name ; atom_codes(Suffix, Name) ),
    atom_concat(Prefix, Suffix, Whole).

%! free_gv(:Name): removes a global variable that make_gv/1 made, and its predicates.
:- builtin(free_gv(:)).
free_gv(Name) :-
    accessors(Name, Module, Getter, Setter),
    retract(named_global(Module, Getter, Number)),
    gv_free(Number),
    abolish(Module:Getter, 1),
    abolish(Module:Setter, 1).

%! make_hash_table(:Name): defines resetNAME/0, and setNAME/2, getNAME/2, delNAME/2, pgetNAME/2 and pdelNAME/2 of
%  a key and a value, for a new hash table.
:- builtin(make_hash_table(:)).
make_hash_table(Qualified) :-
    '$strip_module'(Qualified, Module, Name),
    gv_alloc(Number),
    '$reset_table'(Number),
    prefixed(reset, Name, Reset),
    redefine(Module, (Reset :- '$reset_table'(Number))),
    (   table_access(Prefix, Key, Value, Table, Access),
        prefixed(Prefix, Name, Accessor),
        Head =.. [Accessor, Key, Value],
        redefine(Module, (Head :- gv_get(Number, Table), Access)),
        fail
    ;   true
    ).

table_access(set, Key, Value, Table, hash_insert(Key, Value, Table)).
table_access(get, Key, Value, Table, hash_lookup(Key, Value, Table)).
table_access(del, Key, Value, Table, hash_delete(Key, Value, Table)).
table_access(pget, Key, Value, Table, '$table_entry'(Key, Value, Table)).
table_access(pdel, Key, Value, Table, ('$table_entry'(Key, Value, Table), hash_delete(Key, Value, Table))).

'$reset_table'(Number) :- hash_create(Table), gv_set(Number, Table).

'$table_entry'(Key, Value, Table) :-
    (   ground(Key) -> hash_lookup(Key, Value, Table)
    ;   '$hash_pairs'(Table, Pairs),
        member(Key-Value, Pairs)
    ).
