% Events. A handler is the name of a predicate, which is called as Handler(Event, Module:Goal, Context) in the
% place of the goal that the event interrupted. It may run that goal, keep it, or pass it on with its context.

% global_handler(?Event, ?Module:Handler)
:- dynamic global_handler/2.

:- builtin(trap(0, :), 'Runs a goal, and gives the events that come meanwhile to a handler.').
trap(Goal, Handler) :-
    '$event_handlers'(Outer, [Handler|Outer]),
    opaque(Goal),
    '$event_handlers'(_, Outer).

:- builtin(trigger_event(?, 0), 'Gives an event, and the goal that it interrupts, to the innermost handler.').
trigger_event(Event, Goal) :-
    '$event_handlers'(Handlers, Handlers),
    propagate_event(Event, Goal, Handlers).

:- builtin(propagate_event(?, 0, +), 'Passes an event on to the next handler of a context.').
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

:- builtin(set_event_handler(+, +, +), 'Makes a handler of a module take an event that no trap/2 has taken.').
set_event_handler(Module, Event, Handler) :-
    remove_event_handler(Event),
    assertz(global_handler(Event, Module:Handler)).

:- builtin(remove_event_handler(+), 'Undoes set_event_handler/3.').
remove_event_handler(Event) :- ( retract(global_handler(Event, _)), fail ; true ).

:- builtin(break_on(+, +, +), 'Has each call of Module, Name and Arity raise the event application_interrupt.').
break_on(Caller, Name, Arity) :-
    '$resolve_module'(Caller, Name, Arity, Module),
    atom_concat('$break_on_', Name, Diversion),
    functor(Goal, Name, Arity),
    Goal =.. [_|Arguments],
    Head =.. [Diversion, _|Arguments],
    redefine(Module, (Head :- trigger_event(application_interrupt, Module:Goal))),
    '$divert'(Module:Name/Arity, Diversion).

:- builtin(break_off(+, +, +), 'Undoes break_on/3.').
break_off(Caller, Name, Arity) :-
    '$resolve_module'(Caller, Name, Arity, Module),
    '$divert'(Module:Name/Arity, []).

% A program takes a forced interrupt by giving the module builtins clauses for '$interrupt'(Value, Module, Goal),
% or else as an event. One that nothing takes changes nothing.
:- builtin('$forced_interrupt'(+), 'Handles the interrupt of forcePrologInterrupt/0.').
'$forced_interrupt'(Module:Goal) :-
    getPrologInterrupt(Value),
    (   \+ \+ clause(builtins:'$interrupt'(Value, Module, Goal), _) -> builtins:'$interrupt'(Value, Module, Goal)
    ;   '$event_handlers'([], []), \+ global_handler(Value, _) -> Module:Goal
    ;   trigger_event(Value, Module:Goal)
    ).
