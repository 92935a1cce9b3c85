% Reading a CHR program: its declarations and rules are checked and noted as they come, and compiled at the end
% of the file.
%
% A rule is noted as rule(Heads, Guard, Body, Pragmas). A head is head(Constraint, Fate, Id), where Fate is removed
% or kept. The removed heads come first, as that is the order in which an active constraint tries them.

:- module(chr_program, [expansion/2]).

:- use_module(library(chr/flags), [flag_value/2]).
:- use_module(library(chr/compiler), [program_clauses/2]).
:- use_module(library(chr/types), [check_type_names/2]).

% noted(Source, Item): Item is constraint(Skeleton, Specifiers), type(Type, Definition), option(Name, Value),
% handler(Name), rules(Names) or named(Name, Rule).
:- dynamic noted/2.

%! expansion(+Term, -Sentences): fails unless Term belongs to a CHR program, or ends one.
expansion(Term, Sentences) :-
    is_candidate(Term),
    prolog_load_context(source, Source),
    (   Term == beginning_of_file -> retractall(noted(Source, _)), fail
    ;   Term == end_of_file
    ->  findall(Noted, retract(noted(Source, Noted)), Items),
        Items \== [],
        reporting(compiled(Items, Clauses), Clauses),
        append(Clauses, [end_of_file], Sentences)
    ;   reporting(phrase(sentence(Term, Source), Items), Items),
        ( foreach(Item, Items), param(Source) do assertz(noted(Source, Item)) ),
        Sentences = []
    ).

is_candidate(beginning_of_file).
is_candidate(end_of_file).
is_candidate((:- _)).
is_candidate(@(_, _)).
is_candidate(pragma(_, _)).
is_candidate(<=>(_, _)).
is_candidate(==>(_, _)).
is_candidate(handler(_)).
is_candidate(constraints(_)).
is_candidate(rules(_)).
is_candidate(option(_, _)).
is_candidate(operator(_, _, _)).

% reporting(+Goal, -List): List is a result of Goal, and is empty after an error.
reporting(Goal, List) :-
    catch(Goal, error(Formal, Details), ( print_message(error, error(Formal, Details)), List = [] )).

sentence((:- Directive), Source) --> !,
    { nonvar(Directive) },
    ( declaration(Directive, Source) -> [] ; old_declaration(Directive, Source) ).
sentence(Term, Source) --> old_declaration(Term, Source), !.
sentence(Term, Source) --> { is_begun(Source), rule(Term, Source, Name, Rule) }, [named(Name, Rule)].

is_begun(Source) :- \+ \+ noted(Source, _).

% Declarations

declaration(chr_constraint(Specifiers), _) --> constraints(Specifiers, chr_constraint(Specifiers)).
declaration(chr_type(Definition), _) --> type_definition(Definition, chr_type(Definition)).
declaration(chr_option(Name, Value), _) --> option(Name, Value, chr_option(Name, Value)).

% The declarations of release 3 look like facts, so they count only where no fact can be meant.
old_declaration(handler(Name), Source) -->
    { atom(Name), \+ noted(Source, handler(_)), may_declare(Source) },
    [handler(Name)].
old_declaration(constraints(Specifiers), Source) -->
    { nonvar(Specifiers), ( Specifiers = _/_ ; Specifiers = (_, _) ), may_declare(Source) },
    constraints(Specifiers, constraints(Specifiers)).
old_declaration(option(Name, Value), Source) -->
    { atom(Name), option_values(Name, _), ( is_begun(Source) ; may_declare(Source) ) },
    option(Name, Value, option(Name, Value)).
old_declaration(rules(Names), Source) --> { noted(Source, handler(_)), conjuncts(Names, List) }, [rules(List)].
old_declaration(operator(Priority, Type, Names), Source) --> { noted(Source, handler(_)), op(Priority, Type, Names) }.

% The module imports the library, and the file is a handler or has had no rule yet.
may_declare(Source) :-
    prolog_load_context(module, Module),
    predicate_property(Module:chr_leash(_), imported_from(_)),
    ( noted(Source, handler(_)) -> true ; \+ noted(Source, named(_, _)) ).

