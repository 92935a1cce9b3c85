% library(system3): the system library of release 3, since split into system, file_systems and process.
%
% Here a file may be a directory, and a command is text for a shell.

:- module(system3, [
    now/1, datime/1, datime/2, sleep/1, environ/2, host_name/1, host_id/1,
    file_exists/1, file_exists/2, file_property/2, directory_files/2, working_directory/2,
    make_directory/1, rename_file/2, delete_file/1, delete_file/2, mktemp/2, tmpnam/1,
    system/0, system/1, system/2, shell/0, shell/1, shell/2, exec/3, popen/3, wait/2, kill/2, pid/1
]).

:- use_module(library(system), [now/1, datime/1, datime/2, sleep/1, environ/2]).
:- use_module(library(file_systems), [make_directory/1, current_directory/2, delete_directory/2]).
:- use_module(library(process)).
:- use_module(library(support/arguments), [on_behalf_of/2]).

%! host_name(-Name): Name is that of this machine, as uname -n gives it.
host_name(Name) :- first_line(uname, ['-n'], Name).

%! host_id(-Id): Id is the atom that the command hostid prints.
host_id(Id) :- first_line(hostid, [], Id).

first_line(Program, Arguments, Line) :-
    process_create(path(Program), Arguments, [stdout(pipe(Stream))]),
    call_cleanup(read_line(Stream, Codes), close(Stream)),
    atom_codes(Line, Codes).

% Files

path(File, Path) :- absolute_file_name(File, Path, []).

existing(File, Goal, Path, Kind) :-
    path(File, Path),
    ( '$file_kind'(Path, Found) -> Kind = Found ; raise_exception(existence_error(Goal, 1, file, File, 0)) ).

%! file_exists(+File), file_exists(+File, +Permissions): File exists, and allows one or a list of exists, read, write,
%  search and execute.
file_exists(File) :- file_exists(File, []).
file_exists(File, Permissions) :-
    path(File, Path),
    '$file_kind'(Path, Kind),
    ( atom(Permissions), Permissions \== [] -> Wanted = [Permissions] ; Wanted = Permissions ),
    ( foreach(Permission, Wanted), param(Path, Kind) do permits(Permission, Path, Kind) ).

permits(Permission, Path, Kind) :-
    (   memberchk(Permission, [search, execute]) -> '$file_allows'(Path, file, execute)
    ;   '$file_allows'(Path, Kind, Permission)
    ).

%! file_property(+File, ?Property): File has type(regular), type(directory), size(Bytes) or mod_time(Timestamp).
file_property(File, Property) :- existing(File, file_property(File, Property), Path, Kind), property(Property, Path, Kind).

property(type(Type), _, Kind) :- ( Kind == file -> Type = regular ; Type = Kind ).
property(size(Bytes), Path, _) :- '$file_property'(Path, size_in_bytes, Bytes).
property(mod_time(Timestamp), Path, _) :- '$file_property'(Path, modify_timestamp, Timestamp).

%! directory_files(+Directory, -Names): Names are those of all that Directory holds, after '.' and '..'.
directory_files(Directory, ['.', '..'|Names]) :-
    on_behalf_of(directory_files(Directory, _),
                 absolute_file_name(Directory, Prefix, [file_type(directory), access(read)])),
    '$directory_matches'(Prefix, *, Paths),
    ( foreach(Path, Paths), foreach(Name, Names), param(Prefix) do atom_concat(Prefix, Name, Path) ).

%! working_directory(?Old, +New): gives the current directory, and then changes to New.
working_directory(Old, New) :- file_systems:current_directory(Current), path(Current, Old), current_directory(_, New).

%! rename_file(+Old, +New): gives a file or a directory a new name.
rename_file(Old, New) :-
    existing(Old, rename_file(Old, New), From, Kind),
    path(New, To),
    on_behalf_of(rename_file(Old, New), '$rename'(From, To, Kind)).

