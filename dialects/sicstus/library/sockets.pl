% library(sockets): streams between processes.
%
% An address is inet(Host, Port), Host:Port, a port alone, or unix(Path). The host '' is this machine for a
% client, and every one of its interfaces for a server.

:- module(sockets, [
    socket_client_open/3, socket_server_open/2, socket_server_open/3, socket_server_accept/4, socket_server_close/1,
    socket_select/7, current_host/1
]).

:- use_module(library(support/arguments)).

address(Given, Goal, Address) :-
    (   var(Given) -> Address = inet('', Given)
    ;   Given = unix(Name) -> on_behalf_of(Goal, absolute_file_name(Name, Path)), Address = unix(Path)
    ;   ( Given = inet(Host, Port) ; Given = Host:Port ) -> Address = inet(Host, Port)
    ;   Address = inet('', Given)
    ).

%! socket_client_open(+Address, -Stream, +Options): connects to a server. Stream both reads and writes, with options
%  such as type/1 and encoding/1.
socket_client_open(Given, Stream, Options) :-
    Goal = socket_client_open(Given, Stream, Options),
    address(Given, Goal, Address),
    (   \+ ground(Address) -> raise_exception(instantiation_error(Goal, 1))
    ;   Address = inet('', Port) -> Target = inet(localhost, Port)
    ;   Target = Address
    ),
    on_behalf_of(Goal, '$socket_connect'(Target, Stream, Options)).

%! socket_server_open(?Address, -Server), socket_server_open(?Address, -Server, +Options): listens at Address, where
%  an unbound port becomes a free one. The options are reuseaddr/1, loopback/1, numeric_nodename/1 and
%  numeric_servname/1.
socket_server_open(Address, Server) :- socket_server_open(Address, Server, []).

socket_server_open(Given, '$socket'(Number), Options) :-
    Goal = socket_server_open(Given, _, Options),
    check_options(Options, is_server_option, socket_option, Goal, 3),
    option(reuseaddr(Reuse), Options, false),
    address(Given, Goal, Address),
    (   Address = inet(Host, Port)
    ->  ( memberchk(loopback(true), Options) -> Local = '127.0.0.1' ; atom(Host), Host \== '' -> Local = Host ; Local = '0.0.0.0' ),
        ( var(Port) -> Wanted = 0, Actual = Port ; Wanted = Port ),
        check_numeric(Options, Local, Wanted, Goal),
        on_behalf_of(Goal, '$socket_listen'(inet(Local, Wanted), Reuse, Number, Actual))
    ;   Address = unix(Path),
        ( Reuse == true -> catch('$delete_file'(Path), error(existence_error(_, _), _), true) ; true ),
        on_behalf_of(Goal, '$socket_listen'(Address, false, Number, _))
    ).

is_server_option(Option) :-
    Option =.. [Name, Value],
    memberchk(Name, [reuseaddr, numeric_nodename, numeric_servname, loopback]),
    ( Value == true ; Value == false ).

check_numeric(Options, Host, Port, Goal) :-
    (   memberchk(numeric_nodename(true), Options), \+ sub_atom(Host, _, _, _, :), \+ is_spelled(Host, "0123456789.")
    ->  raise_exception(domain_error(Goal, 1, numeric_address, Host))
    ;   memberchk(numeric_servname(true), Options), atom(Port), \+ is_spelled(Port, "0123456789")
    ->  raise_exception(domain_error(Goal, 1, port_number, Port))
    ;   true
    ).

is_spelled(Atom, Allowed) :- atom_codes(Atom, Codes), \+ ( member(Code, Codes), \+ memberchk(Code, Allowed) ).

server_number(Server, Goal, Number) :-
    (   var(Server) -> raise_exception(instantiation_error(Goal, 1))
    ;   Server = '$socket'(Number) -> true
    ;   raise_exception(type_error(Goal, 1, server_socket, Server))
    ).

%! socket_server_accept(+Server, -Client, -Stream, +Options): waits for a client, whose address is Client. Options are
%  as for socket_client_open/3.
socket_server_accept(Server, Client, Stream, Options) :-
    Goal = socket_server_accept(Server, Client, Stream, Options),
    server_number(Server, Goal, Number),
    % Waiting this way can be interrupted.
    on_behalf_of(Goal, ( '$socket_wait'([server(Number)], off, _), '$socket_accept'(Number, Client, Stream, Options) )).

%! socket_server_close(+Server): stops listening.
socket_server_close(Server) :-
    server_number(Server, socket_server_close(Server), Number),
    on_behalf_of(socket_server_close(Server), '$socket_close'(Number)).

%! socket_select(+Servers, -Accepting, +Inputs, -Readable, +Outputs, -Writable, +Timeout): waits until some of the
%  servers or streams are ready, and lists those. An entry may be Key-Entry. Timeout is off, Seconds or
%  Seconds:Microseconds.
socket_select(Servers, Accepting, Inputs, Readable, Outputs, Writable, Timeout) :-
    Goal = socket_select(Servers, Accepting, Inputs, Readable, Outputs, Writable, Timeout),
    seconds(Timeout, Goal, Seconds),
    entries(Servers, server, Goal, 1, Entries, Middle),
    entries(Inputs, read, Goal, 3, Middle, Last),
    entries(Outputs, write, Goal, 5, Last, []),
    on_behalf_of(Goal, '$socket_wait'(Entries, Seconds, Marks)),
    ready(Servers, Marks, Later, Accepting),
    ready(Inputs, Later, Latest, Readable),
    ready(Outputs, Latest, [], Writable).

seconds(Timeout, Goal, Seconds) :-
    (   \+ ground(Timeout) -> raise_exception(instantiation_error(Goal, 7))
    ;   ( Timeout == off ; number(Timeout) ) -> Seconds = Timeout
    ;   Timeout = Whole:Microseconds, number(Whole), number(Microseconds) -> Seconds is Whole + Microseconds / 1.0e6
    ;   raise_exception(domain_error(Goal, 7, timeout, Timeout))
    ).

entries(List, Kind, Goal, Argument, Entries, Tail) :-
    prolog:must_be(list, List, Goal, Argument),
    (   foreach(Given, List), fromto(Entries, [Entry|Rest], Rest, Tail), param(Kind, Goal)
    do  ( nonvar(Given), Given = _-Bare -> true ; Bare = Given ),
        ( Kind == server -> server_number(Bare, Goal, Subject) ; Subject = Bare ),
        Entry =.. [Kind, Subject]
    ).

ready([], Marks, Marks, []).
ready([Entry|Entries], [Mark|Marks], Rest, Ready) :-
    ( Mark == true -> Ready = [Entry|Others] ; Ready = Others ),
    ready(Entries, Marks, Rest, Others).

%! current_host(?Name): Name is that of this machine. A given Name may also lack the domain.
current_host(Name) :-
    '$socket_host'(Full),
    ( Name = Full -> true ; atom(Name), atom_concat(Name, '.', Start), sub_atom(Full, 0, _, _, Start) ).
