% library(arrays3): the arrays library of release 3, which library(logarr) has replaced.

:- module(arrays3, [new_array/1, is_array/1, aref/3, arefa/3, arefl/3, aset/4, array_to_list/2]).

:- use_module(library(logarr)).

%! array_to_list(+Array, -Pairs): Pairs has Index-Element for each element that has been set.
array_to_list(Array, Pairs) :- alist(Array, Pairs).
