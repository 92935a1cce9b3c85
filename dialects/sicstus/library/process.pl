% library(process): running other programs. No shell is involved unless it is the program.
%
% A process reference is '$process'(Id). Where one is expected, the identifier alone will also do.

:- module(process, [
    process_create/2, process_create/3, process_wait/2, process_wait/3, process_id/1, process_id/2,
    is_process/1, process_release/1, process_kill/1, process_kill/2
]).

:- use_module(library(support/arguments)).

%! process_create(+Program, +Arguments), process_create(+Program, +Arguments, +Options): starts Program. An argument
%  is an atom, file(Atom), or a list of those to be joined. The options include stdin/1, stdout/1, stderr/1, cwd/1,
%  environment/1, detached/1, process/1 and wait/1.
process_create(Program, Arguments) :- create(Program, Arguments, [], process_create(Program, Arguments)).
process_create(Program, Arguments, Options) :-
    create(Program, Arguments, Options, process_create(Program, Arguments, Options)).

create(Program, Arguments, Options, Goal) :-
    on_behalf_of(Goal, absolute_file_name(Program, Path, [access(execute), file_type(executable)])),
    prolog:must_be(list, Arguments, Goal, 2),
    ( foreach(Argument, Arguments), foreach(Word, Words), param(Goal) do word(Argument, Goal, 2, Word) ),
    check_options(Options, creation_option, process_create_option, Goal, 3),
    environment(Options, Goal, Environment),
    directory(Options, Goal, Directory),
    connection(stdin(_), Options, Input),
    connection(stdout(_), Options, Output),
    connection(stderr(_), Options, Error),
    ( memberchk(std, [Input, Output, Error]) -> Usually = false ; Usually = true ),
    option(detached(Detached), Options, Usually),
    on_behalf_of(Goal, '$spawn'(Path, Words, Environment, Directory, Detached, Input, Output, Error, Id)),
    ( memberchk(process(Process), Options) -> Process = '$process'(Id) ; '$release_process'(Id) ),
    ( memberchk(wait(Status), Options) -> '$await_process'(Id, infinite, Status) ; true ).

creation_option(stdin(Connection)) :- is_connection(Connection).
creation_option(stdout(Connection)) :- is_connection(Connection).
creation_option(stderr(Connection)) :- is_connection(Connection).
creation_option(wait(_)).
creation_option(process(Process)) :- var(Process).
creation_option(detached(Boolean)) :- is_boolean(Boolean).
creation_option(window(Boolean)) :- is_boolean(Boolean).
creation_option(cwd(_)).
creation_option(environment(_)).

is_boolean(Term) :- ( Term == true ; Term == false ).

is_connection(Connection) :- ( Connection == std ; Connection == null ).
is_connection(Connection) :- nonvar(Connection), Connection = pipe(Stream), var(Stream).
is_connection(pipe(Stream, Options)) :- var(Stream), '$skip_list'(Options, _, Rest), Rest == [].

connection(Option, Options, Connection) :-
    option(Option, Options, std),
    arg(1, Option, Given),
    ( Given = pipe(Stream) -> Connection = pipe(Stream, []) ; Connection = Given ).

word(Specification, Goal, Argument, Word) :-
    (   nonvar(Specification), Specification = [_|_]
    ->  prolog:must_be(list, Specification, Goal, Argument),
        (   foreach(Part, Specification), fromto('', Start, Longer, Word), param(Goal, Argument)
        do  simple_word(Part, Goal, Argument, Text), atom_concat(Start, Text, Longer)
        )
    ;   simple_word(Specification, Goal, Argument, Word)
    ).

simple_word(Specification, Goal, Argument, Word) :-
    ( nonvar(Specification), Specification = file(Name) -> Word = Name ; Word = Specification ),
    prolog:must_be(atom, Word, Goal, Argument).

environment(Options, Goal, Environment) :-
    option(environment(Settings), Options, []),
    prolog:must_be(list, Settings, Goal, 3),
    (   foreach(Setting, Settings), foreach(Name=Word, Environment), param(Goal)
    do  (   Setting = (Name=Value) -> prolog:must_be(atom, Name, Goal, 3), word(Value, Goal, 3, Word)
        ;   raise_exception(domain_error(Goal, 3, environment_setting, Setting))
        )
    ).

directory(Options, Goal, Directory) :-
    (   memberchk(cwd(Given), Options)
    ->  on_behalf_of(Goal, absolute_file_name(Given, Directory, [file_type(directory), access(exist)]))
    ;   Directory = '.'
    ).

%! process_wait(+Process, -Status), process_wait(+Process, -Status, +Options): waits for Process to end. Status is
%  exit(Code), killed(Signal) or timeout. The options are timeout(Seconds) and release(Boolean).
process_wait(Process, Status) :- process_wait(Process, Status, []).
process_wait(Process, Status, Options) :-
    Goal = process_wait(Process, Status, Options),
    identifier(Process, Goal, Id),
    check_options(Options, waiting_option, process_wait_option, Goal, 3),
    option(timeout(Seconds), Options, infinite),
    option(release(Releases), Options, true),
    on_behalf_of(Goal, '$await_process'(Id, Seconds, Outcome)),
    ( Releases == true, Outcome \== timeout -> '$release_process'(Id) ; true ),
    Status = Outcome.

waiting_option(timeout(Seconds)) :- ( number(Seconds) ; Seconds == infinite ).
waiting_option(release(Boolean)) :- is_boolean(Boolean).

identifier(Process, Goal, Id) :-
    prolog:must_be(nonvar, Process, Goal, 1),
    (   integer(Process) -> Id = Process
    ;   is_process(Process) -> Process = '$process'(Id)
    ;   raise_exception(domain_error(Goal, 1, process, Process))
    ).

%! process_id(-Id), process_id(+Process, -Id): Id is the identifier of this process, or of another.
process_id(Id) :- '$own_process'(Id).
process_id(Process, Id) :- identifier(Process, process_id(Process, Id), Found), Id = Found.

%! is_process(@Term): Term is a process reference that has not been released.
is_process('$process'(Id)) :- integer(Id), '$holds_process'(Id).

%! process_release(+Process): gives up the reference. The process itself runs on.
process_release(Process) :- identifier(Process, process_release(Process), Id), '$release_process'(Id).

%! process_kill(+Process), process_kill(+Process, +Signal): sends Process a signal, given by number or by a name such
%  as 'SIGTERM'. The default is 'SIGKILL'.
process_kill(Process) :- process_kill(Process, 'SIGKILL').
process_kill(Process, Signal) :-
    identifier(Process, process_kill(Process, Signal), Id),
    on_behalf_of(process_kill(Process, Signal), '$signal_process'(Id, Signal)).
