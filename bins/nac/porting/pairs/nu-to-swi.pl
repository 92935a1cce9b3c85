% From NU-Prolog to SWI-Prolog, whose delimited continuations can jump without undoing anything.

catch(Goal, Ball) ==> nu_catch(Goal, Ball).
throw(Ball) ==> shift(nu_thrown(Ball)).
same(writeln(Term)) :- plain(Term), \+ defines([writeln/1]).
same([setarg/3, sleep/1]).

% Bindings and choices stay when a ball is thrown.
nu_catch(Goal, Pattern) :-
    reset(Goal, nu_thrown(Ball), Rest),
    ( Rest == 0 -> true ; Ball = Pattern -> true ; shift(nu_thrown(Ball)) ).
