% Arithmetic, membership and propositional constraints.

%! #=(?Left, ?Right): the two expressions have the same value.
Left #= Right :- '$fd_formula'(Left #= Right).

%! #\=(?Left, ?Right): the two expressions have different values.
Left #\= Right :- '$fd_formula'(Left #\= Right).

%! #<(?Left, ?Right): the value of Left is less than that of Right.
Left #< Right :- '$fd_formula'(Left #< Right).

%! #=<(?Left, ?Right): the value of Left is at most that of Right.
Left #=< Right :- '$fd_formula'(Left #=< Right).

%! #>(?Left, ?Right): the value of Left is greater than that of Right.
Left #> Right :- '$fd_formula'(Left #> Right).

%! #>=(?Left, ?Right): the value of Left is at least that of Right.
Left #>= Right :- '$fd_formula'(Left #>= Right).

%! in(?Element, +Range): Element is in Range, such as 1..9 or {1,3}\/(5..sup).
Element in Range :- '$fd_formula'(Element in Range).

%! in_set(?Element, +Set): Element is in an FD set.
Element in_set Set :- '$fd_formula'(Element in_set Set).

%! #\(?Formula): Formula is false. A formula is a constraint that can be reified, or a variable that is 0 or 1.
#\ Formula :- '$fd_formula'(#\ Formula).

%! #/\(?Left, ?Right): both formulas are true.
Left #/\ Right :- '$fd_formula'(Left #/\ Right).

%! #\/(?Left, ?Right): at least one of the formulas is true.
Left #\/ Right :- '$fd_formula'(Left #\/ Right).

%! #\(?Left, ?Right): just one of the formulas is true.
Left #\ Right :- '$fd_formula'(Left #\ Right).

%! #=>(?Left, ?Right): if Left is true, so is Right.
Left #=> Right :- '$fd_formula'(Left #=> Right).

%! #<=(?Left, ?Right): if Right is true, so is Left.
Left #<= Right :- '$fd_formula'(Left #<= Right).

%! #<=>(?Left, ?Right): both formulas are true, or both are false.
Left #<=> Right :- '$fd_formula'(Left #<=> Right).

%! smt(+Formula): the formula holds.
smt(Formula) :- '$fd_post'(smt(Formula), formula(Formula)).

%! domain(+Variables, +Min, +Max): each of Variables is in Min..Max.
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

%! sum(+Variables, +Relation, ?Value): the sum of Variables has Relation, such as #=<, to Value.
sum(Variables, Relation, Value) :-
    '$fd_post'(sum(Variables, Relation, Value), linear(ones, Variables, Relation, Value, 1, bounds)).

%! scalar_product(+Factors, +Variables, +Relation, ?Value),
%  scalar_product(+Factors, +Variables, +Relation, ?Value, +Options): the sum of each factor times its variable has
%  Relation to Value. The options are consistency/1 and among/3.
scalar_product(Factors, Variables, Relation, Value) :-
    Goal = scalar_product(Factors, Variables, Relation, Value),
    '$fd_post'(Goal, linear(Factors, Variables, Relation, Value, 1, bounds)).

scalar_product(Factors, Variables, Relation, Value, Options) :-
    linear(scalar_product(Factors, Variables, Relation, Value, Options), 1, Options, 5).

%! scalar_product_reif(+Factors, +Variables, +Relation, ?Value, ?Truth),
%  scalar_product_reif(+Factors, +Variables, +Relation, ?Value, ?Truth, +Options): Truth is 1 if scalar_product/4,5
%  holds, and 0 if it does not.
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

%! minimum(?Value, +Variables), maximum(?Value, +Variables): Value is the least, or the greatest, of Variables.
minimum(Value, Variables) :- '$fd_post'(minimum(Value, Variables), minimum(Variables, Value)).
maximum(Value, Variables) :- '$fd_post'(maximum(Value, Variables), maximum(Variables, Value)).

%! minimum_arg(+Variables, ?Index), maximum_arg(+Variables, ?Index): the least value, or the greatest, first occurs at
%  Index, counted from 1.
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

%! bool_and(+Literals, ?Literal), bool_or(+Literals, ?Literal), bool_xor(+Literals, ?Literal): Literal is true just
%  when all of Literals are, when some are, or when an odd number are. A literal is 0, 1, a variable, or #\ before
%  one.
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

%! all_equal(+Variables): all of Variables have one value.
all_equal(Variables) :- equalities(all_equal(Variables), Variables, 1).

%! all_equal_reif(+Variables, ?Truth): Truth is 1 if all of Variables have one value, and 0 if they do not.
all_equal_reif(Variables, Truth) :- equalities(all_equal_reif(Variables, Truth), Variables, Truth).

equalities(Goal, Variables, Truth) :-
    variables(Goal, Variables),
    variables(Goal, [Truth]),
    neighbours(Variables, Pairs),
    ( foreach(Left-Right, Pairs), foreach(Left #= Right, Equations) do true ),
    conjunction(Equations, Formula),
    '$fd_post'(Goal, formula(Formula #<=> Truth)).
