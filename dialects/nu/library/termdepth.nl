% Measuring terms.

%! termDepth(@Term, -Depth): a constant or a variable has depth 0, and any other term one more than its deepest
%  argument.
termDepth(Term, Depth) :-
    (   compound(Term)
    ->  Term =.. _.Arguments, scanList(termdepth$deeper, Arguments, 0, Below), Depth is Below + 1
    ;   Depth = 0
    ).

termdepth$deeper(Term, Before, After) :-
    termDepth(Term, Depth), (Depth > Before -> After = Depth ; After = Before).

%! depthBound(@Term, +Bound): the depth of Term is at most Bound.
depthBound(Term, Bound) :-
    (   compound(Term)
    ->  Bound > 0, Below is Bound - 1, Term =.. _.Arguments,
        \+ (member(Argument, Arguments), \+ depthBound(Argument, Below))
    ;   Bound >= 0
    ).

%! termSize(@Term, -Size): Term has so many constants and functors.
termSize(Term, Size) :- termdepth$add_size(Term, 0, Size).

termdepth$add_size(Term, Before, After) :-
    (   var(Term) -> After = Before
    ;   Term =.. _.Arguments, Own is Before + 1, scanList(termdepth$add_size, Arguments, Own, After)
    ).

%! sizeBound(@Term, +Bound): the size of Term is at most Bound.
sizeBound(Term, Bound) :- termSize(Term, Size), Size =< Bound.

%! lengthBound(?List, +Bound): List has at most Bound elements.
lengthBound(List, Bound) :- between(0, Bound, Length), length(List, Length).
