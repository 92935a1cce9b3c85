% The terminal, and the entries to the listing and the debugger, which are loaded when they are first used.

:- builtin(isEof(@), 'isEof(Term): Term is what read/1 gives at the end of a file.').
isEof(Term) :- Term == end_of_file.

:- builtin(eof(?), 'eof(Term): Term unifies with what read/1 gives at the end of a file.').
eof(end_of_file).

:- builtin(ttyget(?), 'ttyget(Char): The same as get/2, from user_input.').
ttyget(Char) :- get(user_input, Char).

:- builtin(ttyget0(?), 'ttyget0(Char): The same as get0/2, from user_input.').
ttyget0(Char) :- get0(user_input, Char).

:- builtin(ttyskip(+), 'ttyskip(Bound): The same as skip/2, from user_input.').
ttyskip(Bound) :- skip(user_input, Bound).

:- builtin(ttyput(+), 'ttyput(Char): The same as put/2, to user_output.').
ttyput(Char) :- put(user_output, Char).

:- builtin(ttytab(+), 'ttytab(Count): The same as tab/2, to user_output.').
ttytab(Count) :- tab(user_output, Count).

:- builtin(ttynl, 'Ends the line on user_output.').
ttynl :- nl(user_output).

:- builtin(ttyflush, 'Sends what has been written to user_output on its way.').
ttyflush :- flushOutput(user_output).

:- builtin(prompt, 'Prints the prompt of the top level. A program may define its own.').
prompt :-
    breakLevel(Level),
    commandNumber(Number),
    (   Level > 0 -> format(user_output, '[~d] ', [Level]) ; true ),
    format(user_output, '~d?- ', [Number]).

:- builtin(portray(@),
    'portray(Term): For the program to define: writes Term for print/1, or fails to leave it to write/1.').

:- builtin(portraycl(@),
    'portraycl(Clause): Writes a clause, one goal a line, so that it reads back once a full stop is \
    added.').
portraycl(Clause) :- currentOutput(Stream), portraycl(Stream, Clause).

:- builtin(portraycl(+, @), 'portraycl(Stream, Clause): The same as portraycl/1, to Stream.').
portraycl(Stream, Clause) :- show_source(clause(Clause), Stream).

:- builtin(portraygoals(@), 'portraygoals(Goal): Writes goals as portraycl/1 writes the body of a clause.').
portraygoals(Goal) :- currentOutput(Stream), portraygoals(Stream, Goal).

:- builtin(portraygoals(+, @), 'portraygoals(Stream, Goal): The same as portraygoals/1, to Stream.').
portraygoals(Stream, Goal) :- show_source(goals(Goal), Stream).

:- builtin(listing, 'Writes the clauses of every dynamic or consulted predicate.').
listing :- listing(_/_).

:- builtin(listing(+),
    'listing(Predicates): Writes the clauses of a Functor or a Functor/Arity, or of each in a list.').
listing(Predicates) :-
    '$must_be_acyclic'(Predicates, listing(Predicates)),
    currentOutput(Stream), show_source(predicates(Predicates), Stream).

% Each predicate of the program that a Functor, a Functor/Arity or a list of those names.
named_predicate(Name, Functor, Arity) :-
    nonvar(Name),
    (   Name = Functor/Arity -> currentPredicate(Functor, Arity)
    ;   Name = [_|_] -> member(Each, Name), named_predicate(Each, Functor, Arity)
    ;   Name = (First, Rest) -> named_predicate([First, Rest], Functor, Arity)
    ;   Functor = Name, currentPredicate(Functor, Arity)
    ).

:- builtin(spy(+),
    'spy(Predicates): Puts a spypoint on a Functor or a Functor/Arity, or on each in a list, and turns \
    debugging on.').
spy(Predicates) :- '$must_be_acyclic'(Predicates, spy(Predicates)), debugger(spy(Predicates)).

:- builtin(nospy(+), 'nospy(Predicates): Takes away the spypoints that spy/1 would put.').
nospy(Predicates) :- '$must_be_acyclic'(Predicates, nospy(Predicates)), debugger(nospy(Predicates)).

:- builtin(nospyall, 'Takes away every spypoint.').
nospyall :- debugger(nospyall).

:- builtin(leash(+),
    'leash(Ports): While tracing, the debugger stops only at the ports of this list, or at all.').
leash(Ports) :- debugger(leash(Ports)).

:- builtin(debugging, 'Shows the state of the debugger, with its spypoints.').
debugging :- debugger(show_state).

:- builtin(leashCondition(?, ?, ?),
    'leashCondition(Goal, Port, Condition): For the program to define: a traced port stops if Condition \
    holds, whatever the leash.').

:- builtin(spyCondition(?, ?, ?),
    'spyCondition(Goal, Port, Condition): For the program to define: the port of a spypoint is shown only if \
    Condition holds.').

:- builtin(spyHook(?, ?),
    'spyHook(Info, Goal): For the program to define: what the command | of the debugger does. Info is \
    info(Number, Depth, Port).').

:- builtin(processGoal(?, ?, ?, ?),
    'processGoal(File, Goal, Names, Variables): For the program to define: what dConsult/1 of the library \
    debug does with a goal.').

:- builtin(ancestors(?),
    'ancestors(Goals): The interpreted goals that this call is within, the innermost first.').
ancestors(Goals) :- debugger(ancestors(Goals)).

:- builtin(depth(?), 'depth(Count): ancestors/1 gives so many goals.').
depth(Count) :- ancestors(Goals), length(Goals, Count).

:- builtin(subGoalOf(?), 'subGoalOf(Goal): Goal is one of those that ancestors/1 gives.').
subGoalOf(Goal) :- ancestors(Goals), member(Goal, Goals).
