% library(clpq): linear constraints over the rationals. Only the numbers differ between clpq and clpr.

:- module(clpq, [
    {}/1, entailed/1, inf/2, inf/4, sup/2, sup/4, minimize/1, maximize/1, bb_inf/3, bb_inf/5,
    ordering/1, dump/3, projecting_assert/1
]).

:- include('clpqr/rationals').
:- include('clpqr/solver').
