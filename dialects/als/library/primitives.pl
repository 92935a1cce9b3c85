% The primitive input and output that programs use for tracing. It has its own current input and output, which are
% at first the standard ones.

% primitive_file(Mode, File, Stream)
:- dynamic primitive_file/3.

primitive_stream(Mode, Stream) :-
    (   primitive_file(Mode, _, Open) -> Stream = Open
    ;   Mode == read -> Stream = user_input
    ;   Stream = user_output
    ).

primitive_name(Mode, File) :- ( primitive_file(Mode, Name, _) -> File = Name ; File = user ).

open_primitive(Mode, File) :-
    close_primitive(Mode),
    ( File == user -> true ; open(File, Mode, Stream), assertz(primitive_file(Mode, File, Stream)) ).

close_primitive(Mode) :- ( retract(primitive_file(Mode, _, Stream)) -> close(Stream) ; true ).

%! pbi_see(+File): makes a file the primitive input.
:- builtin(pbi_see(+)).
pbi_see(File) :- open_primitive(read, File).

%! pbi_seeing(?File): the name of the primitive input.
:- builtin(pbi_seeing(?)).
pbi_seeing(File) :- primitive_name(read, File).

%! pbi_seen: closes the primitive input, which is then the standard input.
:- builtin(pbi_seen).
pbi_seen :- close_primitive(read).

%! pbi_read(?Term): reads a term from the primitive input.
:- builtin(pbi_read(?)).
pbi_read(Term) :- primitive_stream(read, Stream), read(Stream, Term).

%! pbi_get0(?Code): reads the code of a character from the primitive input.
:- builtin(pbi_get0(?)).
pbi_get0(Code) :- primitive_stream(read, Stream), get_code(Stream, Code).

%! pbi_tell(+File): makes a file the primitive output.
:- builtin(pbi_tell(+)).
pbi_tell(File) :- open_primitive(write, File).

%! pbi_telling(?File): the name of the primitive output.
:- builtin(pbi_telling(?)).
pbi_telling(File) :- primitive_name(write, File).

%! pbi_told: closes the primitive output, which is then the standard output.
:- builtin(pbi_told).
pbi_told :- close_primitive(write).

%! pbi_write(?Term): writes a term to the primitive output.
:- builtin(pbi_write(?)).
pbi_write(Term) :- primitive_stream(write, Stream), write(Stream, Term).

%! pbi_put(+Code): writes the character with this code to the primitive output.
:- builtin(pbi_put(+)).
pbi_put(Code) :- primitive_stream(write, Stream), put_code(Stream, Code).

%! pbi_nl: ends the line of the primitive output.
:- builtin(pbi_nl).
pbi_nl :- primitive_stream(write, Stream), nl(Stream).

%! pbi_ttyflush: sends the primitive output on its way.
:- builtin(pbi_ttyflush).
pbi_ttyflush :- primitive_stream(write, Stream), flush_output(Stream).
