% What the models need, in the solver of GNU Prolog.

within(Variables, Min, Max) :- fd_domain(Variables, Min, Max).
different(Variables) :- fd_all_different(Variables).
entry(Index, Integers, Value) :- fd_element(Index, Integers, Value).
is_equal(Variable, Value, Truth) :- Variable #= Value #<=> Truth.
label_in_order(Variables) :- fd_labeling(Variables).
label_first_fail(Variables) :- fd_labeling(Variables, [variable_method(ff), reorder(false)]).
