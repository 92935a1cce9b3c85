% Raising errors from a program. The last argument of each says how far up the goal to blame is; compiled code
% keeps no such record, so the context of the error is empty.

%! instantiation_error(+Depth): throws an instantiation error. Depth is not used.
:- builtin(instantiation_error(+)).
instantiation_error(_) :- throw(error(instantiation_error, [])).

%! type_error(+Type, ?Culprit, +Depth): throws the error that Culprit is not of Type. Depth is not used.
:- builtin(type_error(+, ?, +)).
type_error(Type, Culprit, _) :- throw(error(type_error(Type, Culprit), [])).

%! domain_error(+Domain, ?Culprit, +Depth): throws the error that Culprit is outside Domain. Depth is not used.
:- builtin(domain_error(+, ?, +)).
domain_error(Domain, Culprit, _) :- throw(error(domain_error(Domain, Culprit), [])).

%! existence_error(+Kind, ?Culprit, +Depth): throws the error that Culprit, an object of this kind, does not exist.
%  Depth is not used.
:- builtin(existence_error(+, ?, +)).
existence_error(Kind, Culprit, _) :- throw(error(existence_error(Kind, Culprit), [])).

%! permission_error(+Action, +Kind, ?Culprit, +Depth): throws the error that Action is refused on Culprit, an object
%  of this kind. Depth is not used.
:- builtin(permission_error(+, +, ?, +)).
permission_error(Action, Kind, Culprit, _) :- throw(error(permission_error(Action, Kind, Culprit), [])).
