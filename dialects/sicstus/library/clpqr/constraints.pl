% Posting constraints, and the link between Prolog variables and the tableau.

%! {}(+Constraint): adds Constraint to the store, and fails if that has no solution. {X = Y} unifies two variables.
{Constraint} :- post(Constraint, {Constraint}).

post(Constraint, Goal) :-
    (   var(Constraint) -> raise_exception(instantiation_error(Goal, 1))
    ;   Constraint = (First, Second) -> post(First, Goal), post(Second, Goal)
    ;   Constraint = (First ; Second) -> ( post(First, Goal) ; post(Second, Goal) )
    ;   Constraint = (Left = Right), var(Left), var(Right) -> variable_node(Left, _), Left = Right
    ;   comparison(Constraint, Relation, Difference) -> submit(Relation, Difference, Goal)
    ;   raise_exception(type_error(Goal, 1, 'a constraint', Constraint))
    ).

% comparison(+Constraint, -Relation, -Difference): Constraint says that Difference stands in Relation to zero.
comparison(Left = Right, =, Left - Right).
comparison(Left =:= Right, =, Left - Right).
comparison(Left =\= Right, =\=, Left - Right).
comparison(Left < Right, <, Left - Right).
comparison(Left =< Right, =<, Left - Right).
comparison(Left > Right, <, Right - Left).
comparison(Left >= Right, =<, Right - Left).

submit(Relation, Difference, Goal) :-
    polynomial(Difference, Goal, Polynomial),
    (   Relation == (=), lone_value(Polynomial, Variable, Number) -> exported(Number, Value), Variable = Value
    ;   is_linear(Polynomial) -> linear_form(Polynomial, Linear), impose(Relation, Linear, Fixed), bind(Fixed)
    ;   Relation == (=), isolation(Difference, Polynomial, Goal, Step) -> isolate(Step, Goal)
    ;   delay(submit(Relation, Difference, Goal), Difference)
    ).

% An equation in one variable that the tableau has never seen needs no node.
lone_value(Polynomial, Variable, Number) :-
    ( Polynomial = [[]-Constant|Terms] -> true ; Constant = 0, Terms = Polynomial ),
    Terms = [[Variable^1]-Coefficient],
    var(Variable),
    \+ get_atts(Variable, node(_)),
    negate(Constant, Negated),
    divide(Negated, Coefficient, Number).

%! entailed(+Constraint): every solution of the store satisfies Constraint.
entailed(Constraint) :- negation(Constraint, entailed(Constraint), Negation), \+ post(Negation, entailed(Constraint)).

negation(Constraint, Goal, Negation) :-
    (   var(Constraint) -> raise_exception(instantiation_error(Goal, 1))
    ;   Constraint = (First, Second)
    ->  Negation = (Left ; Right), negation(First, Goal, Left), negation(Second, Goal, Right)
    ;   Constraint = (First ; Second)
    ->  Negation = (Left, Right), negation(First, Goal, Left), negation(Second, Goal, Right)
    ;   comparison(Constraint, Relation, Difference)
    ->  opposite(Relation, Opposite), Negation =.. [Opposite, Difference, 0]
    ;   raise_exception(type_error(Goal, 1, 'a constraint', Constraint))
    ).

opposite(=, =\=).
opposite(=\=, =).
opposite(<, >=).
opposite(=<, >).

% Variables and nodes

%! linear_form(+Polynomial, -Linear): a linear polynomial, in terms of parameters.
linear_form(Polynomial, Linear) :-
    (   foreach(Monomial-Coefficient, Polynomial), fromto(linear(0, []), Start, Sum, Linear)
    do  ( Monomial = [Variable^_] -> variable_node(Variable, Node), node_form(Node, Form) ; Form = linear(1, []) ),
        add_multiple(Start, Coefficient, Form, Sum)
    ).

variable_node(Variable, Node) :-
    (   get_atts(Variable, node(Known)) -> Node = Known
    ;   new_node(owner(Variable), Node), put_atts(Variable, node(Node))
    ).

% bind(+Nodes): gives the owners of constant nodes their values, once the tableau has let go of them all.
bind(Nodes) :- released(Nodes, Variables, Values), Variables = Values.

released([], [], []).
released([Node|Nodes], Variables, Values) :-
    (   node_owner(Node, owner(Variable)), node_row(Node, linear(Number, _))
    ->  set_owner(Node, none),
        put_atts(Variable, -node(_)),
        exported(Number, Value),
        Variables = [Variable|Others],
        Values = [Value|Rest]
    ;   Variables = Others, Values = Rest
    ),
    released(Nodes, Others, Rest).

verify_attributes(Variable, Value, Goals) :-
    (   ( var(Value) ; is_value(Value) ) -> true
    ;   solver(_, Type), raise_exception(type_error(Variable = Value, 2, Type, Value))
    ),
    ( get_atts(Variable, waiting(Delays)) -> Later = [resume(Delays)] ; Later = [] ),
    (   get_atts(Variable, node(Node))
    ->  (   var(Value), \+ get_atts(Value, node(_)) -> put_atts(Value, node(Node)), Goals = Later
        ;   set_owner(Node, none), Goals = [equate(Node, Value)|Later]
        )
    ;   Goals = Later
    ).

equate(Node, Value) :-
    polynomial(Value, _, Polynomial),
    linear_form(Polynomial, Other),
    node_form(Node, Form),
    add_multiple(Form, -1, Other, Difference),
    impose(=, Difference, Fixed),
    bind(Fixed).

% Goals that wait to become linear

%! delay(+Goal, @Expression): runs Goal again when a variable of Expression is bound, if only to another.
delay(Goal, Expression) :-
    next_number(Number),
    term_variables(Expression, Variables),
    (   foreach(Variable, Variables), param(Number, Goal, Expression, Resumed)
    do  pending_delays(Variable, Delays),
        put_atts(Variable, waiting([Number-delay(Resumed, Goal, Expression)|Delays]))
    ).

pending_delays(Variable, Pending) :-
    ( get_atts(Variable, waiting(Delays)) -> true ; Delays = [] ),
    (   foreach(Delay, Delays), fromto(Pending, Here, Later, [])
    do  ( Delay = _-delay(Resumed, _, _), var(Resumed) -> Here = [Delay|Later] ; Here = Later )
    ).

% The oldest goes first.
resume([]).
resume([_-delay(Resumed, Goal, _)|Delays]) :- resume(Delays), ( var(Resumed) -> Resumed = true, call(Goal) ; true ).
