% Constraints that count values, keep them apart, or put them in order.

%! count(+Value, +Variables, +Relation, ?Count): the number of Variables that equal Value has Relation to Count.
count(Value, Variables, Relation, Count) :-
    Goal = count(Value, Variables, Relation, Count),
    must_be(integer, Value, Goal, 1),
    relation_symbol(Relation, Goal, 3),
    (   Relation == (#=) -> '$fd_post'(Goal, among(Variables, Value, Count))
    ;   '$fd_post'(Goal, among(Variables, Value, Number)),
        '$fd_post'(Goal, linear(ones, [Number], Relation, Count, 1, bounds))
    ).

%! global_cardinality(+Variables, +Counts), global_cardinality(+Variables, +Counts, +Options): each variable takes a
%  key of the Key-Count pairs, and Count of them take that key. The options are consistency/1, on/1 and cost/2.
global_cardinality(Variables, Counts) :- cardinality(global_cardinality(Variables, Counts), Variables, Counts, []).
global_cardinality(Variables, Counts, Options) :-
    cardinality(global_cardinality(Variables, Counts, Options), Variables, Counts, Options).

cardinality(Goal, Variables, Counts, Options) :-
    options(Options, [consistency(consistency), on(event), cost(variable, list)], Goal, 3),
    each_like(Counts, _-_, Goal, 2),
    keys_and_values(Counts, Keys, _),
    distinct_integers(Keys, Goal, 2),
    consistency(Options, domain, Level),
    ( Level == value -> Event = none ; waking(Options, Level, Event) ),
    ( memberchk(cost(Total, Matrix), Options) -> Cost = cost(Total, Matrix) ; Cost = none ),
    '$fd_post'(Goal, cardinality(Variables, Counts, Event, Cost)).

waking(Options, Level, Event) :-
    memberchk(Level-Default, [domain-dom, bounds-minmax, value-val]),
    option(on(Event), Options, Default).

%! nvalue(?Count, +Variables): Variables take Count different values.
nvalue(Count, Variables) :- '$fd_post'(nvalue(Count, Variables), nvalue(Variables, Count)).

%! all_different(+Variables), all_different(+Variables, +Options), all_distinct(+Variables),
%  all_distinct(+Variables, +Options): no two of Variables are equal. Unless consistency/1 says otherwise,
%  all_distinct prunes more and takes longer.
all_different(Variables) :- '$fd_post'(all_different(Variables), different(Variables, none, value, val)).
all_distinct(Variables) :- '$fd_post'(all_distinct(Variables), different(Variables, none, domain, dom)).

all_different(Variables, Options) :- different(all_different(Variables, Options), Variables, Options, value).
all_distinct(Variables, Options) :- different(all_distinct(Variables, Options), Variables, Options, domain).

different(Goal, Variables, Options, Default) :-
    options(Options, [consistency(consistency), on(event), any #= integer], Goal, 2),
    consistency(Options, Default, Level),
    waking(Options, Level, Event),
    '$fd_post'(Goal, different(Variables, none, Level, Event)),
    (   foreach(Option, Options), param(Variables, Goal)
    do  ( Option = (Expression #= Total) -> side_equation(Expression, Total, Variables, Goal) ; true )
    ).

side_equation(Expression, Total, Variables, Goal) :-
    (   total_of(Expression, Kind, Parts),
        sort(Parts, Set), same_length(Parts, Set),
        \+ ( member(Part, Parts), \+ ( member(Variable, Variables), Variable == Part ) )
    ->  '$fd_post'(Goal, total(Parts, Kind, Total))
    ;   true
    ),
    '$fd_post'(Goal, formula(Expression #= Total)).

total_of(Expression, sum, Parts) :- operands(+, Expression, Parts, []), maplist(is_of_kind(variable), Parts).
total_of(Expression, product, Parts) :- operands(*, Expression, Parts, []), maplist(is_of_kind(variable), Parts).
total_of(Expression, squares, Parts) :-
    operands(+, Expression, Squares, []),
    ( foreach(Square, Squares), foreach(Part, Parts) do nonvar(Square), Square = Part * Same, Part == Same ).

operands(Operator, Term) -->
    (   { nonvar(Term), Term =.. [Operator, Left, Right] } -> operands(Operator, Left), operands(Operator, Right)
    ;   [Term]
    ).

%! all_different_except_0(+Variables), all_distinct_except_0(+Variables): only zero may occur twice.
all_different_except_0(Variables) :- '$fd_post'(all_different_except_0(Variables), different(Variables, 0, value, val)).
all_distinct_except_0(Variables) :- '$fd_post'(all_distinct_except_0(Variables), different(Variables, 0, domain, dom)).

%! assignment(+Forward, ?Backward), assignment(+Forward, ?Backward, +Options): the lists are inverse permutations of
%  1..N. The options are consistency/1, on/1, circuit/1, subcircuit/1 and cost/2.
assignment(Forward, Backward) :- inverse(assignment(Forward, Backward), Forward, Backward, []).
assignment(Forward, Backward, Options) :- inverse(assignment(Forward, Backward, Options), Forward, Backward, Options).

inverse(Goal, Forward, Backward, Options) :-
    Forms = [consistency(consistency), on(event), circuit(boolean), subcircuit(boolean), cost(variable, list)],
    options(Options, Forms, Goal, 3),
    must_be(list, Forward, Goal, 1),
    ( var(Backward) -> same_length(Forward, Backward) ; true ),
    '$fd_post'(Goal, inverse(Forward, Backward)),
    consistency(Options, domain, Level),
    waking(Options, Level, Event),
    (   option(circuit(true), Options, false) -> '$fd_post'(Goal, circuit(Forward))
    ;   option(subcircuit(true), Options, false) -> '$fd_post'(Goal, subcircuit(Forward))
    ;   '$fd_post'(Goal, different(Forward, none, Level, Event))
    ),
    (   memberchk(cost(Total, Matrix), Options)
    ->  ( foreach(_, Forward), count(Key, 1, _), foreach(Key-1, Counts) do true ),
        '$fd_post'(Goal, cardinality(Forward, Counts, none, cost(Total, Matrix)))
    ;   true
    ).

%! symmetric_all_different(+Variables), symmetric_all_distinct(+Variables): Variables is a permutation of 1..N that is
%  its own inverse. The second prunes more.
symmetric_all_different(Variables) :-
    inverse(symmetric_all_different(Variables), Variables, Variables, [consistency(value)]).
symmetric_all_distinct(Variables) :- inverse(symmetric_all_distinct(Variables), Variables, Variables, []).

%! circuit(+Successors), circuit(+Successors, ?Predecessors): the nodes 1..N form one cycle.
circuit(Successors) :- Goal = circuit(Successors), '$fd_post'(Goal, Goal).
circuit(Successors, Predecessors) :-
    inverse(circuit(Successors, Predecessors), Successors, Predecessors, [circuit(true)]).

%! subcircuit(+Successors), subcircuit(+Successors, ?Predecessors): the nodes that are not their own successors form
%  one cycle.
subcircuit(Successors) :- Goal = subcircuit(Successors), '$fd_post'(Goal, Goal).
subcircuit(Successors, Predecessors) :-
    inverse(subcircuit(Successors, Predecessors), Successors, Predecessors, [subcircuit(true)]).

%! sorting(+Variables, +Positions, +Sorted): Sorted has the values of Variables in ascending order, each at its
%  position.
sorting(Variables, Positions, Sorted) :-
    Goal = sorting(Variables, Positions, Sorted),
    '$fd_post'(Goal, sorted(Variables, Sorted)),
    as_long_as(Variables, Positions, Goal, 2),
    ascending(Sorted, #=<, Goal),
    permuted(Variables, Positions, Sorted, Goal),
    inverse(Goal, Positions, Origins, []),
    permuted(Sorted, Origins, Variables, Goal).

ascending(Variables, Relation, Goal) :-
    neighbours(Variables, Pairs),
    (   foreach(Lower-Upper, Pairs), param(Relation, Goal)
    do  '$fd_post'(Goal, linear(ones, [Lower], Relation, Upper, 1, bounds))
    ).

% permuted(+Values, +Positions, +List, +Goal): each value is the element of List at its position.
permuted(Values, Positions, List, Goal) :-
    (   foreach(Value, Values), foreach(Position, Positions), param(List, Goal)
    do  '$fd_post'(Goal, element(Position, List, Value))
    ).

%! keysorting(+Tuples, +Sorted), keysorting(+Tuples, +Sorted, +Options): Sorted has the tuples in the order of their
%  keys, and equal ones in the order of Tuples. The options are keys/1 and permutation/1.
keysorting(Tuples, Sorted) :- key_sorted(keysorting(Tuples, Sorted), Tuples, Sorted, []).
keysorting(Tuples, Sorted, Options) :- key_sorted(keysorting(Tuples, Sorted, Options), Tuples, Sorted, Options).

key_sorted(Goal, Tuples, Sorted, Options) :-
    options(Options, [keys(natural), permutation(list)], Goal, 3),
    rectangular(Tuples, Goal, 1),
    as_long_as(Tuples, Sorted, Goal, 2),
    append(Tuples, Sorted, Both),
    rectangular(Both, Goal, 2),
    ( memberchk(permutation(Origins), Options) -> as_long_as(Tuples, Origins, Goal, 3) ; same_length(Tuples, Origins) ),
    inverse(Goal, Origins, Positions, []),
    option(keys(Count), Options, 1),
    maplist(key(Count, Goal), Tuples, Keys),
    maplist(key(Count, Goal), Sorted, SortedKeys),
    ( Tuples == [] -> true ; sorted_columns(Tuples, Sorted, Origins, Positions, Count, Goal) ),
    chain(Goal, SortedKeys, []),
    keys_and_values(Placed, Keys, Positions),
    all_pairs(Placed, Pairs),
    (   foreach((Key-Position)-(LaterKey-LaterPosition), Pairs), param(Goal)
    do  not_after(Key, LaterKey, Formula),
        '$fd_post'(Goal, formula(Formula #<=> IsFirst)),
        '$fd_post'(Goal, formula((Position #< LaterPosition #<=> IsFirst) #/\ (Position #> LaterPosition #\ IsFirst)))
    ).

key(Count, Goal, Tuple, Key) :- length(Key, Count), expect(append(Key, _, Tuple), option, keys(Count), Goal, 3).

not_after([], [], 1).
not_after([First|Firsts], [Second|Seconds], First #< Second #\/ First #= Second #/\ Rest) :-
    not_after(Firsts, Seconds, Rest).

sorted_columns(Tuples, Sorted, Origins, Positions, KeyCount, Goal) :-
    transpose(Tuples, Columns),
    transpose(Sorted, SortedColumns),
    (   foreach(Column, Columns), foreach(SortedColumn, SortedColumns), count(Number, 1, _),
        param(Origins, Positions, KeyCount, Goal)
    do  ( Number =:= 1, KeyCount > 0 -> '$fd_post'(Goal, sorted(Column, SortedColumn)) ; true ),
        permuted(SortedColumn, Origins, Column, Goal),
        permuted(Column, Positions, SortedColumn, Goal)
    ).

%! lex_chain(+Vectors), lex_chain(+Vectors, +Options): the lists are in ascending lexicographic order. The options are
%  op/1, increasing, among/3 and global/1.
lex_chain(Vectors) :- chain(lex_chain(Vectors), Vectors, []).
lex_chain(Vectors, Options) :- chain(lex_chain(Vectors, Options), Vectors, Options).

chain(Goal, Vectors, Options) :-
    options(Options, [op([#=<, #<]), increasing, among(natural, natural, list), global(boolean)], Goal, 2),
    rectangular(Vectors, Goal, 1),
    maplist(variables(Goal), Vectors),
    option(op(Relation), Options, #=<),
    ( Relation == (#<) -> Name = lex_less ; Name = lex_at_most ),
    ( option(global(true), Options, false) -> '$fd_post'(Goal, lex_chain(Vectors, Relation)) ; true ),
    neighbours(Vectors, Pairs),
    (   foreach(Lower-Upper, Pairs), param(Name, Goal)
    do  Form =.. [Name, Lower, Upper], '$fd_post'(Goal, Form)
    ),
    (   foreach(Option, Options), param(Vectors, Goal)
    do  maplist(vector_option(Option, Goal), Vectors)
    ).

vector_option(Option, Goal, Vector) :-
    (   Option == increasing -> ascending(Vector, #<, Goal)
    ;   Option = among(Least, Most, Values)
    ->  '$fd_set'(Goal, values(Values), range, Range),
        Count in Least..Most,
        '$fd_post'(Goal, among(Vector, Range, Count))
    ;   true
    ).
