% library(ugraphs): directed graphs, as ordered lists of Vertex-Neighbours with each Neighbours an ordered set.
% For example, [a-[b,c], b-[], c-[a]]. An edge is From-To.

:- module(ugraphs, [
    vertices_edges_to_ugraph/3, vertices/2, edges/2, neighbors/3, neighbours/3,
    add_vertices/3, del_vertices/3, add_edges/3, del_edges/3, transpose_ugraph/2, complement/2, compose/3,
    transitive_closure/2, transitive_reduction/2, symmetric_closure/2, reachable/3, reduce/2, top_sort/2,
    path/3, min_path/5, max_path/5, min_paths/3, min_tree/3, max_cliques/2, random_ugraph/3
]).

:- use_module(library(avl), [avl_fetch/3, avl_range/2, ord_list_to_avl/2]).
:- use_module(library(ordsets)).
:- use_module(library(support/graphs)).
:- use_module(library(support/ordered_pairs), [pair_keys/2]).

%! vertices_edges_to_ugraph(+Vertices, +Edges, -Graph): Graph has Vertices, Edges, and the ends of those edges.
vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    (   foreach(From-To, Edges), fromto(All, [From, To|Later], Later, Vertices) do true ),
    graph_of(All, Edges, Graph).

%! vertices(+Graph, -Vertices): Vertices is the ordered set of the vertices of Graph.
vertices(Graph, Vertices) :- pair_keys(Graph, Vertices).

%! edges(+Graph, -Edges): Edges is the ordered set of the edges of Graph.
edges(Graph, Edges) :-
    (   foreach(From-Neighbours, Graph), fromto(Edges, Row, Later, [])
    do  ( foreach(To, Neighbours), fromto(Row, [From-To|Rest], Rest, Later), param(From) do true )
    ).

%! neighbors(+Vertex, +Graph, -Neighbours), neighbours(+Vertex, +Graph, -Neighbours): the edges from Vertex lead to
%  Neighbours. Fails if Vertex is not in Graph.
neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

neighbours(Vertex, [First-Own|Graph], Neighbours) :-
    (   First == Vertex -> Neighbours = Own ; neighbours(Vertex, Graph, Neighbours) ).

%! add_vertices(+Graph, +Added, -Larger): Larger is Graph with a list of vertices added.
add_vertices(Graph, Added, Larger) :-
    vertices(Graph, Vertices),
    append(Added, Vertices, All),
    edges(Graph, Edges),
    graph_of(All, Edges, Larger).

%! del_vertices(+Graph, +Vertices, -Smaller): Smaller is Graph without Vertices and their edges.
del_vertices(Graph, Vertices, Smaller) :-
    sort(Vertices, Gone),
    (   foreach(Vertex-Neighbours, Graph), fromto(Smaller, Here, Later, []), param(Gone)
    do  (   ord_member(Vertex, Gone) -> Here = Later
        ;   ord_subtract(Neighbours, Gone, Left), Here = [Vertex-Left|Later]
        )
    ).

%! add_edges(+Graph, +Added, -Larger): Larger is Graph with a list of edges added, and their ends.
add_edges(Graph, Added, Larger) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    append(Added, Edges, All),
    vertices_edges_to_ugraph(Vertices, All, Larger).

%! del_edges(+Graph, +Removed, -Smaller): Smaller is Graph without a list of edges. Their ends stay.
del_edges(Graph, Removed, Smaller) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    sort(Removed, Gone),
    ord_subtract(Edges, Gone, Left),
    graph_of(Vertices, Left, Smaller).

%! transpose_ugraph(+Graph, -Transpose): Transpose is Graph with each edge turned round.
transpose_ugraph(Graph, Transpose) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    (   foreach(From-To, Edges), foreach(To-From, Reversed) do true ),
    graph_of(Vertices, Reversed, Transpose).

%! complement(+Graph, -Complement): Complement has the edges between different vertices that Graph lacks.
complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    (   foreach(Vertex-Neighbours, Graph), foreach(Vertex-Others, Complement), param(Vertices)
    do  ord_add_element(Neighbours, Vertex, Excluded), ord_subtract(Vertices, Excluded, Others)
    ).

%! compose(+First, +Second, -Composition): Composition has an edge for each edge of First followed by one of Second.
compose(First, Second, Composition) :-
    vertices(Second, More),
    add_vertices(First, More, Whole),
    ord_list_to_avl(Second, Index),
    (   foreach(Vertex-Middles, Whole), foreach(Vertex-Ends, Composition), param(Index)
    do  (   foreach(Middle, Middles), foreach(Next, Nexts), param(Index)
        do  ( avl_fetch(Middle, Index, Found) -> Next = Found ; Next = [] )
        ),
        ord_union(Nexts, Ends)
    ).

%! transitive_closure(+Graph, -Closure): Closure has an edge wherever Graph has a path of one edge or more.
transitive_closure(Graph, Closure) :-
    ord_list_to_avl(Graph, Index),
    (   foreach(Vertex-Neighbours, Graph), foreach(Vertex-Reached, Closure), param(Index)
    do  reachable_from(Neighbours, Index, Reached, _)
    ).

