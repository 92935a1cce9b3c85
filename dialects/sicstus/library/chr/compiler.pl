% Compiling a CHR program to clauses, by the refined operational semantics.
%
% Each occurrence of a constraint in a head becomes a predicate of the constraint's arguments and its suspension,
% which tries the rule and then calls the next. If the rule removes the active constraint, partners are sought by
% backtracking. If it keeps it, the rule may fire many times, so each partner has a loop of its own.
%
% A program is program(Module, Constraints, Types, Rules, Switches), and each constraint is Skeleton-Arguments.

:- module(chr_compiler, [program_clauses/2]).

:- use_module(library(chr/plans)).

%! program_clauses(+Program, -Clauses): Clauses run the rules of Program.
program_clauses(Program, Clauses) :-
    Program = program(Module, Constraints, Types, Rules, Switches),
    (   foreach(Skeleton-_, Constraints), foreach(Plans, Planned), param(Rules)
    do  findall(Plan, occurrence_plan(Rules, Skeleton, Plan), Plans)
    ),
    findall(Name/Arity-Positions, used_index(Planned, Name, Arity, Positions), Used),
    sort(Used, Indexes),
    Context = context(Module, Indexes, Switches),
    phrase(( registrations(Constraints, Context), definitions(Constraints, Planned, Types, Context) ), Clauses).

used_index(Planned, Name, Arity, Positions) :-
    member(Plans, Planned),
    member(plan(_, Partners, _, _), Plans),
    member(step(_, index(Positions, _), Skeleton, _), Partners),
    functor(Skeleton, Name, Arity).

is_on(Switch, context(_, _, Switches)) :- memberchk(Switch, Switches).

% Names

kind(context(Module, _, _), Constraint, Kind) :-
    functor(Constraint, Name, Arity),
    joined([Module, :, Name, /, Arity], Kind).

% indexes(+Context, +Constraint, -Indexes): the argument positions of each index of its kind.
indexes(context(_, All, _), Constraint, Indexes) :-
    functor(Constraint, Name, Arity),
    findall(Positions, member(Name/Arity-Positions, All), Indexes).

% occurrence_goal(+Skeleton, +Occurrence, ?Suspension, -Goal)
occurrence_goal(Skeleton, Occurrence, Suspension, Goal) :-
    Skeleton =.. [Name|Arguments],
    length(Arguments, Arity),
    joined([Name, /, Arity, ' occurrence ', Occurrence], Predicate),
    Goal =.. [Predicate, Suspension|Arguments].

joined(Parts, Atom) :-
    ( foreach(Part, Parts), fromto(Codes, Here, Later, []) do name(Part, Some), append(Some, Later, Here) ),
    atom_codes(Atom, Codes).

% What the store is told

registrations(Constraints, Context) -->
    [(:- multifile chr_store:constraint_kind/3, chr_store:layout/4, chr_store:resume/2)],
    [(:- dynamic chr_store:constraint_kind/3)],
    every(Constraints, Context, kind_fact),
    every(Constraints, Context, layout_fact),
    every(Constraints, Context, resume_clause).

every([], _, _) --> [].
every([Constraint|Constraints], Context, Maker) -->
    { copy_term(Constraint, Skeleton-Arguments), kind(Context, Skeleton, Kind) },
    { call(Maker, Skeleton, Arguments, Kind, Context, Clause) },
    [Clause],
    every(Constraints, Context, Maker).

kind_fact(Skeleton, _, Kind, context(Module, _, _), chr_store:constraint_kind(Module, Skeleton, Kind)).

layout_fact(Skeleton, Arguments, Kind, Context, chr_store:layout(Kind, Skeleton, Keys, Watched)) :-
    indexes(Context, Skeleton, Indexes),
    (   foreach(Positions, Indexes), count(Index, 1, _), foreach(key(Index, Key, _), Keys), param(Skeleton)
    do  key_of(Positions, Skeleton, Key)
    ),
    Skeleton =.. [_|Terms],
    (   foreach(Mode-_, Arguments), foreach(Term, Terms), fromto(Watched, Here, Later, [])
    do  ( Mode == (+) -> Here = Later ; Here = [Term|Later] )
    ).

