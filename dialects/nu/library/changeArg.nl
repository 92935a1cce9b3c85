% Copies of a term that differ from it in one place.

%! changeArg(?Position, ?Old, ?New, ?NewArgument), changeArg(?Position, ?Old, ?OldArgument, ?New, ?NewArgument): the
%  terms are the same but for the argument at Position.
changeArg(Position, Old, New, NewArgument) :- changeArg(Position, Old, _, New, NewArgument).
changeArg(Position, Old, OldArgument, New, NewArgument) :-
    changeArg0(Position, Old, OldArgument, New, NewArgument),
    Position > 0.

%! changeArg0(?Position, ?Old, ?New, ?NewArgument), changeArg0(?Position, ?Old, ?OldArgument, ?New, ?NewArgument): the
%  same as changeArg, but position 0 is the functor.
changeArg0(Position, Old, New, NewArgument) :- changeArg0(Position, Old, _, New, NewArgument).
changeArg0(Position, Old, OldArgument, New, NewArgument) :-
    Old =.. OldParts,
    New =.. NewParts,
    nth0(Position, OldParts, OldArgument, Others),
    nth0(Position, NewParts, NewArgument, Others).

%! changeFunctor(?Old, ?OldFunctor, ?New, ?NewFunctor, ?Arity): the terms have the same Arity arguments.
changeFunctor(Old, OldFunctor, New, NewFunctor, Arity) :-
    length(Arguments, Arity),
    Old =.. OldFunctor.Arguments,
    New =.. NewFunctor.Arguments.

%! swapArgs(+First, +Second, +Old, ?New), swapArgs(+First, +Second, +Old, ?FirstArgument, ?New, ?SecondArgument): New
%  is Old with the arguments at two positions exchanged.
swapArgs(First, Second, Old, New) :- swapArgs(First, Second, Old, _, New, _).
swapArgs(First, Second, Old, FirstArgument, New, SecondArgument) :-
    changeArg(First, Old, FirstArgument, Between, SecondArgument),
    arg(Second, Old, SecondArgument),
    changeArg(Second, Between, New, FirstArgument).

%! changePathArg(+Path, ?Old, ?New, ?NewPart), changePathArg(+Path, ?Old, ?OldPart, ?New, ?NewPart): the terms are the
%  same but for the part that the list of positions leads to.
changePathArg(Path, Old, New, NewPart) :- changePathArg(Path, Old, _, New, NewPart).
changePathArg([], Old, Old, New, New).
changePathArg(Position.Path, Old, OldPart, New, NewPart) :-
    (var(Old) -> nonvar(New) ; true),
    changeArg(Position, Old, OldArgument, New, NewArgument),
    changePathArg(Path, OldArgument, OldPart, NewArgument, NewPart).
