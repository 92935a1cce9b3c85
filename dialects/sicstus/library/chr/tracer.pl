% The CHR tracer. Rules compiled with the option debug report their ports here.
%
% The root chr_ancestors holds Port-Suspension for the active constraints, the innermost first.

:- module(chr_tracer, [chr_trace/0, chr_notrace/0, chr_leash/1]).

:- use_module(library(chr/store), [number_suspension/1]).

%! chr_trace, chr_notrace: switches the tracer of rules on, or off. It also follows trace/0 and notrace/0, if they are
%  used later.
chr_trace :- set_mode(trace).
chr_notrace :- set_mode(off).

% A mode is off, trace or skip(Depth). It lasts while the Prolog debugger stays as it was when the mode was set.
set_mode(Mode) :- prolog_flag(debugging, Debugging), bb_put(mode, Debugging-Mode).

current_mode(Mode) :-
    prolog_flag(debugging, Debugging),
    (   bb_get(mode, Debugging-Set) -> Mode = Set
    ;   ( Debugging == trace -> Mode = trace ; Mode = off ), set_mode(Mode)
    ).

%! chr_leash(+Ports): the tracer is to stop at these ports, given as a list or by an alias.
chr_leash(Given) :-
    prolog:must_be(ground, Given, chr_leash(Given), 1),
    leash_alias(full, All),
    (   leash_alias(Given, Ports) -> true
    ;   '$skip_list'(Given, _, []), \+ ( member(Port, Given), nonmember(Port, All) ) -> Ports = Given
    ;   raise_exception(domain_error(chr_leash(Given), 1, chr_ports, Given))
    ),
    bb_put(leash, Ports).

leash_alias(full, [call, exit, fail, redo, wake, insert, remove, try, apply]).
leash_alias(default, [call, exit, fail, wake, apply]).
leash_alias(none, []).
leash_alias(off, []).

is_leashed(Port) :- ( bb_get(leash, Ports) -> true ; leash_alias(default, Ports) ), memberchk(Port, Ports).

ancestors(Ancestors) :- '$root'(chr_ancestors, Root), get_mutable(Ancestors, Root).

%! activate(+Port, +Suspension, +Goal): runs the rules for a constraint that is called or woken.
activate(Port, Suspension, Goal) :-
    number_suspension(Suspension),
    (   current_mode(off) -> call(Goal)
    ;   '$root'(chr_ancestors, Root),
        get_mutable(Outer, Root),
        update_mutable([Port-Suspension|Outer], Root),
        Entry =.. [Port, Suspension],
        '$level'(Before),
        ( true ; event(fail(Suspension)), fail ),
        event(Entry),
        '$level'(Inside),
        call(Goal),
        '$level'(After),
        ( Inside == After -> event(exit(Suspension)), '$cut'(Before) ; leave_open(Suspension) ),
        update_mutable(Outer, Root)
    ).

leave_open(Suspension) :- event(exit(Suspension)).
leave_open(Suspension) :- event(redo(Suspension)), fail.

%! event(+Event): shows a port, and fails if the user asks for that.
event(Event) :-
    current_mode(Mode),
    (   Mode \== off,
        functor(Event, Port, _),
        ancestors(Ancestors),
        length(Ancestors, Depth),
        ( Mode = skip(Skipped) -> Depth =< Skipped, memberchk(Port, [exit, fail]), set_mode(trace) ; true )
    ->  prolog:unobserved(chr_tracer:visit(Port, Event, Depth))
    ;   true
    ).

visit(Port, Event, Depth) :-
    show_port(Event, Depth),
    (   is_leashed(Port)
    ->  write(user_error, ' ? '),
        flush_output(user_error),
        read_line(user_input, Line),
        '$after_answer',
        (   Line == end_of_file -> Command = n
        ;   member(Code, Line), Code > 32 -> char_code(Command, Code)
        ;   Command = c
        ),
        ( Command == f -> fail ; moves_on(Command, Depth) -> true ; inform(Command), visit(Port, Event, Depth) )
    ;   nl(user_error)
    ).

moves_on(c, _).
moves_on(s, Depth) :- set_mode(skip(Depth)).
moves_on(n, _) :- chr_notrace.
moves_on(a, _) :- abort.

inform(b) :- !, break.
inform(g) :- !,
    ancestors(Ancestors),
    format(user_error, 'CHR ancestors:~n', []),
    show_ancestors(Ancestors).
inform(_) :-
    format(user_error, 'CHR debug options:~n', []),
    (   foreach(Keys-Meaning, ['<cr> c'-creep, s-skip, g-ancestors, n-nodebug, b-break, a-abort, f-fail, '? h'-help])
    do  format(user_error, '    ~a~t~14|~a~n', [Keys, Meaning])
    ).

show_ancestors([]).
show_ancestors([Port-Suspension|Outer]) :-
    show_ancestors(Outer),
    length([_|Outer], Depth),
    Event =.. [Port, Suspension],
    show_port(Event, Depth),
    nl(user_error).

show_port(Event, Depth) :-
    Event =.. [Port|Parts],
    atom_codes(Port, [Lower|Codes]),
    Upper is Lower - 0'a + 0'A,
    format(user_error, 'CHR: (~d) ~s: ', [Depth, [Upper|Codes]]),
    (   Parts = [Suspension] -> show_suspension(Suspension)
    ;   Parts = [Heads, Guard, Body], show_rule(Heads, Guard, Body)
    ).

show_suspension(suspension(Number, _, _, Constraint, _, _)) :- format(user_error, '~p # <~d>', [Constraint, Number]).

show_rule(Heads, Guard, Body) :-
    show_heads(Heads, kept),
    ( memberchk(kept-_, Heads), memberchk(removed-_, Heads) -> write(user_error, ' \\ ') ; true ),
    show_heads(Heads, removed),
    ( memberchk(removed-_, Heads) -> write(user_error, ' <=> ') ; write(user_error, ' ==> ') ),
    ( Guard == true -> true ; format(user_error, '~p | ', [Guard]) ),
    print(user_error, Body).

show_heads(Heads, Wanted) :-
    (   foreach(Fate-Suspension, Heads), fromto('', Separator, Next, _), param(Wanted)
    do  (   Fate == Wanted -> write(user_error, Separator), show_suspension(Suspension), Next = ', '
        ;   Next = Separator
        )
    ).
