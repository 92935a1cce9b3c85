% Gathering all the solutions of a goal.

%! findall(?Template, 0Goal, ?Instances): Instances has an instance of Template for each solution of Goal.
:- builtin(findall(?, all_solutions(0), list(?))).
findall(Template, Goal, Instances) :-
    (   var(Instances) -> true
    ;   check_results(Instances, findall(Template, Goal, Instances))
    ),
    '$findall'(Template, Goal, Instances, []).

%! findall(?Template, 0Goal, ?Instances, ?Tail): the same as findall/3, with the instances in front of Tail.
:- builtin(findall(?, all_solutions(0), ?, ?)).
findall(Template, Goal, Instances, Tail) :-
    '$findall'(Template, Goal, Instances, Tail).

%! bagof(?Template, ^Goal, ?Bag): Bag has the instances of Template for which Goal holds, for each binding of the free
%  variables of Goal.
:- builtin(bagof(?, all_solutions(^), list(?))).
bagof(Template, Goal, Bag) :-
    check_results(Bag, bagof(Template, Goal, Bag)),
    bag(Template, Goal, Bag).

%! setof(?Template, ^Goal, ?Set): the same as bagof/3, with each group sorted and free of duplicates.
:- builtin(setof(?, all_solutions(^), list(?))).
setof(Template, Goal, Set) :-
    check_results(Set, setof(Template, Goal, Set)),
    bag(Template, Goal, Bag),
    sort(Bag, Set).

bag(Template, Quantified, Bag) :-
    '$free_variables'(Template, Quantified, Goal, Witness),
    (   atom(Witness)
    ->  '$findall'(Template, Goal, Instances, []),
        Instances = [_|_],
        Bag = Instances
    ;   '$findall'(Witness-Template, Goal, Pairs, []),
        '$group_solutions'(Pairs, Groups),
        '$member'(Witness-Bag, Groups)
    ).

% The third argument of Goal must be a list, or able to become one.
check_results(Results, Goal) :-
    '$skip_list'(Results, _, Rest),
    (   var(Rest) -> true
    ;   Rest == [] -> true
    ;   '$raise'(type_error(list, Results), Goal, 3)
    ).
