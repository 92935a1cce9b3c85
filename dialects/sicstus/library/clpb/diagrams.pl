% Reduced ordered binary decision diagrams. Lower indexes are nearer the root.
%
% A diagram is an integer: 0, 1, or the position of node(Index, Low, High) in the one array of nodes. No node is made
% twice, so equal functions are equal integers. Backtracking takes nodes away.
%
% The root is diagrams(Count, Nodes, Positions, LastIndex, Atoms), where Atoms has Atom-Index.

:- module(clpb_diagrams, [
    new_index/1, atom_index/2, index_atom/2, has_atoms/0, variable_diagram/2, diagram_node/4,
    choice/4, negation/2, conjunction/3, quantified/3, restricted/3, substituted/4, composed/3, forced_values/2
]).

:- use_module(library(support/tables)).

root(Diagrams) :-
    '$root'(clpb, Root),
    get_mutable(Present, Root),
    (   Present == []
    ->  '$array'(64, Nodes),
        new_table(Positions),
        Diagrams = diagrams(1, Nodes, Positions, 0, []),
        update_mutable(Diagrams, Root)
    ;   Diagrams = Present
    ).

% work(-Work): the root, and a table for the results of one operation.
work(work(Diagrams, Results)) :- root(Diagrams), new_table(Results).

% Indexes: those of variables are even, and those of atoms odd.

%! new_index(-Index): Index is for a new variable, which comes after all the others.
new_index(Index) :- root(Diagrams), arg(4, Diagrams, Last), Index is Last + 2, '$set_argument'(4, Diagrams, Index).

%! atom_index(+Atom, -Index): Index stands for Atom, and is made at its first use.
atom_index(Atom, Index) :-
    root(Diagrams),
    arg(5, Diagrams, Atoms),
    (   memberchk(Atom-Known, Atoms) -> Index = Known
    ;   new_index(Even), Index is Even + 1, '$set_argument'(5, Diagrams, [Atom-Index|Atoms])
    ).

%! index_atom(+Index, -Atom): Index stands for Atom. Fails for the index of a variable.
index_atom(Index, Atom) :- root(diagrams(_, _, _, _, Atoms)), memberchk(Atom-Index, Atoms).

%! has_atoms: some expression so far has had an atom in it.
has_atoms :- root(diagrams(_, _, _, _, [_|_])).

% Nodes

%! variable_diagram(+Index, -Diagram): Diagram is true just when the variable with this index is.
variable_diagram(Index, Diagram) :- root(Diagrams), made(work(Diagrams, _), Index, 0, 1, Diagram).

%! diagram_node(+Diagram, -Index, -Low, -High): Diagram must not be 0 or 1.
diagram_node(Diagram, Index, Low, High) :- root(Diagrams), node(work(Diagrams, _), Diagram, Index, Low, High).

node(work(diagrams(_, Nodes, _, _, _), _), Diagram, Index, Low, High) :- arg(Diagram, Nodes, node(Index, Low, High)).

made(work(Diagrams, _), Index, Low, High, Diagram) :-
    Node = node(Index, Low, High),
    Diagrams = diagrams(Count, Nodes, Positions, _, _),
    (   Low =:= High -> Diagram = Low
    ;   table_get(Positions, Node, Known) -> Diagram = Known
    ;   Diagram is Count + 1,
        '$set_argument'(1, Diagrams, Diagram),
        table_add(Positions, Node, Diagram),
        (   '$set_argument'(Diagram, Nodes, Node) -> true
        ;   Size is 2 * Count,
            '$array'(Size, Larger),
            ( foreacharg(Old, Nodes, Position), param(Larger) do '$set_argument'(Position, Larger, Old) ),
            '$set_argument'(Diagram, Larger, Node),
            '$set_argument'(2, Diagrams, Larger)
        )
    ).

recalled(work(_, Results), Key, Result) :- table_get(Results, Key, Result).
remember(work(_, Results), Key, Result) :- table_add(Results, Key, Result).

% Connectives

%! choice(+If, +Then, +Else, -Diagram): every connective is a case of this.
choice(If, Then, Else, Diagram) :- work(Work), choice(Work, If, Then, Else, Diagram).

%! negation(+Diagram, -Negation): Negation is true just when Diagram is false.
negation(Diagram, Negation) :- choice(Diagram, 0, 1, Negation).

%! conjunction(+Left, +Right, -Both): Both is true just when Left and Right are.
conjunction(Left, Right, Both) :- choice(Left, Right, 0, Both).

choice(Work, If, Then, Else, Diagram) :-
    (   If =:= 1 -> Diagram = Then
    ;   If =:= 0 -> Diagram = Else
    ;   Then =:= Else -> Diagram = Then
    ;   Then =:= 1, Else =:= 0 -> Diagram = If
    ;   Key = choice(If, Then, Else),
        (   recalled(Work, Key, Known) -> Diagram = Known
        ;   node(Work, If, First, _, _),
            top_index(Work, Then, First, Second),
            top_index(Work, Else, Second, Index),
            cofactors(Work, If, Index, IfLow, IfHigh),
            cofactors(Work, Then, Index, ThenLow, ThenHigh),
            cofactors(Work, Else, Index, ElseLow, ElseHigh),
            choice(Work, IfLow, ThenLow, ElseLow, Low),
            choice(Work, IfHigh, ThenHigh, ElseHigh, High),
            made(Work, Index, Low, High, Diagram),
            remember(Work, Key, Diagram)
        )
    ).

