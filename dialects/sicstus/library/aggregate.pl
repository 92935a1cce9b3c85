% library(aggregate): sums, extremes and collections over the solutions of a goal.

:- module(aggregate, [
    forall/2, foreach/2, aggregate/3, aggregate/4, aggregate_all/3, aggregate_all/4,
    free_variables/4, term_variables/3
]).

:- meta_predicate
    forall(0, 0), foreach(0, 0), aggregate(+, :, ?), aggregate(+, ?, :, ?),
    aggregate_all(+, :, ?), aggregate_all(+, ?, :, ?), free_variables(:, ?, +, ?).

%! forall(:Generator, :Goal): Goal holds for every solution of Generator. Nothing is bound.
forall(Generator, Goal) :- \+ ( Generator, \+ Goal ).

%! foreach(:Generator, :Goal): runs the conjunction of the instances of Goal, one for each solution of Generator.
%  Variables that only Goal has are shared by them all.
foreach(Generator, Goal) :-
    term_variables(Generator, Generated),
    term_variables(Generated-Goal, All),
    append(Generated, Shared, All),
    findall(Shared-Goal, Generator, Instances),
    call_instances(Instances, Shared).

call_instances([], _).
call_instances([Shared-Goal|Instances], Shared) :- call(Goal), call_instances(Instances, Shared).

%! aggregate(+Template, :Generator, -Result): Result is the count, sum, min, max, set or bag that Template asks for,
%  over the solutions of Generator. It groups by free variables as bagof/3 does, and fails as it does. For example,
%  aggregate(max(Age, Name), age(Name, Age), max(Oldest, Who)).
aggregate(Template, Generator, Result) :-
    operations(Template, aggregate(Template, Generator, Result), Operations, Row, Results, Result),
    bagof(Row, Generator, Rows),
    columns(Operations, Rows, Results).

%! aggregate(+Template, +Discriminator, :Generator, -Result): the same as aggregate/3, but solutions that agree on
%  both Template and Discriminator count once.
aggregate(Template, Discriminator, Generator, Result) :-
    operations(Template, aggregate(Template, Discriminator, Generator, Result), Operations, Row, Results, Result),
    setof(Discriminator-Row, Generator, Pairs),
    values(Pairs, Rows),
    columns(Operations, Rows, Results).

%! aggregate_all(+Template, :Generator, -Result): the same as aggregate/3, over all the solutions as findall/3 takes
%  them.
aggregate_all(Template, Generator, Result) :-
    operations(Template, aggregate_all(Template, Generator, Result), Operations, Row, Results, Result),
    findall(Row, Generator, Rows),
    columns(Operations, Rows, Results).

%! aggregate_all(+Template, +Discriminator, :Generator, -Result): the same as aggregate_all/3, but solutions that
%  agree on both Template and Discriminator count once.
aggregate_all(Template, Discriminator, Generator, Result) :-
    operations(Template, aggregate_all(Template, Discriminator, Generator, Result), Operations, Row, Results, Result),
    findall(Discriminator-Row, Generator, Found),
    sort(Found, Pairs),
    values(Pairs, Rows),
    columns(Operations, Rows, Results).

values([], []).
values([_-Value|Pairs], [Value|Values]) :- values(Pairs, Values).

% A template is one operation, or a term whose arguments are. A row has what each needs from one solution.
operations(Template, Goal, Operations, Row, Results, Result) :-
    prolog:must_be(callable, Template, Goal, 1),
    (   operation(Template, Operation, Item)
    ->  Operations = [Operation], Row = [Item], Results = [Result]
    ;   Template =.. [Name, First|Rest],
        each_operation([First|Rest], Operations, Row, Results)
    ->  Result =.. [Name|Results]
    ;   raise_exception(domain_error(Goal, 1, aggregate_template, Template))
    ).

each_operation([], [], [], []).
each_operation([Part|Parts], [Operation|Operations], [Item|Row], [_|Results]) :-
    nonvar(Part),
    operation(Part, Operation, Item),
    each_operation(Parts, Operations, Row, Results).

