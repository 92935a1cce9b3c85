% Gathering all the solutions of a goal.

:- builtin(findall(?, all_solutions(0), list(?)),
    'The list of the instances of a template, one for each solution of a goal.').
findall(Template, Goal, Instances) :-
    (   var(Instances) -> true
    ;   check_results(Instances, findall(Template, Goal, Instances))
    ),
    '$findall'(Template, Goal, Instances, []).

:- builtin(findall(?, all_solutions(0), ?, ?), 'The same as findall/3, with the instances in front of a given tail.').
findall(Template, Goal, Instances, Tail) :-
    '$findall'(Template, Goal, Instances, Tail).

:- builtin(bagof(?, all_solutions(^), list(?)),
    'The instances of a template, grouped by the values of the goal\'s free variables.').
bagof(Template, Goal, Bag) :-
    check_results(Bag, bagof(Template, Goal, Bag)),
    bag(Template, Goal, Bag).

:- builtin(setof(?, all_solutions(^), list(?)), 'The same as bagof/3, with each group sorted and free of duplicates.').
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
