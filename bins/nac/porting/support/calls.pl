% Goals and expressions that are built as the program runs. nac makes their tables from the names in its data.

% Calls a goal that is still in the words of the source dialect.
:- meta_predicate ported_call(0).
ported_call(Goal) :- ported_apply(Goal, []).

:- meta_predicate ported_call(1, ?).
ported_call(Closure, A) :- ported_apply(Closure, [A]).

:- meta_predicate ported_call(2, ?, ?).
ported_call(Closure, A, B) :- ported_apply(Closure, [A, B]).

:- meta_predicate ported_call(3, ?, ?, ?).
ported_call(Closure, A, B, C) :- ported_apply(Closure, [A, B, C]).

:- meta_predicate ported_call(4, ?, ?, ?, ?).
ported_call(Closure, A, B, C, D) :- ported_apply(Closure, [A, B, C, D]).

:- meta_predicate ported_call(5, ?, ?, ?, ?, ?).
ported_call(Closure, A, B, C, D, E) :- ported_apply(Closure, [A, B, C, D, E]).

:- meta_predicate ported_call(6, ?, ?, ?, ?, ?, ?).
ported_call(Closure, A, B, C, D, E, F) :- ported_apply(Closure, [A, B, C, D, E, F]).

:- meta_predicate ported_call(7, ?, ?, ?, ?, ?, ?, ?).
ported_call(Closure, A, B, C, D, E, F, G) :- ported_apply(Closure, [A, B, C, D, E, F, G]).

ported_apply(Qualified, Extra) :-
    ported_strip(Qualified, user, Module, Closure),
    (   callable(Closure), Closure \= _:_
    ->  Closure =.. Front,
        ported_append(Front, Extra, Whole),
        Goal =.. Whole,
        ported_goal(Module:Goal, user, Ported),
        call(Ported)
    ;   ported_not_callable(Closure, ported_apply(Qualified, Extra))
    ).

ported_strip(Term, Default, Module, Plain) :-
    (   nonvar(Term), Term = Name:Inner, atom(Name) -> ported_strip(Inner, Name, Module, Plain)
    ;   Module = Default, Plain = Term
    ).

ported_goal(Goal, Module, Ported) :-
    (   \+ callable(Goal) -> Ported = ported_call(Module:Goal)
    ;   Goal = Name:Inner
    ->  (   atom(Name) -> ported_goal(Inner, Name, Plain), ported_in_module(Name, Plain, Ported)
        ;   Ported = ported_call(Goal)
        )
    ;   functor(Goal, Name, Arity),
        functor(Pattern, Name, Arity),
        ported_rule(Pattern, Module, Result, Parts),
        subsumes_term(Pattern, Goal)
    ->  Pattern = Goal,
        ported_parts(Parts, Module),
        Ported = Result
    ;   Ported = Goal
    ).

ported_parts([], _).
ported_parts([Part|Parts], Module) :- ported_part(Part, Module), ported_parts(Parts, Module).

ported_part(goal(Goal, Ported), Module) :- ported_goal(Goal, Module, Ported).
ported_part(closure(Closure, ported_call(Module:Closure)), Module).
ported_part(grammar(Body, ported_phrase(Module:Body)), Module).
ported_part(globals(Formula, Globals), _) :- ported_globals(Formula, Globals).
ported_part(search(Search, Ported), Module) :-
    (   nonvar(Search), Search = Local^Goal -> Ported = Local^Inner, ported_part(search(Goal, Inner), Module)
    ;   ported_goal(Search, Module, Ported)
    ).
ported_part(head(Term, Ported), Module) :-
    (   \+ callable(Term) -> Ported = Term
    ;   Term = (Left :- Body) -> ported_part(head(Left, New), Module), Ported = (New :- Body)
    ;   ported_goal(Term, Module, Ported)
    ).
ported_part(clause(Term, Ported), Module) :-
    (   nonvar(Term), Term = (Left :- Body)
    ->  ported_part(head(Left, NewLeft), Module), ported_goal(Body, Module, NewBody), Ported = (NewLeft :- NewBody)
    ;   ported_part(head(Term, Ported), Module)
    ).

% The variables of a goal that nothing in it quantifies.
ported_globals(Goal, Globals) :- term_variables(Goal, Globals).

% Parses by a grammar body that is still in the words of the source dialect.
:- meta_predicate ported_phrase(2, ?, ?).
ported_phrase(Qualified, Start, End) :-
    ported_strip(Qualified, user, Module, Body),
    (   var(Body) -> ported_not_callable(Body, ported_phrase(Qualified, Start, End))
    ;   ported_grammar(Body, Module, Ported), phrase(Ported, Start, End)
    ).

ported_grammar(Body, Module, Ported) :-
    (   var(Body) -> Ported = ported_phrase(Module:Body)
    ;   ported_member(Body, [[], [_|_], !]) -> Ported = Body
    ;   Body = {Goal} -> ported_goal(Module:Goal, user, New), Ported = {New}
    ;   Body = (\+ Inner) -> ported_grammar(Inner, Module, New), Ported = (\+ New)
    ;   Body =.. [Name, Left, Right], ported_member(Name, [',', ;, '|', ->])
    ->  ported_grammar(Left, Module, NewLeft), ported_grammar(Right, Module, NewRight),
        Ported =.. [Name, NewLeft, NewRight]
    ;   Ported = ported_nonterminal(Module:Body)
    ).

ported_nonterminal(Nonterminal, Start, End) :- ported_apply(Nonterminal, [Start, End]).

% Evaluates an expression that is still in the words of the source dialect.
ported_is(Value, Formula) :- ported_expression(Formula, Expression), Value is Expression.

ported_holds(Comparison) :-
    Comparison =.. [Relation, Left, Right],
    ported_is(LeftValue, Left),
    ported_is(RightValue, Right),
    ported_relation(Relation, LeftValue, RightValue).

ported_relation(<, A, B) :- A < B.
ported_relation(=<, A, B) :- A =< B.
ported_relation(>, A, B) :- A > B.
ported_relation(>=, A, B) :- A >= B.
ported_relation(=:=, A, B) :- A =:= B.
ported_relation(=\=, A, B) :- A =\= B.

ported_expression(Formula, Expression) :-
    (   ( \+ callable(Formula) ; Formula = [_|_] ) -> Expression = Formula
    ;   Formula =.. [Name|Arguments],
        ported_expressions(Arguments, Operands),
        Function =.. [Name|Operands],
        (   ported_function(Function, Ported) -> Expression = Ported
        ;   functor(Function, _, Arity), throw(error(type_error(evaluable, Name/Arity), _))
        )
    ).

ported_expressions([], []).
ported_expressions([Formula|Formulas], [Expression|Expressions]) :-
    ported_expression(Formula, Expression), ported_expressions(Formulas, Expressions).
