% library(bdb): terms kept in files. They are SQLite's, not Berkeley DB's, so processes can share a database with or
% without an environment, and the sizes of caches are checked but not used.

:- module(bdb, [
    db_open_env/2, db_open_env/3, db_close_env/1, db_current_env/2, db_open/4, db_open/5, db_close/1, db_current/5,
    db_store/3, db_fetch/3, db_erase/2, db_erase/3, db_enumerate/3, db_findall/5, db_compress/2, db_compress/3,
    db_sync/1, db_make_iterator/2, db_make_iterator/3, db_iterator_next/3, db_iterator_done/1,
    db_current_iterator/3, db_export/2, db_export/3, db_import/2, db_import/3
]).

:- use_module(library(file_systems), [directory_exists/1, make_directory/1]).
:- use_module(library(support/arguments)).
:- use_module(library(support/term_store)).

:- meta_predicate db_findall(+, ?, ?, 0, -).

%! environment(?Reference, ?Name), database(?Reference, ?Name, ?Mode, ?Environment, ?Store)
:- dynamic environment/2, database/5.
:- volatile environment/2, database/5.

%! db_open_env(+Name, -Environment), db_open_env(+Name, +CacheSize, -Environment): opens the environment in the
%  directory Name, which is made if it is not there.
db_open_env(Name, Environment) :- db_open_env(Name, 20, Environment).

db_open_env(Name, CacheSize, Environment) :-
    Goal = db_open_env(Name, CacheSize, Environment),
    prolog:must_be(integer, CacheSize, Goal, 2),
    store_directory(Name, Goal, Directory),
    (   environment(_, Name) -> raise_exception(permission_error(Goal, open, environment, Name, 'it is open already'))
    ;   directory_exists(Directory) -> true
    ;   catch(on_behalf_of(Goal, make_directory(Directory)), Error, ( directory_exists(Directory) -> true ; throw(Error) ))
    ),
    new_number(Number),
    Environment = '$db_env'(Number),
    assertz(environment(Environment, Name)).

%! db_close_env(+Environment): closes Environment, and each database that was opened in it.
db_close_env(Environment) :-
    (   ground(Environment), retract(environment(Environment, _))
    ->  ( database(Database, _, _, Environment, _), db_close(Database), fail ; true )
    ;   raise_exception(existence_error(db_close_env(Environment), 1, environment, Environment, 0))
    ).

%! db_current_env(?Name, ?Environment): Environment is open, and has this name.
db_current_env(Name, Environment) :- environment(Environment, Name).

is_option(environment(Environment)) :- ground(Environment), environment(Environment, _).
is_option(cache_size(Size)) :- ( integer(Size) ; Size == default ; Size == off ; Size == none ).

%! db_open(+Name, +Mode, ?Specifications, -Database), db_open(+Name, +Mode, ?Specifications, +Options, -Database):
%  opens the database in the directory Name, whose indexes Specifications describes. Mode is read, enumerate or
%  update, which makes the database if need be. The options are environment/1 and cache_size/1, and an environment may
%  also stand alone as Options.
db_open(Name, Mode, Specifications, Database) :- db_open(Name, Mode, Specifications, [], Database).

db_open(Name, Mode, Specifications, Given, Database) :-
    Goal = db_open(Name, Mode, Specifications, Given, Database),
    prolog:must_be(atom, Mode, Goal, 2),
    ( memberchk(Mode, [update, read, enumerate]) -> true ; raise_exception(domain_error(Goal, 2, db_mode, Mode)) ),
    ( nonvar(Given), Given = '$db_env'(_) -> Options = [environment(Given)] ; Options = Given ),
    check_options(Options, is_option, db_option, Goal, 4),
    option(environment(Environment), Options, none),
    store_directory(Name, Goal, Directory),
    % If another process makes the database first, that one is opened.
    ( Mode == update, \+ directory_exists(Directory), create_store(Directory, Specifications, [], _, Goal) -> true ; true ),
    open_store(Directory, Goal, Store, _),
    (   ( Mode == enumerate ; Store = store(_, Specifications) ) -> true
    ;   Store = store(_, Kept), raise_exception(consistency_error(Goal, Specifications, Kept, 0))
    ),
    new_number(Number),
    Database = '$db'(Number),
    assertz(database(Database, Name, Mode, Environment, Store)).

%! opened(+Database, +Modes, +Goal, -Store): Database is open in one of these modes.
opened(Database, Modes, Goal, Store) :-
    (   \+ ground(Database) -> raise_exception(instantiation_error(Goal, 1))
    ;   database(Database, _, Mode, _, Store)
    ->  ( memberchk(Mode, Modes) -> true ; raise_exception(permission_error(Goal, use, database, Database, mode(Mode))) )
    ;   raise_exception(existence_error(Goal, 1, database, Database, 0))
    ).

%! db_close(+Database): closes Database and its iterators.
db_close(Database) :-
    opened(Database, _, db_close(Database), Store),
    retractall(database(Database, _, _, _, _)),
    close_store(Store).

