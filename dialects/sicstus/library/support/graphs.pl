% The algorithms that library(ugraphs) and library(wgraphs) share. Programs have no use for it.
%
% A graph is an ordered list of Vertex-Neighbours. In a weighted one, each neighbour is Vertex-Weight.

:- module(graphs, [
    weighted/2, unweighted/2, graph_of/3, reachable_from/4, topological_order/2, components/2,
    shortest_paths/3, longest_paths/3, route/5, tree_of/2, maximal_path/3, spanning_tree/3, random_edges/3
]).

:- use_module(library(avl)).
:- use_module(library(heaps), [add_to_heap/4, empty_heap/1, get_from_heap/4]).
:- use_module(library(random), [maybe/1]).
:- use_module(library(support/ordered_pairs)).

%! weighted(+Graph, -Weighted): every weight is 1.
weighted(Graph, Weighted) :-
    (   foreach(Vertex-Neighbours, Graph), foreach(Vertex-Edges, Weighted)
    do  ( foreach(Neighbour, Neighbours), foreach(Neighbour-1, Edges) do true )
    ).

%! unweighted(+Weighted, -Graph): Graph is Weighted without its weights.
unweighted(Weighted, Graph) :-
    (   foreach(Vertex-Edges, Weighted), foreach(Vertex-Neighbours, Graph) do pair_keys(Edges, Neighbours) ).

%! graph_of(+Vertices, +Edges, -Graph): each edge is Vertex-Neighbour, and Vertices must include every end.
graph_of(Vertices, Edges, Graph) :-
    sort(Vertices, Ordered),
    sort(Edges, Sorted),
    group_pairs(Sorted, Groups),
    (   foreach(Vertex, Ordered), foreach(Vertex-Neighbours, Graph), fromto(Groups, Left, Later, _)
    do  (   Left = [First-Own|Rest], First == Vertex -> Neighbours = Own, Later = Rest
        ;   Neighbours = [], Later = Left
        )
    ).

% visit(+Vertices, +Index, +Seen, -MoreSeen, +Finished, -MoreFinished): a depth-first search. Each vertex
% goes on the front of the list when it is finished.
visit([], _, Seen, Seen, Finished, Finished).
visit([Vertex|Vertices], Index, Seen, AllSeen, Finished, AllFinished) :-
    (   avl_fetch(Vertex, Seen) -> MoreSeen = Seen, MoreFinished = Finished
    ;   avl_store(Vertex, Seen, true, Entered),
        avl_fetch(Vertex, Index, Neighbours),
        visit(Neighbours, Index, Entered, MoreSeen, Finished, Below),
        MoreFinished = [Vertex|Below]
    ),
    visit(Vertices, Index, MoreSeen, AllSeen, MoreFinished, AllFinished).

%! reachable_from(+Vertices, +Index, -Reached, -Order): Index is the graph as a tree. Reached is ordered, and
%  in Order each vertex comes before its neighbours, unless they are on a cycle with it.
reachable_from(Vertices, Index, Reached, Order) :- visit(Vertices, Index, empty, _, [], Order), sort(Order, Reached).

%! topological_order(+Graph, -Order): fails if there is a cycle.
topological_order(Graph, Order) :-
    (   foreach(_-Neighbours, Graph), fromto(Targets, Own, Others, []) do append(Neighbours, Others, Own) ),
    (   foreach(Target, Targets), fromto(empty, Before, After, Counts) do avl_incr(Target, Before, 1, After) ),
    (   foreach(Vertex-_, Graph), fromto(Sources, Here, Later, Back), param(Counts)
    do  ( avl_fetch(Vertex, Counts) -> Here = Later ; Here = [Vertex|Later] )
    ),
    ord_list_to_avl(Graph, Index),
    release(Sources, Back, Index, Counts),
    length(Graph, Size),
    length(Sources, Size),
    Order = Sources.

% The list is also the queue: a vertex joins its back when its last predecessor has been passed.
release(Queue, Back, Index, Counts) :-
    (   Queue == Back -> Back = []
    ;   Queue = [Vertex|Rest],
        avl_fetch(Vertex, Index, Neighbours),
        (   foreach(Neighbour, Neighbours), fromto(Counts, Before, After, Left), fromto(Back, Here, Later, End)
        do  avl_change(Neighbour, Before, Count, After, Fewer),
            Fewer is Count - 1,
            ( Fewer =:= 0 -> Here = [Neighbour|Later] ; Here = Later )
        ),
        release(Rest, End, Index, Left)
    ).

%! components(+Graph, -Membership): maps each vertex to its strongly connected component, an ordered set.
components(Graph, Membership) :-
    pair_keys(Graph, Vertices),
    ord_list_to_avl(Graph, Index),
    reachable_from(Vertices, Index, _, Order),
    (   foreach(Vertex-Neighbours, Graph), fromto(Reversed, Row, Later, [])
    do  ( foreach(Neighbour, Neighbours), fromto(Row, [Neighbour-Vertex|Rest], Rest, Later), param(Vertex) do true )
    ),
    graph_of(Vertices, Reversed, Transpose),
    ord_list_to_avl(Transpose, Backwards),
    (   foreach(Root, Order), fromto(empty, Seen, MoreSeen, _), fromto(Pairs, Own, Others, []), param(Backwards)
    do  visit([Root], Backwards, Seen, MoreSeen, [], Found),
        sort(Found, Component),
        ( foreach(Member, Component), fromto(Own, [Member-Component|Rest], Rest, Others), param(Component) do true )
    ),
    list_to_avl(Pairs, Membership).

