% The commands of the top level that treat the program as a database: `Vars : Goal`, insert, delete and
% update.

database_command(:(Goal)) :-
    (   user_query([], Goal) -> Answer = 'Yes' ; Answer = 'No' ),
    format(user_output, '~n~a.~n~n', [Answer]).
database_command(Selection : Goal) :-
    nl(user_output),
    (   selected_answer(Selection, Goal, Answer),
        print(user_output, Answer),
        nl(user_output),
        fail
    ;   nl(user_output)
    ).
database_command(insert(Request)) :-
    request_parts(Request, Predicates, Goal),
    fact_list(Predicates, Facts),
    changes(insert(Request), Facts, Goal, Additions),
    '$atomically'(change_each(Additions, assert)),
    writeln(user_output, 'Insertion completed.').
database_command(delete(Request)) :-
    request_parts(Request, Predicates, Goal),
    fact_list(Predicates, Facts),
    changes(delete(Request), Facts, (mapList(call, Facts), Goal), Removals),
    '$atomically'(change_each(Removals, retractall)),
    writeln(user_output, 'Deletion completed.').
database_command(update(Request)) :-
    request_parts(Request, Update, Goal),
    (   nonvar(Update), Update = in(Assignments, Predicates), fact_list(Assignments, Replacements),
        \+ ( member(Replacement, Replacements), \+ is_replacement(Replacement) )
    ->  fact_list(Predicates, Old),
        replaced(Replacements, Old, New),
        changes(update(Request), Old-New, (mapList(call, Old), Goal), Pairs),
        mapList(arg(1), Pairs, Removals),
        mapList(arg(2), Pairs, Additions),
        '$atomically'(( change_each(Removals, retractall), change_each(Additions, assert) )),
        writeln(user_output, 'Update completed.')
    ;   '$raise'(system_error('Variable to Term in Predicates expected'), update(Request), 0)
    ).

% Wanted holds the variables that are not implicitly quantified.
user_query(Wanted, Goal) :-
    '$scoped'(Wanted, Goal, Scoped),
    (   prologFlag(optimizeQuery, on) -> dsimcQuery('$in'(user, Scoped)) ; '$in'(user, Scoped) ).

selected_answer(Selection, Goal, Answer) :-
    (   nonvar(Selection), Selection = sorted(Term)
    ->  findall(Term, user_query(Term, Goal), Found), sort(Found, Answers), member(Answer, Answers)
    ;   nonvar(Selection), Selection = sorted(Term, Keys)
    ->  findall(Term, user_query(Term, Goal), Found),
        fact_list(Keys, KeyList), multiKeySort(KeyList, Term, Found, Answers), member(Answer, Answers)
    ;   user_query(Selection, Goal), Answer = Selection
    ).

request_parts(Request, Subject, Goal) :-
    (   nonvar(Request), Request = where(Subject, Goal) -> true ; Subject = Request, Goal = true ).

% A term, a list of terms, or terms with commas between them, as a list.
fact_list(Terms, List) :-
    (   var(Terms) -> List = [Terms]
    ;   Terms = (First, Rest) -> List = [First|More], fact_list(Rest, More)
    ;   '$skip_list'(Terms, _, End), End == [] -> List = Terms
    ;   List = [Terms]
    ).

% Every change is found before any is made, and none is made unless all are ground.
changes(Command, Change, Goal, Changes) :-
    findall(Change, user_query(Change, Goal), Changes),
    must_be_ground(Changes, Command).

change_each(Changes, Action) :-
    \+ ( member(Facts, Changes), member(Fact, Facts), \+ '$in'(user, call(Action, Fact)) ).

is_replacement(Term) :- nonvar(Term), Term = to(Variable, _), var(Variable).

replaced(Replacements, Old, New) :-
    (   var(Old)
    ->  (   member(to(Variable, Value), Replacements), Variable == Old -> New = Value ; New = Old )
    ;   Old =.. [Functor|Arguments],
        mapList(replaced(Replacements), Arguments, NewArguments),
        New =.. [Functor|NewArguments]
    ).
