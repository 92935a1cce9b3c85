% Balanced (AVL) trees, ordered by the standard order of their keys.
%
% A tree is empty or node(Key, Value, Height, Left, Right).

%! avl_create(-Tree): Tree is empty.
:- builtin(avl_create(-)).
avl_create(empty).

%! avl_search(+Key, ?Value, +Tree): Tree has Value for Key.
:- builtin(avl_search(+, ?, +)).
avl_search(Key, Value, node(Own, Stored, _, Left, Right)) :-
    compare(Order, Key, Own),
    (   Order = (=) -> Value = Stored
    ;   Order = (<) -> avl_search(Key, Value, Left)
    ;   avl_search(Key, Value, Right)
    ).

%! avl_insert(+Key, ?Value, +Old, -New): New is Old with Key added. If Key is there already, its value must unify with
%  Value.
:- builtin(avl_insert(+, ?, +, -)).
avl_insert(Key, Value, Tree, Larger) :- inserted(Tree, Key, Value, Larger).

inserted(empty, Key, Value, node(Key, Value, 1, empty, empty)).
inserted(node(Own, Stored, Height, Left, Right), Key, Value, Tree) :-
    compare(Order, Key, Own),
    (   Order = (=) -> Value = Stored, Tree = node(Own, Stored, Height, Left, Right)
    ;   Order = (<) -> inserted(Left, Key, Value, Grown), balanced(Own, Stored, Grown, Right, Tree)
    ;   inserted(Right, Key, Value, Grown), balanced(Own, Stored, Left, Grown, Tree)
    ).

height(empty, 0).
height(node(_, _, Height, _, _), Height).

% How much higher the left subtree is than the right.
lean(node(_, _, _, Left, Right), Lean) :- height(Left, Here), height(Right, There), Lean is Here - There.

tree_of(Key, Value, Left, Right, node(Key, Value, Height, Left, Right)) :-
    height(Left, Here),
    height(Right, There),
    (   Here > There -> Height is Here + 1 ; Height is There + 1 ).

balanced(Key, Value, Left, Right, Tree) :-
    lean(node(Key, Value, _, Left, Right), Lean),
    (   Lean > 1
    ->  (   lean(Left, -1) -> turned_left(Left, Straight) ; Straight = Left ),
        turned_right(node(Key, Value, _, Straight, Right), Tree)
    ;   Lean < -1
    ->  (   lean(Right, 1) -> turned_right(Right, Straight) ; Straight = Right ),
        turned_left(node(Key, Value, _, Left, Straight), Tree)
    ;   tree_of(Key, Value, Left, Right, Tree)
    ).

turned_right(node(Key, Value, _, node(TopKey, TopValue, _, Left, Middle), Right), Tree) :-
    tree_of(Key, Value, Middle, Right, Lowered),
    tree_of(TopKey, TopValue, Left, Lowered, Tree).

turned_left(node(Key, Value, _, Left, node(TopKey, TopValue, _, Middle, Right)), Tree) :-
    tree_of(Key, Value, Left, Middle, Lowered),
    tree_of(TopKey, TopValue, Lowered, Right, Tree).

%! avl_inorder(+Tree, -Keys): Keys is the list of the keys of Tree, in order.
:- builtin(avl_inorder(+, -)).
avl_inorder(Tree, Keys) :- entries(Tree, Keys, [], _, []).

%! avl_inorder_wdata(+Tree, -Pairs): Pairs is the list of each Key-Value of Tree, in order.
:- builtin(avl_inorder_wdata(+, -)).
avl_inorder_wdata(Tree, Pairs) :- entries(Tree, _, [], Pairs, []).

entries(empty, Keys, Keys, Pairs, Pairs).
entries(node(Key, Value, _, Left, Right), Keys, LaterKeys, Pairs, LaterPairs) :-
    entries(Left, Keys, [Key|RightKeys], Pairs, [Key-Value|RightPairs]),
    entries(Right, RightKeys, LaterKeys, RightPairs, LaterPairs).
