% library(obj_decl): class definitions, for library(objects).
%
%     :- class counter = [public count:integer = 0].
%     Self <- create.
%     Self <- step :- Self >> count(Old), New is Old + 1, Self << count(New).
%     :- end_class counter.
%
% The clauses of a method become those of a predicate such as 'counter<-step'/1, whose first argument is Self.

:- module(obj_decl, [
    (class)/1, (end_class)/0, (end_class)/1, (inherit)/1, (uninherit)/1, (instance_method)/1, (class_method)/1,
    debug_message/0, nodebug_message/0
]).

:- use_module(library(objects), []).
:- use_module(library(support/classes), [
    superclass/2, slot/6, term_class/4, method/6, instance_message/3,
    ancestor/2, default_value/2, stored_value/3, method_body/4
]).

:- op(1120, fx, [class, end_class, inherit, uninherit, instance_method, class_method]).
:- op(700, xfx, <-).
:- op(600, fy, [public, protected, private]).

:- meta_predicate class(:).

% open_class(Source, Class): that file is within the definition. careful(Source): it has said debug_message.
% refused(Class, Ancestor, Operator, Message), and chosen with the same arguments: from uninherit and inherit.
:- dynamic open_class/2, careful/1, refused/4, chosen/4.

:- multifile user:term_expansion/6.

user:term_expansion(Term, _, Tokens, Clause, [], [obj_decl|Tokens]) :-
    nonmember(obj_decl, Tokens),
    prolog_load_context(source, Source),
    (   Term == end_of_file -> retractall(careful(Source)), close_class(Source), fail
    ;   open_class(Source, Class),
        ( Term = (Head :- Body) -> nonvar(Head) ; Head = Term, Body = true ),
        Head =.. [Operator, Self, Message],
        is_operator(Operator),
        catch(method_clause(Class, Operator, Self, Message, Body, Clause), Error,
              ( print_message(error, Error), Clause = [] ))
    ).

is_operator(Operator) :- memberchk(Operator, [<-, <<, >>]).

method_clause(Class, Operator, Self, Message, Body, (Head :- Goal)) :-
    Culprit =.. [Operator, Self, Message],
    prolog:must_be(callable, Message, Culprit, 2),
    prolog_load_context(module, Module),
    method_body(Module:Body, Class, Self, Goal),
    method_head(Class, Operator, Self, Message, Head),
    most_general(Message, Pattern),
    method_head(Class, Operator, Receiver, Pattern, Call),
    define(Class, Operator, Pattern, Receiver, Module:Call).

method_head(Class, Operator, Self, Message, Head) :-
    Message =.. [Name|Arguments],
    atom_concat(Class, Operator, Prefix),
    atom_concat(Prefix, Name, Predicate),
    Head =.. [Predicate, Self|Arguments].

most_general(Term, Pattern) :- functor(Term, Name, Arity), functor(Pattern, Name, Arity).

define(Class, Operator, Pattern, Self, Goal) :-
    retractall(method(Class, Operator, Pattern, _, _, _)),
    assertz(method(Class, Operator, Pattern, Class, Self, Goal)).

% The start of a class

%! class(:Definition): begins a class. Definition is Name, Name = Slots + Superclass + ..., or Name = term(Term,
%  Constraint, Essence).
class(Module:Definition) :-
    Goal = class(Definition),
    source(Goal, Source),
    close_class(Source),
    ( nonvar(Definition), Definition = (Class = Parts) -> true ; Class = Definition, Parts = [] ),
    prolog:must_be(atom, Class, Goal, 1),
    forget(Class),
    assertz(object_classes:class(Class)),
    assertz(open_class(Source, Class)),
    (   nonvar(Parts), term_parts(Parts, Term, Constraint, Essence)
    ->  findall(Term-(Name-Part), member(Name:_ = Part, Essence), Found),
        ( foreach(Term-Named, Found), foreach(Named, Slots), param(Term) do true ),
        assertz(term_class(Term, Class, Module:Constraint, Slots))
    ;   summands(Parts, Goal, Summands, []),
        ( member(Parent, Summands), atom(Parent), Parent \== [], add_superclass(Class, Parent, Goal), fail ; true ),
        ( member(Slots, Summands), member(Slot, Slots), add_slot(Class, Slot, Goal), fail ; true )
    ).

