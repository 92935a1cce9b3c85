% More ways to reach the arguments of terms.

%! arg0(?Position, +Term, ?Argument): the same as arg/3, but position 0 is the functor.
arg0(Position, Term, Argument) :-
    if Position = 0 then functor(Term, Argument, _) else arg(Position, Term, Argument).

%! genarg(?Position, +Term, ?Argument), genarg0(?Position, +Term, ?Argument): the same as arg/3 and arg0/3, but an
%  unbound Position takes each value in turn.
genarg(Position, Term, Argument) :-
    functor(Term, _, Arity), between(1, Arity, Position), arg(Position, Term, Argument).
genarg0(Position, Term, Argument) :-
    functor(Term, _, Arity), between(0, Arity, Position), arg0(Position, Term, Argument).

%! args(?Position, +Terms, ?Arguments), args0(?Position, +Terms, ?Arguments): Arguments are those at one position in
%  each of the terms.
args(Position, Terms, Arguments) :- mapList(genarg(Position), Terms, Arguments).
args0(Position, Terms, Arguments) :- mapList(genarg0(Position), Terms, Arguments).

%! project(+Terms, ?Position, ?Arguments): the same as args0/3, in another order.
project(Terms, Position, Arguments) :- args0(Position, Terms, Arguments).

%! pathArg(?Path, +Term, ?Part): the list of positions leads from Term to Part.
pathArg([], Term, Term).
pathArg(Position.Path, Term, Part) :-
    compound(Term), genarg(Position, Term, Argument), pathArg(Path, Argument, Part).
