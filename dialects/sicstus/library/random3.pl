% library(random3): the random library of release 3. It shares its generator with library(random).

:- module(random3, [random/1, random/3, randseq/3, randset/3, getrand/1, setrand/1]).

:- use_module(library(random), [random/1, random/3, random_permutation/2]).

%! getrand(-State), setrand(+State): reads or sets the state of the generator. That is rand(X, Y, Z), of three
%  positive integers up to 30000.
getrand(rand(X, Y, Z)) :- random:getrand(random(X, Y, Z, _)).
setrand(rand(X, Y, Z)) :- random:getrand(random(_, _, _, Bits)), random:setrand(random(X, Y, Z, Bits)).

%! randset(+Count, +High, -Set), randseq(+Count, +High, -List): draws Count different integers from 1 to High. Set is
%  sorted, and List is not.
randset(Count, High, Set) :-
    prolog:must_be(integer, Count, randset(Count, High, Set), 1),
    0 =< Count, Count =< High, draw(Count, High, [], Set).
randseq(Count, High, List) :- randset(Count, High, Set), random_permutation(Set, List).

draw(Count, High, Drawn, Set) :-
    (   Count =:= 0 -> Set = Drawn
    ;   random(Float),
        Lower is High - 1,
        (   Float * High < Count -> Fewer is Count - 1, draw(Fewer, Lower, [High|Drawn], Set)
        ;   draw(Count, Lower, Drawn, Set)
        )
    ).