top_index(Work, Diagram, Other, Top) :-
    ( Diagram < 2 -> Top = Other ; node(Work, Diagram, Index, _, _), Top is min(Index, Other) ).

cofactors(Work, Diagram, Index, Low, High) :-
    (   Diagram > 1, node(Work, Diagram, Index, Left, Right) -> Low = Left, High = Right
    ;   Low = Diagram, High = Diagram
    ).

% Taking variables away

%! quantified(+Diagram, +Which, -Result): Result is true where some values of Which make Diagram true. Which is
%  among(Indexes), or `variables` for all but the atoms.
quantified(Diagram, Which, Result) :- work(Work), quantified(Work, Diagram, Which, Result).

quantified(Work, Diagram, Which, Result) :-
    (   Diagram < 2 -> Result = Diagram
    ;   recalled(Work, Diagram, Known) -> Result = Known
    ;   node(Work, Diagram, Index, Low, High),
        quantified(Work, Low, Which, Left),
        quantified(Work, High, Which, Right),
        ( selects(Which, Index) -> choice(Work, Left, 1, Right, Result) ; made(Work, Index, Left, Right, Result) ),
        remember(Work, Diagram, Result)
    ).

selects(among(Indexes), Index) :- memberchk(Index, Indexes).
selects(variables, Index) :- Index mod 2 =:= 0.

%! restricted(+Diagram, +Values, -Result): Values has Index-Bit, in order.
restricted(Diagram, Values, Result) :- work(Work), restricted(Values, Work, Diagram, Result).

restricted([], _, Diagram, Diagram).
restricted([Value|Values], Work, Diagram, Result) :-
    (   Diagram < 2 -> Result = Diagram
    ;   Value = Fixed-Bit,
        node(Work, Diagram, Index, Low, High),
        (   Index > Fixed -> restricted(Values, Work, Diagram, Result)
        ;   Index =:= Fixed -> ( Bit =:= 0 -> Chosen = Low ; Chosen = High ), restricted(Values, Work, Chosen, Result)
        ;   recalled(Work, Diagram, Known) -> Result = Known
        ;   restricted([Value|Values], Work, Low, Left),
            restricted([Value|Values], Work, High, Right),
            made(Work, Index, Left, Right, Result),
            remember(Work, Diagram, Result)
        )
    ).

%! substituted(+Diagram, +Index, +Replacement, -Result): Result is Diagram with the diagram Replacement in place of
%  the variable with this index.
substituted(Diagram, Index, Replacement, Result) :-
    (   Replacement < 2 -> restricted(Diagram, [Index-Replacement], Result)
    ;   composed(Diagram, [Index-Replacement], Result)
    ).

%! composed(+Diagram, +Replacements, -Result): makes all the Index-Diagram replacements at once.
composed(Diagram, Replacements, Result) :- work(Work), composed(Work, Diagram, Replacements, Result).

composed(Work, Diagram, Replacements, Result) :-
    (   Diagram < 2 -> Result = Diagram
    ;   recalled(Work, Diagram, Known) -> Result = Known
    ;   node(Work, Diagram, Index, Low, High),
        composed(Work, Low, Replacements, Else),
        composed(Work, High, Replacements, Then),
        ( memberchk(Index-Replacement, Replacements) -> If = Replacement ; made(Work, Index, 0, 1, If) ),
        choice(Work, If, Then, Else, Result),
        remember(Work, Diagram, Result)
    ).

%! forced_values(+Diagram, -Values): Index-Bit, in order, for each index on which all solutions agree. Diagram
%  must not be 0.
forced_values(Diagram, Values) :- findall(Found, ( work(Work), forced_values(Work, Diagram, Found) ), [Values]).

forced_values(Work, Diagram, Values) :-
    (   Diagram =:= 1 -> Values = []
    ;   recalled(Work, Diagram, Known) -> Values = Known
    ;   node(Work, Diagram, Index, Low, High),
        (   Low =:= 0 -> Values = [Index-1|Rest], forced_values(Work, High, Rest)
        ;   High =:= 0 -> Values = [Index-0|Rest], forced_values(Work, Low, Rest)
        ;   forced_values(Work, Low, Left),
            ( Left == [] -> Values = [] ; forced_values(Work, High, Right), common(Left, Right, Values) )
        ),
        remember(Work, Diagram, Values)
    ).

common([], _, []).
common([Left|Lefts], Values, Common) :-
    (   Values = [Right|Rights]
    ->  (   Left @< Right -> common(Lefts, Values, Common)
        ;   Left @> Right -> common([Left|Lefts], Rights, Common)
        ;   Common = [Left|Rest], common(Lefts, Rights, Rest)
        )
    ;   Common = []
    ).
