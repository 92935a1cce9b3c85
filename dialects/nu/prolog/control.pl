% Control: jumps, aggregates, and the small predicates that test the system.
% Here, as in all NU-Prolog, an arrow without an else succeeds when its condition fails.

%! catch(0Goal, ?Result): runs Goal. A throw/1 within it whose ball unifies with Result returns from     here.
:- builtin(catch(0, ?)).
catch(Goal, Result) :-
    '$landing'(to_the_end(Goal, Ending), Ball),
    (   nonvar(Ending) -> true
    ;   Ball = Result -> true
    ;   '$leap'(Ball)
    ).

to_the_end(Goal, Ending) :- call(Goal), Ending = reached.

%! throw(?Result): returns at once from the nearest catch/2 that takes Result. Bindings and choices     stay.
:- builtin(throw(?)).
throw(Ball) :- '$leap'(Ball).

%! ^(?Variables, 0Goal): runs Goal. In setof/3 and bagof/3, Variables are not free.
:- builtin(^(?, 0)).
_ ^ Goal :- call(Goal).

%! bagof(?Term, ^Goal, ?Bag): the instances of Term for which Goal holds. If Goal has free variables, there     is a
%  Bag for each binding of them, with its last solution first.
:- builtin(bagof(?, all_solutions(^), list(?))).
bagof(Term, Quantified, Bag) :-
    '$free_variables'(Term, Quantified, _, Witness),
    bag(Term, Quantified, Instances),
    (   atom(Witness) -> Bag = Instances ; reverse(Instances, Bag) ).

%! countall(0Goal, ?Count): Goal succeeds Count times.
:- builtin(countall(all_solutions(0), ?)).
countall(Goal, Count) :- '$findall'(1, Goal, Ones, []), '$skip_list'(Ones, Count, _).

%! solutions(?Term, 0Goal, ?Set): Set is the sorted instances of Term for which Goal holds, for each binding     of
%  the other variables of Goal. It may be empty.
:- builtin(solutions(?, all_solutions(0), list(?))).
solutions(Term, Goal, Set) :-
    '$globals'(Term, Goal, Globals),
    (   Globals == []
    ->  '$findall'(Term, Goal, Instances, []),
        sort(Instances, Set)
    ;   '$findall'(Globals-Term, Goal, Pairs, []),
        '$group_solutions'(Pairs, Groups),
        (   ground(Groups) -> one_group(Groups, Globals, Set)
        ;   apart(Groups, Cases), some_groups(Cases, Globals, [], Set)
        )
    ).

% Ground bindings exclude each other, so one applies or none does.
one_group(Groups, Globals, Set) :-
    '$member'(Globals-Instances, Groups),
    sort(Instances, Set).
one_group(Groups, Globals, []) :-
    in_no_group(Groups, Globals).

in_no_group([], _).
in_no_group([Binding-_|Groups], Globals) :- '~='(Globals, Binding), in_no_group(Groups, Globals).

apart([], []).
apart([Group|Groups], [Copy|Copies]) :- copy_term(Group, Copy), apart(Groups, Copies).

% Bindings that have variables may overlap, so each either applies or does not.
some_groups([], _, Instances, Set) :-
    (   ground(Instances) -> sort(Instances, Set) ; insert_each(Instances, [], Set) ).
some_groups([Binding-More|Groups], Globals, Found, Set) :-
    (   Globals = Binding,
        append(More, Found, Instances)
    ;   '$differs'(Globals, Binding, Binding),
        Instances = Found
    ),
    some_groups(Groups, Globals, Instances, Set).

insert_each([], Set, Set).
insert_each([Element|Elements], Before, Set) :-
    merge([Element], Before, After), insert_each(Elements, After, Set).

% The instances of Term, sorted, once the other variables of Goal are ground. Until then Whole waits.
when_closed(Term, Goal, Whole, Instances, Then) :-
    '$globals'(Term, Goal, Globals),
    (   Globals = [Unbound|_] -> '$suspend'([Unbound], Whole)
    ;   '$findall'(Term, Goal, Found, []),
        sort(Found, Instances),
        call(Then)
    ).

%! count(?Term, 0Goal, ?Count): Goal holds for Count distinct instances of Term. Waits until its other     variables
%  are ground.
:- builtin(count(?, all_solutions(0), ?)).
count(Term, Goal, Count) :-
    Whole = count(Term, Goal, Count),
    when_closed(Term, Goal, Whole, Set, (must_be_ground(Set, Whole), length(Set, Count))).

%! min(?Term, 0Goal, ?Least): Least is the first instance of Term, in the standard order, for which Goal     holds.
%  Waits until its other variables are ground.
:- builtin(min(?, all_solutions(0), ?)).
min(Term, Goal, Least) :- when_closed(Term, Goal, min(Term, Goal, Least), Set, Set = [Least|_]).

