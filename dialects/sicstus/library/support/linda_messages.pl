% How a Linda client and its server talk: one term on each line. No term that arrives is ever called.

:- module(linda_messages, [send/2, receive/2, stream_options/1]).

:- use_module(library(codesio), [read_term_from_codes/3]).

%! stream_options(-Options): both ends open their streams with Options.
stream_options([encoding('UTF-8'), eof_action(eof_code)]).

%! send(+Stream, +Message): writes Message on a line of its own, and sends it at once.
send(Stream, Message) :-
    write_term(Stream, Message, [quoted(true), ignore_ops(true), cycles(true)]),
    write(Stream, ' .\n'),
    flush_output(Stream).

%! receive(+Stream, -Message): Message is end_of_file once the other side has gone.
receive(Stream, Message) :-
    read_line(Stream, Line),
    ( Line == end_of_file -> Message = Line ; read_term_from_codes(Line, Message, [cycles(true)]) ).
