% What the top level suggests after a call of a predicate that does not exist.

advise_on(Module:Name/Arity) :-
    (   '$exporting_library'(Name, Arity, Library) -> print_message(warning, in_library(Name/Arity, Library))
    ;   near_predicate(Module, Name, Arity, Near) -> print_message(warning, near_spelling(Near))
    ;   true
    ).

% The same name with another arity, or else a name that is one slip away.
near_predicate(Module, Name, Arity, Name/Other) :- known_predicate(Module, Name, Other), Other =\= Arity.
near_predicate(Module, Name, Arity, Known/Arity) :-
    atom_codes(Name, Codes),
    Codes = [_, _, _, _|_],
    known_predicate(Module, Known, Arity),
    atom_codes(Known, KnownCodes),
    KnownCodes \= [0'$|_],
    one_slip(Codes, KnownCodes).

known_predicate(Module, Name, Arity) :-
    ( '$visible_heads'(Module, Name, Heads), member(Head, Heads) ; predicate_property(Module:Head, built_in) ),
    functor(Head, Name, Arity).

% One letter is added, left out or changed, or two have changed places.
one_slip([Code|Codes], [Code|Others]) :- !, one_slip(Codes, Others).
one_slip([_|Codes], Codes).
one_slip(Codes, [_|Codes]).
one_slip([_|Codes], [_|Codes]).
one_slip([First, Second|Codes], [Second, First|Codes]).
