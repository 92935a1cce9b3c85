% A Boolean formula in solved form, by Boole's method: each variable that is not free equals a polynomial, which is an
% exclusive or of products of free variables, atoms and artificial variables.

:- module(clpb_answers, [solved_form/3]).

:- use_module(library(clpb/diagrams)).

%! solved_form(+Formula, +Members, -Goals): Members has Index-Variable, in order, for the variables of Formula.
solved_form(Formula, Members, Goals) :-
    solutions(Members, Formula, Solutions, Names),
    (   foreach(Index-Solution, Solutions), foreach(sat(Equation), Goals), param(Members, Names)
    do  memberchk(Index-Variable, Members), equation(Variable, Solution, Names, Equation)
    ).

% solutions(+Members, +Formula, -Solutions, -Names): Solutions has Index-Diagram for the variables that are not free.
% In those diagrams, the index of such a variable stands for an artificial one that makes the choice it is left with.
solutions([], _, [], []).
solutions([Index-Variable|Members], Formula, Solutions, [Index-Name|Names]) :-
    restricted(Formula, [Index-0], IfFalse),
    restricted(Formula, [Index-1], IfTrue),
    choice(IfFalse, 1, IfTrue, Rest),
    solutions(Members, Rest, Later, Names),
    variable_diagram(Index, Itself),
    composed(IfFalse, Later, MayBeFalse),
    composed(IfTrue, Later, MayBeTrue),
    conjunction(Itself, MayBeTrue, Chosen),
    choice(MayBeFalse, Chosen, 1, Solution),
    ( Solution == Itself -> Name = Variable, Solutions = Later ; Solutions = [Index-Solution|Later] ).

equation(Variable, Solution, Names, Equation) :-
    phrase(monomials(Solution, []), Monomials),
    ( foreach(Indexes, Monomials), foreach(Keyed, Unsorted), param(Names) do factors(Indexes, Names, Keyed) ),
    keysort(Unsorted, Sorted),
    ( foreach(_-Factors, Sorted), foreach(Product, Products) do chain(Factors, *, 1, Product) ),
    (   Products = [One|Others], One == 1 -> chain(Others, #, 0, Sum), Equation = (Variable =\= Sum)
    ;   chain(Products, #, 0, Sum), Equation = (Variable =:= Sum)
    ).

% monomials(+Diagram, +Prefix)//: each as a list of indexes, by the rule F = Low # X * (Low # High).
monomials(Diagram, Prefix) -->
    (   { Diagram == 0 } -> []
    ;   { Diagram == 1 } -> [Prefix]
    ;   { diagram_node(Diagram, Index, Low, High), negation(High, NotHigh), choice(Low, NotHigh, High, Difference) },
        monomials(Low, Prefix),
        monomials(Difference, [Index|Prefix])
    ).

% factors(+Indexes, +Names, -Key-Factors): variables come first, then atoms by length, so x2 before x10.
factors(Indexes, Names, Key-Factors) :-
    (   foreach(Index, Indexes), foreach(Rank-(Place-Name), Ranked), param(Names)
    do  (   memberchk(Index-Name, Names) -> Rank = Index, Place = Index
        ;   index_atom(Index, Name), atom_length(Name, Length), Rank = Length-Name, Place = Name
        )
    ),
    keysort(Ranked, Sorted),
    ( foreach(_-(Each-Factor), Sorted), foreach(Each, Key), foreach(Factor, Factors) do true ).

chain([], _, Unit, Unit).
chain([First|Operands], Operator, _, Term) :-
    ( foreach(Right, Operands), fromto(First, Left, Both, Term), param(Operator) do Both =.. [Operator, Left, Right] ).
