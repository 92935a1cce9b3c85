% library(mutarray): arrays that change in place until backtracking, with access in constant time.
%
% An array is a mutable that holds mutarray(Length, Cells). Cells has room for at least Length elements.

:- module(mutarray, [
    is_mutarray/1, new_mutarray/1, new_mutarray/2, list_to_mutarray/2, mutarray_to_list/2,
    mutarray_length/2, mutarray_set_length/2, mutarray_last/2, mutarray_gen/3,
    mutarray_get/3, mutarray_put/3, mutarray_update/4, mutarray_append/2
]).

%! is_mutarray(@Term): Term is an array.
is_mutarray(Term) :- mutable(Term), get_mutable(Contents, Term), Contents = mutarray(_, _).

%! new_mutarray(-Array): Array has no elements.
new_mutarray(Array) :- list_to_mutarray([], Array).

%! new_mutarray(-Array, +Length): Array has Length elements, which are new variables.
new_mutarray(Array, Length) :-
    prolog:must_be(integer, Length, new_mutarray(Array, Length), 2),
    length(Elements, Length),
    list_to_mutarray(Elements, Array).

%! list_to_mutarray(+Elements, -Array): Array is a new array of the elements of a list.
list_to_mutarray(Elements, Array) :-
    prolog:must_be(list, Elements, list_to_mutarray(Elements, Array), 1),
    '$array'(4, Cells),
    create_mutable(mutarray(0, Cells), New),
    mutarray_append(New, Elements),
    Array = New.

%! mutarray_to_list(+Array, -Elements): Elements is the list of what Array holds now.
mutarray_to_list(Array, Elements) :-
    get_mutable(mutarray(Length, Cells), Array),
    (   for(Index, 1, Length), foreach(Element, Elements), param(Cells) do arg(Index, Cells, Element) ).

%! mutarray_length(+Array, ?Length): Array has Length elements.
mutarray_length(Array, Length) :- get_mutable(mutarray(Length, _), Array).

%! mutarray_set_length(+Array, +Length): drops elements from the end, or adds new variables there.
mutarray_set_length(Array, Length) :-
    get_mutable(mutarray(Old, Cells), Array),
    Missing is Length - Old,
    (   Missing > 0 -> length(Elements, Missing), mutarray_append(Array, Elements)
    ;   Length >= 0, update_mutable(mutarray(Length, Cells), Array)
    ).

%! mutarray_last(+Array, ?Element): Element is the last in Array. Fails if there is none.
mutarray_last(Array, Element) :- get_mutable(mutarray(Length, Cells), Array), arg(Length, Cells, Element).

%! mutarray_gen(+Array, ?Index, ?Element): gives each element with its index, from the first, whose index is 1.
mutarray_gen(Array, Index, Element) :-
    get_mutable(mutarray(Length, Cells), Array),
    '$between'(1, Length, Index),
    arg(Index, Cells, Element).

%! mutarray_get(+Array, +Index, ?Element): Element is at Index. Fails if there is no such index.
mutarray_get(Array, Index, Element) :-
    get_mutable(mutarray(Length, Cells), Array),
    Index =< Length,
    arg(Index, Cells, Element).

%! mutarray_put(+Array, +Index, +Element): puts Element at Index. Fails if there is no such index.
mutarray_put(Array, Index, Element) :- mutarray_update(Array, Index, _, Element).

%! mutarray_update(+Array, +Index, ?Old, +New): puts New in place of Old at Index. Fails if there is no such index.
mutarray_update(Array, Index, Old, New) :-
    get_mutable(mutarray(Length, Cells), Array),
    Index =< Length,
    arg(Index, Cells, Old),
    '$set_argument'(Index, Cells, New).

%! mutarray_append(+Array, +More): adds the elements of More, an array or a list, at the end of Array.
mutarray_append(Array, More) :-
    (   is_mutarray(More) -> mutarray_to_list(More, Elements)
    ;   prolog:must_be(list, More, mutarray_append(Array, More), 2), Elements = More
    ),
    get_mutable(mutarray(Old, Present), Array),
    length(Elements, Added),
    Length is Old + Added,
    functor(Present, _, Room),
    (   Length =< Room -> Cells = Present
    ;   Wider is max(Length, 2 * Room),
        '$array'(Wider, Cells),
        mutarray_to_list(Array, Kept),
        fill(Kept, 0, Cells)
    ),
    fill(Elements, Old, Cells),
    update_mutable(mutarray(Length, Cells), Array).

fill([], _, _).
fill([Element|Elements], Before, Cells) :-
    Index is Before + 1, '$set_argument'(Index, Cells, Element), fill(Elements, Index, Cells).