%! max(?Term, 0Goal, ?Greatest): Greatest is the last instance of Term, in the standard order, for which Goal
%  holds. Waits until its other variables are ground.
:- builtin(max(?, all_solutions(0), ?)).
max(Term, Goal, Greatest) :-
    when_closed(Term, Goal, max(Term, Goal, Greatest), Set, reverse(Set, [Greatest|_])).

%! sum(?Summand, ?Term, 0Goal, ?Sum): adds Summand for each distinct instance of Summand and Term for which     Goal
%  holds. Waits until its other variables are ground.
:- builtin(sum(?, ?, all_solutions(0), ?)).
sum(Summand, Term, Goal, Sum) :-
    Whole = sum(Summand, Term, Goal, Sum),
    when_closed(Summand-Term, Goal, Whole, Set, (must_be_ground(Set, Whole), sum_of_keys(Set, 0, Sum))).

sum_of_keys([], Sum, Sum).
sum_of_keys([Key-_|Pairs], Before, Sum) :- After is Before + Key, sum_of_keys(Pairs, After, Sum).

must_be_ground(Set, Goal) :-
    (   ground(Set) -> true ; '$raise'(system_error('a solution is not ground'), Goal, 0) ).

%! between(?Low, ?High, ?Integer): Low =< Integer =< High. An unbound Integer takes each value in turn, once     Low
%  and High are known.
:- builtin(between(?, ?, ?)).
between(Low, High, Integer) :-
    (   nonvar(Integer) -> isNumber(Integer), isNumber(Low), isNumber(High), Low =< Integer, Integer =< High
    ;   integer(Low), integer(High) -> '$between'(Low, High, Integer)
    ;   var(Low) -> '$suspend'([Low, Integer], between(Low, High, Integer))
    ;   var(High) -> '$suspend'([High, Integer], between(Low, High, Integer))
    ;   number(Low), number(High),
        First is integer(Low) + '>'(Low, integer(Low)),
        Last is integer(High) - '<'(High, integer(High)),
        '$between'(First, Last, Integer)
    ).

%! iota(?Low, ?High, ?Integer): the same as between/3.
:- builtin(iota(?, ?, ?)).
iota(Low, High, Integer) :- between(Low, High, Integer).

%! nuprolog: succeeds, because this is NU-Prolog.
:- builtin(nuprolog).
nuprolog.

%! muprolog: fails, because this is not MU-Prolog.
:- builtin(muprolog).
muprolog :- fail.

%! option(?Value): the compiler was given this option. Fails when a program runs.
:- builtin(option(?)).

%! type(?Declaration): accepts a declaration of a type, and does nothing.
:- builtin(type(?)).
type(_).

%! pred(?Declaration): accepts a declaration of a predicate, and does nothing.
:- builtin(pred(?)).
pred(_).

%! currentModule(?Module): Module is user, the only one.
:- builtin(currentModule(?)).
currentModule(user).

%! properties(+Atom, ?Key, ?Values): Values are all the properties of Atom that have this key.
:- builtin(properties(+, ?, ?)).
properties(Atom, Key, Values) :-
    must_own_properties(Atom, properties(Atom, Key, Values)),
    '$findall'(Value, getprop(Atom, Key, Value), Values, []).

must_own_properties(Atom, Goal) :-
    (   atom(Atom) -> true ; '$raise'(type_error(atom, Atom), Goal, 1) ).

%! currentKey(?Key): something is recorded under Key.
:- builtin(currentKey(?)).
currentKey(Key) :-
    '$record_keys'(Keys),
    '$findall'(Name/Arity, key_among(Keys, Name, Arity), Found, []),
    sort(Found, Distinct),
    '$member'(Name/Arity, Distinct),
    functor(Key, Name, Arity).

key_among(Keys, Name, Arity) :- '$member'(Key, Keys), functor(Key, Name, Arity).

%! libdirectory(?Directory): libraries are sought here: in each libraryDirectory/1, and then where the flag
%  libdirectory says.
:- builtin(libdirectory(?)).
libdirectory(Directory) :- '$in'(user, libraryDirectory(Directory)).
libdirectory(Directory) :- prologFlag(libdirectory, Directory).

%! libraryDirectory(?Directory): for the program to define: a directory of its own libraries.
:- builtin(libraryDirectory(?)).

%! '$break'(?BreakLevel, ?Number, ?Pending): an action for signal/2, which calls break/0.
:- builtin('$break'(?, ?, ?)).
'$break'(_, _, _) :- break.

%! '$exit'(?BreakLevel, ?Number, ?Pending): an action for signal/2, which ends the process.
:- builtin('$exit'(?, ?, ?)).
'$exit'(_, _, _) :- exit(1).

%! '$ignore'(?BreakLevel, ?Number, ?Pending): an action for signal/2, which does nothing.
:- builtin('$ignore'(?, ?, ?)).
'$ignore'(_, _, _).
