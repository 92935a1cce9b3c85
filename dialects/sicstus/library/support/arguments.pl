% What libraries share in checking their arguments and reporting errors.

:- module(library_arguments, [check_options/5, option/3, on_behalf_of/2]).

:- meta_predicate check_options(+, 1, +, +, +), on_behalf_of(+, 0).

%! check_options(+Options, :IsValid, +Domain, +Goal, +Argument): Options is a list, and IsValid accepts each.
check_options(Options, IsValid, Domain, Goal, Argument) :-
    prolog:must_be(list, Options, Goal, Argument),
    (   foreach(Option, Options), param(IsValid, Domain, Goal, Argument)
    do  (   var(Option) -> raise_exception(instantiation_error(Goal, Argument))
        ;   \+ \+ call(IsValid, Option) -> true
        ;   raise_exception(domain_error(Goal, Argument, Domain, Option))
        )
    ).

%! option(?Option, +Options, +Default): the value of Option is that of its last occurrence, if it has one.
option(Option, Options, Default) :- prolog:option(Option, Options, Default).

%! on_behalf_of(+Goal, :Work): runs Work, whose errors are reported as those of Goal.
on_behalf_of(Goal, Work) :- catch(Work, error(Formal, Details), reblame(Formal, Details, Goal)).

reblame(Formal, Details, Goal) :-
    (   compound(Details), Details =.. [Class, _, Second|Rest] -> Reblamed =.. [Class, Goal, Second|Rest]
    ;   Reblamed = Details
    ),
    throw(error(Formal, Reblamed)).
