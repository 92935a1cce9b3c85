% What library(bdb) and library(lmdb) share: a directory of terms, indexed as a list of specifications says.
%
% An open one is store(File, Specifications). It has one table, with an index for each specification. The key of a
% term there is made of the principal functors of the arguments that the specification marks with a plus.

:- module(term_store, [
    store_directory/3, create_store/5, open_store/4, close_store/1, sync_store/1, store_term/4, fetch_term/4,
    enumerate_terms/3, erase_term/3, copy_terms/3, new_iterator/5, iterator/3, iterator_next/4, iterator_done/2,
    export_terms/2, exported_specifications/2, import_terms/3, new_number/1
]).

:- use_module(library(file_systems), [directory_exists/1, directory_exists/2, file_exists/1]).
:- use_module(library(support/arguments)).

%! iterator(?Iterator, ?Database, ?Term): Iterator is open on Database, and was made for Term.
:- dynamic iterator/3, iterator_state/4.
:- volatile iterator/3, iterator_state/4.

%! store_directory(+Name, +Goal, -Directory): Directory is the absolute name of the store that Name means.
store_directory(Name, Goal, Directory) :-
    on_behalf_of(Goal, absolute_file_name(Name, Directory, [extensions([''])])).

store_file(Directory, File) :- atom_concat(Directory, '/store.sqlite', File).

%! create_store(+Directory, +Specifications, +Properties, ?Permissions, +Goal): fails if the name is taken.
create_store(Directory, Specifications, Properties, Permissions, Goal) :-
    (   \+ ground(Specifications) -> raise_exception(instantiation_error(Goal, 0))
    ;   prolog:must_be(list, Specifications, Goal, 0),
        \+ ( member(Specification, Specifications), \+ is_specification(Specification) ) -> true
    ;   raise_exception(domain_error(Goal, 0, db_spec, Specifications))
    ),
    store_file(Directory, File),
    length(Specifications, Indexes),
    catch(on_behalf_of(Goal, '$store_create'(File, [table(terms, Indexes, Specifications-Properties)], Permissions, Made)),
          Error, uncreatable(Directory, Goal, Error)),
    Made == true.

uncreatable(Directory, Goal, Error) :-
    absolute_file_name('..', Parent, [relative_to(Directory)]),
    (   \+ directory_exists(Parent) -> raise_exception(existence_error(Goal, 1, directory, Directory, 0))
    ;   \+ directory_exists(Parent, write) -> raise_exception(permission_error(Goal, create, directory, Directory, 0))
    ;   throw(Error)
    ).

is_specification(Term) :- callable(Term), Term =.. [_|Marks], \+ ( member(Mark, Marks), Mark \== (+), Mark \== (-) ).

%! open_store(+Directory, +Goal, -Store, -Properties): opens the store in Directory, which was made with Properties.
%  It is an error of Goal if there is none.
open_store(Directory, Goal, store(File, Specifications), Properties) :-
    store_file(Directory, File),
    (   file_exists(File), on_behalf_of(Goal, '$store_tables'(File, [terms-(Specifications-Properties)])) -> true
    ;   Remedy = 'no database of Trilogue''s; one that SICStus made must be written out as text there, and stored here',
        raise_exception(existence_error(Goal, 1, database, Directory, Remedy))
    ).

%! close_store(+Store): closes Store and its iterators.
close_store(store(File, _)) :-
    ( retract(iterator_state(Iterator, store(File, _), _, _)), retract(iterator(Iterator, _, _)), fail ; true ),
    '$disconnect'(File).

%! sync_store(+Store): has the changes to Store written through to the disk.
sync_store(store(File, _)) :- '$store_sync'(File).

% The key is unbound if one of the marked arguments is.
key(Specification, Term, Key) :-
    (   applies(Specification, Term)
    ->  findall(Argument, ( marked(Specification, Position), arg(Position, Term, Part), outline(Part, Argument) ), Parts),
        functor(Term, Name, _),
        ( ground(Parts) -> Key = Name-Parts ; true )
    ;   Key = []
    ).

applies(Specification, Term) :- functor(Term, Name, Arity), functor(Specification, Name, Arity).

marked(Specification, Position) :- Specification =.. [_|Marks], nth_mark(Marks, 1, Position).

nth_mark([+|_], Position, Position).
nth_mark([_|Marks], Here, Position) :- Next is Here + 1, nth_mark(Marks, Next, Position).

outline(Term, Outline) :- ( compound(Term) -> functor(Term, Name, Arity), Outline = Name/Arity ; Outline = Term ).

% keys(+Specifications, +Term, +Goal, -Keys): one of the specifications must apply.
keys(Specifications, Term, Goal, Keys) :-
    (   var(Term) -> raise_exception(instantiation_error(Goal, 2))
    ;   member(Specification, Specifications), applies(Specification, Term)
    ->  ( foreach(Each, Specifications), foreach(Key, Keys), param(Term) do key(Each, Term, Key) )
    ;   raise_exception(domain_error(Goal, 2, db_term, Term))
    ).

% A search needs a key that is known. The indexes of other functors are of no use to it.
search_keys(Specifications, Term, Goal, Keys) :-
    keys(Specifications, Term, Goal, All),
    ( foreach(Key, All), foreach(Useful, Keys) do ( Key == [] -> true ; Useful = Key ) ),
    ( member(Known, Keys), nonvar(Known) -> true ; raise_exception(instantiation_error(Goal, 2)) ).

