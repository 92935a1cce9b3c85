% The debugger: which ports it shows, and the commands that it takes there. ports.pl makes the ports.

% pace/1 is how the current goal runs: creep, leap, skip(Number) or off.
:- dynamic pace/1, spypoint/2, unleashed/1, keeps_ancestors/0.

debugger(mode_changed) :-
    prologFlag(debugging, Mode),
    memberchk(Mode-Pace, [trace-creep, debug-leap, off-off]),
    set_pace(Pace).
debugger(new_query) :-
    '$trace_count'(_, 0),
    debugger(mode_changed).
debugger(keep_ancestors) :-
    (   keeps_ancestors -> true ; assert(keeps_ancestors), review_tracing ).
debugger(ancestors(Goals)) :-
    '$trace_frame'(Innermost),
    (   Innermost = frame(_, _, _:Goal, Parent, _), systemPredicate(Goal) -> Frame = Parent
    ;   Frame = Innermost
    ),
    interpreted_ancestors(Frame, Goals).
debugger(spy(Predicates)) :-
    (   \+ named_predicate(Predicates, _, _)
    ->  '$raise'(system_error('the program has no such predicate'), spy(Predicates), 0)
    ;   named_predicate(Predicates, Functor, Arity), add_spypoint(Functor, Arity), fail
    ;   prologFlag(debugging, off) -> debug, review_tracing
    ;   review_tracing
    ).
debugger(nospy(Predicates)) :-
    (   named_predicate(Predicates, Functor, Arity), retractall(spypoint(Functor, Arity)), fail
    ;   review_tracing
    ).
debugger(nospyall) :-
    retractall(spypoint(_, _)),
    review_tracing.
debugger(leash(Mode)) :-
    port_names(All),
    (   Mode == all -> Ports = All ; Ports = Mode ),
    (   ground(Ports), isList(Ports), \+ ( member(Port, Ports), \+ memberchk(Port, All) )
    ->  retractall(unleashed(_)),
        (   member(Port, All), \+ memberchk(Port, Ports), assert(unleashed(Port)), fail ; true )
    ;   '$raise'(type_error(list_of_ports, Mode), leash(Mode), 1)
    ).
debugger(show_state) :-
    prologFlag(debugging, Mode),
    port_names(All),
    findall(Port, (member(Port, All), \+ unleashed(Port)), Leashed),
    format(user_output, 'Debugging mode is ~a.~nLeashed ports are ~w.~n', [Mode, Leashed]),
    (   spypoint(_, _) -> writeln(user_output, 'Spypoints are on:')
    ;   writeln(user_output, 'There are no spypoints.')
    ),
    (   spypoint(Functor, Arity), format(user_output, '\t~a/~d~n', [Functor, Arity]), fail ; true ).

port_names([call, delay, wake, redo, exit, fail]).

add_spypoint(Functor, Arity) :- retractall(spypoint(Functor, Arity)), assert(spypoint(Functor, Arity)).

set_pace(Pace) :- retractall(pace(_)), assert(pace(Pace)), review_tracing.

% Calls run at full speed unless something may have to be shown or kept.
review_tracing :-
    (   \+ pace(_) -> debugger(mode_changed)
    ;   ( keeps_ancestors ; pace(creep) ; pace(skip(_)) ; pace(leap), spypoint(_, _) ) -> '$tracing'(true)
    ;   '$tracing'(false)
    ).

is_spied(Goal) :- functor(Goal, Functor, Arity), spypoint(Functor, Arity).

is_interpreted(Goal) :- functor(Goal, Functor, Arity), predicateProperty(Functor, Arity, (dynamic)).

interpreted_ancestors(Frame, Goals) :-
    (   Frame = frame(_, _, _:Goal, Parent, _), is_interpreted(Goal)
    ->  Goals = [Goal|Older], interpreted_ancestors(Parent, Older)
    ;   Goals = []
    ).

% The calls that compiled code makes are followed only into spypoints and interpreted code.
debugger_follows(Goal, _) :-
    pace(Pace),
    (   Pace \== creep, Pace \== leap -> keeps_ancestors, is_interpreted(Goal)
    ;   ( is_spied(Goal) ; is_interpreted(Goal) ) -> true
    ;   Pace == creep,
        '$trace_frame'(Frame),
        (   frame_call(Frame, _:Caller) -> ( is_interpreted(Caller) ; systemPredicate(Caller) )
        ;   true
        )
    ).

debugger_port(Event, Frame, Action) :-
    functor(Event, Port, _),
    (   Port \== exception, attention(Port, Frame, Attention)
    ->  attend(Attention, Port, Frame, Action)
    ;   Action = continue
    ).

% Whether a port is to be shown, or to stop as well. Fails if neither.
attention(Port, frame(Number, Depth, _:Goal, _, _), Attention) :-
    pace(Pace),
    (   Pace = skip(Skipped) -> Number =< Skipped, Port \== wake, Attention = stop
    ;   Pace == off -> fail
    ;   is_spied(Goal), verdict(spyCondition(Goal, Port, _), true, true) -> Attention = stop
    ;   Pace == leap -> fail
    ;   prologFlag(maxDepth, Limit), Limit > 0, Depth > Limit -> Attention = stop
    ;   (   unleashed(Port) -> IsLeashed = false ; IsLeashed = true ),
        (   verdict(leashCondition(Goal, Port, _), IsLeashed, true) -> Attention = stop ; Attention = show )
    ).

