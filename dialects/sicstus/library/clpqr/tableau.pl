% The tableau: linear equations in solved form.
%
% Each unknown is node(Number, Owner, Row, Lower, Upper, Value, Users), which changes in place.
%   Owner   owner(Variable), none for a slack, or nonzero for the difference in a disequation.
%   Row     none for a parameter. Otherwise the linear form, in parameters, that defines the node.
%   Lower   none, or bound(Number, Strictness), where Strictness is strict or weak. So is Upper.
%   Value   where a parameter stands now: see simplex.pl.
%   Users   the nodes whose rows mention a parameter, and perhaps some that no longer do.
% A linear form is linear(Constant, Terms), and Terms has term(Number, Coefficient, Node) by ascending Number.
%
% The grammar rules here list, as Number-Node, the nodes that have become constant or may have left their bounds.

new_node(Owner, node(Number, Owner, none, none, none, at(0, 0), [])) :- next_number(Number).

next_number(Number) :-
    '$root'(clpqr_count, Root),
    get_mutable(Last, Root),
    ( Last == [] -> Number = 0 ; Number is Last + 1 ),
    update_mutable(Number, Root).

node_number(node(Number, _, _, _, _, _, _), Number).
node_owner(node(_, Owner, _, _, _, _, _), Owner).
node_row(node(_, _, Row, _, _, _, _), Row).
node_value(node(_, _, _, _, _, Value, _), Value).
node_users(node(_, _, _, _, _, _, Users), Users).

set_owner(Node, Owner) :- '$set_argument'(2, Node, Owner).
set_row(Node, Row) :- '$set_argument'(3, Node, Row).
set_value(Node, Value) :- '$set_argument'(6, Node, Value).
set_users(Node, Users) :- '$set_argument'(7, Node, Users).

bound(lower, node(_, _, _, Bound, _, _, _), Bound).
bound(upper, node(_, _, _, _, Bound, _, _), Bound).

set_bound(lower, Node, Bound) :- '$set_argument'(4, Node, Bound).
set_bound(upper, Node, Bound) :- '$set_argument'(5, Node, Bound).

is_unbounded(node(_, _, _, none, none, _, _)).

add_user(Node, User) :- arg(7, Node, Users), '$set_argument'(7, Node, [User|Users]).

%! uses(+User, +Number, -Coefficient): the row of User has this term for the parameter Number.
uses(node(_, _, linear(_, Terms), _, _, _, _), Number, Coefficient) :- coefficient(Terms, Number, Coefficient).

coefficient([term(Here, Held, _)|Terms], Number, Coefficient) :-
    ( Here < Number -> coefficient(Terms, Number, Coefficient) ; Here =:= Number, Coefficient = Held ).

% Linear forms

%! node_form(+Node, -Linear): Node in terms of parameters.
node_form(Node, Linear) :-
    Node = node(Number, _, Row, _, _, _, _),
    ( Row == none -> Linear = linear(0, [term(Number, 1, Node)]) ; Linear = Row ).

%! add_multiple(+Start, +Factor, +Linear, -Sum)
add_multiple(linear(Start, Present), Factor, linear(Constant, Terms), linear(Sum, Merged)) :-
    add_product(Start, Factor, Constant, Sum),
    merge_terms(Terms, Present, Factor, none, Merged).

% merge_terms(+Terms, +Present, +Factor, +User, -Merged): adds a multiple of Terms to Present. Unless User is none,
% it becomes a user of the parameters that are new to Present.
merge_terms([], Present, _, _, Present).
merge_terms([term(Number, Coefficient, Node)|Terms], Present, Factor, User, Merged) :-
    merge_term(Present, Number, Coefficient, Node, Terms, Factor, User, Merged).

