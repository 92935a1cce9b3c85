% library(objects): creating objects and sending them messages. Classes are defined with library(obj_decl).
%
% An object is Class(Address). What is stored in its slots stays there on backtracking.

:- module(objects, [
    (<-)/2, (<<)/2, (>>)/2, create/2, destroy/1, fetch_slot/2, store_slot/2, define_method/3, undefine_method/3,
    class_of/2, descendant_of/2, pointer_object/2,
    current_class/1, class_superclass/2, class_ancestor/2, message/4, direct_message/4
]).

:- use_module(library(support/classes)).

:- op(700, xfx, <-).

:- meta_predicate define_method(+, +, :).

% own_method(Address, Message, Module:Body): an instance method.
:- dynamic own_method/3.

%! <-(+Object, +Message), <<(+Object, +Message), >>(+Object, +Message): runs the method that Object has for a send, a
%  put or a get message.
Object <- Message :- send(<-, Object, Message, error).
Object << Message :- send(<<, Object, Message, error).
Object >> Message :- send(>>, Object, Message, error).

% A message that is known as a clause is loaded just fails if it is not understood, except after debug_message.
goal_expansion(Sending, _, _, objects:send(Operator, Object, Message, fail), []) :-
    Sending =.. [Operator, Object, Message],
    memberchk(Operator, [<-, <<, >>]),
    callable(Message),
    prolog_load_context(source, Source),
    current_module(obj_decl, _),
    \+ obj_decl:careful(Source).

send(Operator, Object, Message, IfUnknown) :-
    (   nonvar(Object), callable(Message), object_class(Object, Class), method_for(Class, Operator, Object, Message, Goal)
    ->  call(Goal)
    ;   Sending =.. [Operator, Object, Message],
        prolog:must_be(nonvar, Object, Sending, 1),
        prolog:must_be(nonvar, Message, Sending, 2),
        (   \+ object_class(Object, _) -> raise_exception(domain_error(Sending, 1, object, Object))
        ;   \+ callable(Message) -> raise_exception(domain_error(Sending, 2, message, Message))
        ;   IfUnknown == error, raise_exception(existence_error(Sending, 2, message, Message, 0))
        )
    ).

method_for(Class, Operator, Object, Message, Goal) :-
    (   Operator == (<-),
        functor(Message, Name, Arity),
        instance_message(Class, Name, Arity),
        arg(1, Object, Address),
        functor(Pattern, Name, Arity),
        own_method(Address, Pattern, Body)
    ->  Goal = (Pattern = Message, Body)
    ;   method(Class, Operator, Message, _, Object, Goal)
    ).

%! create(+Descriptor, -Object): makes an object. Descriptor is the class, with the arguments of its create method.
create(Descriptor, Object) :-
    prolog:must_be(nonvar, Descriptor, create(Descriptor, Object), 1),
    Descriptor =.. [Class|Arguments],
    Message =.. [create|Arguments],
    (   \+ term_class(_, Class, _, _), method(Class, <-, Message, _, New, Method) -> true
    ;   raise_exception(domain_error(create(Descriptor, Object), 1, create_descriptor, Descriptor))
    ),
    ( bb_get(addresses, Last) -> Address is Last + 1 ; Address = 1 ),
    bb_put(addresses, Address),
    assertz(object(Address, Class)),
    ( slot(Class, Name, _, _, _, Value), assertz(slot_value(Address, Name, Value)), fail ; true ),
    New =.. [Class, Address],
    call(Method),
    Object = New.

%! destroy(+Object): sends Object the message destroy, if it has such a method, and then forgets it.
destroy(Object) :-
    address_of(Object, destroy(Object), Class, Address),
    ( method_for(Class, <-, Object, destroy, Goal) -> once(Goal) ; true ),
    retractall(object(Address, _)),
    retractall(slot_value(Address, _, _)),
    retractall(own_method(Address, _, _)).

