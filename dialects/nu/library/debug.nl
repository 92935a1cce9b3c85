% A store of source text for debuggers and other tools, apart from the program that runs. A clause is cl((Head
% :- Body), Names, Variables), and a goal is goal(Goal, Names, Variables), as readTerm/3 gives them.

?- dynamic [debug$pred/3, debug$clause/3, debug$goal/2, debug$dec/4, debug$prop/4].

%! forall(+Condition, +Goal): Goal succeeds after each solution of Condition. Nothing stays bound.
forall(Condition, Goal) :- \+ (call(Condition), \+ call(Goal)).

%! dConsult(+Files): reads each file into the store, in place of what that had for the file and its predicates. A goal
%  goes to processGoal/4 if the program defines that, and is stored if that fails.
dConsult(Files) :- debug$each_file(Files, debug$consult).

%! dLoad(+Files): the same as dConsult/1, and loads each file whose object file is up to date.
dLoad(Files) :- debug$each_file(Files, debug$load).

debug$each_file(Files, Action) :-
    (   ground(Files), isList(Files), \+ (Files = _._, isAsciiL(Files))
    ->  mapList(Action, Files)
    ;   call(Action, Files)
    ).

debug$load(Name) :-
    debug$consult(Name),
    absoluteFileName(Name, Source),
    name(Source, SourceText),
    (   append(Stem, ".nl", SourceText), append(Stem, ".no", Object),
        debug$modified(Source, Written), debug$modified(Object, Compiled), Compiled >= Written
    ->  load(Object)
    ;   true
    ).

debug$modified(File, Time) :- stat(File, Status), memberchk(mtime = Time, Status).

debug$consult(Name) :-
    absoluteFileName(Name, File),
    (   open(File, read, Stream) -> true
    ;   format(user_error, "Error in dConsult(~q) -- cannot read the file.~n", [Name]), fail
    ),
    forall(debug$pred(Functor, Arity, File), dAbolishPred(Functor, Arity)),
    dRmGoals(File),
    repeat,
    readTerm(Stream, Term, Names, Variables),
    (   isEof(Term) -> !, close(Stream)
    ;   expandTerm(Term, Expanded), once debug$store(Expanded, File, Names, Variables), fail
    ).

debug$store((?- Goal), File, Names, Variables) :- debug$directive(Goal, File, Names, Variables).
debug$store((:- Goal), File, Names, Variables) :- debug$directive(Goal, File, Names, Variables).
debug$store((Head :- Body), File, Names, Variables) :-
    functor(Head, Functor, Arity),
    debug$claim(Functor, Arity, File),
    dAddClause(cl((Head :- Body), Names, Variables)).
debug$store(Fact, File, Names, Variables) :- debug$store((Fact :- true), File, Names, Variables).

debug$claim(Functor, Arity, File) :-
    (   debug$pred(Functor, Arity, File) -> true
    ;   dAbolishPred(Functor, Arity), dAddPred(Functor, Arity, File)
    ).

debug$directive(Head when Body, File, _, _) :-
    functor(Head, Functor, Arity),
    debug$claim(Functor, Arity, File),
    dAddDec(Functor, Arity, (when), Head when Body).
debug$directive((dynamic Predicates), File, _, _) :- debug$declare(Predicates, (dynamic), File).
debug$directive((pure Predicates), File, _, _) :- debug$declare(Predicates, (pure), File).
debug$directive(op(Precedence, Type, Name), File, Names, Variables) :-
    op(Precedence, Type, Name),
    dAddGoal(File, goal(op(Precedence, Type, Name), Names, Variables)).
debug$directive(Goal, File, Names, Variables) :-
    processGoal(File, Goal, Names, Variables).
debug$directive(Goal, File, Names, Variables) :- dAddGoal(File, goal(Goal, Names, Variables)).

debug$declare([], _, _).
debug$declare(First.Rest, Type, File) :- debug$declare(First, Type, File), debug$declare(Rest, Type, File).
debug$declare((First, Rest), Type, File) :- debug$declare([First, Rest], Type, File).
debug$declare(Functor / Arity, Type, File) :-
    debug$claim(Functor, Arity, File),
    Declaration =.. [Type, Functor / Arity],
    dAddDec(Functor, Arity, Type, Declaration).