% Whether the condition that a hook gives holds, or Default if it gives none. Nothing stays bound.
verdict(Hook, Default, Verdict) :-
    copy_term(Hook, Copy),
    arg(3, Copy, Condition),
    (   '$in'(user, Copy) -> ( '$in'(user, Condition) -> Verdict = true ; Verdict = false )
    ;   Verdict = Default
    ).

attend(show, Port, Frame, continue) :-
    port_line(Port, Frame),
    nl(user_output).
attend(stop, Port, Frame, Action) :-
    port_line(Port, Frame),
    putl(user_output, "? "),
    clearIOError(user_input),
    getl(user_input, Line),
    (   Line == [] -> Letter = n, Rest = []
    ;   suffix(Line, [Code|Rest]), Code > 32 -> name(Letter, [Code])
    ;   Letter = c, Rest = []
    ),
    (   moving_command(Letter, Rest, Port, Frame, Action) -> true
    ;   (   \+ \+ other_command(Letter, Rest, Port, Frame) -> true
        ;   writeln(user_output, 'That cannot be done. Type h for help.')
        ),
        attend(stop, Port, Frame, Action)
    ).

% Calls and depths are shown counted from 0.
port_line(Port, frame(Number, Depth, _:Goal, _, _)) :-
    (   is_spied(Goal) -> Spy = (*) ; Spy = ' ' ),
    (   pace(skip(_)) -> Skip = (>) ; Skip = Spy ),
    format(user_output, '~a~a (~d) ~d ~a: ', [Spy, Skip, Number - 1, Depth - 1, Port]),
    print_goal(Goal).

print_goal(Goal) :- prologFlag(printDepth, Limit), print(user_output, Goal, Limit).

% The number that follows a command, or Default.
command_number(Text, Default, Number) :-
    (   tokenize(Text, [[Given|number]]), integer(Given) -> Number = Given ; Number = Default ).

% The commands that let the goal go on.
moving_command(c, _, _, _, continue) :- set_pace(creep).
moving_command(l, _, _, _, continue) :- set_pace(leap).
moving_command(n, _, _, _, continue) :- set_pace(off).
moving_command(a, _, _, _, continue) :- abort.
moving_command(s, _, Port, Frame, continue) :-
    frame_number(Frame, Number),
    (   memberchk(Port, [call, wake, redo]) -> set_pace(skip(Number)) ; set_pace(creep) ).
moving_command(f, Text, Port, Frame, Action) :-
    frame_number(Frame, Own),
    target_call(Text, Own, Number),
    (   Port == fail, Number >= Own -> Action = continue ; Action = fail(Number) ).
moving_command(r, Text, _, Frame, retry(Number)) :-
    frame_number(Frame, Own),
    target_call(Text, Own, Number).

target_call(Text, Own, Number) :-
    Shown is Own - 1,
    command_number(Text, Shown, Given),
    Number is Given + 1,
    set_pace(creep).

% The commands after which the port is shown again.
other_command(+, _, _, Frame) :-
    frame_call(Frame, _:Goal),
    \+ systemPredicate(Goal), functor(Goal, Functor, Arity), add_spypoint(Functor, Arity).
other_command(-, _, _, Frame) :-
    frame_call(Frame, _:Goal),
    functor(Goal, Functor, Arity), retractall(spypoint(Functor, Arity)).
other_command(@, Text, _, _) :-
    (   tokenize(Text, []) -> putl(user_output, "| ?- "), read1(user_input, Goal), skip(user_input, 0'\n)
    ;   sread(Text, Goal)
    ),
    (   '$in'(user, Goal) -> writeln(user_output, 'true.') ; writeln(user_output, 'fail.') ).
other_command(=, _, _, _) :- debugging.
other_command(<, Text, _, _) :- command_number(Text, 0, Limit), prologFlag(printDepth, _, Limit).
other_command('|', _, Port, frame(Number, Depth, _:Goal, _, _)) :-
    ShownNumber is Number - 1,
    ShownDepth is Depth - 1,
    (   '$in'(user, spyHook(info(ShownNumber, ShownDepth, Port), Goal)) -> true ; true ).
other_command(b, _, _, _) :- break.
other_command(d, _, _, Frame) :- frame_call(Frame, _:Goal), display(user_output, Goal), nl(user_output).
other_command(p, _, _, Frame) :- frame_call(Frame, _:Goal), print_goal(Goal), nl(user_output).
other_command(w, _, _, Frame) :- frame_call(Frame, _:Goal), writeln(user_output, Goal).
other_command(g, Text, _, frame(_, Depth, _, Parent, _)) :-
    command_number(Text, Depth, Count),
    show_ancestors(Parent, Count).
other_command(?, Text, Port, Frame) :- other_command(h, Text, Port, Frame).
other_command(h, _, _, _) :- mapList(writeln(user_output), [
    'c, return  creep to the next port      l    leap to the next spypoint',
    's          skip to this call''s end     n    no more debugging of this goal',
    'f [n]      fail this call, or call n   r [n]  retry this call, or call n',
    '+  -       set, remove a spypoint      =    show the state of the debugger',
    'p  w  d    print, write, display       < n  set the print depth',
    'g [n]      show [n] ancestors          |    call spyHook/2',
    '@          run a goal                  b    break',
    'a          abort                       h ?  this help'
]).

show_ancestors(Frame, Count) :-
    (   Count > 0, Frame = frame(Number, Depth, _:Goal, Parent, _)
    ->  Fewer is Count - 1,
        show_ancestors(Parent, Fewer),
        format(user_output, '   (~d) ~d ', [Number - 1, Depth - 1]),
        print_goal(Goal),
        nl(user_output)
    ;   true
    ).
