% library('linda/server'): the process that holds the tuples.

:- module(linda_server, [linda/0, linda/1]).

:- use_module(library(lists), [select/3]).
:- use_module(library(sockets)).
:- use_module(library(support/linda_messages)).

:- meta_predicate linda(:).

%! tuple(?Tuple), waiting(?Stream, ?Action, ?Patterns): both oldest first.
:- dynamic tuple/1, waiting/3.

%! linda: prints the address of a new server, and serves until it is shut down.
linda :- linda([(Host:Port)-(format('Server address: ~q~n', [Host:Port]), flush_output)]).

%! linda(:Options): serves until it is shut down. The option (Host:Port)-Goal runs Goal once the address is known,
%  accept_hook(Client, Stream, Goal) vets each client, and loopback(true) admits only clients on this machine.
linda(Module:Given) :-
    ( ( Given == [] ; nonvar(Given), Given = [_|_] ) -> Options = Given ; Options = [Given] ),
    ( memberchk((_:Port)-_, Options) -> true ; true ),
    ( memberchk(loopback(true), Options) -> Host = '127.0.0.1', Local = true ; current_host(Host), Local = false ),
    socket_server_open(Port, Server, [loopback(Local), reuseaddr(true)]),
    ( member(Address-Goal, Options), Address = Host:Port, once(Module:Goal), fail ; true ),
    call_cleanup(serve([Server], [], Module:Options), ( retractall(tuple(_)), retractall(waiting(_, _, _)) )).

% Nothing here waits for one client. A request is read when all of it has come, a reply goes as the client takes it,
% and a client that has yet to take a reply is not listened to.
serve([], [], _) :- !.
serve(Servers, Clients, Options) :-
    by_backlog(Clients, Behind, Served),
    socket_select(Servers, Accepting, Served, Readable, Behind, Writable, off),
    ( foreach(Slow, Writable) do catch(flush_output(Slow), error(_, _), true) ),
    (   Accepting = [Server] -> admit(Server, Options, Clients, Admitted) ; Admitted = Clients ),
    (   foreach(Client, Readable), fromto(Servers-Admitted, Before, After, Listening-Remaining)
    do  catch(receive(Client, Request), error(_, _), Request = end_of_file),
        ( nonvar(Request), handle(Request, Client, Before, After) -> true ; handle(end_of_file, Client, Before, After) )
    ),
    serve(Listening, Remaining, Options).

by_backlog([], [], []).
by_backlog([Client|Clients], Behind, Served) :-
    (   '$socket_has_unsent'(Client) -> Behind = [Client|Rest], by_backlog(Clients, Rest, Served)
    ;   Served = [Client|Rest], by_backlog(Clients, Behind, Rest)
    ).

admit(Server, Module:Options, Clients, Admitted) :-
    stream_options(StreamOptions),
    socket_server_accept(Server, Address, Stream, StreamOptions),
    (   \+ \+ ( member(accept_hook(Address, Stream, Goal), Options), \+ Module:Goal )
    ->  close(Stream, [force(true)]), Admitted = Clients
    ;   '$socket_serve_lines'(Stream), append(Clients, [Stream], Admitted)
    ).

handle(end_of_file, Client, Servers-Clients, Servers-Others) :- !,
    retractall(waiting(Client, _, _)),
    close(Client, [force(true)]),
    select(Client, Clients, Others), !.
handle(shutdown, Client, Servers-Clients, []-Clients) :- !,
    ( foreach(Server, Servers) do socket_server_close(Server) ),
    reply(Client, done).
handle(Request, Client, State, State) :- answer(Request, Client).

% A client that has gone is dropped when its end is read.
reply(Client, Message) :- catch(send(Client, Message), error(_, _), true).

answer(out(Tuple), _) :- offer(Tuple).
answer(wait(Action, Patterns), Client) :-
    ( member(Tuple, Patterns), found(Action, Tuple) -> reply(Client, tuple(Tuple)) ; assertz(waiting(Client, Action, Patterns)) ).
answer(try(Action, Tuple), Client) :- ( found(Action, Tuple) -> reply(Client, tuple(Tuple)) ; reply(Client, none) ).
answer(all(Tuple), Client) :- findall(Tuple, tuple(Tuple), Tuples), reply(Client, Tuples).

found(in, Tuple) :- retract(tuple(Tuple)).
found(rd, Tuple) :- tuple(Tuple).

% The clients that wait for the tuple get it in turn, until one takes it away.
offer(Tuple) :-
    (   clause(waiting(Client, Action, Patterns), true, Reference),
        memberchk(Tuple, Patterns),
        erase(Reference),
        reply(Client, tuple(Tuple)),
        Action == in
    ->  true
    ;   assertz(tuple(Tuple))
    ).
