% library(wgraphs): directed graphs with weights, such as [a-[b-2,c-7], b-[c-1], c-[]]. An edge is From-(To-Weight).
% Where two edges would join the same vertices, the lighter stays.

:- module(wgraphs, [
    vertices_edges_to_wgraph/3, vertices/2, edges/2, neighbors/3, neighbours/3,
    wgraph_to_ugraph/2, ugraph_to_wgraph/2, ugraph_to_wgraph/3,
    add_vertices/3, del_vertices/3, add_edges/3, del_edges/3, transpose_wgraph/2,
    transitive_closure/2, symmetric_closure/2, reachable/3, reduce/2, top_sort/2,
    path/3, min_path/5, max_path/5, min_paths/3, min_tree/3, random_wgraph/4
]).

:- use_module(library(avl), [avl_fetch/3, avl_range/2, avl_store/4, avl_to_list/2, ord_list_to_avl/2]).
:- use_module(library(random), [random/3]).
:- use_module(library(ugraphs), [add_vertices/3, edges/2, neighbors/3, neighbours/3, vertices/2]).
:- use_module(library(support/graphs)).
:- use_module(library(support/ordered_pairs), [group_pairs/2]).

%! vertices_edges_to_wgraph(+Vertices, +Edges, -Graph): Graph has Vertices, Edges, and the ends of those edges.
vertices_edges_to_wgraph(Vertices, Edges, Graph) :-
    (   foreach(From-(To-_), Edges), fromto(All, [From, To|Later], Later, Vertices) do true ),
    graph_of(All, Edges, Multigraph),
    (   foreach(Vertex-Parallel, Multigraph), foreach(Vertex-Lightest, Graph)
    do  group_pairs(Parallel, Groups),
        ( foreach(End-[Weight|_], Groups), foreach(End-Weight, Lightest) do true )
    ).

%! wgraph_to_ugraph(+Weighted, -Graph): Graph is Weighted without its weights.
wgraph_to_ugraph(Weighted, Graph) :- unweighted(Weighted, Graph).

%! ugraph_to_wgraph(+Graph, -Weighted): Weighted is Graph with the weight 1 on every edge.
ugraph_to_wgraph(Graph, Weighted) :- weighted(Graph, Weighted).

%! ugraph_to_wgraph(+Part, +Weighted, -WeightedPart): gives the edges of Part the weights that they have in Weighted.
ugraph_to_wgraph(Part, Weighted, WeightedPart) :-
    ord_list_to_avl(Weighted, Index),
    (   foreach(Vertex-Neighbours, Part), foreach(Vertex-Edges, WeightedPart), param(Index)
    do  avl_fetch(Vertex, Index, All),
        ord_list_to_avl(All, Weights),
        ( foreach(End, Neighbours), foreach(End-Weight, Edges), param(Weights) do avl_fetch(End, Weights, Weight) )
    ).

%! del_vertices(+Graph, +Vertices, -Smaller): Smaller is Graph without Vertices and their edges.
del_vertices(Graph, Vertices, Smaller) :-
    unweighted(Graph, Plain),
    ugraphs:del_vertices(Plain, Vertices, Part),
    ugraph_to_wgraph(Part, Graph, Smaller).

%! add_edges(+Graph, +Added, -Larger): Larger is Graph with a list of edges added, and their ends.
add_edges(Graph, Added, Larger) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    append(Added, Edges, All),
    vertices_edges_to_wgraph(Vertices, All, Larger).

%! del_edges(+Graph, +Removed, -Smaller): Smaller is Graph without a list of edges, whose weights must match. Their
%  ends stay.
del_edges(Graph, Removed, Smaller) :- ugraphs:del_edges(Graph, Removed, Smaller).

%! transpose_wgraph(+Graph, -Transpose): Transpose is Graph with each edge turned round.
transpose_wgraph(Graph, Transpose) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    (   foreach(From-(To-Weight), Edges), foreach(To-(From-Weight), Reversed) do true ),
    graph_of(Vertices, Reversed, Transpose).

