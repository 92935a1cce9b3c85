% Linear and mixed integer optimization. Only minimize/1 and maximize/1 change the store.

%! inf(+Expression, ?Infimum), inf(+Expression, ?Infimum, +Vector, ?Vertex): Infimum is the greatest lower bound of
%  Expression, and Vertex has the values of Vector there. Fails if there is no such bound.
inf(Expression, Infimum) :- extremum(inf(Expression, Infimum), 1, Expression, Infimum, [], _).
inf(Expression, Infimum, Vector, Vertex) :-
    extremum(inf(Expression, Infimum, Vector, Vertex), 1, Expression, Infimum, Vector, Vertex).

%! sup(+Expression, ?Supremum), sup(+Expression, ?Supremum, +Vector, ?Vertex): the same as inf/2,4, for the least
%  upper bound.
sup(Expression, Supremum) :- extremum(sup(Expression, Supremum), -1, Expression, Supremum, [], _).
sup(Expression, Supremum, Vector, Vertex) :-
    extremum(sup(Expression, Supremum, Vector, Vertex), -1, Expression, Supremum, Vector, Vertex).

%! minimize(+Expression), maximize(+Expression): Expression equals its infimum, or its supremum.
minimize(Expression) :- extremum(minimize(Expression), 1, Expression, Expression, [], _).
maximize(Expression) :- extremum(maximize(Expression), -1, Expression, Expression, [], _).

extremum(Goal, Sign, Expression, Extremum, Vector, Vertex) :-
    check_list(Vector, Goal, 3),
    (   are_linear([Expression|Vector], Goal)
    ->  findall(Least-Point, lowest_point(Sign * Expression, Vector, Goal, Least, Point), [Least-Point]),
        multiply(Sign, Least, Number),
        report(Number, Point, Goal, Extremum, Vertex)
    ;   delay(Goal, Expression-Vector)
    ).

check_list(List, Goal, Argument) :-
    '$skip_list'(List, _, End),
    (   var(End) -> raise_exception(instantiation_error(Goal, Argument))
    ;   End == [] -> true
    ;   raise_exception(type_error(Goal, Argument, list, List))
    ).

are_linear(Expressions, Goal) :-
    \+ ( member(Expression, Expressions), polynomial(Expression, Goal, Polynomial), \+ is_linear(Polynomial) ).

report(Number, Point, Goal, Extremum, Vertex) :-
    ( foreach(Coordinate, Point), foreach(Value, Values) do exported(Coordinate, Value) ),
    Vertex = Values,
    exported(Number, Optimum),
    submit(=, Extremum - Optimum, Goal).

expression_form(Expression, Goal, Linear) :- polynomial(Expression, Goal, Polynomial), linear_form(Polynomial, Linear).

% The primal simplex method

% lowest_point(+Expression, +Vector, +Goal, -Least, -Point): moves the parameters to where Expression is least.
lowest_point(Expression, Vector, Goal, Least, Point) :-
    expression_form(Expression, Goal, Linear),
    defined_node(none, Linear, Objective),
    descend(Objective),
    node_row(Objective, Row),
    form_value(Row, at(Least, _)),
    (   foreach(Element, Vector), foreach(Coordinate, Point), param(Goal)
    do  expression_form(Element, Goal, Form), form_value(Form, at(Coordinate, _))
    ).

descend(Objective) :-
    node_row(Objective, linear(_, Terms)),
    (   movable(Terms, lower, Entering, Side)
    ->  first_obstacle(Entering, Side, obstacle(_, Node, Edge)),
        set_value(Node, Edge),
        ( node_row(Node, none) -> true ; pivot(Node, Entering, _, []) ),
        descend(Objective)
    ;   true
    ).

% first_obstacle(+Parameter, +Side, -Obstacle): as Parameter moves to Side, the Node of obstacle(Distance, Node, Edge)
% is the first to reach an edge. Fails if none ever does.
first_obstacle(Parameter, Side, Obstacle) :-
    node_number(Parameter, Number),
    node_users(Parameter, Users),
    ( obstacle(Parameter, 1, Side, Own) -> true ; Own = none ),
    (   foreach(User, Users), fromto(Own, Nearest, Nearer, Obstacle), param(Number, Side)
    do  (   \+ is_unbounded(User),
            uses(User, Number, Coefficient),
            obstacle(User, Coefficient, Side, Other),
            is_nearer(Other, Nearest)
        ->  Nearer = Other
        ;   Nearer = Nearest
        )
    ),
    Obstacle \== none.

