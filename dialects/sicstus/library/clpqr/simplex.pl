% Keeping the tableau feasible, and finding the equations that its inequalities imply.
%
% Every parameter has a value, at(Number, Nudge), which stands for Number + Nudge * d with d positive and as small as
% need be. The values keep every node at least d inside its bounds, even the weak ones. When no pivot can restore that,
% the row at fault shows either a contradiction, or that all its parameters must equal their bounds. So no equation is
% left implicit, and a node has only one possible value just when its row is constant. Bland's rule ensures an end.

%! impose(+Relation, +Linear, -Fixed): Linear stands in this relation to zero. Fixed are the nodes made constant.
impose(Relation, Linear, Fixed) :-
    Linear = linear(Constant, Terms),
    (   Terms == [] -> compare_numbers(Order, Constant, 0), allows(Relation, Order), Fixed = []
    ;   restrict(Relation, Linear, Changed, []), settle(Changed, Fixed)
    ).

allows(=, =).
allows(<, <).
allows(=<, Order) :- Order \== (>).
allows(=\=, Order) :- Order \== (=).

restrict(=, Linear) --> { Linear = linear(_, Terms), subject(Terms, Node) }, solve_for(Node, Linear).
restrict(=\=, Linear) --> { defined_node(nonzero, Linear, _) }.
restrict(<, Linear) --> at_most_zero(Linear, strict).
restrict(=<, Linear) --> at_most_zero(Linear, weak).

% An equation is best solved for a parameter that no row has used, and next best for one without bounds.
subject(Terms, Node) :-
    (   last_unused(Terms, Unused) -> Node = Unused
    ;   member(term(_, _, Free), Terms), is_unbounded(Free) -> Node = Free
    ;   Terms = [term(_, _, Node)|_]
    ).

last_unused([term(_, _, Node)|Terms], Unused) :-
    ( last_unused(Terms, Later) -> Unused = Later ; is_unbounded(Node), node_users(Node, []), Unused = Node ).

at_most_zero(linear(Constant, Terms), Strictness) -->
    (   { Terms = [term(_, Coefficient, Node)] }
    ->  {   negate(Constant, Negated),
            divide(Negated, Coefficient, Limit),
            ( is_negative(Coefficient) -> Side = lower ; Side = upper )
        },
        tighten(Side, Node, bound(Limit, Strictness))
    ;   { defined_node(none, linear(Constant, Terms), Slack), set_bound(upper, Slack, bound(0, Strictness)) },
        changed(Slack)
    ).

% side(?Side, ?Opposite, ?Outside, ?Nudge): a number beyond a bound compares with it as Outside.
side(lower, upper, <, 1).
side(upper, lower, >, -1).

% tighten(+Side, +Parameter, +Bound)//
tighten(Side, Node, Bound) -->
    { Bound = bound(Limit, Strictness), side(Side, Opposite, Outside, _) },
    (   { bound(Side, Node, bound(Old, _)), compare_numbers(Order, Limit, Old) },
        { Order == Outside ; Order == (=), Strictness == weak }
    ->  []
    ;   { bound(Opposite, Node, bound(Other, _)), \+ compare_numbers(Outside, Limit, Other) }
    ->  { Strictness == weak, compare_numbers(=, Limit, Other) },
        define(Node, linear(Limit, []))
    ;   { set_bound(Side, Node, Bound), node_value(Node, Value) },
        (   { is_beyond(Side, Node, Value, Edge) }
        ->  { set_value(Node, Edge), node_users(Node, Users) }, all_changed(Users)
        ;   []
        )
    ).

all_changed([]) --> [].
all_changed([Node|Nodes]) --> ( { is_unbounded(Node) } -> [] ; changed(Node) ), all_changed(Nodes).

% Values

%! edge(+Side, +Node, -Value): the furthest that Node may go. Fails if it has no such bound.
edge(Side, Node, at(Limit, Nudge)) :- bound(Side, Node, bound(Limit, _)), side(Side, _, _, Nudge).

compare_values(Order, at(Left, LeftNudge), at(Right, RightNudge)) :-
    compare_numbers(First, Left, Right),
    ( First == (=) -> compare_numbers(Order, LeftNudge, RightNudge) ; Order = First ).

is_beyond(Side, Node, Value, Edge) :-
    edge(Side, Node, Edge),
    side(Side, _, Outside, _),
    compare_values(Outside, Value, Edge).

%! form_value(+Linear, -Value)
form_value(linear(Constant, Terms), Value) :- terms_value(Terms, Constant, 0, Value).

terms_value([], Number, Nudge, at(Number, Nudge)).
terms_value([term(_, Coefficient, node(_, _, _, _, _, at(Number, Nudge), _))|Terms], Sum, Nudges, Value) :-
    add_product(Sum, Coefficient, Number, NewSum),
    add_product(Nudges, Coefficient, Nudge, NewNudges),
    terms_value(Terms, NewSum, NewNudges, Value).

%! heading(+Toward, +Coefficient, -Side): a form moves Toward a side as a parameter with Coefficient moves to Side.
heading(Toward, Coefficient, Side) :- ( is_negative(Coefficient) -> side(Toward, Side, _, _) ; Side = Toward ).

%! movable(+Terms, +Toward, -Parameter, -Side): the first parameter that has room to move the sum Toward a side.
movable([term(_, Coefficient, Node)|Terms], Toward, Parameter, Side) :-
    heading(Toward, Coefficient, Heading),
    (   edge(Heading, Node, Edge), node_value(Node, Value), compare_values(=, Value, Edge)
    ->  movable(Terms, Toward, Parameter, Side)
    ;   Parameter = Node, Side = Heading
    ).

% Restoring feasibility

settle(Changed, Fixed) :- by_number(Changed, Ordered), settle_in_order(Ordered, Fixed).

settle_in_order([], []).
settle_in_order([_-Node|Pending], Fixed) :-
    node_row(Node, Row),
    (   Row = linear(Constant, [])
    ->  admits(Node, Constant), Fixed = [Node|Rest], settle_in_order(Pending, Rest)
    ;   Row \== none,
        form_value(Row, Value),
        ( is_beyond(lower, Node, Value, Edge) -> Side = lower ; is_beyond(upper, Node, Value, Edge), Side = upper )
    ->  repair(Node, Side, Value, Edge, Changed, Pending), settle(Changed, Fixed)
    ;   settle_in_order(Pending, Fixed)
    ).

admits(Node, Number) :-
    \+ ( node_owner(Node, nonzero), compare_numbers(=, Number, 0) ),
    \+ (   side(Side, _, Outside, _),
           bound(Side, Node, bound(Limit, Strictness)),
           compare_numbers(Order, Number, Limit),
           ( Order == Outside ; Order == (=), Strictness == strict )
       ).

% repair(+Node, +Side, +Value, +Edge)//: Node has a Value beyond this Edge.
repair(Node, Side, at(Number, _), Edge) -->
    { node_row(Node, linear(_, Terms)), side(Side, Toward, _, _) },
    (   { member(term(_, _, Entering), Terms), is_unbounded(Entering) ; movable(Terms, Toward, Entering, _) }
    ->  { set_value(Node, Edge) }, pivot(Node, Entering)
    ;   { Edge = at(Limit, _), compare_numbers(=, Number, Limit) }, pin(Terms, Toward)
    ).

% A parameter that is pinned to a strict bound fails when it is settled.
pin([], _) --> [].
pin([term(_, Coefficient, Node)|Terms], Toward) -->
    { heading(Toward, Coefficient, Side), bound(Side, Node, bound(Limit, _)) },
    define(Node, linear(Limit, [])),
    pin(Terms, Toward).
