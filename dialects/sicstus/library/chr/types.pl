% The modes and types of CHR constraints. Types is a list of Type-one_of(Constructors) and Type-alias(Other).

:- module(chr_types, [check_type_names/2, check_arguments/3]).

built_in(any, _).
built_in(int, Term) :- integer(Term).
built_in(float, Term) :- float(Term).
built_in(number, Term) :- number(Term).
built_in(natural, Term) :- integer(Term), Term >= 0.

is_built_in(Type) :- memberchk(Type, [any, int, float, number, natural]).

%! check_type_names(+Constraints, +Types): raises an error if they use a type that has no definition.
check_type_names(Constraints, Types) :-
    (   used_type(Constraints, Types, Used), undefined_part(Used, Types, Indicator)
    ->  raise_exception(existence_error(chr_type(Used), 0, chr_type, Indicator, 0))
    ;   true
    ).

used_type(Constraints, _, Type) :- member(_-Arguments, Constraints), member(_-Type, Arguments).
used_type(_, Types, Type) :- member(_-alias(Type), Types).
used_type(_, Types, Type) :-
    member(_-one_of(Constructors), Types),
    member(Constructor, Constructors),
    part(Constructor, Type).

part(Term, Part) :- compound(Term), Term =.. [_|Parts], member(Part, Parts).

undefined_part(Type, Types, Indicator) :-
    nonvar(Type),
    (   \+ is_built_in(Type), nonmember(Type-_, Types) -> functor(Type, Name, Arity), Indicator = Name/Arity
    ;   part(Type, Part), undefined_part(Part, Types, Indicator)
    ).

%! check_arguments(@Constraint, +Arguments, +Types): raises an error unless each argument has its Mode-Type.
check_arguments(Constraint, Arguments, Types) :-
    (   foreach(Mode-Type, Arguments), count(Position, 1, _), param(Constraint, Types)
    do  arg(Position, Constraint, Term),
        (   Mode == (+), \+ ground(Term) -> raise_exception(instantiation_error(Constraint, Position))
        ;   has_type(Term, Type, Types) -> true
        ;   raise_exception(type_error(Constraint, Position, Type, Term))
        )
    ).

has_type(Term, Type, Types) :-
    (   ( var(Term) ; var(Type) ) -> true
    ;   is_built_in(Type) -> built_in(Type, Term)
    ;   member(Definition, Types), copy_term(Definition, Type-Meaning) -> fits(Meaning, Term, Types)
    ;   true
    ).

fits(alias(Type), Term, Types) :- has_type(Term, Type, Types).
fits(one_of(Constructors), Term, Types) :-
    Term =.. [Name|Parts],
    member(Constructor, Constructors),
    Constructor =.. [Name|PartTypes],
    ( foreach(Part, Parts), foreach(Type, PartTypes), param(Types) do has_type(Part, Type, Types) ),
    !.
