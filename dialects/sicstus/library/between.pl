% library(between): generating integers.

:- module(between, [between/3, gen_nat/1, gen_int/1, repeat/1, numlist/2, numlist/3, numlist/5]).

%! between(+Low, +High, ?Integer): Low =< Integer =< High, counting up.
between(Low, High, Integer) :-
    (   integer(Low), integer(High), var(Integer) -> '$between'(Low, High, Integer)
    ;   integer(Low), integer(High), integer(Integer) -> Low =< Integer, Integer =< High
    ;   Goal = between(Low, High, Integer),
        prolog:must_be(integer, Low, Goal, 1),
        prolog:must_be(integer, High, Goal, 2),
        prolog:must_be(integer, Integer, Goal, 3)
    ).

%! gen_nat(?Natural): Natural is 0, 1, 2 and so on.
gen_nat(Natural) :-
    (   var(Natural) -> up_from(0, Natural)
    ;   prolog:must_be(integer, Natural, gen_nat(Natural), 1), Natural >= 0
    ).

up_from(Integer, Integer).
up_from(Low, Integer) :- Next is Low + 1, up_from(Next, Integer).

%! gen_int(?Integer): Integer is 0, 1, -1, 2, -2 and so on.
gen_int(Integer) :-
    (   var(Integer) -> up_from(0, Size), ( Integer = Size ; Size > 0, Integer is -Size )
    ;   prolog:must_be(integer, Integer, gen_int(Integer), 1)
    ).

%! repeat(+Times): succeeds that many times.
repeat(Times) :- prolog:must_be(integer, Times, repeat(Times), 1), '$between'(1, Times, _).

%! numlist(?High, ?List), numlist(?Low, ?High, ?List): List is the integers from Low, or 1, to High.
numlist(High, List) :- numlist(1, High, List).
numlist(Low, High, List) :-
    (   integer(Low), integer(High) -> Length is max(0, High - Low + 1), steps(Length, Low, 1, List)
    ;   numlist(Low, 1, High, _, List)
    ).

%! numlist(?Low, ?Step, ?High, ?Length, ?List): List is Length integers from Low, Step apart, as far as High.
%  What is not given is worked out from the rest, or else enumerated.
numlist(Low, Step, High, Length, List) :-
    Goal = numlist(Low, Step, High, Length, List),
    (   foreach(Given, [Low, Step, High, Length]), count(Argument, 1, _), param(Goal)
    do  ( var(Given) -> true ; prolog:must_be(integer, Given, Goal, Argument) )
    ),
    (   integer(Low), integer(Step), integer(High), Step =\= 0
    ->  Length is max(0, (High - Low) div Step + 1)
    ;   length(List, Length),
        Last is Length - 1,
        known_elements(List, 0, Known, [Last-High]),
        solve([0-Low|Known], Low, Step),
        High is Low + Last * Step
    ),
    steps(Length, Low, Step, List).

known_elements([], _, Known, Known).
known_elements([Element|List], Index, [Index-Element|Known], End) :-
    Next is Index + 1, known_elements(List, Next, Known, End).

% Finds the first element and the step from those of the pairs, Index-Element, that are known.
solve(Pairs, Low, Step) :-
    findall(Index-Element, ( member(Index-Element, Pairs), integer(Element) ), Known),
    (   var(Step), Known = [First-Start|Later], member(Second-End, Later), Second =\= First
    ->  Step is (End - Start) // (Second - First)
    ;   gen_int(Step)
    ),
    Step =\= 0,
    (   Known = [Index-Element|_] -> Low is Element - Index * Step ; gen_int(Low) ).

steps(0, _, _, List) :- !, List = [].
steps(Length, Integer, Step, [Integer|List]) :-
    Shorter is Length - 1, Next is Integer + Step, steps(Shorter, Next, Step, List).
