% Laying out clauses, for portray_clause/1 and listing/1. Out is Stream-Options, for write_term/3.

list_predicates(Qualified) :-
    (   specified_properties(Qualified, Source:Head, Properties),
        memberchk(interpreted, Properties),
        '$home'(Source:Head, Home),
        '$clauses'(Source:Head, Clauses),
        Clauses \== [],
        list_clauses(Clauses, Home),
        nl,
        fail
    ;   explain_silence(Qualified)
    ).

% If all that was asked for is compiled, the first such predicate stands for the rest.
explain_silence(Qualified) :-
    (   \+ ( specified_properties(Qualified, _, Properties), memberchk(interpreted, Properties) ),
        specified_properties(Qualified, Module:Head, _),
        \+ predicate_property(Module:Head, built_in)
    ->  functor(Head, Name, Arity), print_message(warning, not_listed(Module:Name/Arity))
    ;   true
    ).

specified_properties(Qualified, Head, Properties) :-
    specified_head(Qualified, listing(Qualified), Head),
    '$properties'(Head, Properties).

list_clauses(Clauses, Module) :-
    current_output(Stream),
    (   member((Head :- Body), Clauses),
        flat_body(Body, Flat),
        write_clause(Stream, (Module:Head :- Flat)),
        fail
    ;   true
    ).

% A conjunction within a conjunction, such as the braces of a grammar rule leave, loses its brackets.
flat_body(Body, Flat) :-
    (   var(Body) -> Flat = Body
    ;   Body = (First, Rest), nonvar(First), First = (Left, Right) -> flat_body((Left, Right, Rest), Flat)
    ;   Body =.. [Control, First, Rest], memberchk(Control, [',', ;, ->])
    ->  flat_body(First, FlatFirst), flat_body(Rest, FlatRest), Flat =.. [Control, FlatFirst, FlatRest]
    ;   Flat = Body
    ).

write_clause(Stream, Clause) :-
    prolog_flag(typein_module, Module),
    without_prefixes(Clause, Module, Plain),
    '$clause_names'(Plain, Names),
    Options = [quoted(true), numbervars(true), variable_names(Names)],
    lay_out(Plain, Stream-Options),
    '$end_clause'(Stream, Plain).

without_prefixes(Clause, Module, Plain) :-
    without_prefix(Clause, Module, Inner),
    (   nonvar(Inner), Inner = (Head :- Body)
    ->  without_prefix(Head, Module, PlainHead),
        ( Body == true -> Plain = PlainHead ; Plain = (PlainHead :- Body) )
    ;   Plain = Inner
    ).

without_prefix(Term, Module, Plain) :-
    ( nonvar(Term), Term = Prefix:Inner, Prefix == Module -> without_prefix(Inner, Module, Plain) ; Plain = Term ).

lay_out(Term, Out) :-
    (   var(Term) -> put_goal(Term, 1200, Out)
    ;   Term = (Head :- Body) -> put_rule(Head, ' :-', Body, Out)
    ;   Term = (Head --> Body) -> put_rule(Head, ' -->', Body, Out)
    ;   Term = (:- Body) -> put_text(':- ', Out), put_directive(Body, Out)
    ;   put_goal(Term, 1200, Out)
    ).

put_directive(Body, Out) :-
    ( nonvar(Body), ( Body = (_, _) ; is_bracketed(Body) ) -> put_body(Body, 3, Out) ; put_goal(Body, 1199, Out) ).

put_rule(Head, Neck, Body, Out) :-
    put_goal(Head, 1199, Out),
    put_text(Neck, Out),
    ( starts_with_cut(Body) -> put_text(' ', Out) ; new_line(8, Out) ),
    put_body(Body, 8, Out).

put_body(Body, Indent, Out) :-
    (   var(Body) -> put_goal(Body, 999, Out)
    ;   Body = (First, Rest)
    ->  put_conjunct(First, Indent, Out),
        ( starts_with_cut(Rest) -> put_text(', ', Out) ; put_text(',', Out), new_line(Indent, Out) ),
        put_body(Rest, Indent, Out)
    ;   is_bracketed(Body) -> put_bracketed(Body, Indent, Out)
    ;   put_goal(Body, 999, Out)
    ).

put_conjunct(Goal, Indent, Out) :-
    ( nonvar(Goal), Goal = (_, _) -> put_bracketed(Goal, Indent, Out) ; put_body(Goal, Indent, Out) ).

starts_with_cut(Body) :- ( Body == ! -> true ; nonvar(Body), Body = (First, _), First == ! ).

is_bracketed((_ ; _)).
is_bracketed((_ -> _)).
is_bracketed(do(_, _)) :- current_op(1100, xfy, do).

put_bracketed(Body, Indent, Out) :-
    put_text('(   ', Out),
    put_branches(Body, Indent, Out),
    new_line(Indent, Out),
    put_text(')', Out).

put_branches(Body, Indent, Out) :-
    Inner is Indent + 4,
    (   var(Body) -> put_goal(Body, 999, Out)
    ;   Body = (Either ; Or)
    ->  put_branch(Either, Inner, Out),
        new_line(Indent, Out),
        put_text(';   ', Out),
        put_branches(Or, Indent, Out)
    ;   Body = do(Iterators, Round), is_bracketed(Body)
    ->  put_body(Iterators, Inner, Out),
        new_line(Indent, Out),
        put_text('do  ', Out),
        put_body(Round, Inner, Out)
    ;   put_branch(Body, Inner, Out)
    ).

put_branch(Body, Indent, Out) :-
    (   nonvar(Body), Body = (Condition -> Then)
    ->  put_body(Condition, Indent, Out),
        put_text(' ->', Out),
        new_line(Indent, Out),
        put_body(Then, Indent, Out)
    ;   put_body(Body, Indent, Out)
    ).

% A head or a goal in functional notation has a space after each of its own commas.
put_goal(Goal, Priority, Stream-Options) :-
    (   compound(Goal), Goal = Module:Inner, atom(Module), compound(Inner), is_functional(Inner)
    ->  write_term(Stream, Module, [priority(0)|Options]),
        put_char(Stream, :),
        put_goal(Inner, 0, Stream-Options)
    ;   compound(Goal), Goal = (\+ Inner), compound(Inner), is_functional(Inner), functor(Inner, Name, _), Name @>= a
    ->  write(Stream, \+),
        put_goal(Inner, 0, Stream-Options)
    ;   compound(Goal), is_functional(Goal)
    ->  Goal =.. [Name|Arguments],
        write_term(Stream, Name, Options),
        put_arguments(Arguments, '(', Stream-Options)
    ;   write_term(Stream, Goal, [priority(Priority)|Options])
    ).

is_functional(Goal) :-
    functor(Goal, Name, Arity),
    Arity > 1,
    \+ (Arity =:= 2, ( Name == '.' ; current_op(_, _, Name) )).

put_arguments([], _, Out) :- put_text(')', Out).
put_arguments([Argument|Arguments], Before, Stream-Options) :-
    write(Stream, Before),
    ( atom(Argument) -> Priority = 1201 ; Priority = 999 ),
    write_term(Stream, Argument, [priority(Priority)|Options]),
    put_arguments(Arguments, ', ', Stream-Options).

put_text(Text, Stream-_) :- write(Stream, Text).

new_line(Indent, Stream-_) :- format(Stream, '~n~*c', [Indent, 32]).
