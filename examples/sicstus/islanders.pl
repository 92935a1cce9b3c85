% Three islanders, each of whom always tells the truth (1) or always lies (0), as Boolean constraints.
%
%   np --dialect sicstus examples/sicstus/islanders.pl -g main

:- use_module(library(clpb)).

says(Speaker, Claim) :- sat(Speaker =:= Claim).

main :-
    says(Ada, ~Ben * ~Cleo),
    says(Ben, card([1], [Ada, Ben, Cleo])),
    ( taut(Ada, Truth) -> format('Ada must be ~d~n', [Truth]) ; true ),
    findall([Ada, Ben, Cleo], labeling([Ada, Ben, Cleo]), Ways),
    format('the three may be ~w~n', [Ways]).