%! dPred(?Functor, ?Arity): the store has this predicate.
dPred(Functor, Arity) :- debug$pred(Functor, Arity, _).

%! dPreds(-Predicates): Predicates has Functor/Arity for each predicate of the store.
dPreds(Predicates) :- findall(Functor / Arity, dPred(Functor, Arity), Predicates).

%! dFile(?Functor, ?Arity, ?File): the predicate was read from File.
dFile(Functor, Arity, File) :- debug$pred(Functor, Arity, File), File \== (@).

%! dClause(?Functor, ?Arity, ?Clause), dClauses(?Functor, ?Arity, -Clauses): gives each clause of the predicate in
%  turn, or the list of them.
dClause(Functor, Arity, Clause) :- debug$clause(Functor, Arity, Clause).
dClauses(Functor, Arity, Clauses) :-
    dPred(Functor, Arity), findall(Clause, dClause(Functor, Arity, Clause), Clauses).

%! dGoal(?File, ?Goal): File has this goal.
dGoal(File, Goal) :- debug$goal(File, Goal).

%! dGoals(-Goals), dGoals(?File, -Goals): lists all the goals, or all those of File.
dGoals(Goals) :- dGoals(_, Goals).
dGoals(File, Goals) :- findall(Goal, dGoal(File, Goal), Goals).

%! dDec(?Functor, ?Arity, ?Type, ?Declaration), dDecs(?Functor, ?Arity, ?Type, -Declarations): gives each of the
%  predicate's declarations of this type in turn, or the list of them.
dDec(Functor, Arity, Type, Declaration) :- debug$dec(Functor, Arity, Type, Declaration).
dDecs(Functor, Arity, Type, Declarations) :-
    dPred(Functor, Arity),
    findall(Declaration, dDec(Functor, Arity, Type, Declaration), Declarations).

%! dProp(?Functor, ?Arity, ?Type, ?Property), dProps(?Functor, ?Arity, ?Type, -Properties): gives each of the
%  predicate's properties of this type in turn, or the list of them.
dProp(Functor, Arity, Type, Property) :- debug$prop(Functor, Arity, Type, Property).
dProps(Functor, Arity, Type, Properties) :-
    dPred(Functor, Arity),
    findall(Property, dProp(Functor, Arity, Type, Property), Properties).

%! dDCall(?Functor, ?Arity, ?CalledFunctor, ?CalledArity), dDCalls(?Functor, ?Arity, -Called): gives each predicate
%  that a clause of this one calls, or the set of them.
dDCall(Functor, Arity, CalledFunctor, CalledArity) :-
    dDCalls(Functor, Arity, Called),
    member(CalledFunctor / CalledArity, Called).
dDCalls(Functor, Arity, Called) :- dPred(Functor, Arity), debug$callees(Functor / Arity, Called).

debug$callees(Functor / Arity, Called) :-
    findall(Callee, (dClause(Functor, Arity, cl((_ :- Body), _, _)), debug$calls(Body, Callee)), Found),
    sort(Found, Called).

%! dDAncs(+Functor, +Arity, -Callers): Callers are the predicates whose clauses call this one.
dDAncs(Functor, Arity, Callers) :-
    findall(CallerFunctor / CallerArity, dDCall(CallerFunctor, CallerArity, Functor, Arity), Callers).

%! dICall(?Functor, ?Arity, ?CalledFunctor, ?CalledArity), dICalls(?Functor, ?Arity, -Called): gives each predicate
%  that this one calls, perhaps through others, or the set of them.
dICall(Functor, Arity, CalledFunctor, CalledArity) :-
    dICalls(Functor, Arity, Called),
    member(CalledFunctor / CalledArity, Called).
dICalls(Functor, Arity, Called) :- dDCalls(Functor, Arity, Direct), debug$reach(Direct, [], Called).

