% library(lmdb): terms kept in files. They are SQLite's, not LMDB's, so a database has no size limit, and a change
% outlasts the process as soon as it returns.

:- module(lmdb, [
    lmdb_create/2, lmdb_create/3, lmdb_open/2, lmdb_open/3, lmdb_with_db/2, lmdb_with_db/3, lmdb_close/1,
    lmdb_store/3, lmdb_fetch/3, lmdb_erase/2, lmdb_enumerate/3, lmdb_findall/5, lmdb_compress/2, lmdb_sync/1,
    lmdb_make_iterator/3, lmdb_with_iterator/3, lmdb_iterator_next/3, lmdb_iterator_done/1, lmdb_property/2,
    lmdb_export/2, lmdb_import/2
]).

:- use_module(library(support/arguments)).
:- use_module(library(support/term_store)).

:- meta_predicate lmdb_with_db(+, 1), lmdb_with_db(+, 1, +), lmdb_with_iterator(+, +, 1), lmdb_findall(+, ?, ?, 0, -).

%! database(?Reference, ?Store, ?Properties)
:- dynamic database/3.
:- volatile database/3.

is_option(mapsize(Size)) :- integer(Size), Size > 0.
is_option(permission(Bits)) :- integer(Bits).
is_option(mode(Mode)) :- ( Mode == read ; Mode == write ).

%! lmdb_create(+Path, +Specifications), lmdb_create(+Path, +Specifications, +Options): makes an empty database in the
%  new directory Path, with the indexes that Specifications describes. The options are mapsize/1 and permission/1.
lmdb_create(Path, Specifications) :- lmdb_create(Path, Specifications, []).

lmdb_create(Path, Specifications, Options) :-
    Goal = lmdb_create(Path, Specifications, Options),
    check_options(Options, is_option, lmdb_option, Goal, 3),
    option(mapsize(Size), Options, 10),
    store_directory(Path, Goal, Directory),
    ( memberchk(permission(Bits), Options) -> true ; true ),
    (   create_store(Directory, Specifications, [mapsize(Size)], Bits, Goal) -> true
    ;   raise_exception(permission_error(Goal, create, directory, Directory, 0))
    ).

%! lmdb_open(+Path, -Database), lmdb_open(+Path, -Database, +Options): opens the database in Path. It can be changed
%  only with the option mode(write).
lmdb_open(Path, Database) :- lmdb_open(Path, Database, []).

lmdb_open(Path, Database, Options) :-
    Goal = lmdb_open(Path, Database, Options),
    check_options(Options, is_option, lmdb_option, Goal, 3),
    option(mode(Mode), Options, read),
    store_directory(Path, Goal, Directory),
    open_store(Directory, Goal, Store, Kept),
    option(mapsize(Size), Kept, 10),
    Store = store(_, Specifications),
    new_number(Number),
    Database = '$lmdb'(Number),
    assertz(database(Database, Store, [path(Directory), speclist(Specifications), mapsize(Size), mode(Mode)])).

%! lmdb_with_db(+Path, :Goal), lmdb_with_db(+Path, :Goal, +Options): opens the database in Path, calls Goal with it,
%  and closes it when Goal is done.
lmdb_with_db(Path, Goal) :- lmdb_with_db(Path, Goal, []).

lmdb_with_db(Path, Goal, Options) :-
    lmdb_open(Path, Database, Options),
    call_cleanup(call(Goal, Database), lmdb_close(Database)).

opened(Database, Goal, Store, Properties) :-
    (   \+ ground(Database) -> raise_exception(instantiation_error(Goal, 1))
    ;   database(Database, Store, Properties) -> true
    ;   raise_exception(existence_error(Goal, 1, database, Database, 0))
    ).

readable(Database, Goal, Store) :- opened(Database, Goal, Store, _).

writable(Database, Goal, Store) :-
    opened(Database, Goal, Store, Properties),
    ( memberchk(mode(write), Properties) -> true ; raise_exception(permission_error(Goal, modify, database, Database, 0)) ).