source(Goal, Source) :-
    ( prolog_load_context(source, Source) -> true ; raise_exception(context_error(Goal, query, declaration)) ).

forget(Class) :-
    retractall(object_classes:class(Class)),
    retractall(superclass(Class, _)),
    retractall(slot(Class, _, _, _, _, _)),
    retractall(term_class(_, Class, _, _)),
    retractall(method(Class, _, _, _, _, _)),
    retractall(instance_message(Class, _, _)).

term_parts(term(Term), Term, true, []).
term_parts(term(Term, Constraint), Term, Constraint, []).
term_parts(term(Term, Constraint, Essence), Term, Constraint, Essence).

summands(Parts, Goal) -->
    (   { nonvar(Parts), Parts = Left + Right } -> summands(Left, Goal), summands(Right, Goal)
    ;   { atom(Parts) -> true ; prolog:must_be(list, Parts, Goal, 1) }, [Parts]
    ).

add_superclass(Class, Parent, Goal) :-
    (   ancestor(Parent, _), \+ ancestor(Parent, Class) -> assertz(superclass(Class, Parent))
    ;   raise_exception(existence_error(Goal, 1, class, Parent, 0))
    ),
    (   slot(Parent, Name, Owner, Visibility, Type, Value),
        (   slot(Class, Name, _, _, _, _) -> raise_exception(consistency_error(Goal, Parent, Name, 'slot inherited twice'))
        ;   assertz(slot(Class, Name, Owner, Visibility, Type, Value))
        ),
        fail
    ;   instance_message(Parent, Name, Arity), assertz(instance_message(Class, Name, Arity)), fail
    ;   true
    ).

add_slot(Class, Slot, Goal) :-
    prolog:must_be(nonvar, Slot, Goal, 1),
    ( Slot = (Declared = Given) -> Initial = [Given] ; Declared = Slot, Initial = [] ),
    (   ground(Declared), visible(Declared, Visibility, Name:Type), atom(Name), default_value(Type, Default) -> true
    ;   raise_exception(domain_error(Goal, 1, slot_definition, Slot))
    ),
    (   slot(Class, Name, Owner, _, Wider, Inherited)
    ->  (   Owner \== Class, ( Type == Wider ; ancestor(Type, Wider) ) -> retractall(slot(Class, Name, _, _, _, _))
        ;   raise_exception(consistency_error(Goal, Name:Wider, Name:Type, 'slot defined twice'))
        )
    ;   Inherited = Default
    ),
    (   Initial == [] -> Value = Inherited
    ;   stored_value(Type, Given, Value) -> true
    ;   raise_exception(type_error(Goal, 1, Type, Given))
    ),
    assertz(slot(Class, Name, Class, Visibility, Type, Value)),
    ( Visibility == (public) -> add_accessors(Class, Name) ; true ).

visible(public Slot, public, Slot).
visible(protected Slot, protected, Slot).
visible(private Slot, private, Slot).
visible(Slot, private, Slot).

add_accessors(Class, Name) :-
    Message =.. [Name, Value],
    define(Class, >>, Message, Self, object_classes:fetch(Class, Self, Name, Value)),
    define(Class, <<, Message, Self, object_classes:store(Class, Self, Name, Value)).

% Declarations within a class

%! inherit(+Messages): has the class take these methods from an ancestor. Each is Ancestor Operator (Name/Arity), with
%  commas between.
inherit(Messages) :-
    each(Messages, inherit(Messages), Class, Item),
    inherited_message(Item, inherit(Messages), Ancestor, Operator, Pattern),
    (   ancestor(Class, Ancestor), method(Ancestor, Operator, Pattern, _, _, _)
    ->  assertz(chosen(Class, Ancestor, Operator, Pattern))
    ;   raise_exception(existence_error(inherit(Messages), 1, message, Item, 0))
    ),
    fail.
inherit(_).

