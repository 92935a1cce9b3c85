% The quickest way by rail between two towns, in the SICStus manner: a module, a library, do loops, a block
% declaration and format/2 columns.
%
%   np examples/sicstus/routes.pl -g main

:- module(routes, [main/0, quickest/4]).
:- use_module(library(lists), [min_member/2]).

% track(Town, Town, Minutes), which can be travelled both ways.
track(stockholm, uppsala, 38).
track(stockholm, vasteras, 56).
track(stockholm, norrkoping, 75).
track(uppsala, gavle, 45).
track(vasteras, orebro, 52).
track(orebro, goteborg, 160).
track(orebro, norrkoping, 95).
track(norrkoping, malmo, 195).
track(goteborg, malmo, 150).

leg(From, To, Minutes) :- ( track(From, To, Minutes) ; track(To, From, Minutes) ).

% The sum is stated before the legs are known, and grows as each is chosen.
:- block total(-, ?, ?).
total([], Minutes, Minutes).
total([_-Leg|Legs], Before, Minutes) :-
    After is Before + Leg,
    total(Legs, After, Minutes).

% route(+From, +To, +Visited, -Legs): Legs is a list of Town-Minutes that passes no town twice.
route(Town, Town, _, []).
route(From, To, Visited, Legs) :-
    dif(From, To),
    leg(From, Next, Minutes),
    nonmember(Next, Visited),
    Legs = [Next-Minutes|Onward],
    route(Next, To, [Next|Visited], Onward).

%! quickest(+From, +To, -Minutes, -Legs)
quickest(From, To, Minutes, Legs) :-
    findall(Sum-Way, (total(Way, 0, Sum), route(From, To, [From], Way)), Ways),
    min_member(Minutes-Legs, Ways).

timetable(From, To) :-
    quickest(From, To, Minutes, Legs),
    format('~a to ~a: ~d minutes~n', [From, To, Minutes]),
    (   foreach(Town-Leg, Legs),
        fromto(0, Left, Arrived, _)
    do  Arrived is Left + Leg,
        format('  ~a ~`.t ~d~24|~n', [Town, Arrived])
    ).

main :-
    (   foreach(From-To, [gavle-malmo, uppsala-goteborg])
    do  timetable(From, To)
    ).