%! delete_file(+File), delete_file(+File, +Options): deletes File. With the option directory that may be an empty
%  directory, and with recursive, the default, any directory. With ignore, an error is passed over.
delete_file(File) :- delete_file(File, [recursive]).
delete_file(File, Options) :-
    prolog:must_be(list, Options, delete_file(File, Options), 2),
    ( memberchk(ignore, Options) -> catch(remove(File, Options), error(_, _), true) ; remove(File, Options) ).

remove(File, Options) :-
    existing(File, delete_file(File, Options), Path, Kind),
    (   Kind == directory, memberchk(recursive, Options) -> delete_directory(Path, [if_nonempty(delete)])
    ;   Kind == directory, memberchk(directory, Options) -> delete_directory(Path, [])
    ;   on_behalf_of(delete_file(File, Options), '$delete_file'(Path))
    ).

%! mktemp(+Template, -File), tmpnam(-File): File is a name that no file has. Template ends in XXXXXX, which is
%  replaced.
mktemp(Template, File) :-
    (   atom_concat(Start, 'XXXXXX', Template) -> true
    ;   raise_exception(domain_error(mktemp(Template, File), 1, template, Template))
    ),
    process_id(Id),
    repeat,
    ( bb_get(names, Last) -> Count is Last + 1 ; Count = 0 ),
    bb_put(names, Count),
    Number is 100000 + (Id * 101 + Count) mod 900000,
    number_codes(Number, Digits),
    atom_codes(End, Digits),
    atom_concat(Start, End, Name),
    \+ file_exists(Name),
    !,
    File = Name.

tmpnam(File) :- path(temp(spXXXXXX), Template), mktemp(Template, File).

% Commands

%! system, system(+Command), system(+Command, -Status): runs sh, on Command or for the user. Status is as the C
%  function wait gives it, and the shorter forms fail unless it is 0.
system :- run(path(sh), [], 0).
system(Command) :- system(Command, 0).
system(Command, Status) :- run(path(sh), ['-c', Command], Status).

%! shell, shell(+Command), shell(+Command, -Status): the same as system/0,1,2, with the shell that $SHELL names.
shell :- own_shell(Shell), run(Shell, [], 0).
shell(Command) :- shell(Command, 0).
shell(Command, Status) :- own_shell(Shell), run(Shell, ['-c', Command], Status).

own_shell(Shell) :- ( environ('SHELL', Named), Named \== '' -> Shell = Named ; Shell = path(sh) ).

run(Shell, Arguments, Status) :- process_create(Shell, Arguments, [wait(Outcome)]), wait_status(Outcome, Status).

wait_status(exit(Code), Status) :- Status is Code << 8.
wait_status(killed(Signal), Signal).

%! exec(+Command, +Streams, -Id): starts Command as the process Id. Streams has std, null or pipe(Stream) for the
%  input, the output and the errors.
exec(Command, [Input, Output, Error], Id) :-
    process_create(path(sh), ['-c', Command], [stdin(Input), stdout(Output), stderr(Error), process(Process)]),
    process_id(Process, Id).

%! popen(+Command, +Mode, -Stream): starts Command. Stream reads its output if Mode is read, and writes its input if
%  Mode is write.
popen(Command, Mode, Stream) :-
    prolog:must_be(atom, Mode, popen(Command, Mode, Stream), 2),
    (   memberchk(Mode-Option, [read-stdout(pipe(Stream)), write-stdin(pipe(Stream))])
    ->  process_create(path(sh), ['-c', Command], [Option])
    ;   raise_exception(domain_error(popen(Command, Mode, Stream), 2, io_mode, Mode))
    ).

%! wait(+Id, -Status): waits for the process Id to end. Status is as for system/2.
wait(Id, Status) :- process_wait(Id, Outcome), wait_status(Outcome, Status).

%! kill(+Id, +Signal): sends a signal to the process Id.
kill(Id, Signal) :- process_kill(Id, Signal).

%! pid(-Id): Id is the identifier of this process.
pid(Id) :- process_id(Id).
