% Raising errors from a program. The last argument of each says how far up the goal to blame is; compiled code
% keeps no such record, so the context of the error is empty.

:- builtin(instantiation_error(+), 'Throws an instantiation error.').
instantiation_error(_) :- throw(error(instantiation_error, [])).

:- builtin(type_error(+, ?, +), 'Throws the error that a culprit is not of a type.').
type_error(Type, Culprit, _) :- throw(error(type_error(Type, Culprit), [])).

:- builtin(domain_error(+, ?, +), 'Throws the error that a culprit is outside a domain.').
domain_error(Domain, Culprit, _) :- throw(error(domain_error(Domain, Culprit), [])).

:- builtin(existence_error(+, ?, +), 'Throws the error that an object of some kind does not exist.').
existence_error(Kind, Culprit, _) :- throw(error(existence_error(Kind, Culprit), [])).

:- builtin(permission_error(+, +, ?, +), 'Throws the error that an action on an object is refused.').
permission_error(Action, Kind, Culprit, _) :- throw(error(permission_error(Action, Kind, Culprit), [])).
