% The builtins in Prolog that are small and common enough to load at every start.

%! dappend(?Front, ?Back, ?Whole): the same as append/3, for its first solution.
:- builtin(dappend(?, ?, ?)).
dappend([], List, List) :- !.
dappend([Element|Rest], List, [Element|Whole]) :- dappend(Rest, List, Whole).

%! dmember(?Element, ?List): the same as member/2, for the first element that unifies.
:- builtin(dmember(?, ?)).
dmember(Element, List) :- memberchk(Element, List).

%! reverse(?List, ?Reversed): Reversed is List backwards.
:- builtin(reverse(?, ?)).
reverse(List, Reversed) :- reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Element|Rest], SoFar, Reversed) :- reverse_onto(Rest, [Element|SoFar], Reversed).

%! dreverse(?List, ?Reversed): the same as reverse/2, for its first solution.
:- builtin(dreverse(?, ?)).
dreverse(List, Reversed) :- reverse_onto(List, [], Reversed), !.

%! length(?List, ?Length): List has Length elements. A partial list is made as short as it can be.
:- builtin(length(list(?), integer(?))).
length(List, Length) :-
    '$skip_list'(List, Known, Rest),
    (   integer(Length)
    ->  Missing is Length - Known,
        '$fresh_list'(Missing, Rest)
    ;   Rest = [],
        Length = Known
    ).

%! b_findall(?Template, 0Goal, ?Instances, +Bound): the same as findall/3, for at most Bound solutions.
:- builtin(b_findall(?, all_solutions(0), ?, +)).
b_findall(Template, Goal, Instances, Bound) :-
    integer(Bound),
    Bound > 0,
    findall(Template, limited(Goal, left(Bound)), Instances).

limited(Goal, Counter) :-
    opaque(Goal),
    arg(1, Counter, Left),
    (   Left =:= 1 -> !
    ;   Fewer is Left - 1,
        mangle(1, Counter, Fewer)
    ).

%! compiletime: succeeds. It marks a directive that matters only while its file is compiled.
:- builtin(compiletime).
compiletime.

:- dynamic recorded_term/2.

%! recorda(+Key, ?Term, -Reference): records a term before the others under the name of a key.
:- builtin(recorda(+, ?, -)).
recorda(Key, Term, Reference) :- key_name(Key, Name), asserta(recorded_term(Name, Term), Reference).

%! recordz(+Key, ?Term, -Reference): records a term after the others under the name of a key.
:- builtin(recordz(+, ?, -)).
recordz(Key, Term, Reference) :- key_name(Key, Name), assertz(recorded_term(Name, Term), Reference).

%! recorded(?Key, ?Term, ?Reference): the term is recorded under the name of the key, and has this reference.
:- builtin(recorded(?, ?, ?)).
recorded(Key, Term, Reference) :-
    (   var(Key) -> Name = Key ; key_name(Key, Name) ),
    clause(recorded_term(Name, Term), true, Reference).

key_name(Key, Name) :- nonvar(Key), functor(Key, Name, _).

%! als_system(?Properties): Properties is a list of Property = Value that describes the system.
:- builtin(als_system(?)).
als_system([os = System, os_variation = Variation, processor = Processor, manufacturer = generic,
            prologVersion = '3.5.0', wins = nowins]) :-
    sys_env(System, Variation, Processor).

% Makes a clause the only one of its procedure.
redefine(Module, (Head :- Body)) :-
    functor(Head, Name, Arity),
    abolish(Module:Name, Arity),
    assertz(Module:(Head :- Body)).