%! shortest_paths(+Source, +Index, -Paths): by Dijkstra's algorithm. Paths maps each vertex that can be
%  reached to Cost-Step, where Step is `start` or from(Previous, Weight).
shortest_paths(Source, Index, Paths) :-
    empty_heap(Empty),
    add_to_heap(Empty, 0, Source-start, Frontier),
    settle(Frontier, Index, empty, Paths).

settle(Frontier, Index, Known, Paths) :-
    (   get_from_heap(Frontier, Cost, Vertex-Step, Rest)
    ->  (   avl_fetch(Vertex, Known) -> settle(Rest, Index, Known, Paths)
        ;   avl_store(Vertex, Known, Cost-Step, More),
            avl_fetch(Vertex, Index, Edges),
            (   foreach(Next-Weight, Edges), fromto(Rest, Before, After, Wider), param(Vertex, Cost)
            do  Further is Cost + Weight, add_to_heap(Before, Further, Next-from(Vertex, Weight), After)
            ),
            settle(Wider, Index, More, Paths)
        )
    ;   Paths = Known
    ).

%! longest_paths(+Source, +Weighted, -Paths): the same for the longest. Edges that close a cycle are ignored.
longest_paths(Source, Weighted, Paths) :-
    unweighted(Weighted, Graph),
    ord_list_to_avl(Graph, Plain),
    reachable_from([Source], Plain, _, Order),
    ord_list_to_avl(Weighted, Index),
    list_to_avl([Source-(0-start)], Start),
    (   foreach(Vertex, Order), fromto(Start, Known, More, Paths), fromto(empty, Earlier, Passed, _), param(Index)
    do  avl_store(Vertex, Earlier, true, Passed),
        avl_fetch(Vertex, Known, Cost-_),
        avl_fetch(Vertex, Index, Edges),
        (   foreach(Next-Weight, Edges), fromto(Known, Before, After, More), param(Vertex, Cost, Passed)
        do  Further is Cost + Weight,
            (   ( avl_fetch(Next, Passed) ; avl_fetch(Next, Before, Best-_), Best >= Further ) -> After = Before
            ;   avl_store(Next, Before, Further-from(Vertex, Weight), After)
            )
        )
    ).

%! route(+Target, +Paths, +Later, -Path, -Cost): Path leads from the source to Target, and on through Later.
route(Target, Paths, Later, Path, Cost) :-
    avl_fetch(Target, Paths, Cost-Step),
    (   Step = from(Previous, _) -> route(Previous, Paths, [Target|Later], Path, _) ; Path = [Target|Later] ).

%! tree_of(+Paths, -Tree): the weighted graph of the steps.
tree_of(Paths, Tree) :-
    avl_to_list(Paths, Pairs),
    (   foreach(Vertex-(_-Step), Pairs), foreach(Vertex, Vertices), fromto(Edges, Here, Later, [])
    do  ( Step = from(Previous, Weight) -> Here = [Previous-(Vertex-Weight)|Later] ; Here = Later )
    ),
    graph_of(Vertices, Edges, Tree).

%! maximal_path(+Vertex, +Graph, -Path): each path from Vertex that cannot go on without repeating itself.
maximal_path(Vertex, Graph, Path) :- ord_list_to_avl(Graph, Index), extend(Vertex, Index, empty, Path).

extend(Vertex, Index, Earlier, [Vertex|Path]) :-
    avl_store(Vertex, Earlier, true, Used),
    avl_fetch(Vertex, Index, Neighbours),
    if(( member(Next, Neighbours), \+ avl_fetch(Next, Used) ), extend(Next, Index, Used, Path), Path = []).

%! spanning_tree(+Weighted, -Tree, -Cost): the cheapest, by Prim's algorithm, with its edges in both
%  directions. Fails if the graph is not connected.
spanning_tree([], [], 0).
spanning_tree([Root-Edges|Rest], Tree, Cost) :-
    ord_list_to_avl([Root-Edges|Rest], Index),
    empty_heap(Empty),
    grow(Root, Empty, Index, empty, Reached, Chosen, 0, Cost),
    avl_domain(Reached, Vertices),
    pair_keys([Root-Edges|Rest], Vertices),
    graph_of(Vertices, Chosen, Tree).

grow(Vertex, Frontier, Index, Known, Reached, Chosen, Spent, Cost) :-
    avl_store(Vertex, Known, true, More),
    avl_fetch(Vertex, Index, Edges),
    (   foreach(Next-Weight, Edges), fromto(Frontier, Before, After, Wider), param(Vertex)
    do  add_to_heap(Before, Weight, Vertex-Next, After)
    ),
    (   cheapest_out(Wider, More, Price, From-To, Rest)
    ->  Chosen = [From-(To-Price), To-(From-Price)|Others],
        Total is Spent + Price,
        grow(To, Rest, Index, More, Reached, Others, Total, Cost)
    ;   Reached = More, Chosen = [], Cost = Spent
    ).

cheapest_out(Frontier, Known, Weight, Edge, Rest) :-
    get_from_heap(Frontier, Least, From-To, Others),
    (   avl_fetch(To, Known) -> cheapest_out(Others, Known, Weight, Edge, Rest)
    ;   Weight = Least, Edge = From-To, Rest = Others
    ).

%! random_edges(+Probability, +Size, -Graph): on the vertices from 1 to Size, with no loops.
random_edges(Probability, Size, Graph) :-
    prolog:must_be(integer, Size, random_ugraph(Probability, Size, Graph), 2),
    (   for(Vertex, 1, Size), foreach(Vertex-Neighbours, Graph), param(Probability, Size)
    do  findall(Other, ( '$between'(1, Size, Other), Other =\= Vertex, maybe(Probability) ), Neighbours)
    ).
