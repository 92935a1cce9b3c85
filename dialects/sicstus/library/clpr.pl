% library(clpr): linear constraints over the reals, as floats. Only the numbers differ between clpq and clpr.

:- module(clpr, [
    {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1, bb_inf/3, bb_inf/5,
    ordering/1, dump/3, projecting_assert/1
]).

:- include('clpqr/reals').
:- include('clpqr/solver').
