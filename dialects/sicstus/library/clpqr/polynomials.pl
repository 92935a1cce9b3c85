% The normal form of an expression.
%
% A polynomial is an ordered list of Monomial-Coefficient, with no zero coefficient. A monomial is an ordered list of
% Base^Exponent, and is [] for the constant. A base is a variable, function(Name, Polynomials), or sum(Polynomial) for
% a divisor of several terms. An exponent is an integer other than 0.

%! polynomial(@Expression, +Goal, -Polynomial): fails if Expression has no value. Goal is blamed for a bad one.
polynomial(Expression, Goal, Polynomial) :-
    summands(Expression, 1, Goal, Summands, []),
    collected(Summands, Polynomial).

summands(Expression, Factor, Goal) -->
    (   { var(Expression) } -> [[Expression^1]-Factor]
    ;   { number_value(Expression, Number) } -> { multiply(Factor, Number, Product) }, [[]-Product]
    ;   operation(Expression, Factor, Goal)
    ).

operation(Left + Right, Factor, Goal) --> !, summands(Left, Factor, Goal), summands(Right, Factor, Goal).
operation(Left - Right, Factor, Goal) --> !,
    { negate(Factor, Negated) },
    summands(Left, Factor, Goal),
    summands(Right, Negated, Goal).
operation(+ Operand, Factor, Goal) --> !, summands(Operand, Factor, Goal).
operation(- Operand, Factor, Goal) --> !, { negate(Factor, Negated) }, summands(Operand, Negated, Goal).
operation(Left * Right, Factor, Goal) --> !,
    { polynomial(Left, Goal, First), polynomial(Right, Goal, Second) },
    products(First, Second, Factor).
operation(Left / Right, Factor, Goal) --> !,
    { polynomial(Left, Goal, Dividend), polynomial(Right, Goal, Divisor), quotient(Dividend, Divisor, Quotient) },
    times_term(Quotient, [], Factor).
