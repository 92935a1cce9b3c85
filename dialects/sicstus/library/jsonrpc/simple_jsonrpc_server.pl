% library('jsonrpc/simple_jsonrpc_server'): a JSON-RPC server on the standard streams, set up by options or by the
% environment. There is no SPIDER debugger to attach to.

:- module(simple_jsonrpc_server, [
    simple_jsonrpc_server_entrypoint/2, simple_jsonrpc_server_entrypoint/3, simple_jsonrpc_server_saved_options/4,
    simple_jsonrpc_server_start_from_saved_options/0, simple_jsonrpc_server_log/2, simple_jsonrpc_server_try_attach_spider/0,
    simple_jsonrpc_server_detach_spider/0
]).

:- use_module(library('jsonrpc/jsonrpc_server')).
:- use_module(library(support/arguments)).
:- use_module(library(system), [environ/2]).

:- meta_predicate simple_jsonrpc_server_entrypoint(4, +), simple_jsonrpc_server_entrypoint(4, 5, +),
    simple_jsonrpc_server_log(+, :).

:- dynamic saved/4.

%! simple_jsonrpc_server_entrypoint(:RequestHook, +Options),
%  simple_jsonrpc_server_entrypoint(:RequestHook, :CallHook, +Options): saves the hooks and options, and starts the
%  server unless start(false) is among them. The others are state/1, logging/1, halt/1, environment/1 and
%  attach_spider/1.
simple_jsonrpc_server_entrypoint(RequestHook, Given) :- enter(RequestHook, none, Given).

simple_jsonrpc_server_entrypoint(RequestHook, CallHook, Given) :- enter(RequestHook, CallHook, Given).

enter(RequestHook, CallHook, Given) :-
    Goal = simple_jsonrpc_server_entrypoint(RequestHook, Given),
    check_options(Given, is_option, jsonrpc_option, Goal, 2),
    findall(Option, from_environment(Given, Option), Defaults),
    append(Defaults, Given, Options),
    option(logging(Logging), Options, false),
    retractall(saved(_, _, _, _)),
    assertz(saved(RequestHook, CallHook, Options, [in(user_input), out(user_output), logging(Logging)])),
    (   option(attach_spider(true), Options, false) -> raise_exception(existence_error(Goal, 2, debugger, spider, 0))
    ;   option(start(true), Options, true) -> simple_jsonrpc_server_start_from_saved_options
    ;   true
    ).

is_option(Option) :- functor(Option, Name, 1), memberchk(Name, [environment, state, start, logging, halt, attach_spider]).

from_environment(Given, Option) :-
    ( memberchk(environment(true(Prefix)), Given) -> true ; memberchk(environment(true), Given), Prefix = '' ),
    member(Name-Base, [start-'SERVER_AUTOSTART', logging-'SERVER_LOGGING', halt-'SERVER_HALT', attach_spider-'SERVER_ATTACH_SPIDER']),
    atom_concat(Prefix, Base, Variable),
    environ(Variable, Word),
    memberchk(Word-Value, [yes-true, no-false, try-try]),
    Option =.. [Name, Value].

%! simple_jsonrpc_server_saved_options(?RequestHook, ?CallHook, ?Options, ?ServerOptions): gives what the entry point
%  saved last. ServerOptions are those for jsonrpc_server_main/4,5.
simple_jsonrpc_server_saved_options(RequestHook, CallHook, Options, ServerOptions) :-
    saved(RequestHook, CallHook, Options, ServerOptions).

%! simple_jsonrpc_server_start_from_saved_options: runs the server as it was saved, and then halts unless halt(false)
%  was given.
simple_jsonrpc_server_start_from_saved_options :-
    saved(RequestHook, CallHook, Options, ServerOptions),
    option(state(State), Options, []),
    prompt(Prompt, ''),
    (   CallHook == none -> jsonrpc_server_main(State, _, RequestHook, ServerOptions)
    ;   jsonrpc_server_main(State, _, RequestHook, CallHook, ServerOptions)
    ),
    prompt(_, Prompt),
    ( option(halt(true), Options, true) -> halt ; true ).

%! simple_jsonrpc_server_log(+Control, :Arguments): writes a line on user_error as format/2 would, if logging is on.
simple_jsonrpc_server_log(Control, Arguments) :-
    (   saved(_, _, _, ServerOptions), memberchk(logging(true), ServerOptions)
    ->  write(user_error, 'SSERVER '), format(user_error, Control, Arguments), nl(user_error)
    ;   true
    ).

%! simple_jsonrpc_server_try_attach_spider: fails, because there is no such debugger.
simple_jsonrpc_server_try_attach_spider :- simple_jsonrpc_server_log('there is no SPIDER to attach to', []), fail.

%! simple_jsonrpc_server_detach_spider: succeeds, and does nothing.
simple_jsonrpc_server_detach_spider.
