% library(chr): Constraint Handling Rules.
%
%     :- chr_constraint gcd/1.
%     gcd(0) <=> true.
%     gcd(N) \ gcd(M) <=> N =< M | L is M mod N, gcd(L).
%
% chr/program gathers the declarations and rules of a file, and chr/compiler turns them into clauses at its end.
% Those clauses work on chr/store.

:- module(chr, [chr_trace/0, chr_notrace/0, chr_leash/1, chr_flag/3, chr_show_store/1, find_chr_constraint/1]).

:- use_module(library(chr/flags), [chr_flag/3]).
:- use_module(library(chr/store), [stored_suspension/3]).
:- use_module(library(chr/tracer), [chr_trace/0, chr_notrace/0, chr_leash/1]).
:- use_module(library(chr/program), [expansion/2]).

:- op(1200, xfx, @).
:- op(1190, xfx, pragma).
:- op(1180, xfx, [==>, <=>]).
:- op(1150, fx, [chr_constraint, chr_type, handler, constraints, rules]).
:- op(1130, xfx, --->).
:- op(1100, xfx, \).
:- op(500, yfx, #).
:- op(500, fx, ?).

:- multifile user:term_expansion/6.

user:term_expansion(Term, _, Tokens, Sentences, [], [chr|Tokens]) :-
    nonmember(chr, Tokens),
    expansion(Term, Sentences).

%! find_chr_constraint(?Constraint): Constraint is in the store of some module. The newest of a name come first.
find_chr_constraint(Constraint) :- stored_suspension(_, Constraint, _).

%! chr_show_store(+Module): prints the constraints in the store of Module, one a line.
chr_show_store(Module) :-
    prolog:must_be(atom, Module, chr_show_store(Module), 1),
    (   stored_suspension(Module, Constraint, _), print(Constraint), nl, fail
    ;   true
    ).
