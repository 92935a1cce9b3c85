% External databases. A database is a directory with a store in it, which has a table for each relation.
%
% A consulted relation is known as stored(Store, Table, Scheme, Indexed), where Indexed lists the arguments that
% have an index, or as sql(Store).

external(Goal) :- call(Goal).

refuse(Goal, Reason) :- '$raise'(system_error(Reason), Goal, 0).

% store_of(+Database, +Goal, -Store): Database is a directory with a store of this release's, or an earlier one's.
store_of(Database, Goal, Store) :-
    (   '$find_database'(Database, directory, Store) -> '$store_tables'(Store, _)
    ;   '$raise'(existence_error(database, Database), Goal, 1)
    ).

create_database(Database) :-
    '$store_name'(Database, Store),
    '$store_create'(Store, [], _, Made),
    made(Made, dbCreate(Database)).

made(Made, Goal) :- ( Made == true -> true ; refuse(Goal, 'a file of that name exists') ).

consult_database(Database) :-
    '$find_database'(Database, Kind, Store),
    (   Kind == directory -> '$store_tables'(Store, Tables) ; Tables = [] ),
    '$sql_tables'(Store, Predicates, Omissions),
    every(member(Omission, Omissions), '$database_warning'(Omission)),
    every(member(Predicate/Width, Predicates), '$define_external'(Predicate, Width, sql(Store))),
    every(member(Table-relation(Functor, Arity, Indexed, [scheme = Scheme|_]), Tables),
        '$define_external'(Functor, Arity, stored(Store, Table, Scheme, Indexed))),
    (   memberchk(rules-rules(Name, Text), Tables) -> '$in'(user, '$consult_text'(Name, Text)) ; true ).

every(Condition, Action) :- \+ ( call(Condition), \+ call(Action) ).

table_name(Functor, Arity, Table) :- sformat('~a/~d', [Functor, Arity], Text), name(Table, Text).

define_relation(Database, Functor, Arity, Given) :-
    Goal = dbDefine(Database, Functor, Arity, Given),
    store_of(Database, Goal, Store),
    (   atom(Functor), integer(Arity), Arity >= 0, Arity =< 255, ground(Given) -> true
    ;   refuse(Goal, 'a functor, an arity and ground parameters expected')
    ),
    all_parameters(Given, Arity, Goal, Parameters),
    indexed_arguments(Parameters, Arity, Goal, Indexed),
    table_name(Functor, Arity, Table),
    length(Indexed, Indexes),
    (   '$store_define'(Store, Table, Indexes, relation(Functor, Arity, Indexed, Parameters)) -> true
    ;   refuse(Goal, 'the relation is defined already')
    ).

undefine_relation(Database, Functor, Arity) :-
    store_of(Database, dbUndefine(Database, Functor, Arity), Store),
    table_name(Functor, Arity, Table),
    '$store_undefine'(Store, Table),
    functor(Head, Functor, Arity),
    (   '$external'(Head, stored(Store, _, _, _)) -> '$in'(user, abolish(Functor, Arity)) ; true ).

relation_parameter(Database, Functor, Arity, Name = Value) :-
    '$find_database'(Database, Kind, Store),
    (   Kind == directory,
        '$store_tables'(Store, Tables),
        member(_-relation(Functor, Arity, _, Parameters), Tables),
        (   Name == segsz -> memberchk(segsize = Value, Parameters) ; member(Name = Value, Parameters) )
    ;   '$sql_tables'(Store, Predicates, _), member(Functor/Arity, Predicates), (Name = Value) = (scheme = sql)
    ).

% The text of the rules is the description of a table with no rows.
replace_rules(Database, File) :-
    store_of(Database, dbRules(Database, File), Store),
    '$source_text'(File, Name, Text),
    '$atomically'((
        '$store_tables'(Store, Tables),
        ( memberchk(rules-_, Tables) -> '$store_undefine'(Store, rules) ; true ),
        '$store_define'(Store, rules, 0, rules(Name, Text))
    )).

back_up(Database, File) :-
    store_of(Database, dbBackup(Database, File), Store),
    '$full_name'(File, Copy),
    '$store_backup'(Store, Copy).

restore_backup(Database, File) :-
    '$full_name'(File, Copy),
    '$store_tables'(Copy, _),
    '$disconnect'(Copy),
    '$store_name'(Database, Store),
    '$store_restore'(Store, Copy, Made),
    made(Made, dbRestore(Database, File)).

% Calling and changing a relation

solve_stored(Relation, Head) :-
    '$level'(Level),
    stored_clause(Relation, Head, Body, _),
    (   Body == true -> true
    ;   '$scoped'(Head, Body, Scoped), '$call_within'('$in'(user, Scoped), Level)
    ).

