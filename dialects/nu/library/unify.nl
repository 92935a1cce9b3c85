% Unification with the occur check.

%! unify(?Left, ?Right): the terms unify without either coming to contain itself.
unify(Left, Right) :-
    (   var(Left) -> (compound(Right) -> \+ occurs(Left, Right) ; true), Left = Right
    ;   var(Right) -> unify(Right, Left)
    ;   Left =.. Functor.LeftArguments,
        Right =.. Functor.RightArguments,
        mapList(unify, LeftArguments, RightArguments)
    ).