%! store_term(+Store, +Term, +Goal, -Reference): adds Term after the others, and to each index that it fits.
store_term(store(File, Specifications), Term, Goal, Reference) :-
    keys(Specifications, Term, Goal, Keys),
    on_behalf_of(Goal, '$store_add'(File, terms, Keys, Term, back, Position)),
    Reference = '$db_termref'(Position).

position(Reference, Goal, Argument, Position) :-
    (   var(Reference) -> raise_exception(instantiation_error(Goal, Argument))
    ;   Reference = '$db_termref'(Position), integer(Position) -> true
    ;   raise_exception(type_error(Goal, Argument, db_termref, Reference))
    ).

%! fetch_term(+Store, ?Term, +Goal, ?Reference): finds Term by Reference if that is given, and otherwise by an index.
fetch_term(store(File, Specifications), Term, Goal, Reference) :-
    (   nonvar(Reference) -> position(Reference, Goal, 3, Position), '$store_get'(File, terms, Position, Term)
    ;   search_keys(Specifications, Term, Goal, Keys),
        '$store_row'(File, terms, Keys, start, Position-Term),
        Reference = '$db_termref'(Position)
    ).

%! enumerate_terms(+Store, ?Term, ?Reference): gives each stored term that unifies with Term, oldest first.
enumerate_terms(store(File, _), Term, '$db_termref'(Position)) :- '$store_row'(File, terms, [], start, Position-Term).

%! erase_term(+Store, +Reference, +Goal): removes a term. It is an error of Goal if that has gone already.
erase_term(store(File, _), Reference, Goal) :-
    position(Reference, Goal, 2, Position),
    (   on_behalf_of(Goal, '$store_erase'(File, terms, Position)) -> true
    ;   raise_exception(existence_error(Goal, 2, db_termref, Reference, 0))
    ).

%! copy_terms(+From, +To, +Goal): adds every term of one store to another, in one transaction.
copy_terms(From, To, Goal) :- '$atomically'(( enumerate_terms(From, Term, _), store_term(To, Term, Goal, _), fail ; true )).

%! new_number(-Number): a number that no other reference has had.
new_number(Number) :- ( bb_get(made, Last) -> Number is Last + 1 ; Number = 1 ), bb_put(made, Number).

%! new_iterator(+Owner, +Store, ?Term, +Goal, -Iterator): over all the terms if Term is unbound.
new_iterator(Owner, store(File, Specifications), Term, Goal, Iterator) :-
    ( var(Term) -> Keys = [] ; search_keys(Specifications, Term, Goal, Keys) ),
    new_number(Number),
    Iterator = '$db_it'(Number),
    assertz(iterator(Iterator, Owner, Term)),
    assertz(iterator_state(Iterator, store(File, Specifications), Keys, start)).

known_iterator(Iterator, Goal, Pattern) :-
    (   \+ ground(Iterator) -> raise_exception(instantiation_error(Goal, 1))
    ;   iterator(Iterator, _, Pattern) -> true
    ;   raise_exception(existence_error(Goal, 1, db_iterator, Iterator, 0))
    ).

%! iterator_next(+Iterator, +Goal, -Term, -Reference): moves Iterator on to Term. Fails if there are no more.
iterator_next(Iterator, Goal, Term, Reference) :-
    known_iterator(Iterator, Goal, Pattern),
    iterator_state(Iterator, Store, Keys, Search), !,
    next_match(Store, Keys, Search, Pattern, Position, Later),
    retractall(iterator_state(Iterator, _, _, _)),
    assertz(iterator_state(Iterator, Store, Keys, Later)),
    Term-Reference = Pattern-'$db_termref'(Position).

next_match(store(File, Specifications), Keys, Search, Pattern, Position, Later) :-
    '$store_next'(File, terms, Keys, Search, Here-Term, Next),
    (   Term = Pattern -> Position = Here, Later = Next
    ;   next_match(store(File, Specifications), Keys, Next, Pattern, Position, Later)
    ).

%! iterator_done(+Iterator, +Goal): forgets Iterator.
iterator_done(Iterator, Goal) :-
    known_iterator(Iterator, Goal, _),
    retractall(iterator(Iterator, _, _)),
    retractall(iterator_state(Iterator, _, _, _)).

%! export_terms(+Store, +File): writes Store to File as text.
%
% An exported file has specifications(List), and then term(Term) for each term.
export_terms(Store, Text) :-
    Store = store(_, Specifications),
    open(Text, write, Stream, [encoding('UTF-8')]),
    call_cleanup((
        ( Entry = specifications(Specifications) ; enumerate_terms(Store, Term, _), Entry = term(Term) ),
        write_term(Stream, Entry, [quoted(true), ignore_ops(true), cycles(true)]),
        write(Stream, '.\n'),
        fail
    ;   true
    ), close(Stream)).

exported_entry(Text, Entry) :-
    open(Text, read, Stream, [encoding('UTF-8')]),
    call_cleanup(( repeat, read_term(Stream, Read, [cycles(true)]), ( Read == end_of_file -> !, fail ; true ) ), close(Stream)),
    Entry = Read.

%! exported_specifications(+File, -Specifications): the store that was exported to File had these indexes.
exported_specifications(Text, Specifications) :- exported_entry(Text, First), !, First = specifications(Specifications).

%! import_terms(+Store, +Text, +Goal): a term of the file that is not an entry is stored as it is.
import_terms(Store, Text, Goal) :-
    '$atomically'((
        exported_entry(Text, Entry),
        Entry \= specifications(_),
        ( Entry = term(Term) -> true ; Term = Entry ),
        store_term(Store, Term, Goal, _),
        fail
    ;   true
    )).
