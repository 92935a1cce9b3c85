% library(codesio): reading from and writing to lists of character codes.
%
% Where a predicate gives Codes and Tail, Codes is the text followed by Tail.

:- module(codesio, [
    format_to_codes/3, format_to_codes/4,
    write_to_codes/2, write_to_codes/3, write_term_to_codes/3, write_term_to_codes/4,
    read_from_codes/2, read_term_from_codes/3, open_codes_stream/2,
    with_output_to_codes/2, with_output_to_codes/3, with_output_to_codes/4
]).

:- meta_predicate
    format_to_codes(+, :, -), format_to_codes(+, :, ?, ?),
    with_output_to_codes(0, -), with_output_to_codes(0, ?, ?), with_output_to_codes(0, -, ?, ?).

%! format_to_codes(+Control, :Arguments, -Codes), format_to_codes(+Control, :Arguments, ?Codes, ?Tail): Codes is what
%  format/2 would write, followed by Tail.
format_to_codes(Control, Arguments, Codes) :- format_to_codes(Control, Arguments, Codes, []).
format_to_codes(Control, Arguments, Codes, Tail) :- with_output_to_codes(format(Control, Arguments), Codes, Tail).

%! write_to_codes(+Term, -Codes), write_to_codes(+Term, ?Codes, ?Tail): Codes is what write/1 would write, followed by
%  Tail.
write_to_codes(Term, Codes) :- write_to_codes(Term, Codes, []).
write_to_codes(Term, Codes, Tail) :- with_output_to_codes(write(Term), Codes, Tail).

%! write_term_to_codes(+Term, -Codes, +Options), write_term_to_codes(+Term, ?Codes, ?Tail, +Options): Codes is what
%  write_term/2 would write, followed by Tail.
write_term_to_codes(Term, Codes, Options) :- write_term_to_codes(Term, Codes, [], Options).
write_term_to_codes(Term, Codes, Tail, Options) :- with_output_to_codes(write_term(Term, Options), Codes, Tail).

%! read_from_codes(+Codes, -Term), read_term_from_codes(+Codes, -Term, +Options): reads Term from Codes, as
%  read_term/2 would. The text needs its full stop.
read_from_codes(Codes, Term) :- read_term_from_codes(Codes, Term, []).
read_term_from_codes(Codes, Term, Options) :-
    open_codes_stream(Codes, Stream),
    call_cleanup(read_term(Stream, Term, Options), close(Stream)).

%! open_codes_stream(+Codes, -Stream): Stream is a new input stream that holds Codes.
open_codes_stream(Codes, Stream) :- '$open_codes'(Codes, Stream).

%! with_output_to_codes(:Goal, -Codes), with_output_to_codes(:Goal, ?Codes, ?Tail),
%  with_output_to_codes(:Goal, -Stream, ?Codes, ?Tail): runs Goal once with Stream as the current output. Codes is
%  what it writes there, followed by Tail.
with_output_to_codes(Goal, Codes) :- with_output_to_codes(Goal, _, Codes, []).
with_output_to_codes(Goal, Codes, Tail) :- with_output_to_codes(Goal, _, Codes, Tail).
with_output_to_codes(Goal, Stream, Codes, Tail) :-
    current_output(Before),
    '$open_buffer'(Stream),
    set_output(Stream),
    call_cleanup((once(Goal), '$buffer_codes'(Stream, Written, Tail)), (close(Stream), set_output(Before))),
    Codes = Written.
