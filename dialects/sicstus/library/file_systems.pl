% library(file_systems): files and directories. To this library a directory is never a file.

:- module(file_systems, [
    rename_file/2, rename_directory/2, delete_file/1, delete_directory/1, delete_directory/2, make_directory/1,
    file_exists/1, file_exists/2, file_must_exist/1, file_must_exist/2,
    directory_exists/1, directory_exists/2, directory_must_exist/1, directory_must_exist/2,
    file_member_of_directory/2, file_member_of_directory/3, file_member_of_directory/4,
    file_members_of_directory/1, file_members_of_directory/2, file_members_of_directory/3,
    directory_member_of_directory/2, directory_member_of_directory/3, directory_member_of_directory/4,
    directory_members_of_directory/1, directory_members_of_directory/2, directory_members_of_directory/3,
    file_property/2, file_property/3, directory_property/2, directory_property/3,
    current_directory/1, current_directory/2, close_all_streams/0
]).

:- use_module(library(support/arguments)).

% located(+Kind, +Specification, +Modes, +Errors, +Goal, -Path): the file or directory exists, and allows the modes.
located(Kind, Specification, Modes, Errors, Goal, Path) :-
    ( Kind == file -> Type = text ; Type = directory ),
    ( nonvar(Modes), ( Modes = [] ; Modes = [_|_] ) -> Access = [exist|Modes] ; Access = [exist, Modes] ),
    on_behalf_of(Goal, absolute_file_name(Specification, Found, [file_type(Type), access(Access), file_errors(Errors)])),
    Path = Found.

existing(Kind, Specification, Goal, Path) :- located(Kind, Specification, [], error, Goal, Path).

absolute(Specification, Goal, Path) :- on_behalf_of(Goal, absolute_file_name(Specification, Path)).

%! file_exists(+File), file_exists(+File, +Modes): File exists, and allows an access mode or each of a list of them.
file_exists(File) :- located(file, File, [], fail, file_exists(File), _).
file_exists(File, Modes) :- located(file, File, Modes, fail, file_exists(File, Modes), _).

%! file_must_exist(+File), file_must_exist(+File, +Modes): the same as file_exists/1,2, with an error in place of
%  failure.
file_must_exist(File) :- existing(file, File, file_must_exist(File), _).
file_must_exist(File, Modes) :- located(file, File, Modes, error, file_must_exist(File, Modes), _).

%! directory_exists(+Directory), directory_exists(+Directory, +Modes): Directory exists, and allows an access mode or
%  each of a list of them.
directory_exists(Directory) :- located(directory, Directory, [], fail, directory_exists(Directory), _).
directory_exists(Directory, Modes) :- located(directory, Directory, Modes, fail, directory_exists(Directory, Modes), _).

%! directory_must_exist(+Directory), directory_must_exist(+Directory, +Modes): the same as directory_exists/1,2, with
%  an error in place of failure.
directory_must_exist(Directory) :- existing(directory, Directory, directory_must_exist(Directory), _).
directory_must_exist(Directory, Modes) :-
    located(directory, Directory, Modes, error, directory_must_exist(Directory, Modes), _).

%! rename_file(+Old, +New), rename_directory(+Old, +New): gives a file, or a directory, a new name.
rename_file(Old, New) :- rename(file, Old, New, rename_file(Old, New)).
rename_directory(Old, New) :- rename(directory, Old, New, rename_directory(Old, New)).

rename(Kind, Old, New, Goal) :-
    existing(Kind, Old, Goal, Found),
    absolute(Found, Goal, From),
    absolute(New, Goal, To),
    on_behalf_of(Goal, '$rename'(From, To, Kind)).

%! delete_file(+File): deletes File, which must exist.
delete_file(File) :- existing(file, File, delete_file(File), Path), on_behalf_of(delete_file(File), '$delete_file'(Path)).

%! delete_directory(+Directory), delete_directory(+Directory, +Options): deletes Directory. In the option
%  if_nonempty(Action), Action is error, which is the default, fail, ignore or delete.
delete_directory(Directory) :- remove_directory(Directory, error, delete_directory(Directory)).
delete_directory(Directory, Options) :-
    Goal = delete_directory(Directory, Options),
    check_options(Options, deletion_option, delete_directory_option, Goal, 2),
    option(if_nonempty(Action), Options, error),
    remove_directory(Directory, Action, Goal).

deletion_option(if_nonempty(Action)) :- atom(Action), memberchk(Action, [error, fail, ignore, delete]).

% Without the final slash, a symbolic link is not taken for the directory that it leads to.
remove_directory(Directory, Action, Goal) :-
    existing(directory, Directory, Goal, Found),
    absolute(Found, Goal, Path),
    (   Action == delete -> on_behalf_of(Goal, '$delete_tree'(Path))
    ;   on_behalf_of(Goal, '$delete_directory'(Path)) -> true
    ;   Action == error -> raise_exception(permission_error(Goal, delete, directory, Path, 'not empty'))
    ;   Action == ignore
    ).