%! db_current(?Name, ?Mode, ?Specifications, ?Environment, ?Database): Database is open, and was opened so.
db_current(Name, Mode, Specifications, Environment, Database) :-
    database(Database, Name, Mode, Environment, store(_, Kept)),
    ( Mode == enumerate -> true ; Specifications = Kept ).

%! db_store(+Database, +Term, -Reference): adds Term to Database, where Reference stands for it.
db_store(Database, Term, Reference) :-
    Goal = db_store(Database, Term, Reference),
    opened(Database, [update], Goal, Store),
    store_term(Store, Term, Goal, Reference).

%! db_fetch(+Database, ?Term, ?Reference): Term is stored under Reference. Without Reference, an index finds each term
%  that unifies.
db_fetch(Database, Term, Reference) :-
    Goal = db_fetch(Database, Term, Reference),
    ( var(Reference) -> Modes = [update, read] ; true ),
    opened(Database, Modes, Goal, Store),
    fetch_term(Store, Term, Goal, Reference).

%! db_erase(+Database, +Reference), db_erase(+Database, +Reference, ?Term): removes the term that is stored under
%  Reference. Term is not looked at.
db_erase(Database, Reference) :-
    Goal = db_erase(Database, Reference),
    opened(Database, [update], Goal, Store),
    erase_term(Store, Reference, Goal).

db_erase(Database, Reference, _) :- db_erase(Database, Reference).

%! db_enumerate(+Database, ?Term, ?Reference): gives each stored term that unifies with Term, without using an index.
db_enumerate(Database, Term, Reference) :-
    opened(Database, _, db_enumerate(Database, Term, Reference), Store),
    enumerate_terms(Store, Term, Reference).

%! db_findall(+Database, ?Template, +Term, :Condition, -Bag): Bag has an instance of Template for each stored term
%  that unifies with Term, and each solution of Condition.
db_findall(Database, Template, Term, Condition, Bag) :- findall(Template, (db_fetch(Database, Term, _), Condition), Bag).

%! db_compress(+Database, +Name), db_compress(+Database, +Name, +Specifications): copies the terms of Database to the
%  database Name, which has these indexes or else the same ones.
db_compress(Database, Name) :-
    opened(Database, [update, read], db_compress(Database, Name), store(_, Specifications)),
    db_compress(Database, Name, Specifications).

db_compress(Database, Name, Specifications) :-
    Goal = db_compress(Database, Name, Specifications),
    opened(Database, _, Goal, Source),
    with_store(Name, update, Specifications, [], Target, copy_terms(Source, Target, Goal)).

with_store(Name, Mode, Specifications, Options, Store, Work) :-
    db_open(Name, Mode, Specifications, Options, Database),
    database(Database, _, _, _, Store),
    call_cleanup(once(Work), db_close(Database)).

%! db_sync(+Database): has the changes to Database written through to the disk.
db_sync(Database) :- opened(Database, _, db_sync(Database), Store), sync_store(Store).

%! db_make_iterator(+Database, -Iterator), db_make_iterator(+Database, +Term, -Iterator): Iterator will give the
%  stored terms that unify with Term, or all of them.
db_make_iterator(Database, Iterator) :-
    Goal = db_make_iterator(Database, Iterator),
    opened(Database, _, Goal, Store),
    new_iterator(Database, Store, _, Goal, Iterator).

db_make_iterator(Database, Term, Iterator) :-
    Goal = db_make_iterator(Database, Term, Iterator),
    opened(Database, [update, read], Goal, Store),
    ( var(Term) -> raise_exception(instantiation_error(Goal, 2)) ; new_iterator(Database, Store, Term, Goal, Iterator) ).

%! db_iterator_next(+Iterator, -Term, -Reference): moves Iterator on to Term. Fails if there are no more.
db_iterator_next(Iterator, Term, Reference) :-
    iterator_next(Iterator, db_iterator_next(Iterator, Term, Reference), Term, Reference).

%! db_iterator_done(+Iterator): closes Iterator.
db_iterator_done(Iterator) :- iterator_done(Iterator, db_iterator_done(Iterator)).

%! db_current_iterator(?Database, ?Term, ?Iterator): Iterator is open on Database, and was made for Term.
db_current_iterator(Database, Term, Iterator) :- Database = '$db'(_), iterator(Iterator, Database, Term).

%! db_export(+Name, +File), db_export(+Name, +Options, +File): writes the database Name to File as text. Options are
%  those of db_open/5.
db_export(Name, File) :- db_export(Name, [], File).

db_export(Name, Options, File) :- with_store(Name, read, _, Options, Store, export_terms(Store, File)).

%! db_import(+Name, +File), db_import(+Name, +Options, +File): adds the terms of an exported File to the database
%  Name, which is made if need be.
db_import(Name, File) :- db_import(Name, [], File).

db_import(Name, Options, File) :-
    ( exported_specifications(File, Specifications) -> true ; true ),
    with_store(Name, update, Specifications, Options, Store, import_terms(Store, File, db_import(Name, Options, File))).
