% Looking at the program, and the recorded database.

% in_module(+Qualified, -Module, -Term): takes the prefixes off a term. An unbound one is each module in turn.
in_module(Qualified, Module, Term) :-
    '$strip_module'(Qualified, Outer, Inner),
    (   nonvar(Inner), Inner = Prefix:_, var(Prefix)
    ->  current_module(Prefix),
        in_module(Inner, Module, Term)
    ;   Module = Outer,
        Term = Inner
    ).

%! current_predicate(:Indicator): Indicator is the Name/Arity of a predicate that the module defines.
:- builtin(current_predicate(:)).
current_predicate(Qualified) :-
    in_module(Qualified, Module, Indicator),
    (   nonvar(Indicator), Indicator = Prefixed/Arity, nonvar(Prefixed), Prefixed = Prefix:Name
    ->  current_predicate(Prefix:Name/Arity)
    ;   Indicator = Name/Arity,
        ( var(Name) -> true ; atom(Name) ),
        ( var(Arity) -> true ; integer(Arity), Arity >= 0 )
    ->  own_predicate(Module, Name, Arity)
    ;   raise_exception(type_error(current_predicate(Qualified), 1, predicate_indicator, Indicator))
    ).

%! current_predicate(?Name, :Head): the module defines a predicate with this name and most general head.
:- builtin(current_predicate(?, :)).
current_predicate(Name, Qualified) :-
    in_module(Qualified, Module, Head),
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    ( var(Name) -> true ; atom(Name) ),
    own_predicate(Module, Name, Arity),
    functor(Head, Name, Arity).

own_predicate(Module, Name, Arity) :-
    (   atom(Name), integer(Arity) -> '$defines'(Module, Name, Arity)
    ;   '$own_heads'(Module, Name, Heads),
        member(Head, Heads),
        functor(Head, Name, Arity)
    ).

%! predicate_property(:Head, ?Property): a predicate that the module can call has this property.
:- builtin(predicate_property(:, ?)).
predicate_property(Qualified, Property) :-
    visible_head(Qualified, Head),
    '$properties'(Head, Properties),
    ( atom(Property) -> memberchk(Property, Properties) ; member(Property, Properties) ).

visible_head(Qualified, Module:Head) :-
    in_module(Qualified, Module, Head),
    ( var(Head) -> '$visible_heads'(Module, _, Heads), member(Head, Heads) ; true ).

% specified_head(+Specifications, +Goal, -Module:Head): each predicate that the first argument of Goal names.
specified_head(Qualified, Goal, Module:Head) :-
    in_module(Qualified, Source, Specification),
    (   Specification = Name/Arity, \+ ground(Specification)
    ->  Module = Source,
        '$visible_heads'(Module, Name, Heads),
        member(Head, Heads),
        functor(Head, Name, Arity)
    ;   '$named_heads'(Source:Specification, Goal, Heads),
        member(Module:Head, Heads)
    ).

%! source_file(:Head, ?File): the predicate has been defined in this file.
:- builtin(source_file(:, ?)).
source_file(Qualified, File) :-
    visible_head(Qualified, Head),
    '$source_files'(Head, Files),
    member(File, Files).

%! set_module(+Module): makes a module the one in which queries are run.
:- builtin(set_module(+)).
set_module(Module) :-
    must_be(atom, Module, set_module(Module), 1),
    ( current_module(Module) -> true ; print_message(warning, no_such_module(Module)) ),
    set_prolog_flag(typein_module, Module).

% '$recorded'(Key, Term): Key is the most general term with the functor of the key that was given.
:- dynamic '$recorded'/2.

%! recorda(+Key, ?Term, -Reference): records a copy of a term in front of the others under a key.
:- builtin(recorda(+, ?, -)).
recorda(Key, Term, Reference) :-
    new_record(Key, Reference, recorda(Key, Term, Reference), Skeleton),
    asserta('$recorded'(Skeleton, Term), Reference).

%! recordz(+Key, ?Term, -Reference): records a copy of a term after the others under a key.
:- builtin(recordz(+, ?, -)).
recordz(Key, Term, Reference) :-
    new_record(Key, Reference, recordz(Key, Term, Reference), Skeleton),
    assertz('$recorded'(Skeleton, Term), Reference).

new_record(Key, Reference, Goal, Skeleton) :-
    must_be(nonvar, Key, Goal, 1),
    ( var(Reference) -> true ; raise_exception(uninstantiation_error(Goal, 3, Reference)) ),
    skeleton(Key, Skeleton).

skeleton(Key, Skeleton) :- functor(Key, Name, Arity), functor(Skeleton, Name, Arity).

%! recorded(?Key, ?Term, ?Reference): a term is recorded under a key, with this reference.
:- builtin(recorded(?, ?, ?)).
recorded(Key, Term, Reference) :-
    (   var(Reference) -> true
    ;   db_reference(Reference) -> true
    ;   raise_exception(type_error(recorded(Key, Term, Reference), 3, db_reference, Reference))
    ),
    clause('$recorded'(Key, Term), true, Reference).

%! current_key(?Name, ?Key): Key is the most general form of a key that has records, and has this name.
:- builtin(current_key(?, ?)).
current_key(Name, Key) :-
    findall(KeyName/Arity, ('$recorded'(Skeleton, _), functor(Skeleton, KeyName, Arity)), Found),
    sort(Found, Keys),
    member(Name/Arity, Keys),
    functor(Key, Name, Arity).
