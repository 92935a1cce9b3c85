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

%! trace: switches the debugger on, to show every port.
:- builtin(trace).
trace :- debugger(switch_to(trace)).

%! debug: switches the debugger on, to stop at spypoints with the ancestors known.
:- builtin(debug).
debug :- debugger(switch_to(debug)).

%! zip: switches the debugger on, to stop at spypoints and keep nothing else.
:- builtin(zip).
zip :- debugger(switch_to(zip)).

%! nodebug: switches the debugger off.
:- builtin(nodebug).
nodebug :- debugger(switch_to(off)).

%! notrace: switches the debugger off.
:- builtin(notrace).
notrace :- nodebug.

%! nozip: switches the debugger off.
:- builtin(nozip).
nozip :- nodebug.

%! debugging: shows the state of the debugger, with its breakpoints.
:- builtin(debugging).
debugging :- debugger(print_message(help, debugger(state))).

%! leash(+Ports): chooses the ports at which tracing stops to ask.
:- builtin(leash(+)).
leash(Ports) :- debugger(set_leash(Ports)).

%! spy(:Predicates): sets plain spypoints on predicates.
:- builtin(spy(:)).
spy(Predicates) :- debugger(add_spypoints(Predicates, user:[], spy(Predicates))).

%! spy(:Predicates, :Conditions): sets breakpoints with tests and actions on predicates.
:- builtin(spy(:, :)).
spy(Predicates, Conditions) :- debugger(add_spypoints(Predicates, Conditions, spy(Predicates, Conditions))).

%! nospy(:Predicates): removes the spypoints on predicates.
:- builtin(nospy(:)).
nospy(Predicates) :- debugger(remove_spypoints(Predicates)).

%! nospyall: removes every spypoint.
:- builtin(nospyall).
nospyall :- remove_breakpoints(debugger).

%! add_breakpoint(:Conditions, ?Id): sets a breakpoint, given as Tests-Actions, and gives its number.
:- builtin(add_breakpoint(:, ?)).
add_breakpoint(Conditions, Id) :-
    '$must_be_acyclic'(Conditions, add_breakpoint(Conditions, Id)),
    debugger(new_breakpoint(Conditions, add_breakpoint(Conditions, Id), Id)).

%! current_breakpoint(:Conditions, ?Id, ?Status, ?Kind, ?Type): there is a breakpoint with these conditions, number,
%  status, kind and type.
:- builtin(current_breakpoint(:, ?, ?, ?, ?)).
current_breakpoint(Conditions, Id, Status, Kind, Type) :- debugger(known_breakpoint(Conditions, Id, Status, Kind, Type)).

%! remove_breakpoints(+Ids): removes breakpoints: by number, or all, debugger or advice.
:- builtin(remove_breakpoints(+)).
remove_breakpoints(Ids) :- debugger(change_breakpoints(Ids, removed, remove_breakpoints(Ids))).

%! disable_breakpoints(+Ids): switches breakpoints off.
:- builtin(disable_breakpoints(+)).
disable_breakpoints(Ids) :- debugger(change_breakpoints(Ids, disabled, disable_breakpoints(Ids))).

%! enable_breakpoints(+Ids): switches breakpoints on.
:- builtin(enable_breakpoints(+)).
enable_breakpoints(Ids) :- debugger(change_breakpoints(Ids, enabled, enable_breakpoints(Ids))).

%! execution_state(:Tests): breakpoint tests hold of the current call.
:- builtin(execution_state(:)).
execution_state(Tests) :- debugger(state_satisfies([], Tests, execution_state(Tests))).

%! execution_state(+Focus, :Tests): breakpoint tests hold of the ancestor that inv/1 names.
:- builtin(execution_state(+, :)).
execution_state(Focus, Tests) :-
    '$must_be_acyclic'(Focus, execution_state(Focus, Tests)),
    debugger(state_satisfies(Focus, Tests, execution_state(Focus, Tests))).

%! profile_reset: forgets the calls and the coverage that the profiler has counted.
:- builtin(profile_reset).
profile_reset :- debugger((forget_profile, forget_coverage)).

%! profile_data(?Data): Data has the calls that have been counted while the flag profiling was on.
:- builtin(profile_data(?)).
profile_data(Data) :- debugger(gather_profile(Data)).

%! print_profile: writes the calls that have been counted.
:- builtin(print_profile).
print_profile :- profile_data(Data), print_profile(Data).

%! print_profile(+Data): writes what profile_data/1 gave.
:- builtin(print_profile(+)).
print_profile(Data) :- debugger(write_profile(Data)).

%! coverage_data(?Data): Data says how often each clause and goal that has source information was reached while
%  profiling.
:- builtin(coverage_data(?)).
coverage_data(Data) :- debugger(gather_coverage(Data)).

%! print_coverage: writes the coverage that has been counted.
:- builtin(print_coverage).
print_coverage :- coverage_data(Data), print_coverage(Data).

%! print_coverage(+Data): writes what coverage_data/1 gave.
:- builtin(print_coverage(+)).
print_coverage(Data) :- debugger(write_coverage(Data)).
