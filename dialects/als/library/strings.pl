% Joining, splitting and trimming atoms and lists of codes.

:- builtin(catenate(+, -), 'The atom is the atoms and numbers of the list, one after another.').
catenate(Parts, Whole) :- joined_codes(Parts, Codes), atom_codes(Joined, Codes), Whole = Joined.

joined_codes([], []).
joined_codes([Part|Parts], Codes) :- name(Part, Own), dappend(Own, Rest, Codes), joined_codes(Parts, Rest).

:- builtin(catenate(+, +, -), 'The atom is the first atom or number followed by the second.').
catenate(First, Second, Whole) :- catenate([First, Second], Whole).

:- builtin(asplit0(+, +, -, -), 'Splits a list of codes round the first occurrence of a code.').
asplit0(Codes, Separator, Left, Right) :- read_to(Codes, [Separator], Left, Right, _).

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

:- builtin(strip_both_white_atom(+, -), 'Drops the spaces and tabs at both ends of an atom.').
strip_both_white_atom(Atom, Stripped) :-
    name(Atom, Codes),
    strip_both_white(Codes, Kept),
    atom_codes(Stripped, Kept).

:- builtin(read_to(+, +, -, -, -),
    'Splits a list of codes round the first that is in the second list, and gives that code last.').
read_to([Code|Codes], Stoppers, Left, Right, Stopper) :-
    (   memberchk(Code, Stoppers) -> Left = [], Right = Codes, Stopper = Code
    ;   Left = [Code|Others], read_to(Codes, Stoppers, Others, Right, Stopper)
    ).

:- builtin(asplit00(+, +, -, -), 'Splits a list of codes round the first that is in the second list.').
asplit00(Codes, Separators, Left, Right) :- read_to(Codes, Separators, Left, Right, _).

:- builtin(read_to_blank(+, -, -), 'Splits a list of codes round its first space, or else at its end.').
read_to_blank(Codes, Left, Right) :-
    (   asplit0(Codes, 32, Before, After) -> Left = Before, Right = After ; Left = Codes, Right = [] ).

:- builtin(char_in(+, +, -), 'The position, from 1, of the first occurrence of a character in an atom.').
char_in(Atom, Character, Position) :- sub_atom(Atom, Before, 1, _, Character), !, Position is Before + 1.

:- builtin(replace_char_string(+, +, +, -), 'Replaces one code by another throughout a list of codes.').
replace_char_string([], _, _, []).
replace_char_string([Code|Codes], Old, New, [Kept|Rest]) :-
    (   Code == Old -> Kept = New ; Kept = Code ),
    replace_char_string(Codes, Old, New, Rest).

:- builtin(replace_char_atom(+, +, +, -), 'Replaces the character of one code by that of another throughout an atom.').
replace_char_atom(Atom, Old, New, Replaced) :-
    name(Atom, Codes),
    replace_char_string(Codes, Old, New, Changed),
    atom_codes(Replaced, Changed).

:- builtin(cat_together_spaced(+, -), 'The atom is the atoms and numbers of the list, with spaces between them.').
cat_together_spaced(Parts, Whole) :- with_separators(Parts, ' ', All), catenate(All, Whole).

:- builtin(cat_together_seplines(+, -), 'The atom is the atoms and numbers of the list, with line ends between them.').
cat_together_seplines(Parts, Whole) :- with_separators(Parts, '\n', All), catenate(All, Whole).

with_separators([], _, []).
with_separators([Part|Parts], Separator, [Part|Rest]) :-
    (   Parts == [] -> Rest = [] ; Rest = [Separator|Others], with_separators(Parts, Separator, Others) ).

:- builtin(prefix_to(+, +, -), 'Puts an atom in front of each atom of a list.').
prefix_to([], _, []).
prefix_to([Atom|Atoms], Prefix, [Longer|Rest]) :- catenate(Prefix, Atom, Longer), prefix_to(Atoms, Prefix, Rest).

:- builtin(prefix_dir(+, +, -), 'Puts a directory in front of each file name of a list.').
prefix_dir(Files, Directory, Paths) :- catenate(Directory, /, Prefix), prefix_to(Files, Prefix, Paths).

:- builtin(strip_prefix(+, +, -), 'Drops so many characters from the start of each atom of a list.').
strip_prefix([], _, []).
strip_prefix([Atom|Atoms], Count, [Shorter|Rest]) :- without_start(Atom, Count, Shorter), strip_prefix(Atoms, Count, Rest).

:- builtin(trim_atoms(+, +, -), 'Drops from the start of each atom as many characters as the second list gives for it.').
trim_atoms([], [], []).
trim_atoms([Atom|Atoms], [Count|Counts], [Shorter|Rest]) :-
    without_start(Atom, Count, Shorter),
    trim_atoms(Atoms, Counts, Rest).

without_start(Atom, Count, Shorter) :- ( sub_atom(Atom, Count, _, 0, End) -> Shorter = End ; Shorter = '' ).