%! uninherit(+Messages): has the class leave out these methods of an ancestor, which are written as for inherit/1.
uninherit(Messages) :-
    each(Messages, uninherit(Messages), Class, Item),
    inherited_message(Item, uninherit(Messages), Ancestor, Operator, Pattern),
    assertz(refused(Class, Ancestor, Operator, Pattern)),
    fail.
uninherit(_).

%! instance_method(+Messages), class_method(+Messages): says that an object may, or may not, have its own method for
%  each Name/Arity.
instance_method(Messages) :- declare_methods(Messages, instance_method(Messages)).
class_method(Messages) :- declare_methods(Messages, class_method(Messages)).

declare_methods(Messages, Goal) :-
    (   each(Messages, Goal, Class, Item),
        message_pattern(Item, Goal, Pattern),
        functor(Pattern, Name, Arity),
        retractall(instance_message(Class, Name, Arity)),
        Goal = instance_method(_),
        assertz(instance_message(Class, Name, Arity)),
        fail
    ;   true
    ).

each(Items, Goal, Class, Item) :- enclosing_class(Goal, _, Class), conjunct(Items, Item).

conjunct(Items, Item) :-
    ( nonvar(Items), Items = (First, Rest) -> ( conjunct(First, Item) ; conjunct(Rest, Item) ) ; Item = Items ).

enclosing_class(Goal, Source, Class) :-
    source(Goal, Source),
    ( open_class(Source, Class) -> true ; raise_exception(context_error(Goal, 'outside a class', declaration)) ).

inherited_message(Item, Goal, Ancestor, Operator, Pattern) :-
    (   nonvar(Item), Item =.. [Operator, Ancestor, Indicator], is_operator(Operator)
    ->  message_pattern(Indicator, Goal, Pattern)
    ;   raise_exception(domain_error(Goal, 1, message_specification, Item))
    ).

message_pattern(Indicator, Goal, Pattern) :-
    (   Indicator = Name/Arity, atom(Name), integer(Arity) -> functor(Pattern, Name, Arity)
    ;   raise_exception(type_error(Goal, 1, predicate_indicator, Indicator))
    ).

%! debug_message, nodebug_message: says that in the clauses that follow, a message that is not understood is an error,
%  or just fails.
debug_message :- source(debug_message, Source), assertz(careful(Source)).
nodebug_message :- source(nodebug_message, Source), retractall(careful(Source)).

% The end of a class

%! end_class, end_class(+Name): ends the class that is being defined, which must have this name.
(end_class) :- enclosing_class(end_class, Source, _), close_class(Source).

end_class(Name) :-
    enclosing_class(end_class(Name), Source, Class),
    close_class(Source),
    ( Name == Class -> true ; raise_exception(consistency_error(end_class(Name), Class, Name, 'another class is open')) ).

close_class(Source) :-
    (   retract(open_class(Source, Class))
    ->  (   offered(Class, Operator, Pattern, Owner, Self, Goal), take(Class, Operator, Pattern, Owner, Self, Goal), fail
        ;   true
        ),
        retractall(refused(Class, _, _, _)),
        retractall(chosen(Class, _, _, _))
    ;   true
    ).

offered(Class, Operator, Pattern, Owner, Self, Goal) :-
    chosen(Class, Ancestor, Operator, Pattern),
    method(Ancestor, Operator, Pattern, Owner, Self, Goal).
offered(Class, Operator, Pattern, Owner, Self, Goal) :-
    superclass(Class, Parent),
    method(Parent, Operator, Pattern, Owner, Self, Goal),
    \+ chosen(Class, _, Operator, Pattern),
    \+ ( refused(Class, Ancestor, Operator, Pattern), ancestor(Parent, Ancestor) ).

take(Class, Operator, Pattern, Owner, Self, Goal) :-
    (   method(Class, Operator, Pattern, Earlier, _, _)
    ->  (   memberchk(Earlier, [Class, Owner]) -> true
        ;   functor(Pattern, Name, Arity),
            First =.. [Operator, Earlier, Name/Arity],
            Second =.. [Operator, Owner, Name/Arity],
            print_message(error, consistency_error(class(Class), First, Second, 'method inherited twice'))
        )
    ;   assertz(method(Class, Operator, Pattern, Owner, Self, Goal))
    ).
