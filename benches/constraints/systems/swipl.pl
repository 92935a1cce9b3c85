% What the models need, in the library(clpfd) of SWI-Prolog.

:- use_module(library(clpfd)).

within(Variables, Min, Max) :- Variables ins Min..Max.
different(Variables) :- all_different(Variables).
entry(Index, Integers, Value) :- element(Index, Integers, Value).
is_equal(Variable, Value, Truth) :- Variable #= Value #<==> Truth.
label_in_order(Variables) :- labeling([leftmost, enum], Variables).
label_first_fail(Variables) :- labeling([ff, enum], Variables).
