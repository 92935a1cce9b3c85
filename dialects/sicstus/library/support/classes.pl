% What library(obj_decl) has learnt about classes, and what library(objects) does with their slots.

:- module(object_classes, [
    class/1, superclass/2, slot/6, term_class/4, method/6, instance_message/3, object/2, slot_value/3,
    ancestor/2, object_class/2, default_value/2, stored_value/3, method_body/4
]).

%! class(?Class): Class has been defined.
%! superclass(?Class, ?Superclass): the definition of Class names Superclass.
%! slot(?Class, ?Name, ?Owner, ?Visibility, ?Type, ?Initial): Class has this slot, which the class Owner declared.
%! term_class(?Term, ?Class, ?Constraint, ?Slots): Term is of Class if Constraint holds. Slots has each Name-Part.
%! method(?Class, ?Operator, ?Message, ?Owner, ?Self, ?Goal): Goal answers Message to Self. The class Owner defined it.
%! instance_message(?Class, ?Name, ?Arity): an object of Class may have its own method for this message.
%! object(?Address, ?Class): the object at Address is of Class.
%! slot_value(?Address, ?Name, ?Value): the object at Address has Value in this slot.
:- dynamic class/1, superclass/2, slot/6, term_class/4, method/6, instance_message/3, object/2, slot_value/3.

%! ancestor(?Class, ?Ancestor): Class is Ancestor, or inherits from it.
ancestor(Class, Class) :- class(Class).
ancestor(Class, Ancestor) :- superclass(Class, Superclass), ancestor(Superclass, Ancestor).

%! object_class(+Object, -Class): fails unless Object is an instance that still exists, or a term of a term class.
object_class(Object, Class) :-
    (   compound(Object), functor(Object, Name, 1), arg(1, Object, Address), integer(Address), object(Address, Name)
    ->  Class = Name
    ;   term_class(Object, Name, Constraint, _), call(Constraint) -> Class = Name
    ).

% Types

integer_type(integer, Low, High) :- integer_type(integer_64, Low, High).
integer_type(long, Low, High) :- integer_type(integer_64, Low, High).
integer_type(short, Low, High) :- integer_type(integer_16, Low, High).
integer_type(char, Low, High) :- integer_type(integer_8, Low, High).
integer_type(unsigned, Low, High) :- integer_type(unsigned_64, Low, High).
integer_type(address, Low, High) :- integer_type(unsigned_64, Low, High).
integer_type(unsigned_short, Low, High) :- integer_type(unsigned_16, Low, High).
integer_type(unsigned_char, Low, High) :- integer_type(unsigned_8, Low, High).
integer_type(integer_64, -0x8000000000000000, 0x7fffffffffffffff).
integer_type(integer_32, -0x80000000, 0x7fffffff).
integer_type(integer_16, -0x8000, 0x7fff).
integer_type(integer_8, -0x80, 0x7f).
integer_type(unsigned_64, 0, 0xffffffffffffffff).
integer_type(unsigned_32, 0, 0xffffffff).
integer_type(unsigned_16, 0, 0xffff).
integer_type(unsigned_8, 0, 0xff).

float_type(float).
float_type(float_32).
float_type(double).

%! default_value(+Type, -Value): fails if there is no such type.
default_value(Type, Value) :-
    (   integer_type(Type, _, _) -> Value = 0
    ;   float_type(Type) -> Value = 0.0
    ;   ( Type == atom ; Type == term ; term_class(_, Type, _, _) ) -> Value = ''
    ;   Type = pointer(Target), atom(Target) -> Value =.. [Target, 0]
    ;   class(Type) -> Value = null
    ).

%! stored_value(+Type, ?Given, -Value): what a slot holds when it is given this. Fails if the type is wrong.
stored_value(Type, Given, Value) :-
    (   Type == term -> Value = Given
    ;   var(Given) -> fail
    ;   float_type(Type) -> number(Given), Value is float(Given)
    ;   is_of_type(Type, Given) -> Value = Given
    ).

