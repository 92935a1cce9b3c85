% The numbers whose only prime factors are 2, 3 and 5, from a ring of coroutines.
%
%     np examples/nu/hamming.nl -g main
%
% Three multipliers read the very list that their merged outputs make. Each call waits until the next cell of its
% input is there, so the order in which the goals are written does not matter.

main :-
    report(Numbers),
    hamming(100, Numbers),
    solutions(N, (member(N, Numbers), not isEven(N)), Odd),
    format("~nThe odd ones are ~w.~n", [Odd]).

% hamming(Limit, Numbers): Numbers are all those up to Limit, in order.
hamming(Limit, Numbers) :-
    multiples(Numbers, 2, Limit, Twos),
    multiples(Numbers, 3, Limit, Threes),
    multiples(Numbers, 5, Limit, Fives),
    merge(Twos, Threes, Some),
    merge(Some, Fives, Others),
    Numbers = 1.Others.

?- multiples(Numbers, _, _, _) when Numbers.
multiples([], _, _, []).
multiples(N.Ns, Factor, Limit, Multiples) :-
    Multiple is N * Factor,
    (if Multiple > Limit then
        Multiples = []
    else
        Multiples = Multiple.Rest,
        multiples(Ns, Factor, Limit, Rest)
    ).

% Prints each number as soon as it is known.
?- report([]) when ever.
?- report(N._) when N.
report([]).
report(N.Ns) :-
    format("~d ", [N]),
    report(Ns).

isEven(N) :- N mod 2 =:= 0.
