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

:- builtin(pbi_see(+), 'Makes a file the primitive input.').
pbi_see(File) :- open_primitive(read, File).

:- builtin(pbi_seeing(?), 'The name of the primitive input.').
pbi_seeing(File) :- primitive_name(read, File).

:- builtin(pbi_seen, 'Closes the primitive input, which is then the standard input.').
pbi_seen :- close_primitive(read).

:- builtin(pbi_read(?), 'Reads a term from the primitive input.').
pbi_read(Term) :- primitive_stream(read, Stream), read(Stream, Term).

:- builtin(pbi_get0(?), 'Reads the code of a character from the primitive input.').
pbi_get0(Code) :- primitive_stream(read, Stream), get_code(Stream, Code).

:- builtin(pbi_tell(+), 'Makes a file the primitive output.').
pbi_tell(File) :- open_primitive(write, File).

:- builtin(pbi_telling(?), 'The name of the primitive output.').
pbi_telling(File) :- primitive_name(write, File).

:- builtin(pbi_told, 'Closes the primitive output, which is then the standard output.').
pbi_told :- close_primitive(write).

:- builtin(pbi_write(?), 'Writes a term to the primitive output.').
pbi_write(Term) :- primitive_stream(write, Stream), write(Stream, Term).

:- builtin(pbi_put(+), 'Writes the character with this code to the primitive output.').
pbi_put(Code) :- primitive_stream(write, Stream), put_code(Stream, Code).

:- builtin(pbi_nl, 'Ends the line of the primitive output.').
pbi_nl :- primitive_stream(write, Stream), nl(Stream).

:- builtin(pbi_ttyflush, 'Sends the primitive output on its way.').
pbi_ttyflush :- primitive_stream(write, Stream), flush_output(Stream).
