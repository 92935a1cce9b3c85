% What the models need on every system. Each model defines solution/1, and its checksum is the number of
% solutions and the sum of all their values.

run :-
    findall(Sum, (solution(Values), total(Values, Expression), Sum is Expression), Sums),
    length(Sums, Count),
    add_up(Sums, 0, Checksum),
    write(Count-Checksum), nl.

add_up([], Sum, Sum).
add_up([Number|Numbers], Before, Sum) :- After is Before + Number, add_up(Numbers, After, Sum).

variables(Count, Min, Max, Variables) :- length(Variables, Count), within(Variables, Min, Max).

total([], 0).
total([Term|Terms], Rest + Term) :- total(Terms, Rest).

weighted([], [], 0).
weighted([Weight|Weights], [Variable|Variables], Rest + Weight * Variable) :- weighted(Weights, Variables, Rest).

increasing([_]).
increasing([First, Second|Rest]) :- First #< Second, increasing([Second|Rest]).

numbers(From, To, Numbers) :-
    ( From > To -> Numbers = [] ; Numbers = [From|Rest], Next is From + 1, numbers(Next, To, Rest) ).

at(Position, [First|Rest], Element) :-
    ( Position =:= 1 -> Element = First ; Next is Position - 1, at(Next, Rest, Element) ).
