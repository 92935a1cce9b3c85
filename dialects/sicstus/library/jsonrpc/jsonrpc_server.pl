% library('jsonrpc/jsonrpc_server'): answers one client's JSON-RPC requests by calling the program's hooks.
%
% An active call is a choice point, above which the loop goes on. The loop ends as quit(State), or, for a request
% about that call or an older one, as retry(Request) or cut(Request, State).

:- module(jsonrpc_server, [jsonrpc_server_main/4, jsonrpc_server_main/5]).

:- use_module(library(codesio), [read_term_from_codes/3, write_term_to_codes/3]).
:- use_module(library(json)).
:- use_module(library(support/arguments)).

:- meta_predicate jsonrpc_server_main(+, -, 4, +), jsonrpc_server_main(+, -, 4, 5, +).

%! jsonrpc_server_main(+First, -Last, :RequestHook, +Options): answers requests until the input ends or a hook quits.
%  RequestHook gets a request, its result, and the state before and after, which goes from First to Last. The options
%  are in/1, out/1, read_options/1, write_options/1 and logging/1.
jsonrpc_server_main(First, Last, RequestHook, Options) :- start(First, Last, RequestHook, none, Options).

%! jsonrpc_server_main(+First, -Last, :RequestHook, :CallHook, +Options): the same as jsonrpc_server_main/4, with the
%  methods once, call, retry and cut too. CallHook gets a term, its variables, its result, and the state before and
%  after.
jsonrpc_server_main(First, Last, RequestHook, CallHook, Options) :- start(First, Last, RequestHook, CallHook, Options).

start(First, Last, RequestHook, CallHook, Options) :-
    check_options(Options, is_option, jsonrpc_option, jsonrpc_server_main(First, Last, RequestHook, Options), 4),
    serve(server(RequestHook, CallHook, Options), [], First, quit(State)), !,
    Last = State.

is_option(Option) :- functor(Option, Name, 1), memberchk(Name, [in, out, read_options, write_options, logging]).

%! serve(+Server, +Active, +State, -Ending): Active has the identifiers of the active calls, newest first.
serve(Server, Active, State, Ending) :-
    next_message(Server, Message),
    (   Message == end_of_file -> Ending = quit(State)
    ;   request(Message, Request) -> handle(Request, Server, Active, State, Ending)
    ;   Message = unreadable(Error) -> respond(Server, @(null), failed(-32700, 'Parse error', Error)), Ending = quit(State)
    ;   respond(Server, @(null), error(-32600, 'Invalid Request', Message)), serve(Server, Active, State, Ending)
    ).

next_message(server(_, _, Options), Message) :-
    current_input(Usual),
    option(in(Stream), Options, Usual),
    option(read_options(Extra), Options, []),
    catch(( json_read(Stream, Value, [end_of_file(@(end_of_file))|Extra]),
            ( Value == @(end_of_file) -> Message = end_of_file ; Message = Value )
          ), error(Formal, Details), Message = unreadable(error(Formal, Details))),
    log(Options, received, Message).

log(Options, Event, Message) :-
    ( memberchk(logging(true), Options) -> format(user_error, 'JSON-RPC ~a: ~q~n', [Event, Message]) ; true ).

request(json(Members), request(Method, Id, Parameters, json(Members))) :-
    memberchk(method=Method, Members),
    atom(Method),
    ( memberchk(id=Id, Members) -> true ; true ),
    ( memberchk(params=Parameters, Members) -> true ; Parameters = [] ).

handle(Request, Server, Active, State, Ending) :-
    Request = request(Method, Id, _, Message),
    Server = server(RequestHook, CallHook, _),
    (   outcome(call(RequestHook, Request, Result, State, Changed), Result, State, Changed, Response, Next)
    ->  respond(Server, Id, Response),
        ( Response = quit(_) -> Ending = quit(Next) ; serve(Server, Active, Next, Ending) )
    ;   CallHook \== none, memberchk(Method, [once, call, retry, cut])
    ->  prolog_request(Method, Request, Server, Active, State, Ending)
    ;   refuse(Server, Id, error(-32601, 'Method not found', Message), Active, State, Ending)
    ).