merge_term(Present, Number, Coefficient, Node, Terms, Factor, User, Merged) :-
    (   Present = [First|Others], First = term(Here, Held, _), Here =< Number
    ->  (   Here < Number
        ->  Merged = [First|Rest], merge_term(Others, Number, Coefficient, Node, Terms, Factor, User, Rest)
        ;   add_product(Held, Factor, Coefficient, Sum),
            ( is_zero(Sum) -> Merged = Rest ; Merged = [term(Number, Sum, Node)|Rest] ),
            merge_terms(Terms, Others, Factor, User, Rest)
        )
    ;   multiply(Factor, Coefficient, Product),
        Merged = [term(Number, Product, Node)|Rest],
        ( User == none -> true ; add_user(Node, User) ),
        merge_terms(Terms, Present, Factor, User, Rest)
    ).

%! divided(+Linear, +Divisor, -Quotient)
divided(linear(Constant, Terms), Divisor, linear(Ratio, Quotients)) :-
    divide(Constant, Divisor, Ratio),
    (   foreach(term(Number, Coefficient, Node), Terms), foreach(term(Number, Quotient, Node), Quotients),
        param(Divisor)
    do  divide(Coefficient, Divisor, Quotient)
    ).

% take_term(+Terms, +Number, -Coefficient, -Others)
take_term([Term|Terms], Number, Coefficient, Others) :-
    Term = term(Here, Held, _),
    (   Here < Number -> Others = [Term|Rest], take_term(Terms, Number, Coefficient, Rest)
    ;   Here =:= Number, Coefficient = Held, Others = Terms
    ).

% Changing the solved form

%! defined_node(+Owner, +Linear, -Node): a new node with this row.
defined_node(Owner, Linear, Node) :- new_node(Owner, Node), install_row(Node, Linear).

install_row(Node, Linear) :-
    set_row(Node, Linear),
    Linear = linear(_, Terms),
    ( foreach(term(_, _, Parameter), Terms), param(Node) do add_user(Parameter, Node) ).

%! solve_for(+Parameter, +Linear)//: Linear is zero, which from now on defines Parameter.
solve_for(Parameter, linear(Constant, Terms)) -->
    {   node_number(Parameter, Number),
        take_term(Terms, Number, Coefficient, Others),
        negate(Coefficient, Divisor),
        divided(linear(Constant, Others), Divisor, Row)
    },
    define(Parameter, Row).

%! define(+Parameter, +Row)//: puts Row in place of Parameter everywhere.
define(Parameter, Row) -->
    { Parameter = node(Number, _, _, _, _, _, Users), set_users(Parameter, []), install_row(Parameter, Row) },
    changed(Parameter),
    substitute(Users, Number, Row).

substitute([], _, _) --> [].
substitute([User|Users], Number, Row) -->
    (   { arg(3, User, linear(Start, Present)), take_term(Present, Number, Factor, Others) }
    ->  {   Row = linear(Constant, Terms),
            add_product(Start, Factor, Constant, Sum),
            merge_terms(Terms, Others, Factor, User, Merged),
            set_row(User, linear(Sum, Merged))
        },
        changed(User)
    ;   []
    ),
    substitute(Users, Number, Row).

changed(Node) -->
    ( { Node = node(_, _, linear(_, [_|_]), none, none, _, _) } -> [] ; { arg(1, Node, Number) }, [Number-Node] ).

%! pivot(+Leaving, +Entering)//: Leaving becomes a parameter, in place of Entering, which its row mentions.
pivot(Leaving, Entering) -->
    {   node_row(Leaving, Row),
        set_row(Leaving, none),
        node_form(Leaving, Itself),
        add_multiple(Row, -1, Itself, Zero)
    },
    solve_for(Entering, Zero).

%! by_number(+Pairs, -Ordered): sorts Number-Node pairs, and drops repeats.
by_number(Pairs, Ordered) :- keysort(Pairs, Sorted), without_repeats(Sorted, Ordered).

without_repeats([], []).
without_repeats([Pair|Pairs], Distinct) :-
    ( Pair = Number-_, Pairs = [Number-_|_] -> Distinct = Rest ; Distinct = [Pair|Rest] ),
    without_repeats(Pairs, Rest).
