% Lists as sequences, as sets and as numbers to add up.

:- builtin(append(+, ?), 'The second list is the lists of the first, one after another.').
append([], []).
append([List|Lists], Whole) :- dappend(List, Rest, Whole), append(Lists, Rest).

:- builtin(last(+, ?), 'The term is the last element of the list.').
last([First|Rest], Last) :- last_of(Rest, First, Last).

last_of([], Last, Last).
last_of([Next|Rest], _, Last) :- last_of(Rest, Next, Last).

:- builtin(nth(?, +, ?), 'The list has the term at this position, counted from 0.').
nth(Position, List, Element) :-
    (   integer(Position) -> Position >= 0, element_at(Position, List, Element)
    ;   var(Position), found_at(List, Element, 0, Position)
    ).

element_at(0, [Element|_], Found) :- !, Found = Element.
element_at(Position, [_|Rest], Element) :- Next is Position - 1, element_at(Next, Rest, Element).

found_at([Element|_], Element, Position, Position).
found_at([_|Rest], Element, Here, Position) :- Next is Here + 1, found_at(Rest, Element, Next, Position).

:- builtin(position(+, ?, ?), 'The first element that unifies with the term is at this position, counted from 1.').
position(List, Element, Position) :- found_at(List, Element, 1, Position), !.

:- builtin(list_delete(+, ?, -), 'The last list is the first without the elements that unify with the term.').
list_delete([], _, []).
list_delete([Element|Rest], Unwanted, Kept) :-
    (   Element = Unwanted -> Kept = Others ; Kept = [Element|Others] ),
    list_delete(Rest, Unwanted, Others).

:- builtin(flatten(+, -), 'The second list is the elements of the first, with each list among them opened up.').
flatten(Nested, Flat) :- flatten_onto(Nested, [], Elements), Flat = Elements.

flatten_onto(Term, Tail, Flat) :-
    (   var(Term) -> Flat = [Term|Tail]
    ;   Term = [] -> Flat = Tail
    ;   Term = [First|Rest] -> flatten_onto(First, Middle, Flat), flatten_onto(Rest, Tail, Middle)
    ;   Flat = [Term|Tail]
    ).

:- builtin(n_of(+, ?, -), 'The list holds the term this many times.').
n_of(Count, Element, List) :-
    (   Count =< 0 -> List = []
    ;   List = [Element|Rest], Fewer is Count - 1, n_of(Fewer, Element, Rest)
    ).

:- builtin(number_list(+, -), 'Each element becomes Number-Element, counting from 1.').
number_list(List, Numbered) :- numbered_from(List, 1, Numbered).

numbered_from([], _, []).
numbered_from([Element|Rest], Number, [Number-Element|Numbered]) :-
    Next is Number + 1,
    numbered_from(Rest, Next, Numbered).

:- builtin(at_most_n(+, +, -), 'The last list is the first, cut short at this many elements.').
at_most_n(List, Count, Front) :-
    (   Count > 0, List = [Element|Rest]
    ->  Front = [Element|Others], Fewer is Count - 1, at_most_n(Rest, Fewer, Others)
    ;   Front = []
    ).

:- builtin(check_default(+, +, ?, -), 'The value of a key in a list of Key = Value, or else the default.').
check_default(Options, Key, Default, Value) :-
    (   memberchk(Key = Given, Options) -> Value = Given ; Value = Default ).

:- builtin(nonmember(+, ?), 'No element of the list, which comes first, unifies with the term.').
nonmember([], _).
nonmember([Element|Rest], Term) :- Element \= Term, nonmember(Rest, Term).

:- builtin(subset(+, +), 'Each element of the first list is in the second.').
subset([], _).
subset([Element|Rest], Set) :- memberchk(Element, Set), subset(Rest, Set).

:- builtin(list_diff(+, +, -), 'The elements of the first list that are not in the second.').
list_diff([], _, []).
list_diff([Element|Rest], Set, Difference) :-
    (   memberchk(Element, Set) -> Difference = Others ; Difference = [Element|Others] ),
    list_diff(Rest, Set, Others).

:- builtin(intersect(+, +, -), 'The elements of the first list that are also in the second.').
intersect([], _, []).
intersect([Element|Rest], Set, Common) :-
    (   memberchk(Element, Set) -> Common = [Element|Others] ; Common = Others ),
    intersect(Rest, Set, Others).

:- builtin(union(+, +, -), 'The elements of the first list that are not in the second, and then the second.').
union(First, Second, Union) :- list_diff(First, Second, Own), dappend(Own, Second, Union).

:- builtin(max(+, +, -), 'The number is the larger of the values of two expressions.').
max(Left, Right, Larger) :- ( Left >= Right -> Larger is Left ; Larger is Right ).

:- builtin(min(+, +, -), 'The number is the smaller of the values of two expressions.').
min(Left, Right, Smaller) :- ( Left =< Right -> Smaller is Left ; Smaller is Right ).

:- builtin(maximum(+, -), 'The largest number of a list.').
maximum([First|Rest], Largest) :- folded(Rest, max, First, Largest).

:- builtin(minimum(+, -), 'The smallest number of a list.').
minimum([First|Rest], Smallest) :- folded(Rest, min, First, Smallest).

:- builtin(sumlist(+, -), 'The sum of a list of numbers.').
sumlist(Numbers, Sum) :- folded(Numbers, +, 0, Sum).

:- builtin(prodlist(+, -), 'The product of a list of numbers.').
prodlist(Numbers, Product) :- folded(Numbers, *, 1, Product).

folded([], _, Result, Result).
folded([Number|Rest], Operation, SoFar, Result) :-
    combined(Operation, SoFar, Number, Next),
    folded(Rest, Operation, Next, Result).

combined(max, Left, Right, Result) :- max(Left, Right, Result).
combined(min, Left, Right, Result) :- min(Left, Right, Result).
combined(+, Left, Right, Result) :- Result is Left + Right.
combined(*, Left, Right, Result) :- Result is Left * Right.

:- builtin(assert_all(:), 'Asserts each clause of a list, in order.').
assert_all(Qualified) :-
    '$strip_module'(Qualified, Module, Clauses),
    (   member(Clause, Clauses), assertz(Module:Clause), fail ; true ).
