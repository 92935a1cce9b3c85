% library(heaps): priority queues, least key first.
%
% A heap is heap(Size, Free, Tree), and a tree is `heap` or heap(Key, Datum, Left, Right). The root is at
% position 1, and the children of position N at 2N and 2N+1. Free lists the positions that have been vacated.

:- module(heaps, [
    empty_heap/1, is_heap/1, heap_size/2, list_to_heap/2, heap_to_list/2, add_to_heap/4, get_from_heap/4,
    delete_from_heap/4, min_of_heap/3, min_of_heap/5, portray_heap/1
]).

:- use_module(library(support/ordered_pairs)).

%! empty_heap(?Heap): Heap has no pairs.
empty_heap(Heap) :- ( var(Heap) -> Heap = heap(0, [], heap) ; Heap = heap(0, _, heap) ).

%! is_heap(@Term): Term is a whole heap, with no key less than the one above it.
is_heap(Term) :- nonvar(Term), Term = heap(Size, _, Tree), integer(Size), checked_size(Tree, 0, Size).

checked_size(Tree, Before, Size) :-
    nonvar(Tree),
    (   Tree = heap(Key, _, Left, Right)
    ->  Counted is Before + 1,
        checked_size(Left, Counted, Between), checked_size(Right, Between, Size),
        \+ ( member(heap(Below, _, _, _), [Left, Right]), Below @< Key )
    ;   Tree == heap, Size = Before
    ).

%! heap_size(+Heap, ?Size): Heap has Size pairs.
heap_size(heap(Size, _, _), Size).

%! list_to_heap(+Pairs, -Heap): Heap holds the Key-Datum pairs.
list_to_heap(Pairs, Heap) :-
    (   foreach(Key-Datum, Pairs), fromto(heap(0, [], heap), Old, New, Built) do add_to_heap(Old, Key, Datum, New) ),
    Heap = Built.

%! heap_to_list(+Heap, -Pairs): Pairs has each Key-Datum of Heap, in increasing order of key.
heap_to_list(heap(_, _, Tree), Pairs) :- pairs(Tree, Unordered, []), keysort(Unordered, Pairs).

pairs(heap) --> [].
pairs(heap(Key, Datum, Left, Right)) --> [Key-Datum], pairs(Left), pairs(Right).

%! add_to_heap(+Old, +Key, +Datum, -New): New is Old with one more pair, even if Key is there already.
add_to_heap(heap(Before, Vacated, Old), Key, Datum, heap(Size, Free, New)) :-
    Size is Before + 1,
    (   Vacated = [Position|Free] -> true ; Position = Size, Free = [] ),
    Bit is (1 << msb(Position)) >> 1,
    insert(Old, Position, Bit, Key, Datum, New).

% The bits of the position after its highest, from Bit down, are the way to it.
insert(heap, _, _, Key, Datum, heap(Key, Datum, heap, heap)).
insert(heap(Here, Held, Left, Right), Position, Bit, Key, Datum, heap(Upper, Its, NewLeft, NewRight)) :-
    (   Key @< Here -> Upper = Key, Its = Datum, Lower = Here, Moved = Held
    ;   Upper = Here, Its = Held, Lower = Key, Moved = Datum
    ),
    Next is Bit >> 1,
    (   Position /\ Bit =:= 0 -> NewRight = Right, insert(Left, Position, Next, Lower, Moved, NewLeft)
    ;   NewLeft = Left, insert(Right, Position, Next, Lower, Moved, NewRight)
    ).

%! get_from_heap(+Old, ?Key, ?Datum, -New): takes out the pair with the least key.
get_from_heap(heap(Before, Free, heap(Key, Datum, Left, Right)), Key, Datum, heap(Size, [Vacated|Free], Tree)) :-
    Size is Before - 1,
    refill(Left, Right, 1, Vacated, Tree).

% Fills the node at Position from its children, which leaves a leaf vacant.
refill(heap, heap, Position, Vacated, Tree) :- !, Vacated = Position, Tree = heap.
refill(Left, Right, Position, Vacated, Tree) :-
    (   Left = heap(Key, Datum, Below, Beside), \+ ( Right = heap(Other, _, _, _), Other @< Key )
    ->  Child is 2 * Position, Tree = heap(Key, Datum, Filled, Right)
    ;   Right = heap(Key, Datum, Below, Beside),
        Child is 2 * Position + 1, Tree = heap(Key, Datum, Left, Filled)
    ),
    refill(Below, Beside, Child, Vacated, Filled).

%! delete_from_heap(+Old, +Key, ?Datum, -New): takes out one pair that has this key.
delete_from_heap(heap(Before, Free, Old), Key, Datum, heap(Size, [Vacated|Free], New)) :-
    delete(Old, Key, Datum, 1, Vacated, New),
    !,
    Size is Before - 1.

delete(heap(Here, Held, Left, Right), Key, Datum, Position, Vacated, Tree) :-
    Here @=< Key,
    (   Here == Key, Held = Datum, refill(Left, Right, Position, Vacated, Tree)
    ;   Child is 2 * Position, Tree = heap(Here, Held, New, Right), delete(Left, Key, Datum, Child, Vacated, New)
    ;   Child is 2 * Position + 1, Tree = heap(Here, Held, Left, New), delete(Right, Key, Datum, Child, Vacated, New)
    ).

%! min_of_heap(+Heap, ?Key, ?Datum): Key-Datum is the pair with the least key.
min_of_heap(heap(_, _, heap(Key, Datum, _, _)), Key, Datum).

%! min_of_heap(+Heap, ?Key, ?Datum, ?NextKey, ?NextDatum): gives the two pairs with the least keys.
min_of_heap(Heap, Key, Datum, NextKey, NextDatum) :-
    get_from_heap(Heap, Key, Datum, Rest),
    min_of_heap(Rest, NextKey, NextDatum).

%! portray_heap(+Heap): prints Heap as, for example, Heap{1-a,2-b}.
portray_heap(Heap) :- heap_to_list(Heap, Pairs), portray_pairs('Heap', -, Pairs).
