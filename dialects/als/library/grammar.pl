% Grammar rules: the terminals that lead a body go into the head, and common tests need no braces.

%! dcg_expand(+Rule, -Clause): translates a grammar rule into a clause.
:- builtin(dcg_expand(+, -)).
dcg_expand((NonTerminal --> Body), Clause) :-
    non_terminal(NonTerminal, Start, End, Head),
    after_terminals(Body, Start, End, Goal),
    (   Goal == true -> Clause = Head ; Clause = (Head :- Goal) ).

after_terminals(Body, Start, End, Goal) :-
    (   is_terminals(Body) -> onto(Body, End, Start), Goal = true
    ;   nonvar(Body), Body = (First, Rest), is_terminals(First)
    ->  onto(First, Middle, Start),
        after_terminals(Rest, Middle, End, Goal)
    ;   '$grammar_body'(Body, Start, End, Goal)
    ).

is_terminals(Body) :- '$skip_list'(Body, _, Rest), Rest == [].

grammar_construct(not(Body), Start, End, Goal) :- '$grammar_body'(\+ Body, Start, End, Goal).
grammar_construct(Test, Start, End, (Test, End = Start)) :-
    functor(Test, Name, Arity),
    needs_no_braces(Arity, Names),
    memberchk(Name, Names).

needs_no_braces(0, [true, fail]).
needs_no_braces(1, [var, nonvar, atom, atomic, integer]).
needs_no_braces(2, [=, \=, is, <, >, =<, >=, =:=, =\=, ==, \==, @<, @>, @=<, @>=]).