obstacle(Node, Coefficient, Side, obstacle(at(Distance, Nudges), Node, Edge)) :-
    heading(Side, Coefficient, Heading),
    edge(Heading, Node, Edge),
    Edge = at(Limit, LimitNudge),
    node_form(Node, Form),
    form_value(Form, at(Number, Nudge)),
    side(Side, _, _, Sign),
    multiply(Sign, Coefficient, Rate),
    add_product(Number, -1, Limit, Gap),
    add_product(Nudge, -1, LimitNudge, NudgeGap),
    divide(Gap, Rate, Distance),
    divide(NudgeGap, Rate, Nudges).

is_nearer(obstacle(Distance, Node, _), Nearest) :-
    (   Nearest = obstacle(Least, Other, _)
    ->  compare_values(Order, Distance, Least),
        (   Order == (=) -> node_number(Node, Number), node_number(Other, OtherNumber), Number < OtherNumber
        ;   Order == (<)
        )
    ;   true
    ).

% Branch and bound

%! bb_inf(+Integers, +Expression, ?Infimum), bb_inf(+Integers, +Expression, ?Infimum, ?Vertex, +Tolerance): the
%  infimum when each of Integers is within Tolerance of a whole number. Vertex has those whole numbers.
bb_inf(Integers, Expression, Infimum) :-
    integer_infimum(bb_inf(Integers, Expression, Infimum), Integers, Expression, Infimum, _, 0.001).
bb_inf(Integers, Expression, Infimum, Vertex, Tolerance) :-
    Goal = bb_inf(Integers, Expression, Infimum, Vertex, Tolerance),
    integer_infimum(Goal, Integers, Expression, Infimum, Vertex, Tolerance).

integer_infimum(Goal, Integers, Expression, Infimum, Vertex, Given) :-
    check_list(Integers, Goal, 1),
    prolog:must_be(nonvar, Given, Goal, 5),
    (   known(Given, Goal, Tolerance), to_float(Tolerance, Float), Float >= 0, Float =< 0.5 -> true
    ;   raise_exception(domain_error(Goal, 5, between(0, 0.5), Given))
    ),
    (   are_linear([Expression|Integers], Goal)
    ->  branch(0 = 0, problem(Integers, Expression, Tolerance, Goal), none, best(Least, Point)),
        report(Least, Point, Goal, Infimum, Vertex)
    ;   delay(Goal, Expression-Integers)
    ).

% branch(+Constraint, +Problem, +Incumbent, -Best): Best is Incumbent, unless Constraint allows a better solution.
branch(Constraint, Problem, Incumbent, Best) :-
    findall(Better, once(( {Constraint}, improved(Problem, Incumbent, Better) )), Found),
    ( Found = [Best] -> true ; Found == [], Best = Incumbent ).

improved(Problem, Incumbent, Best) :-
    Problem = problem(Integers, Expression, Tolerance, Goal),
    lowest_point(Expression, Integers, Goal, Least, Point),
    ( Incumbent = best(Bound, _) -> compare_numbers(<, Least, Bound) ; true ),
    ( foreach(Integer, Integers), foreach(Number, Point), foreach(Integer-Number, Pairs) do true ),
    (   cases(Pairs, Tolerance, Cases)
    ->  (   foreach(Case, Cases), fromto(Incumbent, Before, After, Best), param(Problem)
        do  branch(Case, Problem, Before, After)
        )
    ;   ( foreach(Coordinate, Point), foreach(Whole, Rounded) do nearest_integer(Coordinate, Whole) ),
        Best = best(Least, Rounded)
    ).

% cases(+Pairs, +Tolerance, -Cases): how to split the problem. Fails if the point in Pairs is a solution. A point that
% is whole may yet be none, as it may lie on a strict bound or break a disequation.
cases(Pairs, Tolerance, Cases) :-
    (   member(Integer-Number, Pairs), \+ is_nearly_whole(Number, Tolerance)
    ->  floor_of(Number, Floor), Cases = [Integer =< Floor, Integer >= Floor + 1]
    ;   \+ ( foreach(Each-Coordinate, Pairs) do exported(Coordinate, Exported), {Each = Exported} ),
        member(Integer-Number, Pairs),
        exported(Number, Value),
        \+ entailed(Integer = Value)
    ->  nearest_integer(Number, Whole), Cases = [Integer = Value, Integer =< Whole - 1, Integer >= Whole + 1]
    ).

is_nearly_whole(Number, Tolerance) :-
    nearest_integer(Number, Whole),
    add_product(Number, -1, Whole, Error),
    function_value(abs, [Error], Size),
    \+ compare_numbers(>, Size, Tolerance).
