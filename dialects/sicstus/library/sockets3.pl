% library(sockets3): sockets as release 3 had them.
%
% An address is 'AF_INET'(Host, Port) or 'AF_UNIX'(Path), and streams hold text.

:- module(sockets3, [
    socket/2, socket_close/1, socket_bind/2, socket_connect/3, socket_listen/2, socket_accept/2, socket_accept/3,
    socket_buffering/4, socket_select/5, socket_select/6, current_host/1, hostname_address/2
]).

:- use_module(library(sockets)).

%! state(?Socket, ?State): State is new, or server(Server).
:- dynamic state/2.
:- volatile state/2.

%! socket(+Domain, -Socket): Socket is new. Domain is 'AF_INET' or 'AF_UNIX'.
socket(Domain, Socket) :-
    (   ( Domain == 'AF_INET' ; Domain == 'AF_UNIX' ) -> true
    ;   raise_exception(domain_error(socket(Domain, Socket), 1, socket_domain, Domain))
    ),
    ( bb_get(made, Last) -> Socket is Last + 1 ; Socket = 1 ),
    bb_put(made, Socket),
    assertz(state(Socket, new)).

known(Socket, State, Goal) :-
    ( integer(Socket), state(Socket, State) -> true ; raise_exception(existence_error(Goal, 1, socket, Socket, 0)) ).

%! socket_close(+Socket): forgets Socket, which stops listening.
socket_close(Socket) :-
    known(Socket, State, socket_close(Socket)),
    retractall(state(Socket, _)),
    ( State = server(Server) -> socket_server_close(Server) ; true ).

address('AF_INET'(Host, Port), inet(Host, Port)).
address('AF_UNIX'(Path), unix(Path)).

%! socket_bind(+Socket, ?Address): has Socket listen at Address. An unbound host becomes this machine's name, and an
%  unbound port a free one.
socket_bind(Socket, Given) :-
    known(Socket, new, socket_bind(Socket, Given)),
    address(Given, Address), !,
    socket_server_open(Address, Server, []),
    ( Address = inet(Host, _), var(Host) -> current_host(Host) ; true ),
    retractall(state(Socket, _)),
    assertz(state(Socket, server(Server))).

%! socket_listen(+Socket, +Length): checks that Socket has been bound. Length has no effect.
%
% A socket listens from the time that it is bound.
socket_listen(Socket, Length) :- known(Socket, server(_), socket_listen(Socket, Length)).

%! socket_connect(+Socket, +Address, -Stream): connects to a server. Stream both reads and writes.
socket_connect(Socket, Given, Stream) :-
    known(Socket, new, socket_connect(Socket, Given, Stream)),
    address(Given, Address), !,
    socket_client_open(Address, Stream, [type(text)]).

%! socket_accept(+Socket, -Stream), socket_accept(+Socket, -Client, -Stream): waits for a client, whose address is
%  Client.
socket_accept(Socket, Stream) :- socket_accept(Socket, _, Stream).

socket_accept(Socket, Client, Stream) :-
    known(Socket, server(Server), socket_accept(Socket, Client, Stream)),
    socket_server_accept(Server, Client, Stream, [type(text)]).

%! socket_buffering(+Stream, +Direction, ?Old, +New): exchanges the setting, which is fullbuf at first and has no
%  effect.
%
% Streams always have buffers, which socket_select/5 looks into, so the setting is only remembered.
socket_buffering(Stream, Direction, Old, New) :-
    stream_property(Stream, input),
    Key = buffering(Stream, Direction),
    ( state(Key, Now) -> Old = Now ; Old = fullbuf ),
    retractall(state(Key, _)),
    assertz(state(Key, New)).

%! socket_select(+Sockets, -NewStreams, +Timeout, +Streams, -Readable),
%  socket_select(+Sockets, -NewStreams, -NewClients, +Timeout, +Streams, -Readable): waits for new clients or for
%  input, and accepts the clients. Sockets is a list, whose entries may be Key-Socket, or one socket. For one,
%  NewStreams is one stream, and is left unbound if no client came.
socket_select(Sockets, NewStreams, Timeout, Streams, Readable) :-
    socket_select(Sockets, NewStreams, _, Timeout, Streams, Readable).

socket_select(Socket, NewStream, NewClient, Timeout, Streams, Readable) :-
    integer(Socket), !,
    socket_select([Socket], NewStreams, NewClients, Timeout, Streams, Readable),
    ( NewStreams = [Stream] -> NewStream = Stream, NewClients = [NewClient] ; true ).
socket_select(Sockets, NewStreams, NewClients, Timeout, Streams, Readable) :-
    (   foreach(Given, Sockets), foreach(Given-Server, Servers)
    do  ( Given = _-Socket -> true ; Socket = Given ), known(Socket, server(Server), socket_select)
    ),
    socket_select(Servers, Accepting, Streams, Readable, [], _, Timeout),
    (   foreach(Ready-Listener, Accepting), foreach(New, NewStreams), foreach(Client, NewClients)
    do  socket_server_accept(Listener, Client, Stream, [type(text)]),
        ( Ready = Key-_ -> New = Key-Stream ; New = Stream )
    ).

%! hostname_address(+Name, ?Address): the host of this name has this numeric address.
hostname_address(Name, Address) :- prolog:must_be(atom, Name, hostname_address(Name, Address), 1), '$host_address'(Name, Address).
