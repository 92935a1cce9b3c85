% library('linda/client'): putting tuples in the space that a server holds, and taking them out.

:- module(linda_client, [
    linda_client/1, close_client/0, shutdown_server/0, linda_timeout/2, out/1, in/1, in/2, in_noblock/1, rd/1, rd/2,
    rd_noblock/1, bagof_rd_noblock/3
]).

:- use_module(library(sockets)).
:- use_module(library(support/linda_messages)).

%! connection(?Stream), time_limit(?Limit), overdue: a reply that has timed out is still to come.
:- dynamic connection/1, time_limit/1, overdue/0.
:- volatile connection/1, overdue/0.

time_limit(off).

% server_address(Address): where the last connection was made to.
:- dynamic server_address/1.

%! linda_client(+Address): connects to the server at Host:Port. A client has one connection at a time.
linda_client(Address) :-
    (   connection(_), server_address(Known), Known == Address -> true
    ;   connection(_) -> raise_exception(permission_error(linda_client(Address), connect, server, Address, 'already connected'))
    ;   stream_options(Options), socket_client_open(Address, Stream, Options), assertz(connection(Stream)),
        retractall(server_address(_)), assertz(server_address(Address))
    ).

%! close_client: closes the connection.
close_client :- server(Stream), retractall(connection(_)), retractall(overdue), close(Stream).

%! shutdown_server: has the server take no more clients, and end when the last has gone.
shutdown_server :- ask(shutdown, off, done).

%! linda_timeout(?Old, ?New): exchanges the time that the predicates which do not block wait for a reply. That is off
%  or Seconds:Milliseconds.
linda_timeout(Old, New) :-
    time_limit(Old),
    (   ( New == off ; New = Seconds:Milliseconds, number(Seconds), number(Milliseconds) )
    ->  retractall(time_limit(_)), assertz(time_limit(New))
    ;   raise_exception(domain_error(linda_timeout(Old, New), 2, timeout, New))
    ).

server(Stream) :- ( connection(Stream) -> true ; raise_exception(existence_error(linda, 0, connection, server, 0)) ).

ask(Request, Limit, Reply) :-
    server(Stream),
    ( retract(overdue), receive(Stream, _), fail ; true ),
    send(Stream, Request),
    ( Limit = Whole:Milliseconds -> Seconds is Whole + Milliseconds / 1000 ; Seconds = off ),
    (   socket_select([], _, [Stream], [_], [], _, Seconds) -> receive(Stream, Message) ; assertz(overdue), fail ),
    ( Message == end_of_file -> raise_exception(system_error('the Linda server has gone')) ; Reply = Message ).

ask_briefly(Request, Reply) :- time_limit(Limit), ask(Request, Limit, Reply).

%! out(+Tuple): puts Tuple in the space.
out(Tuple) :- server(Stream), send(Stream, out(Tuple)).

%! in(?Tuple), in(+Patterns, ?Tuple): takes out a tuple that unifies with Tuple, or with one of Patterns, and waits
%  until there is one.
in(Tuple) :- in([Tuple], Tuple).
in(Patterns, Tuple) :- ask(wait(in, Patterns), off, tuple(Tuple)).

%! in_noblock(?Tuple): the same as in/1, but it fails if there is no such tuple.
in_noblock(Tuple) :- ask_briefly(try(in, Tuple), tuple(Tuple)).

%! rd(?Tuple), rd(+Patterns, ?Tuple): the same as in/1,2, but the tuple stays in the space.
rd(Tuple) :- rd([Tuple], Tuple).
rd(Patterns, Tuple) :- ask(wait(rd, Patterns), off, tuple(Tuple)).

%! rd_noblock(?Tuple): the same as rd/1, but it fails if there is no such tuple.
rd_noblock(Tuple) :- ask_briefly(try(rd, Tuple), tuple(Tuple)).

%! bagof_rd_noblock(?Template, +Tuple, ?Bag): the same as bagof/3, over the tuples that unify with Tuple now.
%  Variables^Tuple quantifies.
bagof_rd_noblock(Template, Quantified, Bag) :-
    search(Quantified, Tuple, Tuples, Search),
    ask_briefly(all(Tuple), Tuples),
    bagof(Template, Tuples^Search, Bag).

search(Quantified, Tuple, Tuples, Search) :-
    (   nonvar(Quantified), Quantified = Variables^Inner -> Search = Variables^Rest, search(Inner, Tuple, Tuples, Rest)
    ;   Tuple = Quantified, Search = member(Tuple, Tuples)
    ).
