% Translating grammar rules. The translation is steadfast: a clause binds its last argument only after its
% cuts and side effects.
%
% A dialect adds constructs by defining grammar_construct(+Body, ?Start, ?End, -Goal) again in its own prelude.

% '$grammar_rule'(+Rule, -Clause)
'$grammar_rule'((Left --> Body), (Head :- Goal)) :-
    (   nonvar(Left), Left = (NonTerminal, PushBack)
    ->  non_terminal(NonTerminal, Start, End, Head),
        '$grammar_body'(Body, Start, Middle, First),
        terminals(PushBack, End, Middle, Second),
        Goal = (First, Second)
    ;   non_terminal(Left, Start, End, Head),
        '$grammar_body'(Body, Start, End, Goal)
    ).

% '$grammar_body'(+Body, ?Start, ?End, -Goal): Goal holds if Body spans the list from Start to End.
'$grammar_body'(Body, Start, End, Goal) :-
    (   var(Body) -> Goal = phrase(Body, Start, End)
    ;   grammar_construct(Body, Start, End, Translated) -> Goal = Translated
    ;   common_construct(Body, Start, End, Translated) -> Goal = Translated
    ;   non_terminal(Body, Start, End, Goal)
    ).

:- dynamic grammar_construct/4.

common_construct((First, Second), Start, End, (FirstGoal, SecondGoal)) :-
    '$grammar_body'(First, Start, Middle, FirstGoal),
    '$grammar_body'(Second, Middle, End, SecondGoal).
common_construct((Either ; Or), Start, End, (EitherGoal ; OrGoal)) :-
    '$grammar_body'(Either, Start, End, EitherGoal),
    '$grammar_body'(Or, Start, End, OrGoal).
common_construct('|'(Either, Or), Start, End, Goal) :-
    common_construct((Either ; Or), Start, End, Goal).
common_construct((Condition -> Then), Start, End, (ConditionGoal -> ThenGoal)) :-
    '$grammar_body'(Condition, Start, Middle, ConditionGoal),
    '$grammar_body'(Then, Middle, End, ThenGoal).
common_construct(\+ Body, Start, End, (\+ Goal, End = Start)) :-
    '$grammar_body'(Body, Start, _, Goal).
common_construct({Goal}, Start, End, (Goal, End = Start)).
common_construct(!, Start, End, (!, End = Start)).
common_construct([], Start, End, End = Start).
common_construct([First|Rest], Start, End, Goal) :-
    terminals([First|Rest], Start, End, Goal).
common_construct(Module:Body, Start, End, Module:Goal) :-
    '$grammar_body'(Body, Start, End, Goal).

non_terminal(NonTerminal, Start, End, Goal) :-
    (   var(NonTerminal) -> '$raise'(instantiation_error, NonTerminal, 0)
    ;   NonTerminal = Module:Inner
    ->  Goal = Module:InnerGoal,
        non_terminal(Inner, Start, End, InnerGoal)
    ;   callable(NonTerminal)
    ->  NonTerminal =.. Parts,
        onto(Parts, [Start, End], Longer),
        Goal =.. Longer
    ;   '$raise'(type_error(callable, NonTerminal), NonTerminal, 0)
    ).

terminals(Terminals, Start, End, Start = List) :-
    '$skip_list'(Terminals, _, Rest),
    (   Rest == [] -> onto(Terminals, End, List)
    ;   var(Rest) -> '$raise'(instantiation_error, Terminals, 0)
    ;   '$raise'(type_error(list, Terminals), Terminals, 0)
    ).

onto([], Tail, Tail).
onto([Element|Rest], Tail, [Element|List]) :- onto(Rest, Tail, List).
