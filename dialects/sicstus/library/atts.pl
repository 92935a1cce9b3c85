% library(atts): attributed variables.
%
% A declaration such as `:- attribute domain/1.` gives its module get_atts/2 and put_atts/2 for those attributes.
% The system calls that module's verify_attributes/3 before such a variable is bound, and attribute_goal/2
% to show it.

:- module(attributes, []).

%! get_atts(?Variable, ?Access): Variable has the attribute of +Attribute, or lacks that of -Attribute. Access may be a
%  list of those, and the + may be left out. An unbound Access becomes the list of the attributes that it has.
%! put_atts(?Variable, +Access): gives Variable the attribute of +Attribute, or takes away that of -Attribute. Access
%  may be a list of those, and the + may be left out.

:- op(1150, fx, attribute).

% declaration_clauses(+Indicators, -Clauses): the loader puts Clauses in place of the declaration.
declaration_clauses(Indicators, [Get, Put]) :-
    prolog_load_context(module, Module),
    phrase(skeletons(Indicators, attribute(Indicators)), Declared),
    Get = (get_atts(Variable, Access) :- '$get_atts'(Module, Declared, Variable, Access)),
    Put = (put_atts(Variable, Access) :- '$put_atts'(Module, Declared, Variable, Access)).

skeletons(Indicators, Goal) -->
    (   { var(Indicators) } -> { raise_exception(instantiation_error(Goal, 1)) }
    ;   { Indicators = (First, Rest) ; Indicators = [First|Rest] } -> skeletons(First, Goal), skeletons(Rest, Goal)
    ;   { Indicators == [] } -> []
    ;   { Indicators = Name/Arity, atom(Name), integer(Arity) } -> { functor(Skeleton, Name, Arity) }, [Skeleton]
    ;   { raise_exception(type_error(Goal, 1, predicate_indicator, Indicators)) }
    ).
