% The entries to external databases and C functions, which are loaded when they are first used.

%! dbCreate(+Database): makes a directory of this name, with an empty database in it.
:- builtin(dbCreate(+)).
dbCreate(Database) :- external(create_database(Database)).

%! dbCons(+Database): makes each relation and SQL table of Database a predicate, and consults its rules.
:- builtin(dbCons(+)).
dbCons(Database) :- external(consult_database(Database)).

%! dbDefine(+Database, +Functor, +Arity): adds a relation, and asks for its parameters.
:- builtin(dbDefine(+, +, +)).
dbDefine(Database, Functor, Arity) :-
    external(asked_parameters(Parameters)),
    dbDefine(Database, Functor, Arity, Parameters).

%! dbDefine(+Database, +Functor, +Arity, +Parameters): adds a relation, given a list of Parameter = Value.
:- builtin(dbDefine(+, +, +, +)).
dbDefine(Database, Functor, Arity, Parameters) :- external(define_relation(Database, Functor, Arity, Parameters)).

%! dbUndefine(+Database, +Functor, +Arity): removes a relation and its contents.
:- builtin(dbUndefine(+, +, +)).
dbUndefine(Database, Functor, Arity) :- external(undefine_relation(Database, Functor, Arity)).

%! dbParam(+Database, ?Functor, ?Arity, ?Setting): the relation has this Parameter = Value.
:- builtin(dbParam(+, ?, ?, ?)).
dbParam(Database, Functor, Arity, Setting) :- external(relation_parameter(Database, Functor, Arity, Setting)).

%! dbRules(+Database, +File): makes the text of File the rules that dbCons/1 consults.
:- builtin(dbRules(+, +)).
dbRules(Database, File) :- external(replace_rules(Database, File)).

%! dbBackup(+Database, +File): makes File a copy of Database.
:- builtin(dbBackup(+, +)).
dbBackup(Database, File) :- external(back_up(Database, File)).

%! dbRestore(+Database, +File): makes Database hold just what dbBackup/2 put in File.
:- builtin(dbRestore(+, +)).
dbRestore(Database, File) :- external(restore_backup(Database, File)).

%! '$ondisc'(+Database, ?Head, ?Scheme): Head is the most general fact of a relation of the database, which has this
%  scheme.
:- builtin('$ondisc'(+, ?, ?)).
'$ondisc'(Database, Head, Scheme) :- dbParam(Database, Functor, Arity, scheme = Scheme), functor(Head, Functor, Arity).

%! dsimcQuery(0Query): runs Query, with its stored relations in the order that is likely best.
:- builtin(dsimcQuery(0)).
dsimcQuery(Query) :- external(optimised(Query)).

%! sqlQuery(+Database, +Goals): solves a list of goals on tables, and of comparisons, by one SQL query.
:- builtin(sqlQuery(+, +)).
sqlQuery(Database, Goals) :- external(sql_query(Database, Goals)).

%! sqlAccess(+Database, ?Values, +Query): Values are each answer to a string of SQL in turn.
:- builtin(sqlAccess(+, ?, +)).
sqlAccess(Database, Values, Query) :- external(sql_access(Database, Values, Query)).

%! sqlModify(+Database, +Statement): runs a string of SQL that changes Database.
:- builtin(sqlModify(+, +)).
sqlModify(Database, Statement) :- external(sql_modify(Database, Statement)).

%! foreignFile(?File, ?Functions): for the program to define: the C functions that File has.
:- builtin(foreignFile(?, ?)).

%! foreign(?Function, ?Head): for the program to define: how a predicate calls a C function.
:- builtin(foreign(?, ?)).

%! foreign(?Function, ?Language, ?Head): the same as foreign/2, where Language is c.
:- builtin(foreign(?, ?, ?)).

%! loadForeignFiles(+Files, +Libraries): links object files, and defines the predicates for their functions.
:- builtin(loadForeignFiles(+, +)).
loadForeignFiles(Files, Libraries) :-
    '$must_be_acyclic'(Files, loadForeignFiles(Files, Libraries)),
    findall(Function-Head, foreign_function(Files, Function, Head), Functions),
    '$load_foreign'(Files, Libraries, Functions).

% Head is left unbound for a function that has no declaration.
foreign_function(Files, Function, Head) :-
    member(File, Files), '$in'(user, foreignFile(File, Functions)), member(Function, Functions),
    ( '$in'(user, (foreign(Function, Head) ; foreign(Function, c, Head))) -> true ; true ).
