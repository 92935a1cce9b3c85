% library(types): checking arguments, and raising errors as a builtin would.

:- module(types, [must_be/4, illarg/3, illarg/4]).

%! must_be(@Term, +Type, +Goal, +Argument): raises an error of that argument of Goal unless Term has the type.
must_be(Term, Type, Goal, Argument) :-
    (   fault(Type, Term, Fault) -> raise(Fault, Goal, Argument) ; true ).

% fault(+Type, @Term, -Fault): why Term does not have the type. Fails if it has.
fault(Type, _, _) :- var(Type), !, raise_exception(instantiation_error(must_be(_, Type, _, _), 2)).
fault(term, _, _) :- !, fail.
fault(var, Term, bound(Term)) :- !, nonvar(Term).
fault(var_or(Type), Term, Fault) :- !, nonvar(Term), fault(Type, Term, Fault).
fault(list, Term, Fault) :- !, fault(list(term), Term, Fault).
fault(list(Type), Term, Fault) :- !,
    '$skip_list'(Term, Length, Rest),
    ( nonvar(Rest), Rest \== [] -> Fault = type(list, Term) ; element_fault(Length, Term, Type, Fault) ).
fault(_, Term, unbound) :- var(Term), !.
fault(nonvar, _, _) :- !, fail.
fault(ground, Term, unbound) :- !, \+ ground(Term).
fault(proper_list, Term, Fault) :- !, fault(proper_list(term), Term, Fault).
fault(proper_list(Type), Term, Fault) :- !,
    '$skip_list'(Term, _, Rest),
    ( var(Rest) -> Fault = unbound ; fault(list(Type), Term, Fault) ).
fault(boolean, Term, Fault) :- !, atom_fault(Term, [true, false], boolean, Fault).
fault(order, Term, Fault) :- !, atom_fault(Term, [<, =, >], order, Fault).
fault(oneof(Choices), Term, Fault) :- !,
    \+ ( member(Choice, Choices), subsumes_term(Choice, Term) ),
    ( nonmember(Term, Choices) -> Fault = domain(oneof(Choices), Term) ; Fault = unbound ).
fault(character_code, Term, Fault) :- !,
    (   integer(Term) -> \+ within(between(0, 0x10ffff), Term), Fault = representation(character_code)
    ;   Fault = type(integer, Term)
    ).
fault(pred_spec, Term, Fault) :- !, specification_fault(Term, Fault).
fault(pred_spec_tree, Term, Fault) :- !, tree_fault(Term, Fault).
fault(Type, Term, Fault) :- ranged(Type, Kind, Range), !,
    ( fault(Kind, Term, Fault) -> true ; \+ within(Range, Term), Fault = domain(Range, Term) ).
fault(Type, Term, type(Type, Term)) :- test(Type, Term, Test), !, \+ Test.
fault(Type, Term, _) :- raise_exception(domain_error(must_be(Term, Type, _, _), 2, typeterm, Type)).

test(atom, Term, atom(Term)).
test(atomic, Term, atomic(Term)).
test(callable, Term, callable(Term)).
test(character, Term, ( atom(Term), atom_length(Term, 1) )).
test(compound, Term, compound(Term)).
test(db_reference, Term, db_reference(Term)).
test(float, Term, float(Term)).
test(integer, Term, integer(Term)).
test(mutable, Term, mutable(Term)).
test(number, Term, number(Term)).
test(pair, Term, Term = _-_).
test(simple, Term, simple(Term)).

ranged(float(Range), float, Range).
ranged(integer(Range), integer, Range).
ranged(number(Range), number, Range).

within(between(Low, High), Number) :- Low =< Number, Number =< High.
within(>=(Limit), Number) :- Number >= Limit.
within(>(Limit), Number) :- Number > Limit.
within(<(Limit), Number) :- Number < Limit.
within(=<(Limit), Number) :- Number =< Limit.
within(=:=(Limit), Number) :- Number =:= Limit.
within(=\=(Limit), Number) :- Number =\= Limit.

