% The scheme sql: tables as predicates. A statement is a nest of lists, in which every name and value is marked.

:- dynamic sql_relation/3.

sql_store(Database, Goal, Store) :-
    (   '$find_database'(Database, _, Store) -> true ; '$raise'(existence_error(database, Database), Goal, 1) ).

% Makes sql_relation(Store, Head, Relation) hold for each table.
read_schema(Store) :-
    '$sql_columns'(Store, Rows, Identity),
    retractall(sql_relation(Store, _, _)),
    every(bagof(Column, member([Table, Column], Rows), _), (
        findall(Name, member([Table, Name], Rows), Columns),
        length(Columns, Arity),
        functor(Head, Table, Arity),
        assertz(sql_relation(Store, Head, sql(Store, Table, Columns, Identity)))
    )).

table_of(Store, Goal, Relation) :-
    (   sql_relation(Store, Goal, Relation) -> true
    ;   read_schema(Store), sql_relation(Store, Goal, Relation) -> true
    ;   functor(Goal, Functor, Arity), '$raise'(existence_error(table, Functor/Arity), Goal, 0)
    ).

sql_modify(Database, Statement) :-
    sql_store(Database, sqlModify(Database, Statement), Store),
    retractall(sql_relation(Store, _, _)),
    '$sql_modify'(Store, sql(Statement), _).

sql_access(Database, Values, Query) :-
    sql_store(Database, sqlAccess(Database, Values, Query), Store),
    '$sql_row'(Store, sql(Query), Row),
    mapList(same_value, Row, Values).

% A given value is taken in the type of the one that was found.
same_value(Found, Given) :-
    (   var(Given) -> Given = Found
    ;   number(Found), number(Given) -> Found =:= Given
    ;   value_text(Found, Text), value_text(Given, Text)
    ).

value_text(Value, Text) :- ( atomic(Value), Value \== [] -> sformat('~w', [Value], Text) ; Text = Value ).

sql_query(Database, Goals) :-
    sql_store(Database, sqlQuery(Database, Goals), Store),
    (   '$skip_list'(Goals, _, End), End == [], \+ ( member(Goal, Goals), var(Goal) ) -> sql_goals(Store, Goals)
    ;   '$raise'(type_error(list_of_goals, Goals), sqlQuery(Database, Goals), 2)
    ).

% A comparison that SQL would not make as Prolog does is made here, after the query.
sql_goals(Store, Goals) :-
    joined(Goals, Store, 0, Tables, [], Columns, Conditions, Comparisons),
    findall(Condition, ( member(Goal, Goals), comparison(Goal, Columns, Condition) ), Comparisons),
    untranslated(Goals, Columns, Tests),
    select_rows(Store, [], Columns, Tables, Conditions, _),
    '$in'(user, mapList(call, Tests)).

% sql_row(+Relation, ?Head, -Row): Row tells this answer from any other that equals it.
sql_row(sql(Store, _, _, Identity), Head, Row) :-
    joined([Head], Store, 0, Tables, [], Columns, Conditions, []),
    select_rows(Store, [Identity], Columns, Tables, Conditions, Row).

select_rows(Store, Extra, Columns, Tables, Conditions, Row) :-
    mapList(arg(1), Columns, Variables),
    mapList(arg(2), Columns, Selected),
    ( Extra = [First] -> true ; First = '1' ),
    separated([First|Selected], ',', Select),
    ( Tables == [] -> From = [] ; separated(Tables, ',', Names), From = ['FROM', Names] ),
    separated(['1 = 1'|Conditions], 'AND', Where),
    '$sql_row'(Store, ['SELECT', Select, From, 'WHERE', Where], [Row|Variables]).

sql_insert(sql(Store, Table, _, _), Head) :-
    findall(value(Value), ( Head =.. [_|Values], member(Value, Values) ), Parameters),
    separated(Parameters, ',', List),
    '$sql_modify'(Store, ['INSERT INTO', name(Table), 'VALUES (', List, ')'], _).

sql_delete_all(sql(Store, _, _, _), Head) :-
    (   joined([Head], Store, 0, [Table], [], _, Conditions, [])
    ->  separated(['1 = 1'|Conditions], 'AND', Where), '$sql_modify'(Store, ['DELETE FROM', Table, 'WHERE', Where], _)
    ;   true
    ).

