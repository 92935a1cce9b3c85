% library(ugraphs3): the ugraphs library of release 3, which has transpose/2, and searches for cliques and colourings.

:- module(ugraphs3, [
    vertices_edges_to_ugraph/3, vertices/2, edges/2, neighbors/3, neighbours/3,
    add_vertices/3, del_vertices/3, add_edges/3, del_edges/3, transpose/2, complement/2, compose/3,
    transitive_closure/2, symmetric_closure/2, reachable/3, reduce/2, top_sort/2,
    path/3, min_path/5, max_path/5, min_paths/3, min_tree/3, random_ugraph/3,
    clique/3, independent_set/3, coloring/3, colouring/3
]).

:- use_module(library(ordsets), [ord_member/2]).
:- use_module(library(ugraphs)).

%! transpose(+Graph, -Transpose): Transpose is Graph with each edge turned round.
transpose(Graph, Transpose) :- transpose_ugraph(Graph, Transpose).

%! clique(+Graph, +Least, -Clique): gives each maximal clique of an undirected graph that has at least Least vertices.
clique(Graph, Least, Clique) :-
    max_cliques(Graph, Cliques),
    member(Clique, Cliques),
    length(Clique, Size),
    Size >= Least.

%! independent_set(+Graph, +Least, -Set): the same as clique/3, for the sets of vertices with no edge between them.
independent_set(Graph, Least, Set) :- complement(Graph, Complement), clique(Complement, Least, Set).

%! colouring(+Graph, +Most, -Colouring), coloring(+Graph, +Most, -Colouring): Colouring has Vertex-Colour for each
%  vertex of an undirected graph, in order. Colours run from 1 to Most, and neighbours differ. Colourings that only
%  rename colours are given once.
colouring(Graph, Most, Colouring) :- coloured(Graph, Most, 0, [], Colouring).
coloring(Graph, Most, Colouring) :- colouring(Graph, Most, Colouring).

coloured([], _, _, _, []).
coloured([Vertex-Neighbours|Graph], Most, Used, Done, [Vertex-Colour|Colouring]) :-
    Highest is min(Most, Used + 1),
    '$between'(1, Highest, Colour),
    \+ ( member(Other-Colour, Done), ord_member(Other, Neighbours) ),
    NowUsed is max(Used, Colour),
    coloured(Graph, Most, NowUsed, [Vertex-Colour|Done], Colouring).
