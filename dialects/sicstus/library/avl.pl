% library(avl): finite maps as balanced binary search trees.
%
% A tree is `empty`, or node(Key, Value, Balance, Smaller, Greater). Balance is the height of Greater less
% that of Smaller: -1, 0 or 1. Keys are compared in the standard order.

:- module(avl, [
    empty_avl/1, is_avl/1, list_to_avl/2, ord_list_to_avl/2, avl_to_list/2, avl_domain/2, avl_range/2,
    avl_size/2, avl_height/2, avl_fetch/2, avl_fetch/3, avl_member/2, avl_member/3,
    avl_min/2, avl_min/3, avl_max/2, avl_max/3, avl_next/3, avl_next/4, avl_prev/3, avl_prev/4,
    avl_store/4, avl_incr/4, avl_change/5, avl_delete/4, avl_del_min/4, avl_del_max/4,
    avl_map/2, avl_map/3, portray_avl/1
]).

:- use_module(library(support/ordered_pairs)).

:- meta_predicate avl_map(1, +), avl_map(2, +, ?).

%! empty_avl(?Tree): Tree has no keys.
empty_avl(empty).

%! is_avl(@Term): Term is a whole tree, balanced and with its keys in order.
is_avl(Term) :- checked_height(Term, _), avl_to_list(Term, Pairs), has_increasing_keys(Pairs).

checked_height(Term, Height) :-
    nonvar(Term),
    (   Term = node(_, _, Balance, Smaller, Greater)
    ->  checked_height(Smaller, Left),
        checked_height(Greater, Right),
        integer(Balance), Balance =:= Right - Left, abs(Balance) =< 1,
        Height is max(Left, Right) + 1
    ;   Term == empty, Height = 0
    ).

%! list_to_avl(+Pairs, -Tree): Tree holds the Key-Value pairs. Of two with the same key, the later counts.
list_to_avl(Pairs, Tree) :-
    (   foreach(Key-Value, Pairs), fromto(empty, Old, New, Built) do avl_store(Key, Old, Value, New) ),
    Tree = Built.

%! ord_list_to_avl(+Pairs, -Tree): the same as list_to_avl/2, in linear time, for keys that are in increasing order.
ord_list_to_avl(Pairs, Tree) :- length(Pairs, Size), build(Size, Pairs, [], Tree, _).

build(0, Pairs, Pairs, empty, 0) :- !.
build(Size, Pairs, Rest, node(Key, Value, Balance, Smaller, Greater), Height) :-
    Before is (Size - 1) >> 1,
    After is Size - 1 - Before,
    build(Before, Pairs, [Key-Value|Later], Smaller, Left),
    build(After, Later, Rest, Greater, Right),
    Balance is Right - Left,
    Height is Right + 1.

%! avl_to_list(+Tree, -Pairs): Pairs has each Key-Value of Tree, in increasing order of key.
avl_to_list(Tree, Pairs) :- pairs(Tree, Pairs, []).

pairs(empty) --> [].
pairs(node(Key, Value, _, Smaller, Greater)) --> pairs(Smaller), [Key-Value], pairs(Greater).

%! avl_domain(+Tree, -Keys): Keys is the ordered set of the keys of Tree.
avl_domain(Tree, Keys) :- avl_to_list(Tree, Pairs), pair_keys(Pairs, Keys).

%! avl_range(+Tree, -Values): Values is the ordered set of the values of Tree.
avl_range(Tree, Range) :- avl_to_list(Tree, Pairs), pair_values(Pairs, Values), sort(Values, Range).

%! avl_size(+Tree, -Size): Tree has Size keys.
avl_size(Tree, Size) :- size(Tree, 0, Size).

size(empty, Size, Size).
size(node(_, _, _, Smaller, Greater), Before, Size) :-
    Counted is Before + 1, size(Smaller, Counted, Between), size(Greater, Between, Size).

%! avl_height(+Tree, -Height): the longest path down from the root of Tree has Height nodes.
avl_height(empty, 0).
avl_height(node(_, _, Balance, Smaller, Greater), Height) :-
    (   Balance < 0 -> avl_height(Smaller, Below) ; avl_height(Greater, Below) ),
    Height is Below + 1.

% Looking up

%! avl_fetch(+Key, +Tree), avl_fetch(+Key, +Tree, ?Value): Tree has Key, with Value.
avl_fetch(Key, Tree) :- avl_fetch(Key, Tree, _).