resume_clause(Skeleton, _, Kind, Context, (chr_store:resume(Kind, Suspension) :- arg(4, Suspension, Skeleton), Goal)) :-
    activation(wake, Skeleton, Suspension, Context, Goal).

activation(Port, Skeleton, Suspension, Context, Goal) :-
    occurrence_goal(Skeleton, 1, Suspension, First),
    Context = context(Module, _, _),
    ( is_on(debug, Context) -> Goal = chr_tracer:activate(Port, Suspension, Module:First) ; Goal = First ).

% The predicates of a constraint

definitions([], [], _, _) --> [].
definitions([Skeleton-Arguments|Constraints], [Plans|Planned], Types, Context) -->
    entry(Skeleton, Arguments, Types, Context),
    occurrences(Plans, 1, Skeleton, Context),
    definitions(Constraints, Planned, Types, Context).

entry(Skeleton, Arguments, Types, Context) -->
    {   kind(Context, Skeleton, Kind),
        activation(call, Skeleton, Suspension, Context, Activate),
        Run = (Suspension = suspension(_, new, Kind, Skeleton, [], []), Activate),
        (   is_on(already_in_store, Context)
        ->  Present = (chr_store:sharing_candidates(Kind, Skeleton, Others), chr_store:partner(Others, _, _, Other)),
            Call = (Present, Other == Skeleton -> true ; Run)
        ;   Call = Run
        ),
        ( is_on(debug, Context) -> Body = (chr_types:check_arguments(Skeleton, Arguments, Types), Call) ; Body = Call )
    },
    [(Skeleton :- Body)].

% After its last occurrence, a constraint is stored.
occurrences([], Occurrence, Skeleton, Context) -->
    {   occurrence_goal(Skeleton, Occurrence, Suspension, Head),
        kind(Context, Skeleton, Kind),
        phrase(( [chr_store:store(Kind, Suspension)], event(insert(Suspension), Context) ), Goals),
        conjunction(Goals, Body)
    },
    [(Head :- Body)].
occurrences([Plan|Plans], Occurrence, Skeleton, Context) -->
    {   Plan = plan(step(head(_, Fate, Suspension, _), _, Matched, _), _, _, _),
        Following is Occurrence + 1,
        occurrence_goal(Matched, Occurrence, Suspension, Head),
        occurrence_goal(Matched, Following, Suspension, Next)
    },
    occurrence(Fate, Plan, Head, Next, Context),
    occurrences(Plans, Following, Skeleton, Context).

occurrence(removed, Plan, Head, Next, Context) -->
    {   Plan = plan(Active, Partners, _, _),
        phrase(( active_matches(Active), searches(Partners, [Active], Context), may_fire(Plan, Context) ), Tests),
        phrase(firing(Plan, Context), Actions),
        conditional(Tests, Actions, Next, Body)
    },
    [(Head :- Body)].
occurrence(kept, Plan, Head, Next, Context) -->
    { Plan = plan(Active, Partners, _, _), phrase(active_matches(Active), Matches), functor(Head, Name, _) },
    [(Head :- Body)],
    attempt(Partners, [Active], Matches, Next, Name-Plan, Context, Body).

