% The scheme sql: tables as predicates.

sql_store(Database, Goal, Store) :-
    (   '$find_database'(Database, _, Store) -> true ; '$raise'(existence_error(database, Database), Goal, 1) ).

% In a state that an earlier release saved, the relation has further arguments.
sql_relation(Relation, Store) :- functor(Relation, sql, _), arg(1, Relation, Store).

sql_modify(Database, Statement) :-
    sql_store(Database, sqlModify(Database, Statement), Store),
    '$sql_modify'(Store, Statement).

sql_access(Database, Values, Query) :-
    sql_store(Database, sqlAccess(Database, Values, Query), Store),
    '$sql_access'(Store, Query, Cursor),
    '$call_cleanup'(cursor_row(Store, Cursor, Row), '$sql_close'(Cursor)),
    mapList(same_value, Row, Values).

% A given value is taken in the type of the one that was found.
same_value(Found, Given) :-
    (   var(Given) -> Given = Found
    ;   number(Found), number(Given) -> Found =:= Given
    ;   Found == Given -> true
    ;   value_text(Found, Text), value_text(Given, Text)
    ).

value_text(Value, Text) :- ( atomic(Value), Value \== [] -> sformat('~w', [Value], Text) ; Text = Value ).

% The row is matched after the cut, which must not commit to a solution of a goal that the match wakes.
cursor_row(Store, Cursor, Row) :-
    repeat,
    (   '$sql_next'(Store, Cursor, Found, Place) -> ( Place == last -> ! ; true ) ; !, fail ),
    Row = Found.

sql_query(Database, Goals) :-
    sql_store(Database, sqlQuery(Database, Goals), Store),
    (   '$skip_list'(Goals, _, End), End == [], \+ ( member(Goal, Goals), var(Goal) ) -> sql_goals(Goals, Store)
    ;   '$raise'(type_error(list_of_goals, Goals), sqlQuery(Database, Goals), 2)
    ).

% A unification is made between two queries, so that the second has its bindings.
sql_goals([], _).
sql_goals([Goal|Goals], Store) :-
    (   Goal = (Left = Right) -> Left = Right, sql_goals(Goals, Store)
    ;   spanList(is_not_unification, [Goal|Goals], Run, Rest), sql_run(Run, Store), sql_goals(Rest, Store)
    ).

is_not_unification(Goal) :- \+ functor(Goal, =, 2).

% One query takes as many of the goals as it can. Its conditions only narrow the rows down, and the tests decide.
sql_run([], _).
sql_run([Goal|Goals], Store) :-
    '$sql_query'(Store, [Goal|Goals], Variables, Tests, Later, Cursor),
    '$call_cleanup'(cursor_row(Store, Cursor, Variables), '$sql_close'(Cursor)),
    ( Tests == [] -> true ; '$in'(user, mapList(call, Tests)) ),
    sql_run(Later, Store).

% sql_erase(+Store, ?Head, +Extent): erases each row in turn that matches, once the goals that it wakes have succeeded.
sql_erase(Store, Head, Extent) :-
    '$sql_query'(Store, [Head], Variables, _, _, Cursor),
    '$call_cleanup'(erased_row(Store, Cursor, Variables, Extent), '$sql_close'(Cursor)).

erased_row(Store, Cursor, Variables, Extent) :-
    cursor_row(Store, Cursor, Variables),
    '$sql_erase'(Store, Cursor, Extent).

sql_erase_all(Store, Head) :-
    '$sql_erase_all'(Store, Head, Done),
    (   Done == true -> true ; '$atomically'(( sql_erase(Store, Head, all), fail ; true )) ).

is_comparison(Goal) :- functor(Goal, Name, 2), memberchk(Name, [=, '~=', <, >, =<, >=, =:=, =\=]).

% sql_groups(+Goals, -Grouped): each run of goals on the tables of one database, and of comparisons, is one goal.
sql_groups([], []).
sql_groups([Goal|Goals], [First|Grouped]) :-
    (   is_on_table(Goal, Store), spanList(joins(Store), Goals, [Next|Run], Rest)
    ->  First = sqlQuery(Store, [Goal, Next|Run])
    ;   First = Goal, Rest = Goals
    ),
    sql_groups(Rest, Grouped).

is_on_table(Goal, Store) :- nonvar(Goal), '$external'(Goal, Relation), sql_relation(Relation, Store).

joins(Store, Goal) :- nonvar(Goal), ( is_comparison(Goal) -> true ; is_on_table(Goal, Store) ).

% What nc -U makes of a clause.
with_sql_groups(Head, Body, (Head :- Grouped)) :-
    conjuncts(Body, Goals, []),
    sql_groups(Goals, Groups),
    conjunction(Groups, Grouped).

conjunction([Goal|Goals], Body) :- ( Goals == [] -> Body = Goal ; Body = (Goal, Rest), conjunction(Goals, Rest) ).
