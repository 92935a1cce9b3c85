% Arrays that grow, with access in logarithmic time. Indexes count from 0. The digits of an index plus one, in
% base two, spell the way to its node(Cell, Even, Odd). A cell is [] or [Value].

%! newArray(-Array): Array has no elements.
newArray(array(empty)).

%! isArray(@Term): Term has the form of an array.
isArray(Term) :- nonvar(Term), Term = array(_).

%! aref(+Index, +Array, ?Value): the element at Index is Value. Fails if it has not been set.
aref(Index, array(Tree), Value) :- Index >= 0, Way is Index + 1, logarr$get(Tree, Way, Value).

logarr$get(node(Cell, Even, Odd), Way, Value) :-
    Rest is Way >> 1,
    (   Rest =:= 0 -> Cell = [Value]
    ;   Way /\ 1 =:= 0 -> logarr$get(Even, Rest, Value)
    ;   logarr$get(Odd, Rest, Value)
    ).

%! arefa(+Index, +Array, ?Value), arefl(+Index, +Array, ?Value): the same as aref/3, but an element that has not been
%  set is a new array, or [].
arefa(Index, Array, Value) :- (aref(Index, Array, Found) -> Value = Found ; newArray(Value)).
arefl(Index, Array, Value) :- (aref(Index, Array, Found) -> Value = Found ; Value = []).

%! aset(+Index, +Array, +Value, -Changed): Changed is Array with Value at Index.
aset(Index, array(Tree), Value, array(Changed)) :-
    Index >= 0, Way is Index + 1, logarr$set(Tree, Way, Value, Changed).

logarr$set(empty, Way, Value, Changed) :- logarr$set(node([], empty, empty), Way, Value, Changed).
logarr$set(node(Cell, Even, Odd), Way, Value, Changed) :-
    Rest is Way >> 1,
    (   Rest =:= 0 -> Changed = node([Value], Even, Odd)
    ;   Way /\ 1 =:= 0 -> Changed = node(Cell, New, Odd), logarr$set(Even, Rest, Value, New)
    ;   Changed = node(Cell, Even, New), logarr$set(Odd, Rest, Value, New)
    ).

%! arrayToList(+Array, -Pairs): Pairs has Index-Value for each element that has been set, in order.
arrayToList(array(Tree), Pairs) :- logarr$pairs(Tree, 0, 1, Found, []), keySort(Found, Pairs).

logarr$pairs(empty, _, _, Pairs, Pairs).
logarr$pairs(node(Cell, Even, Odd), Low, Bit, Pairs, Rest) :-
    (Cell = [Value] -> Index is Low + Bit - 1, Pairs = (Index - Value).Below ; Pairs = Below),
    Next is Bit << 1,
    High is Low + Bit,
    logarr$pairs(Even, Low, Next, Below, Middle),
    logarr$pairs(Odd, High, Next, Middle, Rest).