% As with a dynamic predicate, a call passes over what has been erased since it began.
stored_clause(Relation, Head, Body, _) :- sql_relation(Relation, Store), !, Body = true, sql_run([Head], Store).
stored_clause(stored(Store, Table, Scheme, Indexed), Head, Body, Position) :-
    keys(Indexed, Head, Keys),
    stored_form(Scheme, Head, Body, Clause),
    '$store_erasures'(Erasures),
    '$store_row'(Store, Table, Keys, start, Position-Found),
    ( '$store_erasures'(Erasures) -> true ; '$store_get'(Store, Table, Position, _) ),
    Clause = Found.

keys([], _, []).
keys([Position|Positions], Head, [Key|Keys]) :- arg(Position, Head, Key), keys(Positions, Head, Keys).

stored_form(Scheme, Head, Body, Clause) :- ( Scheme == rule -> Clause = (Head :- Body) ; Body = true, Clause = Head ).

% on_disc(+Goal, +Relation): Goal is a call of a builtin of the clause store, on a predicate that is external.
on_disc(Goal, Relation) :- ( change(Goal, Relation) ; \+ is_change(Goal), refuse(Goal, 'external clauses have no references') ).

is_change(Goal) :- functor(Goal, Name, Arity), ( Arity == 1 ; Name == retractall ; Name == clauses ; Goal = clause(_, _) ).

change(assert(Clause), Relation) :- add_clause(Relation, Clause, back, assert(Clause)).
change(assertz(Clause), Relation) :- add_clause(Relation, Clause, back, assertz(Clause)).
change(asserta(Clause), Relation) :- add_clause(Relation, Clause, front, asserta(Clause)).
change(clause(Head, Body), Relation) :- stored_clause(Relation, Head, Body, _).
change(clauses(Functor, Arity, Clauses), Relation) :-
    functor(Head, Functor, Arity),
    findall((Head :- Body), stored_clause(Relation, Head, Body, _), Clauses).
change(retract(Clause), Relation) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause ),
    (   sql_relation(Relation, Store) -> Body = true, sql_erase(Store, Head, one)
    ;   stored_clause(Relation, Head, Body, Position), erase_stored(Relation, Position)
    ).
change(retractall(Functor, Arity), Relation) :- functor(Head, Functor, Arity), change(retractall(Head), Relation).
change(retractall(Head), Relation) :-
    (   sql_relation(Relation, Store) -> sql_erase_all(Store, Head)
    ;   '$atomically'(( stored_clause(Relation, Head, _, Position), erase_stored(Relation, Position), fail ; true ))
    ).

erase_stored(stored(Store, Table, _, _), Position) :- '$store_erase'(Store, Table, Position).

add_clause(Relation, Clause, End, Goal) :-
    ( Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    ( Relation = stored(_, _, Scheme, _) -> true ; Scheme = sql ),
    (   Scheme \== rule, Body \== true -> refuse(Goal, 'only the scheme rule takes rules')
    ;   ( Scheme == dsimc ; Scheme == sql ), \+ ground(Head) -> refuse(Goal, 'this scheme takes only ground facts')
    ;   Relation = stored(Store, Table, _, Indexed)
    ->  keys(Indexed, Head, Keys),
        stored_form(Scheme, Head, Body, Stored),
        '$store_add'(Store, Table, Keys, Stored, End, _)
    ;   sql_relation(Relation, Store), '$sql_insert'(Store, Head)
    ).

% Ordering a query

optimised(Query) :-
    '$strip_module'(Query, _, Bare),
    conjuncts(Bare, Goals, []),
    (   member(Goal, Goals), Goal == ! -> call(Query) ; sql_groups(Goals, Grouped), best_first(Grouped) ).

conjuncts(Body, Goals, Tail) :-
    (   nonvar(Body), Body = (First, Rest) -> conjuncts(First, Goals, Middle), conjuncts(Rest, Middle, Tail)
    ;   Goals = [Body|Tail]
    ).

% The choice is made again after each answer, when more is bound. Only goals before the first that is neither a
% stored fact nor a test are moved.
best_first([]).
best_first([First|Later]) :-
    costs([First|Later], 1, Costs),
    ( sort(Costs, [_-Best|_]) -> true ; Best = 1 ),
    nth1(Best, [First|Later], Goal, Others),
    '$in'(user, Goal),
    best_first(Others).

costs(Goals, Place, Costs) :-
    (   Goals = [Goal|Later], nonvar(Goal), cost(Goal, Cost)
    ->  Costs = [Cost-Place|More], Next is Place + 1, costs(Later, Next, More)
    ;   Costs = []
    ).

% A test waits for its arguments, so it costs nothing to start it first.
cost(Goal, -1) :- is_comparison(Goal).
cost(Goal, Count) :-
    '$external'(Goal, stored(Store, Table, Scheme, Indexed)),
    Scheme \== rule,
    keys(Indexed, Goal, Keys),
    '$store_estimate'(Store, Table, Keys, Count).
