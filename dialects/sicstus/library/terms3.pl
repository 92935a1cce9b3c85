% library(terms3): the terms library of release 3, where term_variables/2 gives an ordered set.

:- module(terms3, [
    subsumes_chk/2, subsumes/2, variant/2, term_subsumer/3, term_hash/2, term_hash/4,
    term_variables/2, term_variables_bag/2, acyclic_term/1, cyclic_term/1
]).

:- use_module(library(terms), [
    subsumes/2, variant/2, term_subsumer/3, term_hash/2, term_hash/4, term_variables_set/2, term_variables_bag/2,
    cyclic_term/1
]).

%! subsumes_chk(@General, @Specific): Specific is an instance of General. Nothing is bound.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%! term_variables(@Term, -Variables): Variables is the ordered set of the variables of Term.
term_variables(Term, Variables) :- term_variables_set(Term, Variables).

%! acyclic_term(@Term): no part of Term contains itself.
acyclic_term(Term) :- \+ cyclic_term(Term).