%! transitive_closure(+Graph, -Closure): Closure has an edge wherever Graph has a path, with the weight of the
%  lightest.
transitive_closure(Graph, Closure) :-
    ord_list_to_avl(Graph, Index),
    (   foreach(Vertex-Edges, Graph), foreach(Vertex-Reached, Closure), param(Index)
    do  % Starting from a copy of the vertex finds the paths that come back to it too.
        avl_store(Copy, Index, Edges, Extended),
        shortest_paths(Copy, Extended, Paths),
        avl_to_list(Paths, Pairs),
        (   foreach(End-(Cost-Step), Pairs), fromto(Reached, Here, Later, [])
        do  ( Step == start -> Here = Later ; Here = [End-Cost|Later] )
        )
    ).

%! symmetric_closure(+Graph, -Closure): Closure has each edge of Graph in both directions.
symmetric_closure(Graph, Closure) :- transpose_wgraph(Graph, Transpose), edges(Transpose, Edges), add_edges(Graph, Edges, Closure).

%! reachable(+Vertex, +Graph, -Vertices): Vertices is the ordered set of those that a path from Vertex reaches, with
%  Vertex itself.
reachable(Vertex, Graph, Vertices) :- unweighted(Graph, Plain), ugraphs:reachable(Vertex, Plain, Vertices).

%! top_sort(+Graph, -Vertices): Vertices has each vertex before its neighbours. Fails if there is a cycle.
top_sort(Graph, Vertices) :- unweighted(Graph, Plain), topological_order(Plain, Vertices).

%! path(+Vertex, +Graph, -Path): gives each path from Vertex that cannot go on without repeating itself.
path(Vertex, Graph, Path) :- unweighted(Graph, Plain), maximal_path(Vertex, Plain, Path).

%! reduce(+Graph, -Reduced): the vertices of Reduced are the strongly connected components.
reduce(Graph, Reduced) :-
    unweighted(Graph, Plain),
    components(Plain, Membership),
    edges(Graph, Edges),
    (   foreach(From-(To-Weight), Edges), fromto(Between, Here, Later, []), param(Membership)
    do  avl_fetch(From, Membership, Start),
        avl_fetch(To, Membership, End),
        ( Start == End -> Here = Later ; Here = [Start-(End-Weight)|Later] )
    ),
    avl_range(Membership, Components),
    vertices_edges_to_wgraph(Components, Between, Reduced).

%! min_path(+From, +To, +Graph, -Path, -Cost): Path is a lightest list of vertices from the vertex From to To, and
%  Cost is its weight.
min_path(From, To, Graph, Path, Cost) :-
    ord_list_to_avl(Graph, Index), shortest_paths(From, Index, Paths), route(To, Paths, [], Path, Cost).

%! max_path(+From, +To, +Graph, -Path, -Cost): the same as min_path/5, for a heaviest path. Edges that close a cycle
%  are ignored.
max_path(From, To, Graph, Path, Cost) :- longest_paths(From, Graph, Paths), route(To, Paths, [], Path, Cost).

%! min_paths(+Vertex, +Graph, -Tree): Tree is the graph of the lightest paths from Vertex.
min_paths(Vertex, Graph, Tree) :- ord_list_to_avl(Graph, Index), shortest_paths(Vertex, Index, Paths), tree_of(Paths, Tree).

%! min_tree(+Graph, -Tree, -Cost): Tree is the lightest spanning tree of an undirected graph, and Cost is its weight.
min_tree(Graph, Tree, Cost) :- spanning_tree(Graph, Tree, Cost).

%! random_wgraph(+Probability, +Size, +Heaviest, -Graph): Graph has the vertices from 1 to Size, and each edge between
%  two of them with this probability. Weights are integers from 1 to Heaviest.
random_wgraph(Probability, Size, Heaviest, Graph) :-
    random_edges(Probability, Size, Plain),
    Bound is Heaviest + 1,
    (   foreach(Vertex-Neighbours, Plain), foreach(Vertex-Edges, Graph), param(Bound)
    do  ( foreach(End, Neighbours), foreach(End-Weight, Edges), param(Bound) do random(1, Bound, Weight) )
    ).
