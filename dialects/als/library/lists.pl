% Lists as sequences, as sets and as numbers to add up.

%! append(+Lists, ?Whole): Whole is the lists of Lists, one after another.
:- builtin(append(+, ?)).
append([], []).
append([List|Lists], Whole) :- dappend(List, Rest, Whole), append(Lists, Rest).

%! last(+List, ?Last): Last is the last element of List.
:- builtin(last(+, ?)).
last([First|Rest], Last) :- last_of(Rest, First, Last).

last_of([], Last, Last).
last_of([Next|Rest], _, Last) :- last_of(Rest, Next, Last).

%! nth(?Position, +List, ?Element): Element is at Position in List, counted from 0.
:- builtin(nth(?, +, ?)).
nth(Position, List, Element) :-
    (   integer(Position) -> Position >= 0, element_at(Position, List, Element)
    ;   var(Position), found_at(List, Element, 0, Position)
    ).

element_at(0, [Element|_], Found) :- !, Found = Element.
element_at(Position, [_|Rest], Element) :- Next is Position - 1, element_at(Next, Rest, Element).

found_at([Element|_], Element, Position, Position).
found_at([_|Rest], Element, Here, Position) :- Next is Here + 1, found_at(Rest, Element, Next, Position).

%! position(+List, ?Element, ?Position): the first element that unifies with Element is at Position, counted from 1.
:- builtin(position(+, ?, ?)).
position(List, Element, Position) :- found_at(List, Element, 1, Position), !.

%! list_delete(+List, ?Unwanted, -Rest): Rest is List without the elements that unify with Unwanted.
:- builtin(list_delete(+, ?, -)).
list_delete([], _, []).
list_delete([Element|Rest], Unwanted, Kept) :-
    (   Element = Unwanted -> Kept = Others ; Kept = [Element|Others] ),
    list_delete(Rest, Unwanted, Others).

%! flatten(+Nested, -Flat): Flat is the elements of Nested, with each list among them opened up.
:- builtin(flatten(+, -)).
flatten(Nested, Flat) :- flatten_onto(Nested, [], Elements), Flat = Elements.

flatten_onto(Term, Tail, Flat) :-
    (   var(Term) -> Flat = [Term|Tail]
    ;   Term = [] -> Flat = Tail
    ;   Term = [First|Rest] -> flatten_onto(First, Middle, Flat), flatten_onto(Rest, Tail, Middle)
    ;   Flat = [Term|Tail]
    ).

%! n_of(+Count, ?Element, -List): List holds Element, Count times.
:- builtin(n_of(+, ?, -)).
n_of(Count, Element, List) :-
    (   Count =< 0 -> List = []
    ;   List = [Element|Rest], Fewer is Count - 1, n_of(Fewer, Element, Rest)
    ).

%! number_list(+List, -Numbered): each element becomes Number-Element, counting from 1.
:- builtin(number_list(+, -)).
number_list(List, Numbered) :- numbered_from(List, 1, Numbered).

numbered_from([], _, []).
numbered_from([Element|Rest], Number, [Number-Element|Numbered]) :-
    Next is Number + 1,
    numbered_from(Rest, Next, Numbered).

%! at_most_n(+List, +Count, -Front): Front is List, cut short at Count elements.
:- builtin(at_most_n(+, +, -)).
at_most_n(List, Count, Front) :-
    (   Count > 0, List = [Element|Rest]
    ->  Front = [Element|Others], Fewer is Count - 1, at_most_n(Rest, Fewer, Others)
    ;   Front = []
    ).

%! check_default(+Options, +Key, ?Default, -Value): Value is that of Key in a list of Key = Value, or else Default.
:- builtin(check_default(+, +, ?, -)).
check_default(Options, Key, Default, Value) :-
    (   memberchk(Key = Given, Options) -> Value = Given ; Value = Default ).

%! nonmember(+List, ?Element): no element of List unifies with Element.
:- builtin(nonmember(+, ?)).
nonmember([], _).
nonmember([Element|Rest], Term) :- Element \= Term, nonmember(Rest, Term).

%! subset(+Part, +Whole): each element of Part is in Whole.
:- builtin(subset(+, +)).
subset([], _).
subset([Element|Rest], Set) :- memberchk(Element, Set), subset(Rest, Set).

%! list_diff(+List, +Unwanted, -Rest): Rest has the elements of List that are not in Unwanted.
:- builtin(list_diff(+, +, -)).
list_diff([], _, []).
list_diff([Element|Rest], Set, Difference) :-
    (   memberchk(Element, Set) -> Difference = Others ; Difference = [Element|Others] ),
    list_diff(Rest, Set, Others).

%! intersect(+First, +Second, -Common): Common has the elements of First that are also in Second.
:- builtin(intersect(+, +, -)).
intersect([], _, []).
intersect([Element|Rest], Set, Common) :-
    (   memberchk(Element, Set) -> Common = [Element|Others] ; Common = Others ),
    intersect(Rest, Set, Others).

%! union(+First, +Second, -Union): Union has the elements of First that are not in Second, and then Second.
:- builtin(union(+, +, -)).
union(First, Second, Union) :- list_diff(First, Second, Own), dappend(Own, Second, Union).

%! max(+Left, +Right, -Larger): Larger is the larger of the values of two expressions.
:- builtin(max(+, +, -)).
max(Left, Right, Larger) :- ( Left >= Right -> Larger is Left ; Larger is Right ).

%! min(+Left, +Right, -Smaller): Smaller is the smaller of the values of two expressions.
:- builtin(min(+, +, -)).
min(Left, Right, Smaller) :- ( Left =< Right -> Smaller is Left ; Smaller is Right ).

%! maximum(+Numbers, -Largest): Largest is the largest of a list of numbers.
:- builtin(maximum(+, -)).
maximum([First|Rest], Largest) :- folded(Rest, max, First, Largest).

%! minimum(+Numbers, -Smallest): Smallest is the smallest of a list of numbers.
:- builtin(minimum(+, -)).
minimum([First|Rest], Smallest) :- folded(Rest, min, First, Smallest).

%! sumlist(+Numbers, -Sum): Sum is the sum of a list of numbers.
:- builtin(sumlist(+, -)).
sumlist(Numbers, Sum) :- folded(Numbers, +, 0, Sum).

%! prodlist(+Numbers, -Product): Product is the product of a list of numbers.
:- builtin(prodlist(+, -)).
prodlist(Numbers, Product) :- folded(Numbers, *, 1, Product).

folded([], _, Result, Result).
folded([Number|Rest], Operation, SoFar, Result) :-
    combined(Operation, SoFar, Number, Next),
    folded(Rest, Operation, Next, Result).

combined(max, Left, Right, Result) :- max(Left, Right, Result).
combined(min, Left, Right, Result) :- min(Left, Right, Result).
combined(+, Left, Right, Result) :- Result is Left + Right.
combined(*, Left, Right, Result) :- Result is Left * Right.

%! assert_all(:Clauses): asserts each clause of a list, in order.
:- builtin(assert_all(:)).
assert_all(Qualified) :-
    '$strip_module'(Qualified, Module, Clauses),
    (   member(Clause, Clauses), assertz(Module:Clause), fail ; true ).
