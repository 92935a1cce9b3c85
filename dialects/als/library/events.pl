% Events. A handler is the name of a predicate, which is called as Handler(Event, Module:Goal, Context) in the
% place of the goal that the event interrupted. It may run that goal, keep it, or pass it on with its context.

% global_handler(?Event, ?Module:Handler)
:- dynamic global_handler/2.

%! trap(0Goal, :Handler): runs a goal, and gives the events that come meanwhile to a handler.
:- builtin(trap(0, :)).
trap(Goal, Handler) :-
    '$event_handlers'(Outer, [Handler|Outer]),
    opaque(Goal),
    '$event_handlers'(_, Outer).

%! trigger_event(?Event, 0Goal): gives an event, and the goal that it interrupts, to the innermost handler.
:- builtin(trigger_event(?, 0)).
trigger_event(Event, Goal) :-
    '$event_handlers'(Handlers, Handlers),
    propagate_event(Event, Goal, Handlers).

%! propagate_event(?Event, 0Goal, +Context): passes an event on to the next handler of a context.
:- builtin(propagate_event(?, 0, +)).
propagate_event(Event, Goal, Context) :-
    (   Context = [Handler|Outer] -> handle(Handler, Event, Goal, Outer)
    ;   global_handler(Event, Handler) -> handle(Handler, Event, Goal, [])
    ;   Event == sigint -> '$break'(Goal)
    ;   '$raise'(existence_error(event_handler, Event), trigger_event(Event, Goal), 1)
    ).

handle(Handler, Event, Goal, Context) :-
    '$strip_module'(Handler, Module, Name),
    Call =.. [Name, Event, Goal, Context],
    Module:Call.

%! set_event_handler(+Module, +Event, +Handler): makes a handler of a module take an event that no trap/2 has taken.
:- builtin(set_event_handler(+, +, +)).
set_event_handler(Module, Event, Handler) :-
    remove_event_handler(Event),
    assertz(global_handler(Event, Module:Handler)).

%! remove_event_handler(+Event): undoes set_event_handler/3.
:- builtin(remove_event_handler(+)).
remove_event_handler(Event) :- ( retract(global_handler(Event, _)), fail ; true ).

%! break_on(+Module, +Name, +Arity): has each call of Module, Name and Arity raise the event application_interrupt.
:- builtin(break_on(+, +, +)).
break_on(Caller, Name, Arity) :-
    '$resolve_module'(Caller, Name, Arity, Module),
    atom_concat('$break_on_', Name, Diversion),
    functor(Goal, Name, Arity),
    Goal =.. [_|Arguments],
    Head =.. [Diversion, _|Arguments],
    redefine(Module, (Head :- trigger_event(application_interrupt, Module:Goal))),
    '$divert'(Module:Name/Arity, Diversion).

%! break_off(+Module, +Name, +Arity): undoes break_on/3.
:- builtin(break_off(+, +, +)).
break_off(Caller, Name, Arity) :-
    '$resolve_module'(Caller, Name, Arity, Module),
    '$divert'(Module:Name/Arity, []).

%! '$forced_interrupt'(+Goal): handles the interrupt of forcePrologInterrupt/0.
%
% A program takes a forced interrupt by giving the module builtins clauses for '$interrupt'(Value, Module, Goal),
% or else as an event. One that nothing takes changes nothing.
:- builtin('$forced_interrupt'(+)).
'$forced_interrupt'(Module:Goal) :-
    getPrologInterrupt(Value),
    (   \+ \+ clause(builtins:'$interrupt'(Value, Module, Goal), _) -> builtins:'$interrupt'(Value, Module, Goal)
    ;   '$event_handlers'([], []), \+ global_handler(Value, _) -> Module:Goal
    ;   trigger_event(Value, Module:Goal)
    ).
