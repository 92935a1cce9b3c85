% Arithmetic, membership and propositional constraints.

Left #= Right :- '$fd_formula'(Left #= Right).
Left #\= Right :- '$fd_formula'(Left #\= Right).
Left #< Right :- '$fd_formula'(Left #< Right).
Left #=< Right :- '$fd_formula'(Left #=< Right).
Left #> Right :- '$fd_formula'(Left #> Right).
Left #>= Right :- '$fd_formula'(Left #>= Right).

Element in Range :- '$fd_formula'(Element in Range).
Element in_set Set :- '$fd_formula'(Element in_set Set).

#\ Formula :- '$fd_formula'(#\ Formula).
Left #/\ Right :- '$fd_formula'(Left #/\ Right).
Left #\/ Right :- '$fd_formula'(Left #\/ Right).
Left #\ Right :- '$fd_formula'(Left #\ Right).
Left #=> Right :- '$fd_formula'(Left #=> Right).
Left #<= Right :- '$fd_formula'(Left #<= Right).
Left #<=> Right :- '$fd_formula'(Left #<=> Right).

%! smt(+Formula): the formula holds.
smt(Formula) :- '$fd_post'(smt(Formula), formula(Formula)).

%! domain(+Variables, +Min, +Max): each is in Min..Max.
domain(Variables, Min, Max) :- '$fd_post'(domain(Variables, Min, Max), domain(Variables, Min..Max)).

% reify(+Constraint, ?Truth, +Place, +Goal): the solver leaves these constraints to us. Place says whether one
% stands in a formula or in an expression.
reify(Constraint, Truth, Place, Goal) :-
    (   reifiable(Constraint, Truth, Reified) -> call(Reified)
    ;   functor(Constraint, Name, Arity),
        (   Place == expression -> raise_exception(type_error(Goal, 0, evaluable, Name/Arity))
        ;   raise_exception(existence_error(Goal, 0, constraint, Name/Arity, 0))
        )
    ).