% attempt(+Partners, +Found, +Matches, +Continue, +Name-Plan, +Context, -Goal)//: the loops for Partners, given
% the steps in Found, the latest first. If Matches holds, Goal runs them or fires the rule, and then runs Continue if
% the constraints of the outer loops are still there. Otherwise it just runs Continue.
attempt(Partners, Found, Matches, Continue, Name-Plan, Context, Goal) -->
    (   { Partners = [Step|Steps] }
    ->  { Tests = Matches, phrase(( lookup(Step, Candidates, Context), [Loop] ), Work) },
        loop(Step, Steps, Found, Name-Plan, Context, Candidates, Loop)
    ;   { phrase(may_fire(Plan, Context), Guards), append(Matches, Guards, Tests), phrase(firing(Plan, Context), Work) }
    ),
    {   ( Found = [_, _|_] -> Found = [_|Outer] ; Outer = Found ),
        (   foreach(step(head(_, _, Suspension, _), _, _, _), Outer),
            foreach(\+ Suspension = suspension(_, removed, _, _, _, _), Checks)
        do  true
        ),
        conditional(Checks, [Continue], true, Onward),
        append(Work, [Onward], Actions),
        conditional(Tests, Actions, Continue, Goal)
    }.

loop(Step, Steps, Found, Name-Plan, Context, Candidates, Start) -->
    {   Step = step(head(_, _, Suspension, Number), _, Skeleton, Tests),
        length(Found, Depth),
        joined([Name, ' partner ', Depth], Predicate),
        ( foreach(step(Head, _, _, _), Found), foreach(Head, Heads) do true ),
        term_variables(Heads, Known),
        Start =.. [Predicate, Candidates|Known],
        Done =.. [Predicate, []|Known],
        Round =.. [Predicate, [Suspension|Others]|Known],
        Again =.. [Predicate, Others|Known],
        IsStored = (Suspension = suspension(Number, stored, _, Skeleton, _, _)),
        phrase(( [IsStored], distinct(Found, Step), goals(Tests) ), Matches)
    },
    [Done, (Round :- Body)],
    attempt(Steps, [Step|Found], Matches, Again, Name-Plan, Context, Body).

% Finding partners

active_matches(step(head(_, _, Suspension, Number), _, _, Tests)) -->
    goals(Tests),
    [Suspension = suspension(Number, _, _, _, _, _)].

searches([], _, _) --> [].
searches([Step|Steps], Found, Context) -->
    { Step = step(head(_, _, Suspension, Number), _, Skeleton, Tests) },
    lookup(Step, Candidates, Context),
    [chr_store:partner(Candidates, Suspension, Number, Constraint), Constraint = Skeleton],
    distinct(Found, Step),
    goals(Tests),
    searches(Steps, [Step|Found], Context).

lookup(step(_, Access, Skeleton, _), Candidates, Context) -->
    { kind(Context, Skeleton, Kind) },
    (   { Access = index(Positions, Key) }
    ->  { indexes(Context, Skeleton, Indexes) },
        { once(append(Before, [Positions|_], Indexes)), length([_|Before], Index) },
        [chr_store:candidates(Kind, Index, Key, Candidates)]
    ;   { Access = sharing(Variables) } -> [chr_store:sharing_candidates(Kind, Variables, Candidates)]
    ;   [chr_store:candidates(Kind, Candidates)]
    ).

% One constraint may not fill two heads.
distinct([], _) --> [].
distinct([step(head(_, _, _, Earlier), _, Other, _)|Found], Step) -->
    { Step = step(head(_, _, _, Number), _, Skeleton, _) },
    ( { Skeleton \= Other } -> [] ; [Number \== Earlier] ),
    distinct(Found, Step).

% Firing

may_fire(plan(_, _, RuleNumber, Rule), Context) -->
    { Rule = rule(Heads, guard(Ask, Tell), _, _) },
    ( { history_entry(RuleNumber, Heads, Holder, Entry) } -> [\+ chr_store:has_propagated(Holder, Entry)] ; [] ),
    (   { is_on(check_guard_bindings, Context), \+ is_test(Ask) }
    ->  { ( foreach(head(Pattern, _, _, _), Heads), foreach(Pattern, Patterns) do true ) },
        { term_variables(Patterns, Variables) },
        [chr_store:begin_guard(Variables, State), Ask, chr_store:end_guard(State)]
    ;   [Ask]
    ),
    [Tell],
    rule_event(try, Rule, Context).