atom_fault(Term, Atoms, Domain, Fault) :-
    ( atom(Term) -> nonmember(Term, Atoms), Fault = domain(Domain, Term) ; Fault = type(atom, Term) ).

element_fault(Length, List, Type, Fault) :-
    Length > 0,
    List = [Element|Rest],
    ( fault(Type, Element, Fault) -> true ; Shorter is Length - 1, element_fault(Shorter, Rest, Type, Fault) ).

specification_fault(Term, Fault) :-
    (   Term = Module:Inner -> ( fault(atom, Module, Fault) -> true ; fault(pred_spec, Inner, Fault) )
    ;   Term = Qualified/Arity
    ->  '$strip_module'(Qualified, _, Name),
        ( fault(atom, Name, Fault) -> true ; fault(integer(>=(0)), Arity, Fault) )
    ;   Fault = type(predicate_indicator, Term)
    ).

tree_fault(Term, Fault) :-
    (   Term == [] -> fail
    ;   ( Term = [First|Rest] ; Term = (First, Rest) )
    ->  ( fault(pred_spec_tree, First, Fault) -> true ; fault(pred_spec_tree, Rest, Fault) )
    ;   Term = Module:Inner, atom(Module) -> fault(pred_spec_tree, Inner, Fault)
    ;   specification_fault(Term, Fault)
    ).

%! illarg(+Error, +Goal, +Argument), illarg(+Error, +Goal, +Argument, +Culprit): raises the error that Error
%  describes. The culprit is that argument of Goal unless it is given.
illarg(Error, Goal, Argument) :-
    ( compound(Goal), arg(Argument, Goal, Culprit) -> true ; Culprit = 0 ),
    illarg(Error, Goal, Argument, Culprit).
illarg(Error, Goal, Argument, Culprit) :-
    prolog:must_be(nonvar, Error, illarg(Error, Goal, Argument, Culprit), 1),
    (   Error = type(Type) -> must_be(Culprit, Type, Goal, Argument)
    ;   Error = domain(Type, Domain)
    ->  must_be(Culprit, Type, Goal, Argument), raise(domain(Domain, Culprit), Goal, Argument)
    ;   described(Error, Goal, Argument, Culprit, Details) -> raise_exception(Details)
    ;   raise_exception(domain_error(illarg(Error, Goal, Argument, Culprit), 1, error_term, Error))
    ).

raise(unbound, Goal, Argument) :- raise_exception(instantiation_error(Goal, Argument)).
raise(bound(Term), Goal, Argument) :- raise_exception(uninstantiation_error(Goal, Argument, Term)).
raise(type(Type, Term), Goal, Argument) :- raise_exception(type_error(Goal, Argument, Type, Term)).
raise(domain(Domain, Term), Goal, Argument) :- raise_exception(domain_error(Goal, Argument, Domain, Term)).
raise(representation(Limit), Goal, Argument) :- raise_exception(representation_error(Goal, Argument, Limit)).

described(var, Goal, Argument, _, instantiation_error(Goal, Argument)).
described(force_type(Type), Goal, Argument, Culprit, type_error(Goal, Argument, Type, Culprit)).
described(context(Context, Command), Goal, _, _, context_error(Goal, Context, Command)).
described(existence(Kind, Culprit, Message), Goal, Argument, _, existence_error(Goal, Argument, Kind, Culprit, Message)).
described(permission(Action, Kind, Message), Goal, _, Culprit, permission_error(Goal, Action, Kind, Culprit, Message)).
described(representation(Limit), Goal, Argument, _, representation_error(Goal, Argument, Limit)).
described(evaluation(Kind), Goal, Argument, Culprit, evaluation_error(Goal, Argument, Kind, Culprit)).
described(consistency(First, Second, Message), Goal, _, _, consistency_error(Goal, First, Second, Message)).
described(syntax(Place, Message, Before, After), Goal, _, _, syntax_error(Goal, Place, Message, Before, After)).
described(resource(Resource), Goal, _, _, resource_error(Goal, Resource)).
described(system(Message), _, _, _, system_error(Message)).