debug$reach([], Seen, Reached) :- sort(Seen, Reached).
debug$reach(Predicate.Pending, Seen, Reached) :-
    (   memberchk(Predicate, Seen) -> debug$reach(Pending, Seen, Reached)
    ;   debug$callees(Predicate, Called), append(Called, Pending, More),
        debug$reach(More, Predicate.Seen, Reached)
    ).

%! dGoalDCall(+Goal, ?Functor, ?Arity): Goal itself calls this predicate.
dGoalDCall(Goal, Functor, Arity) :- debug$goal_callees(Goal, Called), member(Functor / Arity, Called).

%! dGoalICall(+Goal, ?Functor, ?Arity): Goal calls this predicate, perhaps through others.
dGoalICall(Goal, Functor, Arity) :-
    debug$goal_callees(Goal, Direct),
    debug$reach(Direct, [], Called),
    member(Functor / Arity, Called).

debug$goal_callees(Goal, Called) :-
    (   nonvar(Goal), Goal = goal(Body, _, _) -> true ; Body = Goal ),
    findall(Callee, debug$calls(Body, Callee), Found),
    sort(Found, Called).

debug$calls(Body, Callee) :-
    nonvar(Body),
    Body \== true,
    functor(Body, Functor, Arity),
    (   debug$construct(Functors, Arity, Positions), memberchk(Functor, Functors)
    ->  member(Position, Positions), arg(Position, Body, Part), debug$calls(Part, Callee)
    ;   Callee = Functor / Arity
    ).

% Functors of one arity, and which of their arguments are goals.
debug$construct([(','), (;), (->), (=>), (<=), (<=>), (then), (else)], 2, [1, 2]).
debug$construct([(\+), (not), (once), (if), call], 1, [1]).
debug$construct([(some), (gSome), (all), (gAll), (^), freeze], 2, [2]).
debug$construct([countall, catch], 2, [1]).
debug$construct([solutions, count, max, min, findall, bagof, setof], 3, [2]).
debug$construct([sum], 4, [3]).

%! dAddPred(+Functor, +Arity), dAddPred(+Functor, +Arity, +File): puts a predicate in the store. Fails if it is there
%  from another file.
dAddPred(Functor, Arity) :- (dPred(Functor, Arity) -> true ; assert(debug$pred(Functor, Arity, @))).
dAddPred(Functor, Arity, File) :-
    (   dFile(Functor, Arity, Known) -> Known = File
    ;   retractall(debug$pred(Functor, Arity, _)), assert(debug$pred(Functor, Arity, File))
    ).

%! dAddPreds(+Predicates), dAddPreds(+Predicates, +File): the same as dAddPred, for each Functor/Arity.
dAddPreds(Predicates) :- forall(member(Functor / Arity, Predicates), dAddPred(Functor, Arity)).
dAddPreds(Predicates, File) :-
    forall((member(Functor / Arity, Predicates), dFile(Functor, Arity, Known)), Known = File),
    forall(member(Functor / Arity, Predicates), dAddPred(Functor, Arity, File)).

%! dAbolishPred(+Functor, +Arity), dAbolishPreds(+Predicates): takes all about a predicate, or about each, out of the
%  store.
dAbolishPred(Functor, Arity) :-
    retractall(debug$pred(Functor, Arity, _)),
    dRmClauses(Functor, Arity),
    dRmDecs(Functor, Arity),
    dRmProps(Functor, Arity).
dAbolishPreds(Predicates) :- forall(member(Functor / Arity, Predicates), dAbolishPred(Functor, Arity)).

%! dAddClause(+Clause), dAddClauses(+Clauses): adds a clause, or each, at the end of its predicate.
dAddClause(Clause) :-
    Clause = cl((Head :- _), _, _),
    nonvar(Head),
    functor(Head, Functor, Arity),
    dAddPred(Functor, Arity),
    assert(debug$clause(Functor, Arity, Clause)).
dAddClauses(Clauses) :- mapList(dAddClause, Clauses).

%! dRmClause(?Functor, ?Arity, ?Clause): removes a clause that matches.
dRmClause(Functor, Arity, Clause) :- retract(debug$clause(Functor, Arity, Clause)).