reifiable(_:Constraint, Truth, Constraint #<=> Truth).
reifiable(scalar_product(Factors, Variables, Relation, Value), Truth,
    scalar_product_reif(Factors, Variables, Relation, Value, Truth)).
reifiable(scalar_product(Factors, Variables, Relation, Value, Options), Truth,
    scalar_product_reif(Factors, Variables, Relation, Value, Truth, Options)).
reifiable(all_equal(Variables), Truth, all_equal_reif(Variables, Truth)).
reifiable(element(Index, List, Value), Truth, reified_element(Index, List, Value, Truth)).
reifiable(table(Tuples, Rows), Truth, reified_table(Tuples, Rows, Truth)).
reifiable(Constraint, Truth, reified_definition(Constraint, Truth)) :- \+ \+ definition(Constraint, +:, _).

%! sum(+Variables, +Relation, ?Value): their sum has this relation to Value.
sum(Variables, Relation, Value) :-
    '$fd_post'(sum(Variables, Relation, Value), linear(ones, Variables, Relation, Value, 1, bounds)).

%! scalar_product(+Factors, +Variables, +Relation, ?Value[, +Options]): so has the sum of the products.
scalar_product(Factors, Variables, Relation, Value) :-
    Goal = scalar_product(Factors, Variables, Relation, Value),
    '$fd_post'(Goal, linear(Factors, Variables, Relation, Value, 1, bounds)).

scalar_product(Factors, Variables, Relation, Value, Options) :-
    linear(scalar_product(Factors, Variables, Relation, Value, Options), 1, Options, 5).

scalar_product_reif(Factors, Variables, Relation, Value, Truth) :-
    linear(scalar_product_reif(Factors, Variables, Relation, Value, Truth), Truth, [], 0).

scalar_product_reif(Factors, Variables, Relation, Value, Truth, Options) :-
    linear(scalar_product_reif(Factors, Variables, Relation, Value, Truth, Options), Truth, Options, 6).

linear(Goal, Truth, Options, Argument) :-
    Goal =.. [_, Factors, Variables, Relation, Value|_],
    options(Options, [consistency(consistency), among(integer, integer, any)], Goal, Argument),
    consistency(Options, bounds, Level),
    findall(Values-(Least..Most), member(among(Least, Most, Values), Options), Sides),
    (   foreach(Range-Allowed, Sides), foreach(Count in Allowed, Conditions), param(Goal, Variables)
    do  '$fd_post'(Goal, among(Variables, Range, Count))
    ),
    ( ( Truth == 1 ; Sides == [] ) -> Holds = Truth ; true ),
    '$fd_post'(Goal, linear(Factors, Variables, Relation, Value, Holds, Level)),
    ( Sides == [] -> true ; conjunction([Holds|Conditions], Formula), Formula #<=> Truth ).

%! minimum(?Value, +Variables), maximum(?Value, +Variables): Value is the least, or the greatest, of them.
minimum(Value, Variables) :- '$fd_post'(minimum(Value, Variables), minimum(Variables, Value)).
maximum(Value, Variables) :- '$fd_post'(maximum(Value, Variables), maximum(Variables, Value)).

%! minimum_arg(+Variables, ?Index), maximum_arg(+Variables, ?Index): where that value first occurs.
minimum_arg(Variables, Index) :- Goal = minimum_arg(Variables, Index), '$fd_post'(Goal, Goal).
maximum_arg(Variables, Index) :- Goal = maximum_arg(Variables, Index), '$fd_post'(Goal, Goal).

%! if_then_else(?If, ?Then, ?Else, ?Value): Value is Then if If is 1, and Else if it is 0.
if_then_else(If, Then, Else, Value) :-
    '$fd_post'(if_then_else(If, Then, Else, Value), choice([Else, Then], If, Value)).

% conjunction(+Formulas, -Formula), disjunction(+Formulas, -Formula)
conjunction(Formulas, Formula) :- joined(Formulas, #/\, 1, Formula).
disjunction(Formulas, Formula) :- joined(Formulas, #\/, 0, Formula).

joined([], _, Empty, Empty).
joined([First|Rest], Operator, _, Whole) :-
    (   foreach(Next, Rest), fromto(First, Before, After, Whole), param(Operator)
    do  After =.. [Operator, Before, Next]
    ).

%! bool_and(+Literals, +Literal), bool_or(...), bool_xor(...): Literal is that combination of the others.
bool_and(Literals, Literal) :- combination(bool_and(Literals, Literal), #/\, 1).
bool_or(Literals, Literal) :- combination(bool_or(Literals, Literal), #\/, 0).
bool_xor(Literals, Literal) :- combination(bool_xor(Literals, Literal), #\, 0).

combination(Goal, Operator, Empty) :-
    Goal =.. [_, Literals, Literal],
    literals(Literals, Goal, 1),
    literals([Literal], Goal, 2),
    joined(Literals, Operator, Empty, Formula),
    '$fd_post'(Goal, formula(Formula #<=> Literal)).

literals(Literals, Goal, Argument) :-
    must_be(list, Literals, Goal, Argument),
    (   foreach(Literal, Literals), foreach(Variable, Variables)
    do  ( nonvar(Literal), Literal = (#\ Variable) -> true ; Variable = Literal )
    ),
    variables(Goal, Variables).

%! bool_channel(+Literals, ?Value, +Relation, +Offset): the literal at position I, from 0, says whether Value
%  has that relation to I + Offset.
bool_channel(Literals, Value, Relation, Offset) :-
    Goal = bool_channel(Literals, Value, Relation, Offset),
    literals(Literals, Goal, 1),
    variables(Goal, [Value]),
    relation_symbol(Relation, Goal, 3),
    must_be(integer, Offset, Goal, 4),
    (   foreach(Literal, Literals), count(Bound, Offset, _),
        foreach(Comparison #<=> Literal, Links), param(Value, Relation)
    do  Comparison =.. [Relation, Value, Bound]
    ),
    conjunction(Links, Formula),
    '$fd_post'(Goal, formula(Formula)).

relation_symbol(Relation, Goal, Argument) :-
    expect(memberchk(Relation, [#=, #\=, #<, #=<, #>, #>=]), relation, Relation, Goal, Argument).

%! all_equal(+Variables), all_equal_reif(+Variables, ?Truth): they have one value.
all_equal(Variables) :- equalities(all_equal(Variables), Variables, 1).
all_equal_reif(Variables, Truth) :- equalities(all_equal_reif(Variables, Truth), Variables, Truth).

equalities(Goal, Variables, Truth) :-
    variables(Goal, Variables),
    variables(Goal, [Truth]),
    neighbours(Variables, Pairs),
    ( foreach(Left-Right, Pairs), foreach(Left #= Right, Equations) do true ),
    conjunction(Equations, Formula),
    '$fd_post'(Goal, formula(Formula #<=> Truth)).
