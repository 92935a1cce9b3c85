% Source information and coverage.
%
% A predicate that is loaded with the flag source_info on has a twin, in whose clauses '$site'/2 comes before each
% goal. The debugger runs the twin, so the predicate itself is as fast as ever.

% site(Id, Module:Name/Arity, File, ClauseNumber, Line): the entry to a clause, or a goal in it.
% hits(Id, Count), and left_choices(Id) if a call from the site exited with alternatives left.
% written(Module:Name/Arity, ClauseNumber, Entry, Clause): the clause whose sites follow the site Entry.
:- dynamic site/5, written/4, hits/2, left_choices/1.

% add_twin_clause(+Module:Head, +Written, +BodyModule:Expanded, +Layout, +Place, +Bindings): Written is the body as it
% stands in the file, with this layout, and Expanded is what the loader made of it.
add_twin_clause(Module:Head, Written, BodyModule:Expanded, Layout, clause(File, Number, Line), Bindings) :-
    functor(Head, Name, Arity),
    twin(Module, Head, Twin),
    ( Number =:= 1 -> forget_sites(Module:Name/Arity, Twin) ; true ),
    Clause = clause(Module:Name/Arity, File, Number, Bindings),
    new_site(Clause, Line, Entry),
    Entry = '$site'(Id, _),
    ( Written == true -> true ; assertz(written(Module:Name/Arity, Number, Id, (Head :- Written))) ),
    ( Written == true -> Body = true ; with_sites(Written, Expanded, Layout, Line, Clause, Body) ),
    '$add_twin'(Twin, (Entry, Body), BodyModule).

twin(Module, Head, Twin) :-
    Head =.. [Name|Arguments],
    atom_concat('$twin ', Module, Start),
    atom_concat(Start, :, Prefix),
    atom_concat(Prefix, Name, TwinName),
    Twin =.. [TwinName|Arguments].

forget_sites(Predicate, Twin) :-
    '$forget_twin'(Twin),
    retractall(written(Predicate, _, _, _)),
    ( retract(site(Id, Predicate, _, _, _)), retractall(hits(Id, _)), retractall(left_choices(Id)), fail ; true ).

new_site(clause(Predicate, File, Number, Bindings), Line, '$site'(Id, Bindings)) :-
    ( bb_get(sites, Last) -> Id is Last + 1 ; Id = 1 ),
    bb_put(sites, Id),
    assertz(site(Id, Predicate, File, Number, Line)).

% Expansion keeps the control constructs, so both bodies can be walked together.
with_sites(Written, Expanded, Layout, Outer, Clause, Body) :-
    ( Layout = [Line|Layouts] -> true ; Layouts = [], ( integer(Layout) -> Line = Layout ; Line = Outer ) ),
    (   Written == ! -> Body = !
    ;   has_sites_within(Written)
    ->  Written =.. [Name|Parts],
        Expanded =.. [Name|Expansions],
        parts_with_sites(Parts, Expansions, Layouts, Line, Clause, Bodies),
        Body =.. [Name|Bodies]
    ;   new_site(Clause, Line, Site),
        Body = (Site, Expanded)
    ).

has_sites_within(Goal) :-
    nonvar(Goal),
    functor(Goal, Name, Arity),
    memberchk(Name/Arity, [(',')/2, (;)/2, (->)/2, (\+)/1, once/1, if/3]).

% site_in_clause(+Id, -Clause, -Selector, -Position): Selector leads through the body to the goal, and Position
% counts the goals.
site_in_clause(Id, (Head :- Body), Selector, Position) :-
    site(Id, Predicate, _, Number, _),
    written(Predicate, Number, Entry, (Head :- Body)),
    findall(Goal-Path, goal_within(Body, Goal, Path), Goals),
    Rank is Id - Entry,
    ranked_goal(Goals, Rank, 1, Selector, Position).

goal_within(Body, Goal, Path) :-
    (   has_sites_within(Body)
    ->  functor(Body, _, Arity), member(Index, [1, 2, 3]), Index =< Arity, arg(Index, Body, Part),
        Path = [Index|Rest],
        goal_within(Part, Goal, Rest)
    ;   Goal = Body, Path = []
    ).

% A cut has no site.
ranked_goal([Goal-Path|Goals], Rank, Here, Selector, Position) :-
    ( Goal == ! -> Left = Rank ; Left is Rank - 1 ),
    ( Left =:= 0 -> Selector = Path, Position = Here ; Next is Here + 1, ranked_goal(Goals, Left, Next, Selector, Position) ).