%! lmdb_close(+Database): closes Database and its iterators.
lmdb_close(Database) :-
    readable(Database, lmdb_close(Database), Store),
    retractall(database(Database, _, _)),
    close_store(Store).

%! lmdb_store(+Database, +Term, -Reference): adds Term to Database, where Reference stands for it.
lmdb_store(Database, Term, Reference) :-
    Goal = lmdb_store(Database, Term, Reference),
    writable(Database, Goal, Store),
    store_term(Store, Term, Goal, Reference).

%! lmdb_fetch(+Database, ?Term, ?Reference): Term is stored under Reference. Without Reference, an index finds each
%  term that unifies.
lmdb_fetch(Database, Term, Reference) :-
    Goal = lmdb_fetch(Database, Term, Reference),
    readable(Database, Goal, Store),
    fetch_term(Store, Term, Goal, Reference).

%! lmdb_erase(+Database, +Reference): removes the term that is stored under Reference.
lmdb_erase(Database, Reference) :-
    Goal = lmdb_erase(Database, Reference),
    writable(Database, Goal, Store),
    erase_term(Store, Reference, Goal).

%! lmdb_enumerate(+Database, ?Term, ?Reference): gives each stored term that unifies with Term, without using an
%  index.
lmdb_enumerate(Database, Term, Reference) :-
    readable(Database, lmdb_enumerate(Database, Term, Reference), Store),
    enumerate_terms(Store, Term, Reference).

%! lmdb_findall(+Database, ?Template, ?Term, :Condition, -Bag): Bag has an instance of Template for each stored term
%  that unifies with Term, and each solution of Condition.
lmdb_findall(Database, Template, Term, Condition, Bag) :-
    ( var(Term) -> Search = lmdb_enumerate(Database, Term, _) ; Search = lmdb_fetch(Database, Term, _) ),
    findall(Template, (Search, Condition), Bag).

%! lmdb_compress(+From, +To): copies the terms of one open database to another.
lmdb_compress(From, To) :-
    Goal = lmdb_compress(From, To),
    readable(From, Goal, Source),
    writable(To, Goal, Target),
    copy_terms(Source, Target, Goal).

%! lmdb_sync(+Database): has the changes to Database written through to the disk.
lmdb_sync(Database) :- readable(Database, lmdb_sync(Database), Store), sync_store(Store).

%! lmdb_make_iterator(+Database, ?Term, -Iterator): Iterator will give the stored terms that unify with Term.
lmdb_make_iterator(Database, Term, Iterator) :-
    Goal = lmdb_make_iterator(Database, Term, Iterator),
    readable(Database, Goal, Store),
    new_iterator(Database, Store, Term, Goal, Iterator).

%! lmdb_with_iterator(+Database, ?Term, :Goal): makes an iterator for Term, calls Goal with it, and closes it when
%  Goal is done.
lmdb_with_iterator(Database, Term, Goal) :-
    lmdb_make_iterator(Database, Term, Iterator),
    call_cleanup(call(Goal, Iterator), lmdb_iterator_done(Iterator)).

%! lmdb_iterator_next(+Iterator, -Term, -Reference): moves Iterator on to Term. Fails if there are no more.
lmdb_iterator_next(Iterator, Term, Reference) :-
    iterator_next(Iterator, lmdb_iterator_next(Iterator, Term, Reference), Term, Reference).

%! lmdb_iterator_done(+Iterator): closes Iterator.
lmdb_iterator_done(Iterator) :- iterator_done(Iterator, lmdb_iterator_done(Iterator)).

%! lmdb_property(+Database, ?Property): Database has this path/1, speclist/1, mapsize/1 or mode/1.
lmdb_property(Database, Property) :-
    opened(Database, lmdb_property(Database, Property), _, Properties),
    member(Property, Properties).

%! lmdb_export(+Database, +File): writes Database to File as text.
lmdb_export(Database, File) :- readable(Database, lmdb_export(Database, File), Store), export_terms(Store, File).

%! lmdb_import(+Database, +File): adds the terms of an exported File to Database.
lmdb_import(Database, File) :-
    Goal = lmdb_import(Database, File),
    writable(Database, Goal, Store),
    import_terms(Store, File, Goal).
