% Settling debts among friends with Constraint Handling Rules: debts cancel, add up and skip the middleman.
%
%   np --dialect sicstus examples/sicstus/ledger.pl -g main

:- use_module(library(chr)).

:- chr_constraint owes(+, +, +int).

nothing   @ owes(_, _, 0) <=> true.
oneself   @ owes(A, A, _) <=> true.
together  @ owes(A, B, M), owes(A, B, N) <=> Sum is M + N, owes(A, B, Sum).
middleman @ owes(A, B, M), owes(B, C, N) <=>
    Passed is min(M, N), Left is M - Passed, Right is N - Passed,
    owes(A, B, Left), owes(B, C, Right), owes(A, C, Passed).

main :-
    owes(ada, ben, 30), owes(ben, cleo, 20), owes(cleo, ada, 5), owes(dev, ben, 10),
    setof(From-To-Amount, find_chr_constraint(owes(From, To, Amount)), Debts),
    ( foreach(A-B-N, Debts) do format('~a pays ~a ~d~n', [A, B, N]) ).
