% The isolation axioms: a non-linear equation with one unknown operand is solved by undoing the operation.

%! isolation(@Difference, +Polynomial, +Goal, -Step): Difference is zero just when the operation in Step has a
%  certain value. It is sought in Difference as written, and then in its normal form, where terms may have cancelled.
isolation(Difference, Polynomial, Goal, Step) :-
    (   isolated(Difference, 0, Goal, Step) -> true
    ;   ( Polynomial = [[]-_, [_^Exponent]-_] ; Polynomial = [[_^Exponent]-_] ),
        abs(Exponent) =:= 1,
        polynomial_expression(Polynomial, Normal),
        isolated(Normal, 0, Goal, Step)
    ).

isolated(Expression, Value, Goal, Step) :-
    compound(Expression),
    Expression =.. [Name|Operands],
    (   Operands = [Operand] -> Shape = only(Name)
    ;   Operands = [Left, Right],
        (   known(Right, Goal, Number) -> Operand = Left, Shape = left(Name, Number)
        ;   known(Left, Goal, Number), Operand = Right, Shape = right(Name, Number)
        )
    ),
    (   undone(Shape, Value, Inner) -> isolated(Operand, Inner, Goal, Step)
    ;   invertible(Shape, Operation), \+ is_multiplied_out(Operation, Operand), Step = step(Operation, Operand, Value)
    ).

known(Expression, Goal, Number) :- polynomial(Expression, Goal, Polynomial), constant(Polynomial, Number).

% undone(+Shape, +Value, -Inner): a linear operation has Value when its unknown operand has Inner.
undone(only(+), Value, Value).
undone(only(-), Value, Inner) :- negate(Value, Inner).
undone(left(+, Number), Value, Inner) :- add_product(Value, -1, Number, Inner).
undone(right(+, Number), Value, Inner) :- add_product(Value, -1, Number, Inner).
undone(left(-, Number), Value, Inner) :- add(Value, Number, Inner).
undone(right(-, Number), Value, Inner) :- add_product(Number, -1, Value, Inner).
undone(left(*, Number), Value, Inner) :- divide(Value, Number, Inner).
undone(right(*, Number), Value, Inner) :- divide(Value, Number, Inner).
undone(left(/, Number), Value, Inner) :- multiply(Value, Number, Inner).

invertible(only(Name), Name) :- memberchk(Name, [sin, cos, tan]).
invertible(right(/, Dividend), dividing(Dividend)).
invertible(left(Name, Exponent), power(Exponent)) :- is_power(Name).
invertible(right(Name, Base), exponential(Base)) :-
    is_power(Name),
    compare_numbers(>, Base, 0),
    \+ compare_numbers(=, Base, 1).

% A whole power of several variables is left as a polynomial.
is_multiplied_out(power(Exponent), Operand) :-
    whole_number(Exponent, Integer),
    Integer > 1,
    term_variables(Operand, [_, _|_]).

is_power(Name) :- memberchk(Name, [exp, pow, ^]).

%! isolate(+Step, +Goal)
isolate(step(Operation, Operand, Value), Goal) :-
    inverse(Operation, Value, Inner),
    exported(Inner, Number),
    submit(=, Operand - Number, Goal).

% inverse(+Operation, +Value, -Operand): the principal value. An even power has its negative root too.
inverse(sin, Value, Angle) :- to_float(Value, Float), abs(Float) =< 1, approximation(asin(Float), Angle).
inverse(cos, Value, Angle) :- to_float(Value, Float), abs(Float) =< 1, approximation(acos(Float), Angle).
inverse(tan, Value, Angle) :- to_float(Value, Float), approximation(atan(Float), Angle).
inverse(dividing(Dividend), Value, Divisor) :- \+ is_zero(Value), divide(Dividend, Value, Divisor).
inverse(exponential(Base), Value, Exponent) :-
    to_float(Base, Radix),
    to_float(Value, Float),
    Float > 0,
    approximation(log(Float) / log(Radix), Estimate),
    (   nearest_integer(Estimate, Whole), raise(Base, Whole, Power), Power == Value -> Exponent = Whole
    ;   Exponent = Estimate
    ).
inverse(power(Exponent), Value, Base) :-
    (   is_zero(Value) -> \+ is_negative(Exponent), Base = 0
    ;   is_negative(Value)
    ->  whole_number(Exponent, Odd), Odd mod 2 =:= 1,
        negate(Value, Size), root(Size, Exponent, Root), negate(Root, Base)
    ;   root(Value, Exponent, Root),
        ( whole_number(Exponent, Even), Even mod 2 =:= 0 -> ( Base = Root ; negate(Root, Base) ) ; Base = Root )
    ).

% root(+Value, +Exponent, -Root): a root that is exact is preferred to the floats beside it.
root(Value, Exponent, Root) :-
    (   whole_number(Exponent, -1) -> divide(1, Value, Root)
    ;   to_float(Value, Float),
        to_float(Exponent, Degree),
        Estimate is Float ** (1 / Degree),
        (   whole_number(Exponent, Whole),
            member(Error, [0, 1, -1, 2, -2]),
            approximation(Estimate * (1 + Error * 2.0e-16), Root),
            raise(Root, Whole, Power),
            Power == Value
        ->  true
        ;   from_float(Estimate, Root)
        )
    ).

nearest_integer(Number, Integer) :- divide(1, 2, Half), add(Number, Half, Raised), floor_of(Raised, Integer).
