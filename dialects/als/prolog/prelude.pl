% The builtins in Prolog that are small and common enough to load at every start.

:- builtin(dappend(?, ?, ?), 'The same as append/3, for its first solution.').
dappend([], List, List) :- !.
dappend([Element|Rest], List, [Element|Whole]) :- dappend(Rest, List, Whole).

:- builtin(dmember(?, ?), 'The same as member/2, for the first element that unifies.').
dmember(Element, List) :- memberchk(Element, List).

:- builtin(reverse(?, ?), 'The second list is the first one backwards.').
reverse(List, Reversed) :- reverse_onto(List, [], Reversed).

reverse_onto([], Reversed, Reversed).
reverse_onto([Element|Rest], SoFar, Reversed) :- reverse_onto(Rest, [Element|SoFar], Reversed).

:- builtin(dreverse(?, ?), 'The same as reverse/2, for its first solution.').
dreverse(List, Reversed) :- reverse_onto(List, [], Reversed), !.

:- builtin(length(list(?), integer(?)),
    'The list has this many elements. A partial list is made as short as it can be.').
length(List, Length) :-
    '$skip_list'(List, Known, Rest),
    (   integer(Length)
    ->  Missing is Length - Known,
        '$fresh_list'(Missing, Rest)
    ;   Rest = [],
        Length = Known
    ).

:- builtin(b_findall(?, all_solutions(0), ?, +), 'The same as findall/3, for at most the given number of solutions.').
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

:- builtin(compiletime, 'Succeeds. It marks a directive that matters only while its file is compiled.').
compiletime.

:- dynamic recorded_term/2.

:- builtin(recorda(+, ?, -), 'Records a term before the others under the name of a key.').
recorda(Key, Term, Reference) :- key_name(Key, Name), asserta(recorded_term(Name, Term), Reference).

:- builtin(recordz(+, ?, -), 'Records a term after the others under the name of a key.').
recordz(Key, Term, Reference) :- key_name(Key, Name), assertz(recorded_term(Name, Term), Reference).

:- builtin(recorded(?, ?, ?), 'The term is recorded under the name of the key, and has this reference.').
recorded(Key, Term, Reference) :-
    (   var(Key) -> Name = Key ; key_name(Key, Name) ),
    clause(recorded_term(Name, Term), true, Reference).

key_name(Key, Name) :- nonvar(Key), functor(Key, Name, _).

:- builtin(als_system(?), 'A list of Property = Value that describes the system.').
als_system([os = System, os_variation = Variation, processor = Processor, manufacturer = generic,
            prologVersion = '3.5.0', wins = nowins]) :-
    sys_env(System, Variation, Processor).

% Makes a clause the only one of its procedure.
redefine(Module, (Head :- Body)) :-
    functor(Head, Name, Arity),
    abolish(Module:Name, Arity),
    assertz(Module:(Head :- Body)).