%! transitive_reduction(+Graph, -Reduction): Reduction is Graph without the edges whose ends a longer path joins too.
transitive_reduction(Graph, Reduction) :-
    transitive_closure(Graph, Closure),
    compose(Graph, Closure, Longer),
    edges(Longer, Implied),
    del_edges(Graph, Implied, Reduction).

%! symmetric_closure(+Graph, -Closure): Closure has each edge of Graph in both directions.
symmetric_closure(Graph, Closure) :- transpose_ugraph(Graph, Transpose), edges(Transpose, Edges), add_edges(Graph, Edges, Closure).

%! reachable(+Vertex, +Graph, -Vertices): Vertices is the ordered set of those that a path from Vertex reaches, with
%  Vertex itself.
reachable(Vertex, Graph, Vertices) :- ord_list_to_avl(Graph, Index), reachable_from([Vertex], Index, Vertices, _).

%! reduce(+Graph, -Reduced): the vertices of Reduced are the strongly connected components.
reduce(Graph, Reduced) :-
    components(Graph, Membership),
    edges(Graph, Edges),
    (   foreach(From-To, Edges), fromto(Between, Here, Later, []), param(Membership)
    do  avl_fetch(From, Membership, Start),
        avl_fetch(To, Membership, End),
        ( Start == End -> Here = Later ; Here = [Start-End|Later] )
    ),
    avl_range(Membership, Components),
    graph_of(Components, Between, Reduced).

%! top_sort(+Graph, -Vertices): Vertices has each vertex before its neighbours. Fails if there is a cycle.
top_sort(Graph, Vertices) :- topological_order(Graph, Vertices).

%! path(+Vertex, +Graph, -Path): gives each path from Vertex that cannot go on without repeating itself.
path(Vertex, Graph, Path) :- maximal_path(Vertex, Graph, Path).

%! min_path(+From, +To, +Graph, -Path, -Length): Path is a shortest list of vertices from the vertex From to To, and
%  has Length edges.
min_path(From, To, Graph, Path, Length) :- shortest(From, Graph, Paths), route(To, Paths, [], Path, Length).

%! max_path(+From, +To, +Graph, -Path, -Length): the same as min_path/5, for a longest path. Edges that close a cycle
%  are ignored.
max_path(From, To, Graph, Path, Length) :-
    weighted(Graph, Weighted), longest_paths(From, Weighted, Paths), route(To, Paths, [], Path, Length).

%! min_paths(+Vertex, +Graph, -Tree): Tree is the graph of the shortest paths from Vertex.
min_paths(Vertex, Graph, Tree) :- shortest(Vertex, Graph, Paths), tree_of(Paths, Weighted), unweighted(Weighted, Tree).

shortest(Vertex, Graph, Paths) :- weighted(Graph, Weighted), ord_list_to_avl(Weighted, Index), shortest_paths(Vertex, Index, Paths).

%! min_tree(+Graph, -Tree, -Cost): Tree spans an undirected graph, with Cost edges. Fails if Graph is not connected.
min_tree(Graph, Tree, Cost) :- weighted(Graph, Weighted), spanning_tree(Weighted, Found, Cost), unweighted(Found, Tree).

%! max_cliques(+Graph, -Cliques): Cliques are the maximal cliques of an undirected graph, found by Bron and Kerbosch's
%  algorithm.
max_cliques(Graph, Cliques) :-
    (   foreach(Vertex-Neighbours, Graph), foreach(Vertex-Others, Loopless) do ord_del_element(Neighbours, Vertex, Others) ),
    ord_list_to_avl(Loopless, Index),
    vertices(Graph, Vertices),
    cliques(Vertices, [], [], Index, Found, []),
    sort(Found, Cliques).

% cliques(+Candidates, +Excluded, +Clique, +Index)//: a neighbour of the pivot can wait for another to bring it in.
cliques([], Excluded, Clique, _) --> ( { Excluded == [], Clique = [_|_] } -> { sort(Clique, Sorted) }, [Sorted] ; [] ).
cliques([Pivot|Rest], Excluded, Clique, Index) -->
    { avl_fetch(Pivot, Index, Near), ord_subtract([Pivot|Rest], Near, Far) },
    (   foreach(Vertex, Far), fromto([Pivot|Rest], Candidates, Fewer, _), fromto(Excluded, Tried, More, _), param(Clique, Index)
    do  {   avl_fetch(Vertex, Index, Neighbours),
            ord_intersection(Candidates, Neighbours, Inner),
            ord_intersection(Tried, Neighbours, Barred),
            ord_del_element(Candidates, Vertex, Fewer),
            ord_add_element(Tried, Vertex, More)
        },
        cliques(Inner, Barred, [Vertex|Clique], Index)
    ).

%! random_ugraph(+Probability, +Size, -Graph): Graph has the vertices from 1 to Size, and each edge between two of
%  them with this probability.
random_ugraph(Probability, Size, Graph) :- random_edges(Probability, Size, Graph).