constraints(Specifier, Goal) -->
    (   { var(Specifier) } -> { raise_exception(instantiation_error(Goal, 1)) }
    ;   { Specifier = (First, Rest) ; Specifier = [First|Rest] } -> constraints(First, Goal), constraints(Rest, Goal)
    ;   { Specifier == [] } -> []
    ;   { constraint_specifier(Specifier, Skeleton, Arguments) } -> [constraint(Skeleton, Arguments)]
    ;   { raise_exception(domain_error(Goal, 1, constraint_specifier, Specifier)) }
    ).

% constraint_specifier(+Specifier, -Skeleton, -Arguments): Arguments has Mode-Type for each argument.
constraint_specifier(Specifier, Skeleton, Arguments) :-
    (   Specifier = Name/Arity, integer(Arity)
    ->  atom(Name), Arity >= 0, length(Given, Arity), ( foreach(?, Given) do true )
    ;   callable(Specifier), Specifier =.. [Name|Given], length(Given, Arity)
    ),
    functor(Skeleton, Name, Arity),
    (   foreach(Argument, Given), foreach(Mode-Type, Arguments)
    do  nonvar(Argument),
        ( atom(Argument) -> Mode = Argument, Type = any ; Argument =.. [Mode, Type] ),
        memberchk(Mode, [+, -, ?])
    ).

type_definition(Definition, Goal) -->
    { prolog:must_be(nonvar, Definition, Goal, 1) },
    (   { Definition = --->(Type, Body) } -> { operands(;, Body, Constructors, []), Meaning = one_of(Constructors) }
    ;   { Definition = (Type == Other) } -> { Meaning = alias(Other) }
    ;   { Type = Definition, Meaning = alias(any) }
    ),
    (   { callable(Type), Type =.. [_|Parameters], term_variables(Type-Meaning, Variables), Variables == Parameters }
    ->  [type(Type, Meaning)]
    ;   { raise_exception(domain_error(Goal, 1, type_definition, Definition)) }
    ).

option(Name, Value, Goal) -->
    { prolog:must_be(atom, Name, Goal, 1), prolog:must_be(nonvar, Value, Goal, 2) },
    (   { \+ option_values(Name, _) } -> { raise_exception(domain_error(Goal, 1, chr_option, Name)) }
    ;   { option_values(Name, Values), memberchk(Value, Values) } -> [option(Name, Value)]
    ;   { option_values(Name, Values), raise_exception(domain_error(Goal, 2, oneof(Values), Value)) }
    ).

option_values(check_guard_bindings, [on, off]).
option_values(optimize, [full, off]).
option_values(debug, [on, off]).
option_values(debug_compile, [on, off]).
option_values(already_in_store, [on, off]).
option_values(already_in_heads, [on, off]).

% Rules

rule(Term, Source, Name, rule(Heads, Guard, Body, Pragmas)) :-
    ( Term = @(Name, Annotated) -> nonvar(Annotated) ; Name = [], Annotated = Term ),
    ( Annotated = pragma(Plain, Given) -> nonvar(Plain), conjuncts(Given, Listed) ; Plain = Annotated, Listed = [] ),
    (   Plain = ==>(Kept, Right) -> Removed = [], conjuncts(Kept, Stay)
    ;   Plain = <=>(Left, Right),
        (   nonvar(Left), Left = \(Kept, Gone) -> conjuncts(Kept, Stay), conjuncts(Gone, Removed)
        ;   Stay = [], conjuncts(Left, Removed)
        )
    ),
    phrase(( heads(Removed, removed, Source, Term), heads(Stay, kept, Source, Term) ), Heads),
    guard_and_body(Right, Guard, Body),
    ( foreach(Pragma, Listed), param(Heads, Term) do reporting(check_pragma(Pragma, Heads, Term), _) ),
    (   foreach(head(_, _, Id), Heads), fromto(Pragmas, Here, Later, Listed)
    do  ( Id == passive -> Here = [passive(Id)|Later] ; Here = Later )
    ).

