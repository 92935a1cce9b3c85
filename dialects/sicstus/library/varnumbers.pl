% library(varnumbers): undoing numbervars/3.

:- module(varnumbers, [numbervars/1, varnumbers/2, varnumbers/3]).

:- use_module(library(avl), [avl_fetch/3, avl_store/4]).

%! numbervars(?Term): binds the variables of Term to '$VAR'(0), '$VAR'(1) and so on.
numbervars(Term) :- numbervars(Term, 0, _).

%! varnumbers(+Term, -Copy), varnumbers(+Term, +First, -Copy): Copy is Term with a variable for each '$VAR'(N), the
%  same for the same N. An N that is less than First, or 0, is left as it is.
varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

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
