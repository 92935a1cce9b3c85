% library(charsio3): the charsio library of release 3, which library(codesio) has replaced. Its characters are codes.

:- module(charsio3, [
    format_to_chars/3, format_to_chars/4, write_to_chars/2, write_to_chars/3,
    write_term_to_chars/3, write_term_to_chars/4, atom_to_chars/2, atom_to_chars/3, number_to_chars/2, number_to_chars/3,
    read_from_chars/2, read_term_from_chars/3, open_chars_stream/2,
    with_output_to_chars/2, with_output_to_chars/3, with_output_to_chars/4
]).

:- use_module(library(codesio)).

:- meta_predicate
    format_to_chars(+, :, -), format_to_chars(+, :, ?, ?),
    with_output_to_chars(0, -), with_output_to_chars(0, ?, ?), with_output_to_chars(0, -, ?, ?).

%! format_to_chars(+Control, :Arguments, -Codes), format_to_chars(+Control, :Arguments, ?Codes, ?Tail): Codes is what
%  format/2 would write, followed by Tail.
format_to_chars(Control, Arguments, Codes) :- format_to_codes(Control, Arguments, Codes).
format_to_chars(Control, Arguments, Codes, Tail) :- format_to_codes(Control, Arguments, Codes, Tail).

%! write_to_chars(+Term, -Codes), write_to_chars(+Term, ?Codes, ?Tail): Codes is what write/1 would write, followed by
%  Tail.
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).

%! write_term_to_chars(+Term, -Codes, +Options), write_term_to_chars(+Term, ?Codes, ?Tail, +Options): Codes is what
%  write_term/2 would write, followed by Tail.
write_term_to_chars(Term, Codes, Options) :- write_term_to_codes(Term, Codes, Options).
write_term_to_chars(Term, Codes, Tail, Options) :- write_term_to_codes(Term, Codes, Tail, Options).

%! atom_to_chars(+Atom, -Codes), atom_to_chars(+Atom, ?Codes, ?Tail): Codes is the text of Atom, followed by Tail.
atom_to_chars(Atom, Codes) :- write_to_codes(Atom, Codes).
atom_to_chars(Atom, Codes, Tail) :- write_to_codes(Atom, Codes, Tail).

%! number_to_chars(+Number, -Codes), number_to_chars(+Number, ?Codes, ?Tail): Codes is the text of Number, followed by
%  Tail.
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).
number_to_chars(Number, Codes, Tail) :- write_to_codes(Number, Codes, Tail).

%! read_from_chars(+Codes, -Term), read_term_from_chars(+Codes, -Term, +Options): reads Term from Codes, as
%  read_term/2 would. The text needs its full stop.
read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).
read_term_from_chars(Codes, Term, Options) :- read_term_from_codes(Codes, Term, Options).

%! open_chars_stream(+Codes, -Stream): Stream is a new input stream that holds Codes.
open_chars_stream(Codes, Stream) :- open_codes_stream(Codes, Stream).

%! with_output_to_chars(:Goal, -Codes), with_output_to_chars(:Goal, ?Codes, ?Tail),
%  with_output_to_chars(:Goal, -Stream, ?Codes, ?Tail): runs Goal once with Stream as the current output. Codes is
%  what it writes there, followed by Tail.
with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).
with_output_to_chars(Goal, Stream, Codes, Tail) :- with_output_to_codes(Goal, Stream, Codes, Tail).