avl_fetch(Key, node(Here, Held, _, Smaller, Greater), Value) :-
    compare(Order, Key, Here),
    (   Order == (<) -> avl_fetch(Key, Smaller, Value)
    ;   Order == (>) -> avl_fetch(Key, Greater, Value)
    ;   Value = Held
    ).

%! avl_member(?Key, +Tree), avl_member(?Key, +Tree, ?Value): gives each key of Tree with its value, in increasing
%  order.
avl_member(Key, Tree) :- avl_member(Key, Tree, _).

avl_member(Key, node(Here, Held, _, Smaller, Greater), Value) :-
    (   avl_member(Key, Smaller, Value)
    ;   Key = Here, Value = Held
    ;   avl_member(Key, Greater, Value)
    ).

%! avl_min(+Tree, -Key), avl_min(+Tree, -Key, -Value): Key is the least key of Tree, and has Value.
avl_min(Tree, Key) :- avl_min(Tree, Key, _).
avl_min(node(Here, Held, _, Smaller, _), Key, Value) :-
    (   Smaller == empty -> Key = Here, Value = Held ; avl_min(Smaller, Key, Value) ).

%! avl_max(+Tree, -Key), avl_max(+Tree, -Key, -Value): Key is the greatest key of Tree, and has Value.
avl_max(Tree, Key) :- avl_max(Tree, Key, _).
avl_max(node(Here, Held, _, _, Greater), Key, Value) :-
    (   Greater == empty -> Key = Here, Value = Held ; avl_max(Greater, Key, Value) ).

%! avl_next(+Key, +Tree, -Next), avl_next(+Key, +Tree, -Next, -Value): Next is the least key after Key, which need not
%  be there.
avl_next(Key, Tree, Next) :- avl_next(Key, Tree, Next, _).
avl_next(Key, node(Here, Held, _, Smaller, Greater), Next, Value) :-
    (   Here @=< Key -> avl_next(Key, Greater, Next, Value)
    ;   avl_next(Key, Smaller, Nearer, Its) -> Next = Nearer, Value = Its
    ;   Next = Here, Value = Held
    ).

%! avl_prev(+Key, +Tree, -Previous), avl_prev(+Key, +Tree, -Previous, -Value): Previous is the greatest key before
%  Key.
avl_prev(Key, Tree, Previous) :- avl_prev(Key, Tree, Previous, _).
avl_prev(Key, node(Here, Held, _, Smaller, Greater), Previous, Value) :-
    (   Here @>= Key -> avl_prev(Key, Smaller, Previous, Value)
    ;   avl_prev(Key, Greater, Nearer, Its) -> Previous = Nearer, Value = Its
    ;   Previous = Here, Value = Held
    ).

% Changing. Growth is how much the height of a tree has changed.

%! avl_store(+Key, +Old, +Value, ?New): New is Old with Value for Key, in place of any value that it had.
avl_store(Key, Old, Value, New) :- store(Old, Key, Value, Built, _), New = Built.

store(empty, Key, Value, node(Key, Value, 0, empty, empty), 1).
store(node(Here, Held, Balance, Smaller, Greater), Key, Value, New, Growth) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  store(Smaller, Key, Value, Changed, Below),
        rebuild(Below, -1, Here, Held, Balance, Changed, Greater, New, Growth)
    ;   Order == (>)
    ->  store(Greater, Key, Value, Changed, Below),
        rebuild(Below, 1, Here, Held, Balance, Smaller, Changed, New, Growth)
    ;   New = node(Here, Value, Balance, Smaller, Greater), Growth = 0
    ).

% rebuild(+Below, +Side, +Key, +Value, +OldBalance, +Smaller, +Greater, -Tree, -Growth): the subtree on one
% side, -1 or 1, has grown by Below.
rebuild(0, _, Key, Value, Balance, Smaller, Greater, node(Key, Value, Balance, Smaller, Greater), 0) :- !.
rebuild(Below, Side, Key, Value, Old, Smaller, Greater, Tree, Growth) :-
    Balance is Old + Below * Side,
    (   Balance =:= 2 -> rotate_left(Key, Value, Smaller, Greater, Tree)
    ;   Balance =:= -2 -> rotate_right(Key, Value, Smaller, Greater, Tree)
    ;   Tree = node(Key, Value, Balance, Smaller, Greater)
    ),
    Tree = node(_, _, New, _, _),
    (   Below > 0 -> Growth is abs(New) ; Growth is abs(New) - 1 ).