is_of_type(atom, Value) :- !, atom(Value).
is_of_type(pointer(Target), Value) :- !, Value =.. [Target, Address], integer(Address).
is_of_type(Type, Value) :- integer_type(Type, Low, High), !, integer(Value), Low =< Value, Value =< High.
is_of_type(_, null).
is_of_type(Type, Value) :- object_class(Value, Class), ancestor(Class, Type).

% Methods

%! method_body(+Body, +Class, ?Self, -Goal): Goal is Body, which has its module, with the slots and superclasses of Self.
method_body(_:Body, _, _, Body) :- var(Body), !.
method_body(_:fetch_slot(Name, Value), Class, Self, object_classes:fetch(Class, Self, Name, Value)) :- !,
    ( var(Name) -> true ; term_class(_, Class, _, _) -> true ; slot_type(Class, Name, fetch_slot(Name, Value), _) ).
method_body(_:store_slot(Name, Value), Class, Self, object_classes:store(Class, Self, Name, Value)) :- !,
    ( var(Name) -> true ; slot_type(Class, Name, store_slot(Name, Value), _) ).
method_body(_:Body, Class, Self, object_classes:send_super(Class, Superclass, Operator, Self, Message)) :-
    Body =.. [Operator, Receiver, Message],
    memberchk(Operator, [<-, <<, >>]),
    nonvar(Receiver),
    memberchk(Receiver, [super, super(Superclass)]),
    !.
method_body(Module:do(Iterators, Body), Class, Self, do((Iterators, param(Variables)), Goal)) :- !,
    term_variables(Self, Variables),
    method_body(Module:Body, Class, Self, Goal).
method_body(Module:Body, Class, Self, Goal) :-
    compound(Body),
    goal_arguments(Module:Body, Modes),
    !,
    Body =.. [Name|Arguments],
    (   foreach(Argument, Arguments), foreach(Mode, Modes), foreach(New, News), param(Module, Class, Self)
    do  ( memberchk(Mode, [0, ^]) -> method_body(Module:Argument, Class, Self, New) ; New = Argument )
    ),
    Goal =.. [Name|News].
method_body(_:Body, _, _, Body).

goal_arguments(_:(_:_), [?, 0]) :- !.
goal_arguments(Goal, Modes) :- predicate_property(Goal, meta_predicate(Declaration)), Declaration =.. [_|Modes].

slot_type(Class, Name, Goal, Type) :-
    prolog:must_be(atom, Name, Goal, 1),
    (   slot(Class, Name, Owner, Visibility, Type, _)
    ->  (   Visibility == private, Owner \== Class
        ->  raise_exception(permission_error(Goal, access, private_slot, Name, 0))
        ;   true
        )
    ;   raise_exception(domain_error(Goal, 1, slot_name, Name))
    ).

fetch(Class, Self, Name, Value) :-
    (   term_class(Self, Class, _, Parts), atom(Name), memberchk(Name-Part, Parts) -> Value = Part
    ;   slot_type(Class, Name, fetch_slot(Name, Value), _),
        arg(1, Self, Address),
        once(slot_value(Address, Name, Held)),
        Value = Held
    ).

% A subclass may have narrowed the type.
store(Class, Self, Name, Given) :-
    slot_type(Class, Name, store_slot(Name, Given), _),
    Self =.. [Actual, Address],
    once(slot(Actual, Name, _, _, Type, _)),
    (   stored_value(Type, Given, Value)
    ->  once(retract(slot_value(Address, Name, _))), assertz(slot_value(Address, Name, Value))
    ;   var(Given) -> raise_exception(instantiation_error(store_slot(Name, Given), 2))
    ;   raise_exception(type_error(store_slot(Name, Given), 2, Type, Given))
    ).

send_super(Class, Superclass, Operator, Self, Message) :-
    Sending =.. [Operator, super, Message],
    prolog:must_be(callable, Message, Sending, 2),
    (   superclass(Class, Superclass), method(Superclass, Operator, Message, _, Self, Goal) -> call(Goal)
    ;   raise_exception(existence_error(Sending, 2, message, Message, 0))
    ).