heads([], _, _, _) --> [].
heads([Term|Terms], Fate, Source, Rule) -->
    {   ( nonvar(Term), Term = #(Constraint, Id), ( var(Id) ; Id == passive ) -> true ; Constraint = Term ),
        prolog:must_be(callable, Constraint, Rule, 0),
        functor(Constraint, Name, Arity),
        (   noted(Source, constraint(Skeleton, _)), functor(Skeleton, Name, Arity) -> true
        ;   raise_exception(existence_error(Rule, 0, chr_constraint, Name/Arity, 0))
        )
    },
    [head(Constraint, Fate, Id)],
    heads(Terms, Fate, Source, Rule).

% A bar is read as a semicolon unless it is an operator. In release 3, a guard may be Ask & Tell.
guard_and_body(Right, guard(Ask, Tell), Body) :-
    ( nonvar(Right), ( Right = '|'(Guard, Body) ; Right = (Guard ; Body), \+ is_branch(Guard) ) -> true
    ; Guard = true, Body = Right
    ),
    ( nonvar(Guard), Guard = &(Ask, Tell) -> true ; Ask = Guard, Tell = true ).

is_branch(Goal) :- nonvar(Goal), Goal = (_ -> _).

check_pragma(Pragma, Heads, Rule) :-
    (   Pragma == already_in_heads -> true
    ;   nonvar(Pragma), ( Pragma = passive(Id) ; Pragma = already_in_head(Id) ),
        member(head(_, _, Known), Heads), Known == Id
    ->  true
    ;   raise_exception(domain_error(Rule, 0, chr_pragma, Pragma))
    ).

conjuncts(Term, List) :- operands(',', Term, List, []).

operands(Operator, Term, List, Rest) :-
    (   compound(Term), Term =.. [Operator, Left, Right]
    ->  operands(Operator, Left, List, More), operands(Operator, Right, More, Rest)
    ;   List = [Term|Rest]
    ).

% The whole program

compiled(Items, Clauses) :-
    prolog_load_context(module, Module),
    findall(Skeleton-Arguments, first_declaration(Items, Skeleton, Arguments), Constraints),
    findall(Type-Meaning, member(type(Type, Meaning), Items), Types),
    reporting(check_type_names(Constraints, Types), _),
    findall(Rule, ( member(named(Name, Rule), Items), is_chosen(Name, Items) ), Rules),
    findall(Switch, is_on(Switch, Items), Switches),
    program_clauses(program(Module, Constraints, Types, Rules, Switches), Compiled),
    findall(chr_store:handler_module(Name, Module), member(handler(Name), Items), Handlers),
    append(Handlers, Compiled, Definitions),
    Clauses = [(:- multifile chr_store:handler_module/2), (:- dynamic chr_store:handler_module/2)|Definitions].

first_declaration(Items, Skeleton, Arguments) :-
    append(Earlier, [constraint(Skeleton, Arguments)|_], Items),
    nonmember(constraint(Skeleton, _), Earlier).

is_chosen(Name, Items) :- ( memberchk(rules(Names), Items) -> memberchk(Name, Names) ; true ).

is_on(debug, Items) :-
    (   ( last_option(debug, Items, Value) ; last_option(debug_compile, Items, Value) ) -> Value == on
    ;   flag_value(generate_debug_info, true)
    ),
    ( last_option(optimize, Items, Degree) -> true ; flag_value(optimize, Degree) ),
    Degree == off.
is_on(check_guard_bindings, Items) :-
    ( last_option(check_guard_bindings, Items, Value) -> Value == on ; memberchk(handler(_), Items) ).
is_on(already_in_store, Items) :- last_option(already_in_store, Items, on).
is_on(already_in_heads, Items) :- last_option(already_in_heads, Items, on).

last_option(Name, Items, Value) :-
    append(_, [option(Name, Last)|Later], Items),
    nonmember(option(Name, _), Later),
    !,
    Value = Last.
