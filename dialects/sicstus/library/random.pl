% library(random): pseudo-random numbers by algorithm AS 183 (Wichmann and Hill, 1982). Every run starts from
% the same state. It is no use for cryptography.
%
% The state is random(X, Y, Z, Bits): three congruential generators, and a shift register for single bits.

:- module(random, [
    getrand/1, setrand/1, random/1, random/3, maybe/0, maybe/1, maybe/2, random_member/2, random_select/3,
    random_subseq/3, random_permutation/2, random_perm2/4, random_numlist/4
]).

:- use_module(library(lists), [is_list/1, nth0/3, nth0/4]).
:- use_module(library(support/ordered_pairs), [pair_values/2]).

%! getrand(-State): State is the state of the generator now.
getrand(State) :- ( bb_get(state, Saved) -> State = Saved ; State = random(27134, 9213, 17773, 425005073) ).

%! setrand(+State): sets the generator to a state that getrand/1 gave, or seeds it with any integer.
setrand(State) :-
    prolog:must_be(nonvar, State, setrand(State), 1),
    (   integer(State)
    ->  Mixed is State * 6364136223846793005 + 1442695040888963407,
        X is Mixed mod 30268 + 1, Y is Mixed mod 30306 + 1, Z is Mixed mod 30322 + 1, Bits is Mixed mod 0x7fffffff + 1,
        bb_put(state, random(X, Y, Z, Bits))
    ;   State = random(X, Y, Z, Bits),
        within(X, 30268), within(Y, 30306), within(Z, 30322), integer(Bits), Bits =\= 0
    ->  bb_put(state, State)
    ;   raise_exception(domain_error(setrand(State), 1, random_state, State))
    ).

within(Seed, Most) :- integer(Seed), Seed >= 1, Seed =< Most.

%! random(-Float): Float is at least 0.0, and less than 1.0.
random(Float) :-
    getrand(random(OldX, OldY, OldZ, Bits)),
    X is OldX * 171 mod 30269,
    Y is OldY * 172 mod 30307,
    Z is OldZ * 170 mod 30323,
    bb_put(state, random(X, Y, Z, Bits)),
    Float is float_fractional_part(X / 30269.0 + Y / 30307.0 + Z / 30323.0).

%! random(+Low, +High, -Number): Number is at least Low and less than High. It is an integer if both are.
random(Low, High, Number) :-
    prolog:must_be(number, Low, random(Low, High, Number), 1),
    prolog:must_be(number, High, random(Low, High, Number), 2),
    Low < High,
    random(Float),
    (   integer(Low), integer(High) -> Number is Low + integer(Float * (High - Low))
    ;   Number is Low + Float * (High - Low)
    ).

%! maybe: succeeds half the time.
maybe :-
    getrand(random(X, Y, Z, Old)),
    Bits is \((Old /\ 0xffffffff) >> 1, (Old /\ 1) * 0xa3000000),
    bb_put(state, random(X, Y, Z, Bits)),
    Old /\ 1 =:= 1.

%! maybe(+Probability): succeeds with this probability.
maybe(Probability) :- random(Float), Float < Probability.

%! maybe(+Chances, +Total): succeeds Chances times in Total.
maybe(Chances, Total) :-
    integer(Chances), integer(Total), 0 =< Chances, Chances =< Total,
    random(0, Total, Drawn),
    Drawn < Chances.

%! random_member(?Element, +List): Element is drawn from List at random. Fails if List is empty.
random_member(Element, List) :-
    prolog:must_be(list, List, random_member(Element, List), 2),
    length(List, Length),
    random(0, Length, Index),
    nth0(Index, List, Element).

%! random_select(?Element, ?List, ?Rest): Rest is List without Element, whose place is drawn at random. One of List
%  and Rest must be a proper list.
random_select(Element, List, Rest) :-
    (   is_list(List) -> length(List, Length)
    ;   prolog:must_be(list, Rest, random_select(Element, List, Rest), 3), length([_|Rest], Length)
    ),
    random(0, Length, Index),
    nth0(Index, List, Element, Rest).

%! random_subseq(?List, ?Taken, ?Left): splits List at random, or interleaves the other two.
random_subseq(List, Taken, Left) :-
    (   List == [] -> Taken = [], Left = []
    ;   var(List), Taken == [] -> List = Left
    ;   var(List), Left == [] -> List = Taken
    ;   List = [Element|Rest],
        (   maybe -> Taken = [Element|More], random_subseq(Rest, More, Left)
        ;   Left = [Element|More], random_subseq(Rest, Taken, More)
        )
    ).

%! random_permutation(?List, ?Permutation): the lists have the same elements, in an order drawn at random. One of them
%  must be a proper list.
random_permutation(List, Permutation) :-
    (   is_list(List) -> shuffle(List, Permutation)
    ;   prolog:must_be(list, Permutation, random_permutation(List, Permutation), 2), shuffle(Permutation, List)
    ).

shuffle(List, Shuffled) :-
    (   foreach(Element, List), foreach(Key-Element, Pairs) do random(Key) ),
    keysort(Pairs, Sorted),
    pair_values(Sorted, Shuffled).

%! random_perm2(?First, ?Second, ?Left, ?Right): Left and Right are First and Second, in an order drawn at random.
random_perm2(First, Second, Left, Right) :-
    (   maybe -> Left = First, Right = Second ; Left = Second, Right = First ).

%! random_numlist(+Probability, +Low, +High, -List): each integer from Low to High is in List with that probability.
random_numlist(Probability, Low, High, List) :-
    findall(Integer, ( '$between'(Low, High, Integer), maybe(Probability) ), List).
