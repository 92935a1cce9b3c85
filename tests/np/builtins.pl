% Calls predicates with rows of arguments of every kind. Every dialect reads this alike. The test adds
% try_guarded/1, which calls a goal and drops its error, and try_target(Number, Name, Arity, Spared).

% try_value(Kinds, Value). The kinds are bits: 1 is open, 2 is huge, 4 is cyclic, 8 is deep, and 16 could be a name or
% the number of something outside the process.
try_values([17-_, 16-a, 16-[], 16-0, 16-1, 16-(-1), 18-1000000000000000, 18-123456789012345678901234567890, 16-1.5,
            16-"ab", 1-f(_), 16-a/1, 17-[a|_], 16-[a,b], 0-[k-v], 0-(true,true), 16-user_input, 16-user_output,
            4-Cycle, 4-Ring, 8-Deep]) :-
    Cycle = f(Cycle), Ring = [k-v|Ring], try_nest(20000, Deep).

try_nest(0, z) :- !.
try_nest(N, s(T, x)) :- M is N - 1, try_nest(M, T).

try_between(Low, High, Low) :- Low =< High.
try_between(Low, High, N) :- Low < High, Next is Low + 1, try_between(Next, High, N).

% Every row if there are few, and otherwise a fixed sample.
try_row(0, []) :- !.
try_row(1, [I]) :- !, try_between(1, 21, I).
try_row(2, [I, J]) :- !, try_between(1, 21, I), try_between(1, 21, J).
try_row(Arity, Indexes) :- try_between(1, 400, Row), Seed is Row * 7919, try_sample(Arity, Seed, Indexes).

try_sample(0, _, []) :- !.
try_sample(Count, Seed, [I|Is]) :-
    Next is Seed * 48271 mod 2147483647, I is Next mod 21 + 1, Left is Count - 1, try_sample(Left, Next, Is).

try_pick([], _, [], Kinds, Kinds).
try_pick([I|Is], Values, [Value|Rest], Before, Kinds) :-
    arg(I, Values, Own-Value), After is Before \/ Own, try_pick(Is, Values, Rest, After, Kinds).

try_note(Term) :- open(progress, write, Stream), write(Stream, Term), close(Stream).

% A row with any of the Spared kinds is left out. The file `progress` says how far the run has come.
try_all :-
    try_values(List), Values =.. [values|List],
    try_target(Number, Name, Arity, Spared), try_note(Number),
    try_row(Arity, Indexes), try_pick(Indexes, Values, Arguments, 0, Kinds), Kinds /\ Spared =:= 0,
    Goal =.. [Name|Arguments], try_once(Goal), fail.
try_all.

try_once(Goal) :- try_guarded(Goal), !.
