% The top level: one query, and the dialogue about its solutions.

read_and_answer(Level) :-
    prolog_flag(typein_module, Module),
    show_context(Level, Module),
    prompt(_, '|: '),
    ask_query(query, -, -, Term-Names),
    Term \== end_of_file,
    expand_term((?- Term), Expanded),
    ( nonvar(Expanded), Expanded = (?- Query) -> true ; Query = Term ),
    ( nonvar(Query), ( Query = (?- Goal) ; Query = (:- Goal) ) -> true ; Goal = Query ),
    ( accepted(Module:Goal, Names) -> Word = yes ; Word = no ),
    print_message(help, answer(Word)).

show_context(Level, Module) :-
    findall(Fact, ( Level > 0, Fact = Level ; Module \== user, Fact = Module ), Facts),
    ( Facts \== [], '$is_interactive' -> print_message(informational, prompt_context(Facts)) ; true ).

accepted(Query, Names) :-
    '$expand_query'(Query, Goal),
    '$level'(Before),
    call_residue_vars(Goal, Constrained),
    '$level'(After),
    findall(Items, solution_items(Names, Constrained, Items), [Items|_]),
    ( Items == [], Before == After -> true ; is_enough(Items, []) ).

% The bindings worth showing, and the residual goals, with every variable given a name.
solution_items(Names, Constrained, Items) :-
    term_variables(Names, QueryVariables),
    project(QueryVariables, Constrained),
    term_variables(Constrained, Unbound),
    residual_goals(Unbound, Goals),
    copy_term(Names-Goals, Plain-PlainGoals),
    name_variables(Plain, shown),
    name_variables(Plain, hidden),
    items(Plain, PlainGoals, Items),
    term_variables(Items, Nameless),
    name_others(Nameless, 0, Plain).

project(QueryVariables, Constrained) :-
    findall(Module, (member(Variable, Constrained), '$attribute_modules'(Variable, Some), member(Module, Some)), All),
    sort(All, Modules),
    project_in(Modules, QueryVariables, Constrained).

project_in([], _, _).
project_in([Module|Modules], QueryVariables, Constrained) :-
    ( hook(Module:project_attributes(QueryVariables, Constrained)) -> true ; true ),
    project_in(Modules, QueryVariables, Constrained).

name_variables([], _).
name_variables([Name = Value|Names], Kind) :-
    ( var(Value), name_kind(Name, Kind) -> Value = '$VAR'(Name) ; true ),
    name_variables(Names, Kind).

name_kind(Name, Kind) :- ( sub_atom(Name, 0, 1, _, '_') -> Kind = hidden ; Kind = shown ).

items([], Goals, Items) :- residues(Goals, Items).
items([Name = Value|Names], Goals, Items) :-
    (   name_kind(Name, shown), Value \== '$VAR'(Name) -> atom_codes(Name, Codes), Items = [binding(Codes, Value)|More]
    ;   Items = More
    ),
    items(Names, Goals, More).

residues([], []).
residues([Goal|Goals], [residue(Goal)|Items]) :- residues(Goals, Items).

name_others([], _, _).
name_others([Variable|Variables], Count, Taken) :-
    '$variable_letters'(Count, Letters),
    atom_concat('_', Letters, Name),
    Next is Count + 1,
    (   memberchk(Name = _, Taken) -> name_others([Variable|Variables], Next, Taken)
    ;   Variable = '$VAR'(Name), name_others(Variables, Next, Taken)
    ).

% is_enough(+Items, +Selector): shows a solution, and fails if the user wants another.
is_enough(Items, Selector) :-
    findall(Part, (member(Item, Items), selected_item(Item, Selector, Part)), Shown),
    ask_query(next_solution, solutions(Shown), bindings_help, Answer),
    (   Answer == no -> true
    ;   obey(Answer, Selector, Next), is_enough(Items, Next)
    ).

obey(break, Selector, Selector) :- break.
obey(depth(Depth), Selector, Selector) :-
    prolog_flag(toplevel_print_options, Old),
    findall(Option, (member(Option, Old), Option \= max_depth(_)), New, [max_depth(Depth)]),
    set_prolog_flag(toplevel_print_options, New).
obey(select(Positions), Selector, Next) :- ( Positions == [] -> Next = [] ; descend(Positions, Selector, Next) ).

descend([], Selector, Selector).
descend([Position|Positions], Selector, Next) :-
    (   Position > 0 -> append(Selector, [Position], Moved)
    ;   append(Moved, [_], Selector) -> true
    ;   Moved = []
    ),
    descend(Positions, Moved, Next).

selected_item(binding(Name, Value), Selector, binding(Name, Part)) :- selected(Selector, Value, Part).
selected_item(residue(Goal), _, residue(Goal)).

selected(Selector, Term, Part) :-
    ( Selector = [Position|Rest], compound(Term), arg(Position, Term, Argument) -> selected(Rest, Argument, Part) ; Part = Term ).

ask_about_interrupt :-
    ask_query(interrupt, interruption, interruption_help, Answer),
    (   Answer == abort -> abort
    ;   Answer == exit -> halt
    ;   Answer == break -> break
    ;   true
    ).