% history_entry(+RuleNumber, +Heads, -Holder, -Entry): fails unless the rule is a propagation.
history_entry(RuleNumber, [head(_, kept, Holder, _)|Heads], Holder, Entry) :-
    ( foreach(head(_, _, _, Number), Heads), foreach(Number, Numbers) do true ),
    Entry =.. [fired, RuleNumber|Numbers].

% is_test(@Goal): Goal can bind nothing.
is_test(Goal) :-
    nonvar(Goal),
    (   Goal = (First, Second) -> is_test(First), is_test(Second)
    ;   functor(Goal, Name, _),
        memberchk(Name, [true, var, nonvar, ground, atom, atomic, number, integer, ==, \==, <, >, =<, >=, =:=, =\=])
    ).

firing(plan(step(head(Active, Fate, Suspension, _), _, _, _), _, RuleNumber, Rule), Context) -->
    { Rule = rule(Heads, _, Written, Pragmas), kind(Context, Active, Kind) },
    rule_event(apply, Rule, Context),
    { conjuncts(Written, Goals, []) },
    removals(Heads, Pragmas, Goals, Body, Context),
    ( { Fate == kept, Body \== [true] } -> [chr_store:store(Kind, Suspension)] ; [] ),
    (   { history_entry(RuleNumber, Heads, Holder, Entry) }
    ->  [chr_store:number_suspension(Suspension), chr_store:note_propagation(Holder, Entry)]
    ;   []
    ),
    goals(Body).

% removals(+Heads, +Pragmas, +Goals, -Body, +Context)//: under already_in_heads, a constraint that the
% body would only call again stays in the store, and Body leaves out that call.
removals([], _, Body, Body, _) --> [].
removals([head(Pattern, Fate, Suspension, _)|Heads], Pragmas, Goals, Body, Context) -->
    { phrase(( event(remove(Suspension), Context), [chr_store:remove(Suspension)] ), Steps) },
    { conjunction(Steps, Remove) },
    (   { Fate == kept } -> { Rest = Goals }
    ;   { may_stay(Suspension, Pragmas, Context), append(Before, [Goal|After], Goals), is_like(Goal, Pattern) }
    ->  { kind(Context, Pattern, Kind), append(Before, [(Stays == true -> true ; Goal)|After], Rest) },
        [(Goal == Pattern -> Stays = true, chr_store:store(Kind, Suspension) ; Remove)]
    ;   { Rest = Goals },
        [Remove]
    ),
    removals(Heads, Pragmas, Rest, Body, Context).

may_stay(Suspension, Pragmas, Context) :-
    (   is_on(already_in_heads, Context) -> true
    ;   member(Pragma, Pragmas), ( Pragma == already_in_heads ; Pragma == already_in_head(Suspension) ) -> true
    ).

is_like(Goal, Pattern) :- nonvar(Goal), \+ Goal \= Pattern.

event(Event, Context) --> ( { is_on(debug, Context) } -> [chr_tracer:event(Event)] ; [] ).

rule_event(Port, rule(Heads, guard(Ask, _), Body, _), Context) -->
    {   (   foreach(head(_, Fate, Suspension, _), Heads), foreach(Fate-Suspension, Fates) do true ),
        Event =.. [Port, Fates, Ask, Body]
    },
    event(Event, Context).

% Goals

goals(Goals, List, Rest) :- append(Goals, Rest, List).

conditional(Tests, Actions, Otherwise, (Condition -> Then ; Otherwise)) :-
    conjunction(Tests, Condition),
    conjunction(Actions, Then).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    conjunction(Goals, Rest),
    ( Goal == true -> Conjunction = Rest ; Rest == true -> Conjunction = Goal ; Conjunction = (Goal, Rest) ).

conjuncts(Goal, Goals, Rest) :-
    (   nonvar(Goal), Goal = (First, Second) -> conjuncts(First, Goals, More), conjuncts(Second, More, Rest)
    ;   Goals = [Goal|Rest]
    ).