%! make_directory(+Directory): makes a new, empty directory.
make_directory(Directory) :-
    absolute(Directory, make_directory(Directory), Path),
    on_behalf_of(make_directory(Directory), '$make_directory'(Path)).

%! file_member_of_directory(?Name, ?Path), file_member_of_directory(+Directory, ?Name, ?Path),
%  file_member_of_directory(+Directory, +Pattern, ?Name, ?Path): gives each file in Directory whose name matches
%  Pattern, in order of name. Path is its absolute name. The defaults are the current directory and *.
file_member_of_directory(Name, Path) :- file_member_of_directory('.', *, Name, Path).
file_member_of_directory(Directory, Name, Path) :- file_member_of_directory(Directory, *, Name, Path).
file_member_of_directory(Directory, Pattern, Name, Path) :-
    members(file, Directory, Pattern, file_member_of_directory(Directory, Pattern, Name, Path), Members),
    member(Name-Path, Members).

%! directory_member_of_directory(?Name, ?Path), directory_member_of_directory(+Directory, ?Name, ?Path),
%  directory_member_of_directory(+Directory, +Pattern, ?Name, ?Path): the same as file_member_of_directory/2,3,4, for
%  the directories within it.
directory_member_of_directory(Name, Path) :- directory_member_of_directory('.', *, Name, Path).
directory_member_of_directory(Directory, Name, Path) :- directory_member_of_directory(Directory, *, Name, Path).
directory_member_of_directory(Directory, Pattern, Name, Path) :-
    members(directory, Directory, Pattern, directory_member_of_directory(Directory, Pattern, Name, Path), Members),
    member(Name-Path, Members).

%! file_members_of_directory(-Members), file_members_of_directory(+Directory, -Members),
%  file_members_of_directory(+Directory, +Pattern, -Members): Members has Name-Path for each solution of
%  file_member_of_directory/2,3,4.
file_members_of_directory(Members) :- file_members_of_directory('.', *, Members).
file_members_of_directory(Directory, Members) :- file_members_of_directory(Directory, *, Members).
file_members_of_directory(Directory, Pattern, Members) :-
    members(file, Directory, Pattern, file_members_of_directory(Directory, Pattern, Members), Members).

%! directory_members_of_directory(-Members), directory_members_of_directory(+Directory, -Members),
%  directory_members_of_directory(+Directory, +Pattern, -Members): Members has Name-Path for each solution of
%  directory_member_of_directory/2,3,4.
directory_members_of_directory(Members) :- directory_members_of_directory('.', *, Members).
directory_members_of_directory(Directory, Members) :- directory_members_of_directory(Directory, *, Members).
directory_members_of_directory(Directory, Pattern, Members) :-
    members(directory, Directory, Pattern, directory_members_of_directory(Directory, Pattern, Members), Members).

members(Kind, Directory, Pattern, Goal, Members) :-
    located(directory, Directory, [read, search], error, Goal, Prefix),
    prolog:must_be(atom, Pattern, Goal, 2),
    '$directory_matches'(Prefix, Pattern, Paths),
    findall(Name-Path, ( member(Path, Paths), '$file_kind'(Path, Kind), atom_concat(Prefix, Name, Path) ), Members).

%! file_property(+File, ?Property), file_property(+File, ?Property, ?Value): File has Value for a property such as
%  size_in_bytes or modify_timestamp. The shorter form is for the properties whose value is true.
file_property(File, Property) :- file_property(File, Property, true).
file_property(File, Property, Value) :- property(file, File, Property, Value, file_property(File, Property, Value)).

%! directory_property(+Directory, ?Property), directory_property(+Directory, ?Property, ?Value): the same as
%  file_property/2,3, for a directory.
directory_property(Directory, Property) :- directory_property(Directory, Property, true).
directory_property(Directory, Property, Value) :-
    property(directory, Directory, Property, Value, directory_property(Directory, Property, Value)).

property(Kind, Specification, Property, Value, Goal) :-
    existing(Kind, Specification, Goal, Path),
    (   Property == owner_group_group -> '$file_property'(Path, owner_group_name, Value)
    ;   '$file_property'(Path, Property, Value)
    ).

%! current_directory(-Directory), current_directory(-Old, +New): gives the name of the current directory, which ends
%  in a slash, and then changes to New.
current_directory(Directory) :- absolute_file_name('.', Directory, [file_type(directory), relative_to('')]).
current_directory(Old, New) :-
    current_directory(Old),
    on_behalf_of(current_directory(Old, New), absolute_file_name(New, Absolute, [file_type(directory), relative_to(Old)])),
    existing(directory, Absolute, current_directory(Old, New), Path),
    on_behalf_of(current_directory(Old, New), '$change_directory'(Path)).

%! close_all_streams: closes every stream but the standard ones.
close_all_streams :-
    findall(Stream, current_stream(_, _, Stream), Found),
    sort(Found, Streams),
    ( foreach(Open, Streams) do close(Open) ).
