% A day's baking as a linear program, in exact rationals. With library(clpr) in its place, the same runs on floats.
%
%   np --dialect sicstus examples/sicstus/bakery.pl -g main

:- use_module(library(clpq)).

% Trays of loaves and buns share the flour and the oven.
plan(Loaves, Buns, Profit) :-
    { Loaves >= 0, Buns >= 0, 6*Loaves + 4*Buns =< 25, Loaves + 2*Buns =< 7, Profit = 5*Loaves + 4*Buns }.

main :-
    plan(Loaves, Buns, Profit),
    sup(Profit, Most, [Loaves, Buns], Trays),
    format('at most ~p, from the trays ~p~n', [Most, Trays]),
    bb_inf([Loaves, Buns], -Profit, Loss, Whole, 0),
    {Best = -Loss},
    format('in whole trays ~p, from ~p~n', [Best, Whole]),
    {Profit >= 20},
    dump([Buns], [buns], Range),
    format('to make 20, ~p~n', [Range]).
