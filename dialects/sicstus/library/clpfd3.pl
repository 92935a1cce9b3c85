% library(clpfd3): the finite-domain library of release 3, which is what library(clpfd) means under sicstus3.
%
% It has fewer constraints than the present one, and its scheduling constraints take a list for each field.

:- module(clpfd3, [
    serialized/2, serialized/3, cumulative/4, cumulative/5, order_resource/2, knapsack/3, fd_copy_term/3,
    (#=)/2, (#\=)/2, (#<)/2, (#=<)/2, (#>)/2, (#>=)/2, (#\)/1, (#\)/2, (#/\)/2, (#\/)/2, (#=>)/2, (#<=)/2, (#<=>)/2,
    (in)/2, (in_set)/2, domain/3, sum/3, scalar_product/4, count/4, global_cardinality/2, global_cardinality/3,
    element/3, relation/3, case/3, case/4, all_different/1, all_different/2, all_distinct/1, all_distinct/2,
    assignment/2, assignment/3, circuit/1, circuit/2, sorting/3, lex_chain/1, lex_chain/2,
    cumulatives/2, cumulatives/3, disjoint1/1, disjoint1/2, disjoint2/1, disjoint2/2,
    indomain/1, labeling/2, first_bound/2, later_bound/2, minimize/2, maximize/2,
    fd_global/3, fd_global/4, fd_flag/3, fd_statistics/0, fd_statistics/2,
    fd_var/1, fd_min/2, fd_max/2, fd_size/2, fd_set/2, fd_dom/2, fd_degree/2, fd_neighbors/2, fd_closure/2,
    is_fdset/1, empty_fdset/1, empty_interval/2, list_to_fdset/2, range_to_fdset/2, fdset_to_list/2, fdset_to_range/2,
    fdset_parts/4, fdset_interval/3, fdset_singleton/2, fdset_min/2, fdset_max/2, fdset_size/2, fdset_member/2,
    fdset_add_element/3, fdset_del_element/3, fdset_disjoint/2, fdset_intersect/2, fdset_eq/2, fdset_subset/2,
    fdset_intersection/2, fdset_intersection/3, fdset_union/2, fdset_union/3, fdset_subtract/3, fdset_complement/2
]).

:- use_module(library(clpfd)).
:- use_module(library(lists), [nth1/3, select/3]).
:- use_module(library('support/arguments'), [on_behalf_of/2]).

%! serialized(+Starts, +Durations), serialized(+Starts, +Durations, +Options): no two of the tasks overlap.
serialized(Starts, Durations) :- serialized(Starts, Durations, []).

serialized(Starts, Durations, Options) :-
    clpfd:must_be(list, Starts, serialized(Starts, Durations, Options), 1),
    ( foreach(_, Starts), foreach(1, Uses) do true ),
    schedule(serialized(Starts, Durations, Options), Uses, 1, Options).

%! cumulative(+Starts, +Durations, +Uses, ?Limit), cumulative(+Starts, +Durations, +Uses, ?Limit, +Options): the tasks
%  that run at one time never use more than Limit.
cumulative(Starts, Durations, Uses, Limit) :- schedule(cumulative(Starts, Durations, Uses, Limit), Uses, Limit, []).

cumulative(Starts, Durations, Uses, Limit, Options) :-
    schedule(cumulative(Starts, Durations, Uses, Limit, Options), Uses, Limit, Options).

schedule(Goal, Uses, Limit, Options) :-
    Goal =.. [_, Starts, Durations|_],
    functor(Goal, _, Last),
    clpfd:must_be(list, Starts, Goal, 1),
    clpfd:as_long_as(Starts, Durations, Goal, 2),
    clpfd:as_long_as(Starts, Uses, Goal, 3),
    clpfd:options(Options, [
        precedences(list), resource(any), path_consistency(boolean), static_sets(boolean), edge_finder(boolean),
        decomposition(boolean), bounds_only(boolean)
    ], Goal, Last),
    (   foreach(Start, Starts), foreach(Duration, Durations),
        foreach(Use, Uses), foreach(task(Start, Duration, _, Use, 0), Tasks)
    do  true
    ),
    clpfd:option(edge_finder(IsGlobal), Options, false),
    on_behalf_of(Goal, cumulative(Tasks, [limit(Limit), global(IsGlobal)])),
    clpfd:option(precedences(Precedences), Options, []),
    (   foreach(Precedence, Precedences), param(Starts, Goal, Last)
    do  clpfd:expect(clpfd3:precedence(Precedence, Starts, Constraint), precedence, Precedence, Goal, Last),
        call(Constraint)
    ),
    ( memberchk(resource(Resource), Options) -> Resource = resource(Tasks) ; true ).

% precedence(+Precedence, +Starts, -Constraint): tasks are numbered from 1.
precedence(d(First, Second, Distance), Starts, Constraint) :-
    starts(First, Second, Starts, Start, Other),
    (   Distance == sup -> Constraint = (Other #=< Start)
    ;   Constraint = (Start + Distance #=< Other #\/ Other #=< Start)
    ).
precedence(First-Second in Range, Starts, (Distance in Range, Start - Other #= Distance)) :-
    starts(First, Second, Starts, Start, Other).

starts(First, Second, Starts, Start, Other) :-
    integer(First), nth1(First, Starts, Start),
    integer(Second), nth1(Second, Starts, Other).

%! order_resource(+Options, +Resource): puts the tasks of a resource in sequence, in each way that is possible.
%  The options say whether the first or the last task is chosen each time, and by which of its times.
order_resource(Options, Resource) :-
    Goal = order_resource(Options, Resource),
    clpfd:options(Options, [first, last, est, lst, ect, lct], Goal, 1),
    clpfd:expect(Resource = resource(Tasks), resource, Resource, Goal, 2),
    ( memberchk(last, Options) -> Side = last ; Side = first ),
    ( member(Time, Options), Time \== first, Time \== last -> true ; Time = est ),
    sequenced(Tasks, Side, Time).

sequenced([], _, _).
sequenced([Some|More], Side, Time) :-
    (   foreach(Task, [Some|More]), foreach(Key-Task, Keyed), param(Side, Time)
    do  task_time(Time, Task, Value), ( Side == first -> Key = Value ; Key is -Value )
    ),
    keysort(Keyed, Sorted),
    select(_-Chosen, Sorted, Rest),
    (   foreach(_-Other, Rest), foreach(Other, Others), param(Side, Chosen)
    do  ( Side == first -> before(Chosen, Other) ; before(Other, Chosen) )
    ),
    sequenced(Others, Side, Time).

task_time(est, task(Start, _, _, _, _), Time) :- fd_min(Start, Time).
task_time(lst, task(Start, _, _, _, _), Time) :- fd_max(Start, Time).
task_time(ect, task(_, _, End, _, _), Time) :- fd_min(End, Time).
task_time(lct, task(_, _, End, _, _), Time) :- fd_max(End, Time).

before(task(_, _, End, _, _), task(Start, _, _, _, _)) :- End #=< Start.

%! knapsack(+Factors, +Variables, ?Value): Value is the sum of the products, and every value left has a solution.
knapsack(Factors, Variables, Value) :-
    Goal = knapsack(Factors, Variables, Value),
    on_behalf_of(Goal, scalar_product(Factors, Variables, #=, Value, [consistency(domain)])).

%! fd_copy_term(?Term, -Copy, -Body): Body gives the variables of Copy the constraints of those of Term.
fd_copy_term(Term, Copy, Body) :-
    asserta(clpfd:full_answer, Clause),
    call_cleanup(prolog:copy_term(Term, Plain, Goals), erase(Clause)),
    Copy-Body = Plain-Goals.