operation(count, sum, 1).
operation(sum(Expression), sum, Expression).
operation(min(Expression), least(value), Expression-[]).
operation(max(Expression), greatest(value), Expression-[]).
operation(min(Expression, Witness), least(witness), Expression-Witness).
operation(max(Expression, Witness), greatest(witness), Expression-Witness).
operation(set(Term), set, Term).
operation(bag(Term), bag, Term).

columns([], _, []).
columns([Operation|Operations], Rows, [Result|Results]) :-
    first_column(Rows, Column, Rest),
    combine(Operation, Column, Result),
    columns(Operations, Rest, Results).

first_column([], [], []).
first_column([[Item|Row]|Rows], [Item|Column], [Row|Rest]) :- first_column(Rows, Column, Rest).

combine(sum, Column, Sum) :- sum(Column, 0, Sum).
combine(set, Column, Set) :- sort(Column, Set).
combine(bag, Bag, Bag).
combine(least(Shown), Column, Result) :- extreme(Column, -1, Value, Witness), shown(Shown, min(Value, Witness), Result).
combine(greatest(Shown), Column, Result) :- extreme(Column, 1, Value, Witness), shown(Shown, max(Value, Witness), Result).

shown(value, Extreme, Value) :- arg(1, Extreme, Value).
shown(witness, Extreme, Extreme).

sum([], Sum, Sum).
sum([Expression|Column], Before, Sum) :- After is Before + Expression, sum(Column, After, Sum).

extreme([Expression-First|Column], Sign, Value, Witness) :-
    Start is Expression,
    extreme(Column, Sign, Start, First, Value, Witness).

extreme([], _, Value, Witness, Value, Witness).
extreme([Expression-Other|Column], Sign, Best, Holder, Value, Witness) :-
    Candidate is Expression,
    (   Sign * Candidate > Sign * Best
    ->  extreme(Column, Sign, Candidate, Other, Value, Witness)
    ;   extreme(Column, Sign, Best, Holder, Value, Witness)
    ).

%! free_variables(:Goal, +Bound, +Known, -Variables): adds to Known the variables that Goal could bind,
%  other than those in Bound or under a quantifier.
free_variables(Goal, Bound, Known, Variables) :- free_in(Goal, Bound, Known, Variables).

free_in(Goal, Bound, Known, Variables) :-
    (   nonvar(Goal), scoping(Goal, Parts, Quantified, Open)
    ->  free_in_all(Parts, Bound-Quantified, Known, Inner),
        add_unless_in(Open, Bound, Inner, Variables)
    ;   add_unless_in(Goal, Bound, Known, Variables)
    ).

free_in_all([], _, Variables, Variables).
free_in_all([Goal|Goals], Bound, Known, Variables) :-
    free_in(Goal, Bound, Known, More),
    free_in_all(Goals, Bound, More, Variables).

% scoping(+Goal, -Subgoals, -Quantified, -Open)
scoping((First, Second), [First, Second], [], []).
scoping((Either ; Or), [Either, Or], [], []).
scoping((If -> Then), [If, Then], [], []).
scoping(if(If, Then, Else), [If, Then, Else], [], []).
scoping(Module:Goal, [Goal], [], Module).
scoping(\+ _, [], [], []).
scoping(forall(_, _), [], [], []).
scoping(Quantified^Goal, [Goal], Quantified, []).
scoping(setof(Template, Goal, Set), [Goal], Template, Set).
scoping(bagof(Template, Goal, Bag), [Goal], Template, Bag).
scoping(findall(_, _, List), [], [], List).
scoping(findall(_, _, List, Tail), [], [], List-Tail).

%! term_variables(@Term, +Known, -Variables): Variables is Known with Term's other variables in front, last first.
term_variables(Term, Known, Variables) :- add_unless_in(Term, [], Known, Variables).

add_unless_in(Term, Bound, Known, Variables) :-
    term_variables(Bound-Known, Old),
    term_variables(Old-Term, All),
    append(Old, New, All),
    push_all(New, Known, Variables).

push_all([], List, List).
push_all([Element|Rest], Known, List) :- push_all(Rest, [Element|Known], List).
