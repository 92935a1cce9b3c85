% Plans the building of a bookcase by two people, so that it is done as early as it can be.
%
%   np --dialect sicstus examples/sicstus/workshop.pl -g main

:- use_module(library(clpfd)).
:- use_module(library(lists)).

% job(Name, Hours, People, Earlier): the jobs in Earlier must be over before this one starts.
job(saw,      2, 2, []).
job(plane,    3, 1, [saw]).
job(drill,    1, 1, [saw]).
job(doors,    4, 1, [saw]).
job(assemble, 2, 2, [plane, drill]).
job(varnish,  3, 1, [assemble]).
job(hang,     1, 1, [doors, assemble]).

plan(Tasks, Finish) :-
    findall(Name, job(Name, _, _, _), Names),
    maplist(task, Names, Tasks),
    maplist(after_its_predecessors(Tasks), Tasks),
    keys_and_values(Tasks, _, Terms),
    cumulative(Terms, [limit(2)]),
    maplist(arg(1), Terms, Starts),
    maplist(arg(3), Terms, Ends),
    maximum(Finish, Ends),
    labeling([minimize(Finish)], Starts).

task(Name, Name-task(Start, Hours, End, People, 0)) :-
    job(Name, Hours, People, _),
    domain([Start, End], 0, 24).

after_its_predecessors(Tasks, Name-task(Start, _, _, _, _)) :-
    job(Name, _, _, Earlier),
    (   foreach(Other, Earlier), param(Tasks, Start)
    do  memberchk(Other-task(_, _, End, _, _), Tasks),
        End #=< Start
    ).

main :-
    plan(Tasks, Finish),
    ( foreach(Name-task(Start, _, End, _, _), Tasks) do format('~a~t~10|~t~d~12| to ~d~n', [Name, Start, End]) ),
    format('done after ~d hours~n', [Finish]).
