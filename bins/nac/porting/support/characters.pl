% Streams, and the characters on them.

% The stream that the source dialect means by a name. The name current is nac's own.
ported_stream(Name, Direction, Stream) :-
    (   atom(Name), ported_standard_stream(Name, Direction, Standard) -> Stream = Standard
    ;   Stream = Name
    ).

ported_standard_stream(current, input, Stream) :- current_input(Stream).
ported_standard_stream(current, output, Stream) :- current_output(Stream).
ported_standard_stream(user, input, user_input).
ported_standard_stream(user, output, user_output).
ported_standard_stream(error_stream, output, user_error).
ported_standard_stream(warning_output, output, user_error).

ported_put_codes(Name, Codes) :- ported_stream(Name, output, Stream), format(Stream, '~s', [Codes]).

ported_put(Name, Formula) :- ported_is(Code, Formula), ported_put_codes(Name, [Code]).

ported_tab(Name, Formula) :-
    ported_is(Count, Formula), ported_repeated(Count, 32, Spaces), ported_put_codes(Name, Spaces).

ported_get0(Name, Code) :- ported_stream(Name, input, Stream), get_code(Stream, Code).

ported_get(Name, Code) :-
    ported_get0(Name, Next),
    (   Next >= 0, Next =< 32 -> ported_get(Name, Code) ; Code = Next ).

% Reads past a code, or past any code of a list.
ported_skip(Name, Bound) :-
    ported_get0(Name, Next),
    (   ( Next < 0 ; Next == Bound ; ported_member(Next, Bound) ) -> true ; ported_skip(Name, Bound) ).

% The codes of a line, with its line end if it has one.
ported_line(Name, Line) :-
    ported_get0(Name, Code),
    (   Code < 0 -> Line = []
    ;   Code =:= 10 -> Line = [10]
    ;   Line = [Code|Rest], ported_line(Name, Rest)
    ).

ported_read(Name, Term) :- ported_stream(Name, input, Stream), ported_read_term(Stream, Term).

% The codes of an atom, of a list of codes or of a list of characters.
ported_text(Text, Codes) :-
    (   Text == [] -> Codes = []
    ;   atomic(Text) -> name(Text, Codes)
    ;   nonvar(Text), Text = [First|_], atom(First) -> atom_chars(Atom, Text), atom_codes(Atom, Codes)
    ;   atom_codes(Atom, Text), atom_codes(Atom, Codes)
    ).