rotate_left(Key, Value, Smaller, node(Upper, Its, Lean, Middle, Greater), Tree) :-
    (   Lean >= 0
    ->  Lowered is 1 - Lean, Raised is Lean - 1,
        Tree = node(Upper, Its, Raised, node(Key, Value, Lowered, Smaller, Middle), Greater)
    ;   raise(Middle, Key, Value, Smaller, Upper, Its, Greater, Tree)
    ).

rotate_right(Key, Value, node(Lower, Its, Lean, Smaller, Middle), Greater, Tree) :-
    (   Lean =< 0
    ->  Lowered is -1 - Lean, Raised is Lean + 1,
        Tree = node(Lower, Its, Raised, Smaller, node(Key, Value, Lowered, Middle, Greater))
    ;   raise(Middle, Lower, Its, Smaller, Key, Value, Greater, Tree)
    ).

% The double rotation: the middle node goes on top of the other two.
raise(node(Key, Value, Lean, Before, After), Lower, LowerValue, Smaller, Upper, UpperValue, Greater, Tree) :-
    Left is min(0, -Lean),
    Right is max(0, -Lean),
    Tree = node(Key, Value, 0, node(Lower, LowerValue, Left, Smaller, Before), node(Upper, UpperValue, Right, After, Greater)).

%! avl_incr(+Key, +Old, +Amount, -New): adds Amount to the key's value, which is 0 if it has none.
avl_incr(Key, Old, Amount, New) :-
    (   avl_fetch(Key, Old, Before) -> After is Before + Amount ; After = Amount ),
    avl_store(Key, Old, After, New).

%! avl_change(+Key, ?Tree, ?Value, ?Other, ?OtherValue): the trees differ at most in the value of Key.
avl_change(Key, node(Here, Held, Balance, Smaller, Greater), Value, node(Here, OtherHeld, Balance, Left, Right), Other) :-
    compare(Order, Key, Here),
    (   Order == (<) -> Held = OtherHeld, Greater = Right, avl_change(Key, Smaller, Value, Left, Other)
    ;   Order == (>) -> Held = OtherHeld, Smaller = Left, avl_change(Key, Greater, Value, Right, Other)
    ;   Held = Value, OtherHeld = Other, Smaller = Left, Greater = Right
    ).

%! avl_delete(+Key, +Old, ?Value, -New): New is Old without Key, which had Value. Fails if Key is not there.
avl_delete(Key, Old, Value, New) :- delete(Old, Key, Value, Built, _), New = Built.

delete(node(Here, Held, Balance, Smaller, Greater), Key, Value, New, Growth) :-
    compare(Order, Key, Here),
    (   Order == (<)
    ->  delete(Smaller, Key, Value, Changed, Below),
        rebuild(Below, -1, Here, Held, Balance, Changed, Greater, New, Growth)
    ;   Order == (>)
    ->  delete(Greater, Key, Value, Changed, Below),
        rebuild(Below, 1, Here, Held, Balance, Smaller, Changed, New, Growth)
    ;   Value = Held,
        (   Greater == empty -> New = Smaller, Growth = -1
        ;   avl_min(Greater, Next),
            delete(Greater, Next, Its, Changed, Below),
            rebuild(Below, 1, Next, Its, Balance, Smaller, Changed, New, Growth)
        )
    ).

%! avl_del_min(+Old, ?Key, ?Value, -New): New is Old without its least key, which is Key and had Value.
avl_del_min(Old, Key, Value, New) :- avl_min(Old, Least), avl_delete(Least, Old, Value, New), Key = Least.

%! avl_del_max(+Old, ?Key, ?Value, -New): New is Old without its greatest key, which is Key and had Value.
avl_del_max(Old, Key, Value, New) :- avl_max(Old, Greatest), avl_delete(Greatest, Old, Value, New), Key = Greatest.

%! avl_map(:Test, +Tree): Test holds of every value.
avl_map(Test, Tree) :- check(Tree, Test).

check(empty, _).
check(node(_, Value, _, Smaller, Greater), Test) :- check(Smaller, Test), call(Test, Value), check(Greater, Test).

%! avl_map(:Relation, +Old, ?New): the trees have the same keys, and Relation holds between their values.
avl_map(Relation, Old, New) :- map(Old, New, Relation).

map(empty, empty, _).
map(node(Key, Old, Balance, Smaller, Greater), node(Key, New, Balance, Left, Right), Relation) :-
    map(Smaller, Left, Relation),
    call(Relation, Old, New),
    map(Greater, Right, Relation).

%! portray_avl(+Tree): prints Tree as, for example, AVL{a->1,b->2}.
portray_avl(Tree) :- avl_to_list(Tree, Pairs), portray_pairs('AVL', '->', Pairs).
