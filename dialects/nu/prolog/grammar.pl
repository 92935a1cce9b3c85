% Expanding terms, and what NU-Prolog adds to grammar rules.

%! expandTerm(?Term, ?Expanded): Expanded is what termExpansion/2 makes of Term, or else the clause for a     grammar
%  rule, or else Term.
:- builtin(expandTerm(?, ?)).
expandTerm(Term, Expanded) :-
    (   '$in'(user, termExpansion(Term, Translation)) -> Expanded = Translation
    ;   nonvar(Term), Term = (_ --> _) -> '$grammar_rule'(Term, Clause), Expanded = Clause
    ;   Expanded = Term
    ).

%! termExpansion(?Term, ?Expanded): for the program to define: how terms change as they are loaded.
:- builtin(termExpansion(?, ?)).

%! phrase(2Body, ?List): List is a phrase of the grammar body.
:- builtin(phrase(grammar_body(2), ?)).
phrase(Body, List) :- phrase(Body, List, []).

%! phrase(2Body, ?List, ?Rest): List begins with a phrase of the grammar body, and Rest follows it.
:- builtin(phrase(grammar_body(2), ?, ?)).
phrase(Qualified, List, Rest) :-
    '$strip_module'(Qualified, Module, Body),
    (   var(Body) -> '$suspend'([Body], phrase(Qualified, List, Rest))
    ;   '$grammar_body'(Body, Start, End, Goal),
        Start = List,
        End = Rest,
        '$in'(Module, Goal)
    ).

%! =(?Input, ?Start, ?End): all three are equal. As the nonterminal =(Input), it looks ahead.
:- builtin(=(?, ?, ?)).
=(Input, Input, Input).

% As in Appendix 2 of the manual, terminals go into the head, or into the nonterminal before them.
'$grammar_rule'((Left --> Body), Clause) :-
    (   nonvar(Left), Left = (NonTerminal, PushBack)
    ->  terminals(PushBack, End, Middle, Unification), call(Unification)
    ;   NonTerminal = Left, End = Middle
    ),
    non_terminal(NonTerminal, Start, End, Head),
    grammar_items(Body, Items, []),
    grammar_sequence(Items, open, Start, Middle, Goals),
    (   Goals = [First|Rest] -> grammar_conjunction(Rest, First, Goal), Clause = (Head :- Goal) ; Clause = Head ).

grammar_items(Body, Items, Rest) :-
    (   nonvar(Body), Body = (First, Second) -> grammar_items(First, Items, Later), grammar_items(Second, Later, Rest)
    ;   Body == [] -> Items = Rest
    ;   Items = [Body|Rest]
    ).

% The list Start is `open` while it may still be filled in where it was last mentioned.
grammar_sequence([], State, Start, End, Goals) :-
    (   State == open -> End = Start, Goals = [] ; Goals = [End = Start] ).
grammar_sequence([Item|Items], State, Start, End, Goals) :-
    (   nonvar(Item), ( Item = {Goal} ; Item = !, Goal = ! )
    ->  Goals = [Goal|Rest], Middle = Start, Next = closed
    ;   nonvar(Item), Item = [_|_]
    ->  terminals(Item, Start, Middle, Goal),
        (   State == open -> call(Goal), Goals = Rest ; Goals = [Goal|Rest] ),
        Next = open
    ;   nonvar(Item), Item = append(List), '$skip_list'(List, _, Tail), Tail == [], State == open, Items == []
    ->  append(List, Start, Middle), Goals = Rest, Next = open
    ;   '$grammar_body'(Item, Start, Middle, Goal),
        Goals = [Goal|Rest],
        (   ( Items == [] ; nonvar(Item), functor(Item, Name, Arity), functor(Goal, Name, Longer), Longer > Arity )
        ->  Next = open
        ;   Next = closed
        )
    ),
    grammar_sequence(Items, Next, Middle, End, Rest).

grammar_conjunction([], Goal, Goal).
grammar_conjunction([Next|Goals], Goal, (Goal, Rest)) :- grammar_conjunction(Goals, Next, Rest).

grammar_construct((Arrow ; Else), Start, End, ((ConditionGoal -> ThenGoal) ; ElseGoal)) :-
    nonvar(Arrow),
    Arrow = (Condition -> Then),
    '$grammar_body'(Condition, Start, Middle, ConditionGoal),
    '$grammar_body'(Then, Middle, End, ThenGoal),
    '$grammar_body'(Else, Start, End, ElseGoal).
grammar_construct((Condition -> Then), Start, End, Goal) :-
    grammar_construct((Condition -> Then ; []), Start, End, Goal).
grammar_construct(if(Parts), Start, End, Goal) :-
    grammar_construct(else(if(Parts), []), Start, End, Goal).
grammar_construct(else(If, Else), Start, End, else(if(then(ConditionGoal, ThenGoal)), ElseGoal)) :-
    nonvar(If), If = if(Parts),
    nonvar(Parts), Parts = then(Condition, Then),
    grammar_condition(Condition, Start, Middle, ConditionGoal),
    '$grammar_body'(Then, Middle, End, ThenGoal),
    '$grammar_body'(Else, Start, End, ElseGoal).
grammar_construct(not(Body), Start, End, (not(Goal), End = Start)) :-
    grammar_condition(Body, Start, _, Goal).
grammar_construct(some(Variables, Body), Start, End, some(Variables, Goal)) :-
    '$grammar_body'(Body, Start, End, Goal).
grammar_construct(gSome(Variables, Body), Start, End, gSome(Variables, Goal)) :-
    '$grammar_body'(Body, Start, End, Goal).
grammar_construct(once(Body), Start, End, once(Goal)) :-
    '$grammar_body'(Body, Start, End, Goal).

% A condition must not wait for the lists that its translation brings in.
grammar_condition(Body, Start, End, Goal) :-
    (   nonvar(Body), Body = {Plain} -> End = Start, Goal = Plain
    ;   nonvar(Body), Body = some(Variables, Inner)
    ->  Goal = some(Variables, InnerGoal),
        grammar_condition(Inner, Start, End, InnerGoal)
    ;   '$grammar_body'(Body, Start, End, Open),
        term_variables(Start-Body, Given),
        term_variables(Given-Open, All),
        append(Given, Lists, All),
        Goal = gSome(Lists, Open)
    ).
