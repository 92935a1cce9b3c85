% Constraints that are given by listing their solutions.

%! element(?Index, +List, ?Value): Value is the element at Index, counted from 1.
element(Index, List, Value) :- Goal = element(Index, List, Value), '$fd_post'(Goal, Goal).

%! element(+List, ?Value): Value is some element of List.
element(List, Value) :- '$fd_post'(element(List, Value), element(_, List, Value)).

reified_element(Index, List, Value, Truth) :-
    Goal = element(Index, List, Value),
    variables(Goal, List),
    variables(Goal, [Index, Value]),
    (   foreach(Element, List), count(Position, 1, _),
        foreach(Index #= Position #/\ Value #= Element, Cases), param(Index, Value)
    do  true
    ),
    disjunction(Cases, Formula),
    when_true(Truth, Goal, Formula).

% when_true(?Truth, +Constraint, +Formula): the formula means the same as the constraint, but prunes less.
when_true(Truth, Constraint, Formula) :-
    ( Truth == 1 -> call(Constraint) ; '$fd_post'(Constraint #<=> Truth, formula(Formula #<=> Truth)) ).

%! relation(?Key, +Pairs, ?Value): there is a pair Key-Range, and Value is in Range.
relation(Key, Pairs, Value) :-
    Goal = relation(Key, Pairs, Value),
    each_like(Pairs, _-_, Goal, 2),
    ( foreach(Left-Range, Pairs), foreach([Left, Range], Rows) do true ),
    '$fd_post'(Goal, table([[Key, Value]], Rows)).

%! table(+Tuples, +Rows), table(+Tuples, +Rows, +Options): each tuple matches a row. An entry of a row is an integer
%  or a range.
table(Tuples, Rows) :- Goal = table(Tuples, Rows), '$fd_post'(Goal, Goal).

table(Tuples, Rows, Options) :-
    Goal = table(Tuples, Rows, Options),
    Forms = [order([leftmost, id3]), method([default, noaux, aux]), consistency(consistency), on(any), prune(any)],
    options(Options, Forms, Goal, 3),
    '$fd_post'(Goal, table(Tuples, Rows)).

reified_table(Tuples, Rows, Truth) :-
    Goal = table(Tuples, Rows),
    must_be(list, Tuples, Goal, 1),
    must_be(list, Rows, Goal, 2),
    (   foreach(Tuple, Tuples), foreach(Matches, Parts), param(Rows, Goal)
    do  variables(Goal, Tuple),
        maplist(row_formula(Tuple, Goal), Rows, Cases),
        disjunction(Cases, Matches)
    ),
    conjunction(Parts, Formula),
    when_true(Truth, Goal, Formula).

row_formula(Tuple, Goal, Row, Formula) :-
    as_long_as(Tuple, Row, Goal, 2),
    ( foreach(Variable, Tuple), foreach(Entry, Row), foreach(Variable in Entry, Parts) do true ),
    conjunction(Parts, Formula).

%! case(+Template, +Tuples, +Nodes), case(+Template, +Tuples, +Nodes, +Options): each tuple follows a path through the
%  decision diagram that Nodes describes.
%
% Each level of the diagram becomes a table of node, value, next node and arc. A chain of tables is as
% strong as the whole diagram.
case(Template, Tuples, Nodes) :- diagram(case(Template, Tuples, Nodes), Template, Tuples, Nodes, []).
case(Template, Tuples, Nodes, Options) :-
    diagram(case(Template, Tuples, Nodes, Options), Template, Tuples, Nodes, Options).

diagram(Goal, Template, Tuples, Nodes, Options) :-
    options(Options, [scalar_product(list, list, [#=<], integer), on(any), prune(any), leaves(any, any)], Goal, 4),
    must_be(list, Tuples, Goal, 2),
    each_like(Nodes, node(_, _, _), Goal, 3),
    expect(Nodes = [node(Root, _, _)|_], diagram, Nodes, Goal, 3),
    term_variables(Template, Places),
    maplist(level_arcs(Nodes, Goal), Places, Levels),
    (   foreach(Tuple, Tuples), foreach(Steps, Paths), param(Template, Places, Levels, Root, Options, Goal)
    do  copy_term(Template-Places, Instance-Values),
        expect(subsumes_term(Instance, Tuple), instance_of_template, Tuple, Goal, 2),
        Instance = Tuple,
        ( foreach(Value, Values), foreach([From, Value, To, _], Steps), fromto(Root, From, To, _) do true ),
        side_constraints(Levels, Steps, Options, Places-Values)
    ),
    ( Paths == [] -> true ; transpose(Paths, Columns), maplist(level_table(Goal), Levels, Columns) ),
    ( memberchk(leaves(_, Leaves), Options) -> maplist(leaf, Paths, Leaves) ; true ).

leaf(Steps, Leaf) :- last(Steps, [Leaf|_]).

% level_arcs(+Nodes, +Goal, +Place, -Arcs): the arc(From, Range, To, Sides) of the nodes for a template variable.
level_arcs(Nodes, Goal, Place, Arcs) :-
    (   foreach(node(From, Variable, Children), Nodes), foreach(Some, Groups), param(Place, Goal)
    do  (   Variable == Place -> must_be(list, Children, Goal, 3), maplist(child_arc(From, Goal), Children, Some)
        ;   Some = []
        )
    ),
    append(Groups, Arcs).

child_arc(From, Goal, Child, arc(From, Range, To, Sides)) :-
    must_be(nonvar, Child, Goal, 3),
    ( Child = Label-To, integer(To) -> true ; Label = Child, To = 0 ),
    (   nonvar(Label), Label = Range-Sides -> each_like(Sides, scalar_product(_, _, _, _), Goal, 3)
    ;   Range = Label, Sides = []
    ).

level_table(Goal, Arcs, Steps) :-
    ( foreach(arc(From, Range, To, _), Arcs), count(Number, 1, _), foreach([From, Range, To, Number], Rows) do true ),
    '$fd_post'(Goal, table(Steps, Rows)).

side_constraints(Levels, Steps, Options, Places-Values) :-
    findall(Places-Option, (member(Option, Options), Option = scalar_product(_, _, _, _)), Always),
    ( foreach(Values-Constraint, Always), param(Values) do call(Constraint) ),
    (   foreach(Arcs, Levels), foreach([_, _, _, Taken], Steps), param(Places, Values)
    do  findall(Places-Number-Side, (nth1(Number, Arcs, arc(_, _, _, Sides)), member(Side, Sides)), Guarded),
        ( foreach(Values-Arc-Condition, Guarded), param(Values, Taken) do Taken #= Arc #=> Condition )
    ).
