% library(rem): equivalence classes of the integers from 1 to some size.
%
% A partition is rem(Size, Links), where Links maps a node to a smaller one of its class, if it has any. The
% smallest node of a class is its head.

:- module(rem, [rem_create/2, rem_head/3, rem_equivalent/3, rem_add_link/4]).

:- use_module(library(avl), [avl_fetch/3, avl_store/4]).
:- use_module(library(between), [between/3]).

%! rem_create(+Size, -Partition): in Partition, each node from 1 to Size is a class of its own.
rem_create(Size, rem(Size, empty)) :- prolog:must_be(integer, Size, rem_create(Size, _), 1).

%! rem_head(?Node, +Partition, ?Head): Head is the smallest node in the class of Node.
rem_head(Node, rem(Size, Links), Head) :- between(1, Size, Node), head(Node, Links, Head).

head(Node, Links, Head) :- ( avl_fetch(Node, Links, Smaller) -> head(Smaller, Links, Head) ; Head = Node ).

%! rem_equivalent(?First, ?Second, +Partition): the two nodes are in one class.
rem_equivalent(First, Second, Partition) :- rem_head(First, Partition, Head), rem_head(Second, Partition, Head).

%! rem_add_link(?First, ?Second, +Old, -New): joins the classes of two nodes.
rem_add_link(First, Second, rem(Size, Old), rem(Size, New)) :-
    between(1, Size, First),
    between(1, Size, Second),
    splice(First, Second, Old, New).

% Rem's algorithm climbs both paths in step, and moves each node that it leaves on to the other path.
splice(First, Second, Old, New) :-
    parent(First, Old, Left),
    parent(Second, Old, Right),
    (   Left =:= Right -> New = Old
    ;   Left < Right -> splice(Second, First, Old, New)
    ;   avl_store(First, Old, Right, Links),
        (   Left =:= First -> New = Links ; splice(Left, Second, Links, New) )
    ).

parent(Node, Links, Parent) :- ( avl_fetch(Node, Links, Smaller) -> Parent = Smaller ; Parent = Node ).