%! dRmClauses(+Functor, +Arity): removes all the clauses of the predicate.
dRmClauses(Functor, Arity) :- retractall(debug$clause(Functor, Arity, _)).

%! dAddGoal(+File, +Goal), dAddGoals(+File, +Goals): adds a goal, or each, to those of File.
dAddGoal(File, Goal) :- assert(debug$goal(File, Goal)).
dAddGoals(File, Goals) :- mapList(dAddGoal(File), Goals).

%! dRmGoal(?File, ?Goal): removes a goal that matches.
dRmGoal(File, Goal) :- retract(debug$goal(File, Goal)).

%! dRmGoals, dRmGoals(+File): removes all the goals, or all those of File.
dRmGoals :- dRmGoals(_).
dRmGoals(File) :- retractall(debug$goal(File, _)).

%! dAddDec(+Functor, +Arity, +Type, +Declaration), dAddDecs(+Functor, +Arity, +Type, +Declarations): adds a
%  declaration, or each.
dAddDec(Functor, Arity, Type, Declaration) :-
    dAddPred(Functor, Arity),
    assert(debug$dec(Functor, Arity, Type, Declaration)).
dAddDecs(Functor, Arity, Type, Declarations) :- mapList(dAddDec(Functor, Arity, Type), Declarations).

%! dRmDec(?Functor, ?Arity, ?Type, ?Declaration): removes a declaration that matches.
dRmDec(Functor, Arity, Type, Declaration) :- retract(debug$dec(Functor, Arity, Type, Declaration)).

%! dRmDecs(+Functor, +Arity), dRmDecs(+Functor, +Arity, +Type): removes all the predicate's declarations, or all of
%  one type.
dRmDecs(Functor, Arity) :- dRmDecs(Functor, Arity, _).
dRmDecs(Functor, Arity, Type) :- retractall(debug$dec(Functor, Arity, Type, _)).

%! dAddProp(+Functor, +Arity, +Type, +Property), dAddProps(+Functor, +Arity, +Type, +Properties): adds a property, or
%  each.
dAddProp(Functor, Arity, Type, Property) :-
    dAddPred(Functor, Arity),
    assert(debug$prop(Functor, Arity, Type, Property)).
dAddProps(Functor, Arity, Type, Properties) :- mapList(dAddProp(Functor, Arity, Type), Properties).

%! dPutProp(+Functor, +Arity, +Type, +Property): makes this the predicate's only property of its type.
dPutProp(Functor, Arity, Type, Property) :-
    dRmProps(Functor, Arity, Type), dAddProp(Functor, Arity, Type, Property).

%! dRmProp(?Functor, ?Arity, ?Type, ?Property): removes a property that matches.
dRmProp(Functor, Arity, Type, Property) :- retract(debug$prop(Functor, Arity, Type, Property)).

%! dRmProps(+Functor, +Arity), dRmProps(+Functor, +Arity, +Type): removes all the predicate's properties, or all of
%  one type.
dRmProps(Functor, Arity) :- dRmProps(Functor, Arity, _).
dRmProps(Functor, Arity, Type) :- retractall(debug$prop(Functor, Arity, Type, _)).

%! dEdit(+Functor, +Arity): lets the user edit the file of the predicate, and reads it into the store again.
dEdit(Functor, Arity) :- dFile(Functor, Arity, File), $edit(File), dConsult(File).

%! dListing: writes every clause of the store.
dListing :-
    dPred(Functor, Arity),
    nl,
    dClause(Functor, Arity, Clause),
    dPortraycl(Clause),
    putl(".\n"),
    fail.
dListing.

%! dPortraycl(+Clause): the same as portraycl/1, for a clause of the store, with its own names for its variables.
dPortraycl(Stored) :-
    duplicate(Stored, cl(Clause, Names, Variables)),
    mapList(debug$name, Names, Variables),
    listOfVars(Clause, Anonymous),
    mapList(debug$name("_"), Anonymous),
    portraycl(Clause).

debug$name(Name, Variable) :- (var(Variable) -> Variable = $VAR(Name) ; true).