address_of(Object, Goal, Class, Address) :-
    checked_class(Object, Goal, Class),
    ( term_class(_, Class, _, _) -> raise_exception(type_error(Goal, 1, object, Object)) ; arg(1, Object, Address) ).

checked_class(Object, Goal, Class) :-
    prolog:must_be(nonvar, Object, Goal, 1),
    ( object_class(Object, Found) -> Class = Found ; raise_exception(type_error(Goal, 1, object, Object)) ).

%! fetch_slot(+Name, -Value), store_slot(+Name, +Value): reads or sets a slot of the object that got the message.
%  Outside the body of a method it is an error.
fetch_slot(Name, Value) :- raise_exception(context_error(fetch_slot(Name, Value), 'outside a method', goal)).
store_slot(Name, Value) :- raise_exception(context_error(store_slot(Name, Value), 'outside a method', goal)).

%! define_method(+Object, +Message, :Body): gives Object a method of its own, for a message that instance_method/1 has
%  declared.
define_method(Object, Message, Module:Body) :-
    Goal = define_method(Object, Message, Body),
    prolog:must_be(callable, Message, Goal, 2),
    prolog:must_be(callable, Body, Goal, 3),
    functor(Message, Name, Arity),
    instance_pattern(Object, Name, Arity, Goal, Class, Address, Pattern),
    method_body(Module:Body, Class, Object, Translated),
    retractall(own_method(Address, Pattern, _)),
    assertz(own_method(Address, Message, Module:Translated)).

%! undefine_method(+Object, +Name, +Arity): takes away the method that define_method/3 gave Object.
undefine_method(Object, Name, Arity) :-
    Goal = undefine_method(Object, Name, Arity),
    prolog:must_be(atom, Name, Goal, 2),
    prolog:must_be(integer, Arity, Goal, 3),
    instance_pattern(Object, Name, Arity, Goal, _, Address, Pattern),
    retractall(own_method(Address, Pattern, _)).

instance_pattern(Object, Name, Arity, Goal, Class, Address, Pattern) :-
    address_of(Object, Goal, Class, Address),
    (   instance_message(Class, Name, Arity) -> functor(Pattern, Name, Arity)
    ;   raise_exception(domain_error(Goal, 2, instance_method, Name/Arity))
    ).

%! class_of(+Object, ?Class): Object was made as one of Class.
class_of(Object, Class) :- checked_class(Object, class_of(Object, Class), Class).

%! descendant_of(+Object, ?Class): Class is the class of Object, or one of its ancestors.
descendant_of(Object, Class) :- checked_class(Object, descendant_of(Object, Class), Own), ancestor(Own, Class).

%! pointer_object(?Address, ?Object): Object has this address, and null has 0. One of them must be given.
pointer_object(Address, Object) :-
    (   var(Address), nonvar(Object) -> address_of(Object, pointer_object(Address, Object), _, Address)
    ;   prolog:must_be(integer, Address, pointer_object(Address, Object), 1),
        ( Address =:= 0 -> Object = null ; object(Address, Class), Object =.. [Class, Address] )
    ).

%! current_class(?Class): Class has been defined.
current_class(Class) :- class(Class).

%! class_superclass(?Class, ?Superclass): the definition of Class names Superclass.
class_superclass(Class, Superclass) :- superclass(Class, Superclass).

%! class_ancestor(?Class, ?Ancestor): Class is Ancestor, or inherits from it.
class_ancestor(Class, Ancestor) :- ancestor(Class, Ancestor).

%! message(?Class, ?Operator, ?Name, ?Arity), direct_message(?Class, ?Operator, ?Name, ?Arity): the class has a
%  method for the message; in the second, one that it has not inherited.
message(Class, Operator, Name, Arity) :- method(Class, Operator, Message, _, _, _), functor(Message, Name, Arity).
direct_message(Class, Operator, Name, Arity) :-
    method(Class, Operator, Message, Class, _, _),
    functor(Message, Name, Arity).
