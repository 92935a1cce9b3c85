% library(structs): C's data structures, reached from Prolog.
%
% A foreign term is Type(Address): the thing of that type that is at that address.

:- module(structs, [
    (foreign_type)/2, new/2, new/3, dispose/1, get_contents/3, put_contents/3, get_address/3, cast/3, null_foreign_term/2,
    type_definition/2, type_definition/3, atomic_type/1, atomic_type/2, atomic_type/3
]).

:- use_module(library(support/arguments), [on_behalf_of/2]).
:- use_module(library(support/foreign_types)).

%! foreign_type(@Datum, ?Type): Datum is a foreign term of this type.
foreign_type(Datum, Type) :- compound(Datum), Datum =.. [Type, Address], integer(Address), once(definition(Type, _)).

datum(Datum, Goal, Type, Address) :-
    (   var(Datum) -> raise_exception(instantiation_error(Goal, 1))
    ;   foreign_type(Datum, Type) -> arg(1, Datum, Address)
    ;   raise_exception(type_error(Goal, 1, foreign_term, Datum))
    ).

known_type(Type, Goal, Argument, Definition) :-
    prolog:must_be(atom, Type, Goal, Argument),
    ( definition(Type, Definition) -> true ; raise_exception(existence_error(Goal, Argument, foreign_type, Type, 0)) ).

%! new(+Type, -Datum): allocates a thing of a type whose size is known.
new(Type, Datum) :-
    known_type(Type, new(Type, Datum), 1, _),
    size(Type, Size),
    ( integer(Size) -> allocate(Type, Size, Datum) ; raise_exception(domain_error(new(Type, Datum), 1, sized_type, Type)) ).

%! new(+Type, +Length, -Datum): allocates Length elements for an array type that has no length of its own.
new(Type, Length, Datum) :-
    Goal = new(Type, Length, Datum),
    known_type(Type, Goal, 1, Definition),
    prolog:must_be(integer, Length, Goal, 2),
    (   Definition = array(Element) -> size(Element, Each), Size is Each * Length, on_behalf_of(Goal, allocate(Type, Size, Datum))
    ;   raise_exception(domain_error(Goal, 1, array_type, Type))
    ).

allocate(Type, Size, Datum) :- '$foreign_allocate'(Size, Address), Datum =.. [Type, Address].

%! dispose(+Datum): frees the memory of Datum.
dispose(Datum) :- datum(Datum, dispose(Datum), _, Address), '$foreign_free'(Address).

%! part(+Datum, ?Part, +Goal, -Type, -Address): an unbound Part takes each value in turn.
part(Datum, Part, Goal, Type, Address) :-
    datum(Datum, Goal, Whole, Start),
    ( Start =:= 0 -> raise_exception(domain_error(Goal, 1, non_null_foreign_term, Datum)) ; true ),
    once(definition(Whole, Definition)),
    (   var(Part) -> place(Definition, Whole, Part, Type, Offset)
    ;   place(Definition, Whole, Part, Type, Offset) -> true
    ;   raise_exception(domain_error(Goal, 2, part_of(Whole), Part))
    ),
    Address is Start + Offset.

place(array(Type), _, Index, Type, Offset) :- !, counted(Index, inf), size(Type, Size), Offset is Index * Size.
place(array(Length, Type), _, Index, Type, Offset) :- !, counted(Index, Length), size(Type, Size), Offset is Index * Size.
place(Definition, Whole, Part, Type, Offset) :-
    fields(Definition, Fields),
    ( Fields == [] -> Part = contents, Type = Whole, Offset = 0 ; member(field(Part, Type, Offset), Fields) ).

counted(Index, Length) :-
    (   var(Index) -> ( Length == inf -> length(_, Index) ; Last is Length - 1, prolog:'$between'(0, Last, Index) )
    ;   integer(Index), Index >= 0, ( Length == inf -> true ; Index < Length )
    ).

% held(+Type, -Kind, ?Value, ?Raw): Prolog can hold a Value of this type, which C has as Raw.
held(Type, Kind, Value, Raw) :-
    once(definition(Type, Definition)),
    ( Definition = pointer(Target) -> Kind = unsigned(8), Value =.. [Target, Raw] ; primitive(Definition, Kind, _, _), Value = Raw ),
    Kind \== none.

%! get_contents(+Datum, ?Part, ?Value): Datum has Value in Part, which is a field, an index or contents. An unbound
%  Part takes each that holds an atomic value or a pointer.
get_contents(Datum, Part, Value) :-
    Goal = get_contents(Datum, Part, Value),
    ( var(Part) -> Others = fail ; Others = raise_exception(domain_error(Goal, 2, atomic_or_pointer, Part)) ),
    part(Datum, Part, Goal, Type, Address),
    ( held(Type, Kind, Found, Raw) -> on_behalf_of(Goal, '$foreign_load'(Address, Kind, Raw)), Value = Found ; Others ).

%! put_contents(+Datum, +Part, +Value): stores Value in that part of Datum.
put_contents(Datum, Part, Value) :-
    Goal = put_contents(Datum, Part, Value),
    ( ground(Part-Value) -> part(Datum, Part, Goal, Type, Address) ; raise_exception(instantiation_error(Goal, 0)) ),
    (   held(Type, Kind, Expected, Raw), Expected = Value -> on_behalf_of(Goal, '$foreign_store'(Address, Kind, Raw))
    ;   raise_exception(type_error(Goal, 3, Type, Value))
    ).

%! get_address(+Datum, ?Part, ?Value): Value is the foreign term for that part of Datum itself.
get_address(Datum, Part, Value) :- part(Datum, Part, get_address(Datum, Part, Value), Type, Address), Value =.. [Type, Address].

%! cast(+Datum, +Type, -Cast): Cast is the foreign term of this type at the address of Datum. A bare address may stand
%  for Datum, and is what the type address gives.
cast(Datum, Type, Cast) :-
    Goal = cast(Datum, Type, Cast),
    ( integer(Datum) -> Address = Datum ; datum(Datum, Goal, _, Address) ),
    known_type(Type, Goal, 2, _),
    ( Type == address -> Cast = Address ; Cast =.. [Type, Address] ).

%! null_foreign_term(?Datum, ?Type): Datum is the foreign term of this type at address 0.
null_foreign_term(Datum, Type) :-
    (   var(Datum) -> known_type(Type, null_foreign_term(Datum, Type), 2, _), Datum =.. [Type, 0]
    ;   foreign_type(Datum, Type), arg(1, Datum, 0)
    ).

%! type_definition(?Type, ?Definition), type_definition(?Type, ?Definition, ?Size): Type has this definition, and
%  takes Size bytes.
type_definition(Type, Definition) :- ( atom(Type) -> once(definition(Type, Found)), Definition = Found ; definition(Type, Definition) ).
type_definition(Type, Definition, Size) :- type_definition(Type, Definition), size(Type, Size).

%! atomic_type(?Type), atomic_type(?Type, ?Primitive), atomic_type(?Type, ?Primitive, ?Size): Type is the type
%  Primitive or a name for it, and takes Size bytes.
atomic_type(Type) :- atomic_type(Type, _).
atomic_type(Type, Primitive) :- atomic_type(Type, Primitive, _).
atomic_type(Type, Primitive, Size) :- type_definition(Type, Primitive), primitive(Primitive, _, Size, _).
