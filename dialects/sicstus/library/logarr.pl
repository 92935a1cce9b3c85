% library(logarr): arrays that grow as needed, with access in logarithmic time. Indexes start at 0.
%
% An array is array(Tree, Bits), for indexes of up to that many bits. A tree is $(A, B, C, D), which takes
% two bits of an index, and `$` stands wherever nothing has been set.

:- module(logarr, [new_array/1, is_array/1, alist/2, aref/3, arefa/3, arefl/3, aset/4]).

%! new_array(-Array): Array has no elements.
new_array(array($($, $, $, $), 2)).

%! is_array(@Term): Term has the form of an array.
is_array(Term) :- nonvar(Term), Term = array(Tree, Bits), integer(Bits), nonvar(Tree), Tree = $(_, _, _, _).

%! alist(+Array, -Pairs): Pairs has Index-Element for each element that has been set.
alist(array(Tree, Bits), Pairs) :- pairs(Tree, Bits, 0, Pairs, []).

pairs(Tree, Bits, Index) -->
    (   { Tree == ($) } -> []
    ;   { Bits =:= 0 } -> [Index-Tree]
    ;   { Below is Bits - 2 },
        (   foreacharg(Branch, Tree, Position), param(Below, Index)
        do  { Longer is 4 * Index + Position - 1 }, pairs(Branch, Below, Longer)
        )
    ).

%! aref(+Index, +Array, ?Element): Element is at Index. Fails if that has not been set.
aref(Index, array(Tree, Bits), Element) :- Index >> Bits =:= 0, element(Bits, Index, Tree, Element).

element(Bits, Index, Tree, Element) :-
    Tree \== ($),
    (   Bits =:= 0 -> Element = Tree
    ;   Below is Bits - 2,
        Position is (Index >> Below) /\ 3 + 1,
        arg(Position, Tree, Branch),
        element(Below, Index, Branch, Element)
    ).

%! arefa(+Index, +Array, ?Element), arefl(+Index, +Array, ?Element): the same as aref/3, but an element that has not
%  been set is a new array, or [].
arefa(Index, Array, Element) :- ( aref(Index, Array, Found) -> Element = Found ; new_array(Element) ).
arefl(Index, Array, Element) :- ( aref(Index, Array, Found) -> Element = Found ; Element = [] ).

%! aset(+Index, +Array, +Element, -New): New is Array with Element at Index.
aset(Index, array(Tree, Bits), Element, New) :-
    Index >= 0,
    (   Index >> Bits =:= 0
    ->  New = array(Changed, Bits), set(Bits, Index, Tree, Element, Changed)
    ;   More is Bits + 2, aset(Index, array($(Tree, $, $, $), More), Element, New)
    ).

set(0, _, _, Element, Element) :- !.
set(Bits, Index, Tree, Element, Changed) :-
    Below is Bits - 2,
    Quarter is (Index >> Below) /\ 3,
    (   Tree == ($) -> replace(Quarter, $($, $, $, $), Old, Changed, New) ; replace(Quarter, Tree, Old, Changed, New) ),
    set(Below, Index, Old, Element, New).

replace(0, $(Old, B, C, D), Old, $(New, B, C, D), New).
replace(1, $(A, Old, C, D), Old, $(A, New, C, D), New).
replace(2, $(A, B, Old, D), Old, $(A, B, New, D), New).
replace(3, $(A, B, C, Old), Old, $(A, B, C, New), New).
