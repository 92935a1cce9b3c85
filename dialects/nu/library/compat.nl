% The names that other Prolog systems have for what NU-Prolog does.

%! current_atom(?Atom), current_atom(?Module, ?Atom): the same as currentAtom.
current_atom(Atom) :- currentAtom(Atom).
current_atom(Module, Atom) :- currentAtom(Module, Atom).

%! current_input(-Stream), current_output(-Stream): the same as currentInput/1 and currentOutput/1.
current_input(Stream) :- currentInput(Stream).
current_output(Stream) :- currentOutput(Stream).

%! set_input(+Stream), set_output(+Stream), flush_output(+Stream): the same as setInput/1, setOutput/1 and
%  flushOutput/1.
set_input(Stream) :- setInput(Stream).
set_output(Stream) :- setOutput(Stream).
flush_output(Stream) :- flushOutput(Stream).

%! current_stream(?File, ?Mode, ?Stream): the same as currentStream/3.
current_stream(File, Mode, Stream) :- currentStream(File, Mode, Stream).

%! current_op(?Precedence, ?Type, ?Name): the same as currentOp/3.
current_op(Precedence, Type, Name) :- currentOp(Precedence, Type, Name).

%! current_predicate(?Functor, ?Goal): the program defines the predicate of Goal, which has this functor.
current_predicate(Functor, Goal) :- functor(Goal, Functor, Arity), currentPredicate(Functor, Arity).

%! predicate_property(?Goal, ?Property): the same as predicateProperty/3, for the predicate of Goal.
predicate_property(Goal, Property) :-
    functor(Goal, Functor, Arity), predicateProperty(Functor, Arity, Property).

%! prolog_flag(+Flag, ?Old, ?New): the same as prologFlag/3.
prolog_flag(Flag, Old, New) :- prologFlag(Flag, Old, New).

%! false: fails.
false :- fail.

%! otherwise: succeeds.
otherwise.

%! fileerrors, nofileerrors: the same as fileErrors/0 and noFileErrors/0.
fileerrors :- fileErrors.
nofileerrors :- noFileErrors.

%! gc, nogc, gcguide(?Parameter, ?Old, ?New), trimcore: succeeds, and does nothing. Memory is always managed by the
%  system.
gc.
nogc.
gcguide(_, _, _).
trimcore.

%! gnot(?Variables, +Goal): Goal has no solution. Waits until Variables are ground.
?- gnot(Variables, _) when ground(Variables).
gnot(_, Goal) :- \+ call(Goal).

%! halt: ends the process.
halt :- exit(0).

%! incore(+Goal): the same as call/1.
incore(Goal) :- call(Goal).

%! putatom(@Term), putatom(+Stream, @Term): the same as write.
putatom(Term) :- write(Term).
putatom(Stream, Term) :- write(Stream, Term).

%! write_canonical(@Term), write_canonical(+Stream, @Term): the same as writeCanonical.
write_canonical(Term) :- writeCanonical(Term).
write_canonical(Stream, Term) :- writeCanonical(Stream, Term).

%! subgoal_of(?Goal): the same as subGoalOf/1.
subgoal_of(Goal) :- subGoalOf(Goal).

%! int(?Term): the same as integer/1.
int(Term) :- integer(Term).

%! copy_term(@Term, -Copy): the same as duplicate/2.
copy_term(Term, Copy) :- duplicate(Term, Copy).

%! keysort(+Pairs, ?Sorted): the same as keySort/2.
keysort(Pairs, Sorted) :- keySort(Pairs, Sorted).

%! atom_chars(?Atom, ?String): the same as atomToString/2.
atom_chars(Atom, String) :- atomToString(Atom, String).

%! statistics(?Key, ?Value): one measure of statistics/1. It also knows runtime, core, heap, global_stack and
%  local_stack.
statistics(Key, Value) :-
    statistics(Measures),
    (   nonvar(Key), compat$measure(Key, Name) -> true ; Name = Key ),
    member(Name = Value, Measures).

compat$measure(runtime, utime).
compat$measure(core, memory).
compat$measure(heap, program).
compat$measure(global_stack, global).
compat$measure(local_stack, local).

%! unix(+Request): does shell, shell(Command), system(Command), system(Command, Status), cd, cd(Directory),
%  access(Path, Mode) or exit(Status).
unix(shell) :- sh.
unix(shell(Command)) :- system(Command, 0).
unix(system(Command)) :- system(Command, 0).
unix(system(Command, Status)) :- system(Command, Status).
unix(cd) :- chdir('~').
unix(cd(Directory)) :- chdir(Directory).
unix(access(Path, Mode)) :- access(Path, Mode).
unix(exit(Status)) :- exit(Status).