operation(#(Name), Factor, Goal) --> { atom(Name), named_constant(Name, Float) }, !, summands(Float, Factor, Goal).
operation(Expression, Factor, Goal) -->
    {   function(Expression, Name, Operands)
    ->  (   foreach(Operand, Operands), foreach(Argument, Arguments), param(Goal)
        do  polynomial(Operand, Goal, Argument)
        ),
        application(Name, Arguments, Polynomial)
    ;   raise_exception(type_error(Goal, 1, 'a numeric expression', Expression))
    },
    times_term(Polynomial, [], Factor).

named_constant(pi, 3.141592653589793).
named_constant(p, 3.141592653589793).
named_constant(e, 2.718281828459045).

function(abs(X), abs, [X]).
function(sin(X), sin, [X]).
function(cos(X), cos, [X]).
function(tan(X), tan, [X]).
function(min(X, Y), min, [X, Y]).
function(max(X, Y), max, [X, Y]).
function(exp(X, Y), exp, [X, Y]).
function(pow(X, Y), exp, [X, Y]).
function(X ^ Y, exp, [X, Y]).

collected(Summands, Polynomial) :- keysort(Summands, Sorted), like_terms_added(Sorted, Polynomial).

like_terms_added([], []).
like_terms_added([Monomial-Coefficient|Summands], Polynomial) :-
    (   Summands = [Next-More|Others], Next == Monomial
    ->  add(Coefficient, More, Sum), like_terms_added([Monomial-Sum|Others], Polynomial)
    ;   is_zero(Coefficient) -> like_terms_added(Summands, Polynomial)
    ;   Polynomial = [Monomial-Coefficient|Rest], like_terms_added(Summands, Rest)
    ).

%! constant(+Polynomial, -Number): fails if Polynomial has variables.
constant([], 0).
constant([[]-Number], Number).

%! is_linear(+Polynomial)
is_linear([]).
is_linear([Monomial-_|Terms]) :- ( Monomial = [Base^1] -> var(Base) ; Monomial == [] ), is_linear(Terms).

% Products and quotients

products([], _, _) --> [].
products([Monomial-Coefficient|Terms], Polynomial, Factor) -->
    { multiply(Factor, Coefficient, Scale) },
    times_term(Polynomial, Monomial, Scale),
    products(Terms, Polynomial, Factor).

times_term([], _, _) --> [].
times_term([Monomial-Coefficient|Terms], Other, Scale) -->
    { monomial_product(Other, Monomial, Product), multiply(Scale, Coefficient, Scaled) },
    [Product-Scaled],
    times_term(Terms, Other, Scale).

monomial_product([], Monomial, Monomial).
monomial_product([Base^Exponent|Powers], Monomial, Product) :-
    (   Monomial = [Other^More|Others]
    ->  (   Base @< Other -> Product = [Base^Exponent|Rest], monomial_product(Powers, Monomial, Rest)
        ;   Base @> Other -> Product = [Other^More|Rest], monomial_product([Base^Exponent|Powers], Others, Rest)
        ;   Sum is Exponent + More,
            ( Sum =:= 0 -> Product = Rest ; Product = [Base^Sum|Rest] ),
            monomial_product(Powers, Others, Rest)
        )
    ;   Product = [Base^Exponent|Powers]
    ).

product(Left, Right, Product) :- products(Left, Right, 1, Summands, []), collected(Summands, Product).

% There is no long division: a divisor of several terms cancels only against a multiple of itself.
quotient(Dividend, [Monomial-Coefficient|Terms], Quotient) :-
    (   Terms == []
    ->  ( foreach(Base^Exponent, Monomial), foreach(Base^Opposite, Inverse) do Opposite is -Exponent ),
        (   foreach(Old-Number, Dividend), foreach(New-Ratio, Summands), param(Inverse, Coefficient)
        do  monomial_product(Inverse, Old, New), divide(Number, Coefficient, Ratio)
        ),
        collected(Summands, Quotient)
    ;   Dividend = [_-First|_],
        divide(First, Coefficient, Multiple),
        negate(Multiple, Negated),
        times_term([Monomial-Coefficient|Terms], [], Negated, Remainder, Dividend),
        collected(Remainder, [])
    ->  Quotient = [[]-Multiple]
    ;   product(Dividend, [[sum([Monomial-Coefficient|Terms])^(-1)]-1], Quotient)
    ).

power(Base, Exponent, Power) :-
    (   Exponent =:= 0 -> Power = [[]-1]
    ;   Exponent < 0 -> Opposite is -Exponent, power(Base, Opposite, Divisor), quotient([[]-1], Divisor, Power)
    ;   Less is Exponent - 1, power(Base, Less, Lower), product(Base, Lower, Power)
    ).

% Functions

application(Name, Arguments, Polynomial) :-
    (   ( foreach(Argument, Arguments), foreach(Number, Numbers) do constant(Argument, Number) )
    ->  function_value(Name, Numbers, Value), collected([[]-Value], Polynomial)
    ;   Name == exp, Arguments = [Base, Exponent], constant(Exponent, Constant), whole_number(Constant, Integer)
    ->  power(Base, Integer, Polynomial)
    ;   Polynomial = [[function(Name, Arguments)^1]-1]
    ).

% function_value(+Name, +Numbers, -Value): fails where the function has no real value.
function_value(abs, [X], Value) :- ( is_negative(X) -> negate(X, Value) ; Value = X ).
function_value(min, [X, Y], Value) :- ( compare_numbers(>, X, Y) -> Value = Y ; Value = X ).
function_value(max, [X, Y], Value) :- ( compare_numbers(<, X, Y) -> Value = Y ; Value = X ).
function_value(sin, [X], Value) :- to_float(X, Float), approximation(sin(Float), Value).
function_value(cos, [X], Value) :- to_float(X, Float), approximation(cos(Float), Value).
function_value(tan, [X], Value) :- to_float(X, Float), approximation(tan(Float), Value).
function_value(exp, [X, Y], Value) :-
    \+ ( is_zero(X), is_negative(Y) ),
    (   whole_number(Y, Integer) -> raise(X, Integer, Value)
    ;   \+ is_negative(X), to_float(X, Base), to_float(Y, Exponent), approximation(Base ** Exponent, Value)
    ).

approximation(Formula, Number) :- Float is Formula, from_float(Float, Number).

% Back to expressions

%! polynomial_expression(+Polynomial, -Expression): the highest terms come first, but a positive one leads.
polynomial_expression(Polynomial, Expression) :-
    ( foreach(Term, Polynomial), fromto([], Lower, [Term|Lower], Descending) do true ),
    (   Descending = [_-Leading|_], is_negative(Leading),
        append(Higher, [Positive-Size|Rest], Descending), \+ is_negative(Size)
    ->  append([Positive-Size|Higher], Rest, Terms)
    ;   Terms = Descending
    ),
    (   foreach(Monomial-Coefficient, Terms), foreach(Factor-Coefficient, Summands)
    do  monomial_expression(Monomial, Factor)
    ),
    sum_expression(Summands, after, Expression).

monomial_expression([], 1).
monomial_expression([Base^Exponent|Powers], Expression) :-
    base_expression(Base, Plain),
    ( Exponent =:= 1 -> Power = Plain ; Power = Plain^Exponent ),
    ( Powers == [] -> Expression = Power ; monomial_expression(Powers, Others), Expression = Others*Power ).

base_expression(Base, Expression) :-
    (   var(Base) -> Expression = Base
    ;   Base = sum(Polynomial) -> polynomial_expression(Polynomial, Expression)
    ;   Base = function(Name, Arguments),
        ( foreach(Argument, Arguments), foreach(Operand, Operands) do polynomial_expression(Argument, Operand) ),
        Expression =.. [Name|Operands]
    ).

%! sum_expression(+Summands, +Side, -Expression): a summand is Factor-Coefficient, with Factor 1 for a constant.
%  Coefficients are written `before` or `after` their factors.
sum_expression([], _, Zero) :- exported(0, Zero).
sum_expression([First-Leading|Summands], Side, Expression) :-
    (   First \== 1, compare_numbers(=, Leading, -1) -> Start = -First
    ;   summand_expression(First, Leading, Side, Start)
    ),
    (   foreach(Factor-Coefficient, Summands), fromto(Start, Left, Sum, Expression), param(Side)
    do  (   is_negative(Coefficient) -> negate(Coefficient, Size), Sum = Left-Right
        ;   Size = Coefficient, Sum = Left+Right
        ),
        summand_expression(Factor, Size, Side, Right)
    ).

summand_expression(Factor, Coefficient, Side, Expression) :-
    exported(Coefficient, Number),
    (   Factor == 1 -> Expression = Number
    ;   compare_numbers(=, Coefficient, 1) -> Expression = Factor
    ;   Side == before -> Expression = Number*Factor
    ;   Expression = Factor*Number
    ).
