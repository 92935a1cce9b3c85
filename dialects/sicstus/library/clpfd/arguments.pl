% Checking arguments. Goal is always the call that the program made, which an error will show.

% variables(+Goal, ?List): the list holds only small integers and variables, which become domain variables.
variables(Goal, List) :- '$fd_post'(Goal, variables(List)).

must_be(Type, Term, Goal, Argument) :- prolog:must_be(Type, Term, Goal, Argument).

integers(List, Goal, Argument) :-
    must_be(list, List, Goal, Argument),
    ( foreach(Element, List), param(Goal, Argument) do must_be(integer, Element, Goal, Argument) ).

% expect(+Test, +Domain, @Culprit, +Goal, +Argument): raises an error about Culprit unless Test succeeds.
expect(Test, Domain, Culprit, Goal, Argument) :-
    (   nonvar(Culprit), call(Test) -> true
    ;   reject(Domain, Culprit, Goal, Argument)
    ).

reject(Domain, Culprit, Goal, Argument) :-
    (   var(Culprit) -> raise_exception(instantiation_error(Goal, Argument))
    ;   raise_exception(domain_error(Goal, Argument, Domain, Culprit))
    ).

% each_like(+List, +Pattern, +Goal, +Argument): the elements have the name and the arity of Pattern.
each_like(List, Pattern, Goal, Argument) :-
    must_be(list, List, Goal, Argument),
    functor(Pattern, Name, Arity),
    (   foreach(Element, List), param(Name, Arity, Goal, Argument)
    do  ( nonvar(Element), functor(Element, Name, Arity) -> true ; reject(Name/Arity, Element, Goal, Argument) )
    ).

% as_long_as(+Model, ?List, +Goal, +Argument): List is a proper list with the length of Model.
as_long_as(Model, List, Goal, Argument) :-
    must_be(list, List, Goal, Argument),
    expect(same_length(Model, List), list_of_matching_length, List, Goal, Argument).

% rectangular(+Rows, +Goal, +Argument): a list of lists of one length.
rectangular(Rows, Goal, Argument) :-
    must_be(list, Rows, Goal, Argument),
    (   foreach(Row, Rows), param(Rows, Goal, Argument)
    do  Rows = [First|_], as_long_as(First, Row, Goal, Argument)
    ).

distinct_integers(List, Goal, Argument) :-
    integers(List, Goal, Argument),
    sort(List, Set),
    expect(same_length(List, Set), list_of_distinct_integers, List, Goal, Argument).

% options(+Options, +Forms, +Goal, +Argument): each option fits one of the forms. A form has a kind of value
% in the place of each argument.
options(Options, Forms, Goal, Argument) :-
    must_be(list, Options, Goal, Argument),
    (   foreach(Option, Options), param(Forms, Goal, Argument)
    do  expect((member(Form, Forms), fits(Option, Form)), option, Option, Goal, Argument)
    ).

fits(Option, Form) :-
    Option =.. [Name|Values],
    Form =.. [Name|Kinds],
    maplist(is_of_kind, Kinds, Values).

is_of_kind(any, _).
is_of_kind(integer, Value) :- integer(Value).
is_of_kind(natural, Value) :- integer(Value), Value >= 0.
is_of_kind(variable, Value) :- ( var(Value) -> true ; integer(Value) ).
is_of_kind(callable, Value) :- callable(Value).
is_of_kind(list, Value) :- '$skip_list'(Value, _, Rest), Rest == [].
is_of_kind(boolean, Value) :- is_of_kind([true, false], Value).
is_of_kind(consistency, Value) :- is_of_kind([domain, bounds, value, global, bound, local], Value).
is_of_kind(event, Value) :- is_of_kind([dom, min, max, minmax, val], Value).
is_of_kind(distance, Value) :- ( Value == sup -> true ; integer(Value) ).
is_of_kind([Word|Words], Value) :- atom(Value), memberchk(Value, [Word|Words]).

% option(?Option, +Options, +Default): the value of Option is that of its last occurrence, if it has one.
option(Option, Options, Default) :- prolog:option(Option, Options, Default).

% consistency(+Options, +Default, -Level): Level is domain, bounds or value. Each had another name once.
consistency(Options, Default, Level) :-
    option(consistency(Name), Options, Default),
    ( memberchk(Name-Newer, [global-domain, bound-bounds, local-value]) -> Level = Newer ; Level = Name ).

% numbered(+List, +First, -Numbers): Numbers counts the elements, starting with First.
numbered(List, First, Numbers) :-
    ( foreach(_, List), foreach(Number, Numbers), count(Number, First, _) do true ).

% neighbours(+List, -Pairs): each element but the last, with the next.
neighbours([], []).
neighbours([First|Rest], Pairs) :-
    ( foreach(Next, Rest), fromto(First, Previous, Next, _), foreach(Previous-Next, Pairs) do true ).

% all_pairs(+List, -Pairs): each element with each later one.
all_pairs([], []).
all_pairs([First|Rest], Pairs) :-
    ( foreach(Later, Rest), fromto(Pairs, [First-Later|More], More, Others), param(First) do true ),
    all_pairs(Rest, Others).
