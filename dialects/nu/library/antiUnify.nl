% Generalising terms.

%! antiUnify(@Left, @Right, -General): General is the most specific term of which both are instances.
antiUnify(Left, Right, General) :- antiUnify$pair(Left, Right, Term, [], _), General = Term.

% Each pair of subterms that differ gets one variable, wherever it occurs.
antiUnify$pair(Left, Right, General, Before, After) :-
    (   Left == Right -> General = Left, After = Before
    ;   compound(Left), compound(Right), functor(Left, Functor, Arity), functor(Right, Functor, Arity)
    ->  Left =.. _.Lefts, Right =.. _.Rights,
        scanList(antiUnify$pair, Lefts, Rights, Generals, Before, After),
        General =.. Functor.Generals
    ;   member(Pair - Known, Before), Pair == Left - Right -> General = Known, After = Before
    ;   After = (Left - Right - General).Before
    ).
