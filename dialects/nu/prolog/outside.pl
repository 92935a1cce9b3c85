% The entries to external databases and C functions, which are loaded when they are first used.

:- builtin(dbCreate(+), 'dbCreate(Database): Makes a directory of this name, with an empty database in it.').
dbCreate(Database) :- external(create_database(Database)).

:- builtin(dbCons(+),
    'dbCons(Database): Makes each relation and SQL table of Database a predicate, and consults its rules.').
dbCons(Database) :- external(consult_database(Database)).

:- builtin(dbDefine(+, +, +), 'dbDefine(Database, Functor, Arity): Adds a relation, and asks for its parameters.').
dbDefine(Database, Functor, Arity) :-
    external(asked_parameters(Parameters)),
    dbDefine(Database, Functor, Arity, Parameters).

:- builtin(dbDefine(+, +, +, +),
    'dbDefine(Database, Functor, Arity, Parameters): Adds a relation, given a list of Parameter = Value.').
dbDefine(Database, Functor, Arity, Parameters) :- external(define_relation(Database, Functor, Arity, Parameters)).

:- builtin(dbUndefine(+, +, +), 'dbUndefine(Database, Functor, Arity): Removes a relation and its contents.').
dbUndefine(Database, Functor, Arity) :- external(undefine_relation(Database, Functor, Arity)).

:- builtin(dbParam(+, ?, ?, ?), 'dbParam(Database, Functor, Arity, Setting): The relation has this Parameter = Value.').
dbParam(Database, Functor, Arity, Setting) :- external(relation_parameter(Database, Functor, Arity, Setting)).

:- builtin(dbRules(+, +), 'dbRules(Database, File): Makes the text of File the rules that dbCons/1 consults.').
dbRules(Database, File) :- external(replace_rules(Database, File)).

:- builtin(dbBackup(+, +), 'dbBackup(Database, File): Makes File a copy of Database.').
dbBackup(Database, File) :- external(back_up(Database, File)).

:- builtin(dbRestore(+, +), 'dbRestore(Database, File): Makes Database hold just what dbBackup/2 put in File.').
dbRestore(Database, File) :- external(restore_backup(Database, File)).

:- builtin('$ondisc'(+, ?, ?), 'Head is the most general fact of a relation of the database, which has this scheme.').
'$ondisc'(Database, Head, Scheme) :- dbParam(Database, Functor, Arity, scheme = Scheme), functor(Head, Functor, Arity).

:- builtin(dsimcQuery(0), 'dsimcQuery(Query): Runs Query, with its stored relations in the order that is likely best.').
dsimcQuery(Query) :- external(optimised(Query)).

:- builtin(sqlQuery(+, +),
    'sqlQuery(Database, Goals): Solves a list of goals on tables, and of comparisons, by one SQL query.').
sqlQuery(Database, Goals) :- external(sql_query(Database, Goals)).

:- builtin(sqlAccess(+, ?, +), 'sqlAccess(Database, Values, Query): Values are each answer to a string of SQL in turn.').
sqlAccess(Database, Values, Query) :- external(sql_access(Database, Values, Query)).

:- builtin(sqlModify(+, +), 'sqlModify(Database, Statement): Runs a string of SQL that changes Database.').
sqlModify(Database, Statement) :- external(sql_modify(Database, Statement)).

:- builtin(foreignFile(?, ?), 'foreignFile(File, Functions): For the program to define: the C functions that File has.').
:- builtin(foreign(?, ?), 'foreign(Function, Head): For the program to define: how a predicate calls a C function.').
:- builtin(foreign(?, ?, ?), 'foreign(Function, Language, Head): The same as foreign/2, where Language is c.').

:- builtin(loadForeignFiles(+, +),
    'loadForeignFiles(Files, Libraries): Links object files, and defines the predicates for their functions.').
loadForeignFiles(Files, Libraries) :-
    '$must_be_acyclic'(Files, loadForeignFiles(Files, Libraries)),
    findall(Function-Head, foreign_function(Files, Function, Head), Functions),
    '$load_foreign'(Files, Libraries, Functions).

% Head is left unbound for a function that has no declaration.
foreign_function(Files, Function, Head) :-
    member(File, Files), '$in'(user, foreignFile(File, Functions)), member(Function, Functions),
    ( '$in'(user, (foreign(Function, Head) ; foreign(Function, c, Head))) -> true ; true ).