separated([First|Rest], Separator, [First|Others]) :- findall([Separator, Next], member(Next, Rest), Others).

% joined(+Goals, +Store, +Count, -Tables, +Columns0, -Columns, -Conditions, ?Tail): Columns has Variable-Column for the
% first place of each variable. Fails if an argument is a term that no column could hold.
joined([], _, _, [], Columns, Columns, Tail, Tail).
joined([Goal|Goals], Store, Count, Tables, Columns0, Columns, Conditions, Tail) :-
    (   is_comparison(Goal) -> joined(Goals, Store, Count, Tables, Columns0, Columns, Conditions, Tail)
    ;   table_of(Store, Goal, sql(_, Table, Names, _)),
        sformat('t~d', [Count], Alias),
        Tables = [[name(Table), 'AS', name(Alias)]|Others],
        Goal =.. [_|Arguments],
        places(Arguments, Names, Alias, Columns0, Columns1, Conditions, Later),
        Next is Count + 1,
        joined(Goals, Store, Next, Others, Columns1, Columns, Later, Tail)
    ).

places([], [], _, Columns, Columns, Tail, Tail).
places([Argument|Arguments], [Name|Names], Alias, Columns0, Columns, Conditions, Tail) :-
    Column = [name(Alias), '.', name(Name)],
    (   var(Argument), \+ column_of(Argument, Columns0, _) -> Columns1 = [Argument-Column|Columns0], Conditions = Later
    ;   equality(Argument, Columns0, Test), Columns1 = Columns0, Conditions = [[Column|Test]|Later]
    ),
    places(Arguments, Names, Alias, Columns1, Columns, Later, Tail).

column_of(Variable, Columns, Column) :- member(Other-Column, Columns), Other == Variable, !.

equality(Argument, Columns, Test) :-
    (   var(Argument) -> column_of(Argument, Columns, Column), Test = [=, Column]
    ;   Argument == '$null' -> Test = ['IS NULL']
    ;   ( atomic(Argument) -> true ; ground(Argument), mapList(integer, Argument) ), Test = [=, value(Argument)]
    ).

is_comparison(Goal) :- functor(Goal, Name, 2), ( sql_operator(Name, _) -> true ; Name == (=) ; Name == '~=' ).

sql_operator(<, <).
sql_operator(>, >).
sql_operator(=<, '<=').
sql_operator(>=, >=).
sql_operator(=:=, =).
sql_operator(=\=, '<>').

comparison(Goal, Columns, [Left, Operator, Right]) :-
    Goal =.. [Name, First, Second],
    sql_operator(Name, Operator),
    expression(First, Columns, Left),
    expression(Second, Columns, Right).

expression(Term, Columns, Expression) :-
    (   var(Term) -> column_of(Term, Columns, Expression)
    ;   number(Term) -> Expression = number(Term)
    ;   Term =.. [Name, First, Second],
        memberchk(Name, [+, -, *]),
        Expression = ['(', Left, Name, Right, ')'],
        expression(First, Columns, Left),
        expression(Second, Columns, Right)
    ).

untranslated([], _, []).
untranslated([Goal|Goals], Columns, Tests) :-
    ( is_comparison(Goal), \+ comparison(Goal, Columns, _) -> Tests = [Goal|Others] ; Tests = Others ),
    untranslated(Goals, Columns, Others).

% sql_groups(+Goals, -Grouped): each run of goals on the tables of one database, and of comparisons, is one goal.
sql_groups([], []).
sql_groups([Goal|Goals], [First|Grouped]) :-
    (   nonvar(Goal), '$external'(Goal, sql(Store, _, _, _)), spanList(joins(Store), Goals, [Next|Run], Rest)
    ->  First = sqlQuery(Store, [Goal, Next|Run])
    ;   First = Goal, Rest = Goals
    ),
    sql_groups(Rest, Grouped).

joins(Store, Goal) :- nonvar(Goal), ( is_comparison(Goal) -> true ; '$external'(Goal, sql(Store, _, _, _)) ).

% What nc -U makes of a clause.
with_sql_groups(Head, Body, (Head :- Grouped)) :-
    conjuncts(Body, Goals, []),
    sql_groups(Goals, Groups),
    conjunction(Groups, Grouped).

conjunction([Goal|Goals], Body) :- ( Goals == [] -> Body = Goal ; Body = (Goal, Rest), conjunction(Goals, Rest) ).
