% The parts of the solver that library(clpq) and library(clpr) each include, after the file for their numbers.

:- use_module(library(atts)).

% node(Node): the variable is in the tableau. waiting(Delays): goals wait for it to make them linear.
% answer(Goals): the top level is to show these.
:- attribute node/1, waiting/1, answer/1.

:- meta_predicate projecting_assert(:).

:- include(polynomials).
:- include(tableau).
:- include(simplex).
:- include(constraints).
:- include(isolation).
:- include(optimization).
:- include(projection).
:- include(answers).
