% The builtins in Prolog that every dialect has.

%! repeat: succeeds again each time it is backtracked into.
:- builtin(repeat).
repeat.
repeat :- repeat.

% '$member'(?Element, +List): leaves no choice at the last element.
'$member'(Element, [First|Rest]) :- member_from(Rest, First, Element).

member_from(_, Element, Element).
member_from([Next|Rest], _, Element) :- member_from(Rest, Next, Element).

% '$between'(+Low, +High, -Integer): counts up, and leaves no choice at High.
'$between'(Low, High, Integer) :- Low =< High, count_from(Low, High, Integer).

count_from(High, High, Integer) :- !, Integer = High.
count_from(Low, _, Low).
count_from(Low, High, Integer) :- Next is Low + 1, count_from(Next, High, Integer).

% '$findall'(?Template, :Goal, ?Solutions, ?Tail): findall/4, with no check of its arguments.
:- meta_predicate '$findall'(?, 0, ?, ?).
'$findall'(Template, Goal, Solutions, Tail) :-
    '$open_bag'(Bag),
    (   opaque(Goal),
        '$add_to_bag'(Bag, Template),
        fail
    ;   '$close_bag'(Bag, Solutions, Tail)
    ).

% In a clause of its own, a cut in Goal goes no further even where call/1 is transparent.
opaque(Goal) :- call(Goal).
