% The builtins of the debugger and the profiler, which are loaded on first use.

debugger(Goal) :-
    require_messages,
    '$require'(queries),
    '$require'(ports),
    '$require'(debugger),
    '$require'(debugger_commands),
    '$require'(debugger_texts),
    '$require'(breakpoints),
    '$require'(conditions),
    '$require'(profiler),
    '$require'(sources),
    call(Goal).

% note_source(...): runs for each clause that is loaded with the flag source_info on.
note_source(Head, Written, Expanded, Layout, Place, Bindings) :-
    '$require'(sources),
    add_twin_clause(Head, Written, Expanded, Layout, Place, Bindings).

% '$observation_changed': runs after one of the flags debug, debugging and profiling has been set.
'$observation_changed' :- debugger(follow_flags).

:- builtin(trace, 'Switches the debugger on, to show every port.').
trace :- debugger(switch_to(trace)).

:- builtin(debug, 'Switches the debugger on, to stop at spypoints with the ancestors known.').
debug :- debugger(switch_to(debug)).

:- builtin(zip, 'Switches the debugger on, to stop at spypoints and keep nothing else.').
zip :- debugger(switch_to(zip)).

:- builtin(nodebug, 'Switches the debugger off.').
nodebug :- debugger(switch_to(off)).

:- builtin(notrace, 'Switches the debugger off.').
notrace :- nodebug.

:- builtin(nozip, 'Switches the debugger off.').
nozip :- nodebug.

:- builtin(debugging, 'Shows the state of the debugger, with its breakpoints.').
debugging :- debugger(print_message(help, debugger(state))).

:- builtin(leash(+), 'Chooses the ports at which tracing stops to ask.').
leash(Ports) :- debugger(set_leash(Ports)).

:- builtin(spy(:), 'Sets plain spypoints on predicates.').
spy(Predicates) :- debugger(add_spypoints(Predicates, user:[], spy(Predicates))).

:- builtin(spy(:, :), 'Sets breakpoints with tests and actions on predicates.').
spy(Predicates, Conditions) :- debugger(add_spypoints(Predicates, Conditions, spy(Predicates, Conditions))).

:- builtin(nospy(:), 'Removes the spypoints on predicates.').
nospy(Predicates) :- debugger(remove_spypoints(Predicates)).

:- builtin(nospyall, 'Removes every spypoint.').
nospyall :- remove_breakpoints(debugger).

:- builtin(add_breakpoint(:, ?), 'Sets a breakpoint, given as Tests-Actions, and gives its number.').
add_breakpoint(Conditions, Id) :-
    '$must_be_acyclic'(Conditions, add_breakpoint(Conditions, Id)),
    debugger(new_breakpoint(Conditions, add_breakpoint(Conditions, Id), Id)).

:- builtin(current_breakpoint(:, ?, ?, ?, ?), 'The conditions, number, status, kind and type of a breakpoint.').
current_breakpoint(Conditions, Id, Status, Kind, Type) :- debugger(known_breakpoint(Conditions, Id, Status, Kind, Type)).

:- builtin(remove_breakpoints(+), 'Removes breakpoints: by number, or all, debugger or advice.').
remove_breakpoints(Ids) :- debugger(change_breakpoints(Ids, removed, remove_breakpoints(Ids))).

:- builtin(disable_breakpoints(+), 'Switches breakpoints off.').
disable_breakpoints(Ids) :- debugger(change_breakpoints(Ids, disabled, disable_breakpoints(Ids))).

:- builtin(enable_breakpoints(+), 'Switches breakpoints on.').
enable_breakpoints(Ids) :- debugger(change_breakpoints(Ids, enabled, enable_breakpoints(Ids))).

:- builtin(execution_state(:), 'Breakpoint tests hold of the current call.').
execution_state(Tests) :- debugger(state_satisfies([], Tests, execution_state(Tests))).

:- builtin(execution_state(+, :), 'Breakpoint tests hold of the ancestor that inv/1 names.').
execution_state(Focus, Tests) :-
    '$must_be_acyclic'(Focus, execution_state(Focus, Tests)),
    debugger(state_satisfies(Focus, Tests, execution_state(Focus, Tests))).

:- builtin(profile_reset, 'Forgets the calls and the coverage that the profiler has counted.').
profile_reset :- debugger((forget_profile, forget_coverage)).

:- builtin(profile_data(?), 'The calls that have been counted while the flag profiling was on.').
profile_data(Data) :- debugger(gather_profile(Data)).

:- builtin(print_profile, 'Writes the calls that have been counted.').
print_profile :- profile_data(Data), print_profile(Data).

:- builtin(print_profile(+), 'Writes what profile_data/1 gave.').
print_profile(Data) :- debugger(write_profile(Data)).

:- builtin(coverage_data(?), 'How often each clause and goal that has source information was reached while profiling.').
coverage_data(Data) :- debugger(gather_coverage(Data)).

:- builtin(print_coverage, 'Writes the coverage that has been counted.').
print_coverage :- coverage_data(Data), print_coverage(Data).

:- builtin(print_coverage(+), 'Writes what coverage_data/1 gave.').
print_coverage(Data) :- debugger(write_coverage(Data)).
