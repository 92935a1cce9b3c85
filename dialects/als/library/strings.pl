% Joining, splitting and trimming atoms and lists of codes.

:- builtin(catenate(+, -), 'The atom is the atoms and numbers of the list, one after another.').
catenate(Parts, Whole) :- joined_codes(Parts, Codes), atom_codes(Joined, Codes), Whole = Joined.

joined_codes([], []).
joined_codes([Part|Parts], Codes) :- name(Part, Own), dappend(Own, Rest, Codes), joined_codes(Parts, Rest).

:- builtin(catenate(+, +, -), 'The atom is the first atom or number followed by the second.').
catenate(First, Second, Whole) :- catenate([First, Second], Whole).

:- builtin(asplit0(+, +, -, -), 'Splits a list of codes round the first occurrence of a code.').
asplit0([Code|Codes], Separator, Left, Right) :-
    (   Code = Separator -> Left = [], Right = Codes
    ;   Left = [Code|Others], asplit0(Codes, Separator, Others, Right)
    ).

:- builtin(asplit(+, +, -, -), 'Splits an atom round the first occurrence of a code.').
asplit(Atom, Separator, Left, Right) :-
    atom_codes(Atom, Codes),
    asplit0(Codes, Separator, LeftCodes, RightCodes),
    atom_codes(Left, LeftCodes),
    atom_codes(Right, RightCodes).

:- builtin(make_uc(+, -), 'The second list of codes is the first in capitals.').
make_uc(Codes, Capitals) :- letters_moved(Codes, 0'a, 0'A, Capitals).

:- builtin(make_lc(+, -), 'The second list of codes is the first in small letters.').
make_lc(Codes, Small) :- letters_moved(Codes, 0'A, 0'a, Small).

% Each letter of the alphabet that starts at From becomes the same letter of the one that starts at To.
letters_moved([], _, _, []).
letters_moved([Code|Codes], From, To, [Moved|Rest]) :-
    (   Code >= From, Code < From + 26 -> Moved is Code - From + To ; Moved = Code ),
    letters_moved(Codes, From, To, Rest).

:- builtin(make_uc_sym(+, -), 'The second atom is the first in capitals.').
make_uc_sym(Atom, Capitals) :- name(Atom, Codes), make_uc(Codes, Moved), atom_codes(Capitals, Moved).

:- builtin(make_lc_sym(+, -), 'The second atom is the first in small letters.').
make_lc_sym(Atom, Small) :- name(Atom, Codes), make_lc(Codes, Moved), atom_codes(Small, Moved).

:- builtin(strip_white(+, -), 'Drops the spaces and tabs at the start of a list of codes.').
strip_white(Codes, Stripped) :-
    (   Codes = [Code|Rest], memberchk(Code, " \t") -> strip_white(Rest, Stripped) ; Stripped = Codes ).

:- builtin(strip_tail_white(+, -), 'Drops the spaces and tabs at the end of a list of codes.').
strip_tail_white(Codes, Stripped) :-
    reverse(Codes, Backwards),
    strip_white(Backwards, Kept),
    reverse(Kept, Stripped).

:- builtin(strip_both_white(+, -), 'Drops the spaces and tabs at both ends of a list of codes.').
strip_both_white(Codes, Stripped) :- strip_white(Codes, Rest), strip_tail_white(Rest, Stripped).

:- builtin(truncate(@, +, -), 'The atom is what write/1 prints for the term, cut short at this many characters.').
truncate(Term, Length, Front) :- bufwrite(Codes, Term), at_most_n(Codes, Length, Kept), atom_codes(Front, Kept).

:- builtin(atom_split(+, ?, ?, ?), 'The atom is the third argument, the separator and the fourth.').
atom_split(Atom, Separator, Left, Right) :-
    sub_atom(Atom, Before, _, After, Separator),
    sub_atom(Atom, 0, Before, _, Left),
    sub_atom(Atom, _, After, 0, Right).

:- builtin(atom_split(+, +, -), 'The list of the parts of an atom between its separators.').
atom_split(Atom, Separator, [Part|Parts]) :-
    (   Separator \== '', atom_split(Atom, Separator, Left, Right)
    ->  Part = Left, atom_split(Right, Separator, Parts)
    ;   Part = Atom, Parts = []
    ).
