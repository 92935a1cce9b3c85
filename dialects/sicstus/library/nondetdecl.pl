% library(nondetdecl): the older declarations `:- det p/1.` and `:- nondet p/1.`, which mean `:- p/1 is det.` and so on.

:- module(nondetdecl, []).

:- op(1150, fx, [det, nondet]).

:- multifile user:term_expansion/6.

user:term_expansion((:- Declaration), _, Tokens, (:- Predicates is Annotation), [], [nondetdecl|Tokens]) :-
    nonvar(Declaration),
    Declaration =.. [Annotation, Predicates],
    memberchk(Annotation, [det, nondet]).
