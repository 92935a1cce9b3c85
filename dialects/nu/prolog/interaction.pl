% The terminal, and the entries to the listing and the debugger, which are loaded when they are first used.

%! isEof(@Term): Term is what read/1 gives at the end of a file.
:- builtin(isEof(@)).
isEof(Term) :- Term == end_of_file.

%! eof(?Term): Term unifies with what read/1 gives at the end of a file.
:- builtin(eof(?)).
eof(end_of_file).

%! ttyget(?Char): the same as get/2, from user_input.
:- builtin(ttyget(?)).
ttyget(Char) :- get(user_input, Char).

%! ttyget0(?Char): the same as get0/2, from user_input.
:- builtin(ttyget0(?)).
ttyget0(Char) :- get0(user_input, Char).

%! ttyskip(+Bound): the same as skip/2, from user_input.
:- builtin(ttyskip(+)).
ttyskip(Bound) :- skip(user_input, Bound).

%! ttyput(+Char): the same as put/2, to user_output.
:- builtin(ttyput(+)).
ttyput(Char) :- put(user_output, Char).

%! ttytab(+Count): the same as tab/2, to user_output.
:- builtin(ttytab(+)).
ttytab(Count) :- tab(user_output, Count).

%! ttynl: ends the line on user_output.
:- builtin(ttynl).
ttynl :- nl(user_output).

%! ttyflush: sends what has been written to user_output on its way.
:- builtin(ttyflush).
ttyflush :- flushOutput(user_output).

%! prompt: prints the prompt of the top level. A program may define its own.
:- builtin(prompt).
prompt :-
    breakLevel(Level),
    commandNumber(Number),
    (   Level > 0 -> format(user_output, '[~d] ', [Level]) ; true ),
    format(user_output, '~d?- ', [Number]).

%! portray(@Term): for the program to define: writes Term for print/1, or fails to leave it to write/1.
:- builtin(portray(@)).

%! portraycl(@Clause): writes a clause, one goal a line, so that it reads back once a full stop is     added.
:- builtin(portraycl(@)).
portraycl(Clause) :- currentOutput(Stream), portraycl(Stream, Clause).

%! portraycl(+Stream, @Clause): the same as portraycl/1, to Stream.
:- builtin(portraycl(+, @)).
portraycl(Stream, Clause) :- show_source(clause(Clause), Stream).

%! portraygoals(@Goal): writes goals as portraycl/1 writes the body of a clause.
:- builtin(portraygoals(@)).
portraygoals(Goal) :- currentOutput(Stream), portraygoals(Stream, Goal).

%! portraygoals(+Stream, @Goal): the same as portraygoals/1, to Stream.
:- builtin(portraygoals(+, @)).
portraygoals(Stream, Goal) :- show_source(goals(Goal), Stream).

%! listing: writes the clauses of every dynamic or consulted predicate.
:- builtin(listing).
listing :- listing(_/_).

%! listing(+Predicates): writes the clauses of a Functor or a Functor/Arity, or of each in a list.
:- builtin(listing(+)).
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

%! spy(+Predicates): puts a spypoint on a Functor or a Functor/Arity, or on each in a list, and turns     debugging
%  on.
:- builtin(spy(+)).
spy(Predicates) :- '$must_be_acyclic'(Predicates, spy(Predicates)), debugger(spy(Predicates)).

%! nospy(+Predicates): takes away the spypoints that spy/1 would put.
:- builtin(nospy(+)).
nospy(Predicates) :- '$must_be_acyclic'(Predicates, nospy(Predicates)), debugger(nospy(Predicates)).

%! nospyall: takes away every spypoint.
:- builtin(nospyall).
nospyall :- debugger(nospyall).

%! leash(+Ports): while tracing, the debugger stops only at the ports of this list, or at all.
:- builtin(leash(+)).
leash(Ports) :- debugger(leash(Ports)).

%! debugging: shows the state of the debugger, with its spypoints.
:- builtin(debugging).
debugging :- debugger(show_state).

%! leashCondition(?Goal, ?Port, ?Condition): for the program to define: a traced port stops if Condition     holds,
%  whatever the leash.
:- builtin(leashCondition(?, ?, ?)).

%! spyCondition(?Goal, ?Port, ?Condition): for the program to define: the port of a spypoint is shown only if
%  Condition holds.
:- builtin(spyCondition(?, ?, ?)).

%! spyHook(?Info, ?Goal): for the program to define: what the command | of the debugger does. Info is     info(Number,
%  Depth, Port).
:- builtin(spyHook(?, ?)).

%! processGoal(?File, ?Goal, ?Names, ?Variables): for the program to define: what dConsult/1 of the library     debug
%  does with a goal.
:- builtin(processGoal(?, ?, ?, ?)).

%! ancestors(?Goals): the interpreted goals that this call is within, the innermost first.
:- builtin(ancestors(?)).
ancestors(Goals) :- debugger(ancestors(Goals)).

%! depth(?Count): ancestors/1 gives so many goals.
:- builtin(depth(?)).
depth(Count) :- ancestors(Goals), length(Goals, Count).

%! subGoalOf(?Goal): Goal is one of those that ancestors/1 gives.
:- builtin(subGoalOf(?)).
subGoalOf(Goal) :- ancestors(Goals), member(Goal, Goals).
