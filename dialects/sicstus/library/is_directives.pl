% library(is_directives): what directives such as `:- foo/2 is det.` have said.

:- module(is_directives, [current_is_directive/3, current_is_directive/6]).

:- meta_predicate current_is_directive(:, ?, ?).

%! current_is_directive(:Head, ?Annotation, ?Specification): a directive has given the predicate of Head this
%  annotation. Specification is how it named that predicate.
current_is_directive(Module:Head, Annotation, Specification) :-
    current_is_directive(Head, Module, Annotation, Specification, _, _).

%! current_is_directive(?Head, ?Module, ?Annotation, ?Specification, ?Directive, ?Source): Directive, which stood
%  in the module Source, annotates the predicate Module:Head. Specification is how it named that predicate.
current_is_directive(Head, Module, Annotation, Specification, Directive, Source) :-
    prolog:annotation(Directive, Source),
    Directive = (Subject is Annotation),
    named(Subject, Source, Module, Specification),
    head_of(Specification, Head).

named(Subject, Outer, Module, Specification) :-
    '$strip_module'(Outer:Subject, Inner, Plain),
    nonvar(Plain),
    (   ( Plain = [First|Rest] ; Plain = (First, Rest) )
    ->  ( named(First, Inner, Module, Specification) ; Rest \== [], named(Rest, Inner, Module, Specification) )
    ;   Module = Inner, Specification = Plain
    ).

head_of(Specification, Head) :-
    (   Specification = Name/Arity, atom(Name), integer(Arity) -> true
    ;   Specification = Name//Shown, atom(Name), integer(Shown) -> Arity is Shown + 2
    ;   functor(Specification, Name, Arity)
    ),
    functor(Head, Name, Arity).