% An exception leaves the state as it was.
outcome(Goal, Result, State, Changed, Response, Next) :-
    catch(( Goal, Response = Result, Next = Changed ), Ball, ( Response = failed(-4712, 'Exception', Ball), Next = State )).

refuse(Server, Id, Response, Active, State, Ending) :- respond(Server, Id, Response), serve(Server, Active, State, Ending).

prolog_request(Method, request(_, Id, Parameters, Message), Server, Active, State, Ending) :-
    (   memberchk(Method, [retry, cut])
    ->  (   Parameters = json(Members), memberchk(call_id=Target, Members), control(Method, Target, Active, Id, State, Ending)
        ->  true
        ;   refuse(Server, Id, error(-4713, 'No active call', Message), Active, State, Ending)
        )
    ;   catch(called_term(Parameters, Term, Variables), error(_, _), fail)
    ->  Server = server(_, Hook, _),
        Attempt = outcome(call(Hook, Term, Variables, Result, State, Changed), Result, State, Changed, Response, Next),
        (   Method == call -> active_call(Attempt, Response, Next, Id, Server, Active, State, Ending)
        ;   Attempt -> refuse(Server, Id, Response, Active, Next, Ending)
        ;   refuse(Server, Id, error(-4711, 'Failure'), Active, State, Ending)
        )
    ;   refuse(Server, Id, error(-32602, 'Invalid params', Message), Active, State, Ending)
    ).

control(retry, Target, [Newest|_], Id, _, retry(Id)) :- Target == Newest.
control(cut, Target, Active, Id, State, cut(Target, Id, State)) :- member(Call, Active), Call == Target.

% Each answer goes to the request that asked for it, whose identifier must outlast the backtracking.
active_call(Attempt, Response, Next, Id, Server, Active, State, Ending) :-
    bb_put(asker, Id),
    (   call(Attempt),
        bb_get(asker, Asker),
        respond(Server, Asker, Response),
        (   Response = failed(_, _, _) -> Inner = closed
        ;   once(serve(Server, [Id|Active], Next, Inner)), ( Inner = retry(Again) -> bb_put(asker, Again), fail ; true )
        )
    ->  (   Inner == closed -> serve(Server, Active, State, Ending)
        ;   Inner = cut(Target, Cutter, Later), Target == Id -> refuse(Server, Cutter, result(@(null)), Active, Later, Ending)
        ;   Ending = Inner
        )
    ;   bb_get(asker, Asker), refuse(Server, Asker, error(-4711, 'Failure'), Active, State, Ending)
    ).

called_term([Name|Arguments], Term, []) :- atom(Name), Term =.. [Name|Arguments].
called_term(json(Members), Term, Variables) :-
    (   memberchk(read=Text, Members)
    ->  atom_codes(Text, Codes),
        read_term_from_codes(Codes, Term, [variable_names(Variables)]),
        ( memberchk(bindings=json(Bindings), Members) -> true ; Bindings = [] ),
        ( foreach(Binding, Bindings), param(Variables) do ( memberchk(Binding, Variables) -> true ; true ) )
    ;   memberchk(name=Name, Members),
        ( memberchk(args=Arguments, Members) -> true ; Arguments = [] ),
        called_term([Name|Arguments], Term, Variables)
    ).

respond(server(_, _, Options), Id, Response) :-
    (   nonvar(Response), response_member(Response, Member), is_json_term(json([Member])) -> true
    ;   response_member(failed(-32603, 'Internal error', Response), Member)
    ),
    ( var(Id) -> Known = @(null) ; Known = Id ),
    Message = json([jsonrpc='2.0', id=Known, Member]),
    log(Options, sent, Message),
    current_output(Usual),
    option(out(Stream), Options, Usual),
    option(write_options(Extra), Options, []),
    json_write(Stream, Message, [compact(true)|Extra]),
    nl(Stream),
    flush_output(Stream).

response_member(result(Value), result=Value).
response_member(quit(Value), result=Value).
response_member(error(Code, Text), error=json([code=Code, message=Text])).
response_member(error(Code, Text, Data), error=json([code=Code, message=Text, data=Data])).
response_member(failed(Code, Text, Term), Member) :-
    write_term_to_codes(Term, Codes, [quoted(true)]),
    atom_codes(Data, Codes),
    response_member(error(Code, Text, Data), Member).
