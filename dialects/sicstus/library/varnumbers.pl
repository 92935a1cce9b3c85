% library(varnumbers): undoing numbervars/3.

:- module(varnumbers, [numbervars/1, varnumbers/2, varnumbers/3]).

:- use_module(library(avl), [avl_fetch/3, avl_store/4]).

numbervars(Term) :- numbervars(Term, 0, _).

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

%! varnumbers(+Term, +First, -Copy): each '$VAR'(N) with N at least First becomes a variable, the same for the same N.
varnumbers(Term, First, Copy) :-
    prolog:must_be(integer, First, varnumbers(Term, First, Copy), 2),
    restore(Term, First, Restored, empty, _),
    Copy = Restored.

restore(Term, First, Copy, Known, More) :-
    (   \+ compound(Term) -> Copy = Term, More = Known
    ;   Term = '$VAR'(Number), integer(Number), Number >= First
    ->  ( avl_fetch(Number, Known, Copy) -> More = Known ; avl_store(Number, Known, Copy, More) )
    ;   functor(Term, Name, Arity),
        functor(Copy, Name, Arity),
        (   foreacharg(Argument, Term), foreacharg(Restored, Copy), fromto(Known, Before, After, More), param(First)
        do  restore(Argument, First, Restored, Before, After)
        )
    ).