parts_with_sites([], [], _, _, _, []).
parts_with_sites([Part|Parts], [Expanded|Expansions], Layouts, Line, Clause, [Body|Bodies]) :-
    ( Layouts = [Layout|Rest] -> true ; Layout = [], Rest = [] ),
    with_sites(Part, Expanded, Layout, Line, Clause, Body),
    parts_with_sites(Parts, Expansions, Rest, Line, Clause, Bodies).

% Running twins. The note sites(Cell) holds at(Invocation, Id, Bindings) for each that is running, innermost first.

site_stack(Cell) :- ( note(sites(Found)) -> Cell = Found ; create_mutable([], Cell), add_note(sites(Cell)) ).

% twin_call(+Module:Goal, -Work): Work does what Goal would, and passes its sites.
twin_call(Module:Goal, run_twin(Twin)) :-
    '$has_source'(Module:Goal),
    '$home'(Module:Goal, Home),
    (   predicate_property(Module:Goal, meta_predicate(Declaration))
    ->  Goal =.. [Name|Arguments],
        Declaration =.. [_|Modes],
        prefixed_arguments(Arguments, Modes, Module, Prefixed),
        Head =.. [Name|Prefixed]
    ;   Head = Goal
    ),
    twin(Home, Head, Twin).

prefixed_arguments([], [], _, []).
prefixed_arguments([Argument|Arguments], [Mode|Modes], Module, [Prefixed|Rest]) :-
    ( ( integer(Mode) ; Mode == (:) ) -> with_module(Argument, Module, Prefixed) ; Prefixed = Argument ),
    prefixed_arguments(Arguments, Modes, Module, Rest).

run_twin(Twin) :-
    site_stack(Cell),
    get_mutable(Outer, Cell),
    update_mutable([none|Outer], Cell),
    call(Twin),
    update_mutable(Outer, Cell).

'$site'(Id, Bindings) :-
    site_stack(Cell),
    get_mutable([_|Outer], Cell),
    '$trace_frame'(frame(Invocation, _, _, _, _)),
    update_mutable([at(Invocation, Id, Bindings)|Outer], Cell),
    (   prolog_flag(profiling, on)
    ->  ( retract(hits(Id, Before)) -> Count is Before + 1 ; Count = 1 ), assertz(hits(Id, Count))
    ;   true
    ).

% site_of(+Frame, -Id, -Bindings): the call was made from this site, in a clause whose variables these are.
site_of(frame(_, _, _, frame(Parent, _, _, _, _), _), Id, Bindings) :-
    note(sites(Cell)),
    get_mutable(Stack, Cell),
    member(at(Invocation, Found, Names), Stack),
    Invocation =< Parent,
    !,
    Invocation =:= Parent,
    Id = Found,
    Bindings = Names.

% Coverage

cover_port(Port, Frame) :-
    ( Port == exit(nondet), site_of(Frame, Id, _), \+ left_choices(Id) -> assertz(left_choices(Id)) ; true ).

forget_coverage :- retractall(hits(_, _)), retractall(left_choices(_)).

gather_coverage(Data) :-
    findall(Counter-Tagged, covered(Counter, Tagged), Found),
    keysort(Found, Data).

covered(counter(File, Predicate, Number, Line), Tagged) :-
    site(Id, Predicate, File, Number, Line),
    ( hits(Id, Count) -> true ; Count = 0 ),
    ( left_choices(Id) -> Tagged = nondet(Count) ; Tagged = det(Count) ).

write_coverage(Data) :-
    must_be(list, Data, print_coverage(Data), 1),
    keysort(Data, Sorted),
    write_sites(Sorted, counter([], [], 0, 0)).

write_sites([], _).
write_sites([Counter-Tagged|Data], Previous) :-
    Counter = counter(File, Predicate, Number, Line),
    ( Previous = counter(File, _, _, _) -> true ; format('~a~n', [File]) ),
    ( Previous = counter(File, Predicate, _, _) -> true ; format('  ~q~n', [Predicate]) ),
    ( Previous = counter(File, Predicate, Number, _) -> true ; format('    clause ~d~n', [Number]) ),
    calls_text(Tagged, Mark, Count),
    format('~t~d:~12|~t~a~d~24|~n', [Line, Mark, Count]),
    write_sites(Data, Counter).
