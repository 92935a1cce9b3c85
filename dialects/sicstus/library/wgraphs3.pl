% library(wgraphs3): the wgraphs library of release 3, where transpose_wgraph/2 is called transpose/2.

:- module(wgraphs3, [
    vertices_edges_to_wgraph/3, vertices/2, edges/2, neighbors/3, neighbours/3, wgraph_to_ugraph/2, ugraph_to_wgraph/2,
    add_vertices/3, del_vertices/3, add_edges/3, del_edges/3, transpose/2,
    transitive_closure/2, symmetric_closure/2, reachable/3, reduce/2, top_sort/2,
    path/3, min_path/5, max_path/5, min_paths/3, min_tree/3, random_wgraph/4
]).

:- use_module(library(wgraphs)).

%! transpose(+Graph, -Transpose): Transpose is Graph with each edge turned round.
transpose(Graph, Transpose) :- transpose_wgraph(Graph, Transpose).
