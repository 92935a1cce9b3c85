% More about the names of files. These look only at the name.

:- builtin(is_absolute_path(+), 'The path starts at the root.').
is_absolute_path(Path) :- sub_atom(Path, 0, 1, _, /).

:- builtin(path_type(+, ?), 'The path is absolute or relative.').
path_type(Path, Type) :- ( is_absolute_path(Path) -> Type = absolute ; Type = relative ).

:- builtin(path_elements(?, ?), 'The same as split_path/2, or as join_path/2 if the path is unbound.').
path_elements(Path, Parts) :- ( var(Path) -> join_path(Parts, Path) ; split_path(Path, Parts) ).

:- builtin(pathPlusFilesList(+, +, -), 'The last list holds each file of the first within the directory.').
pathPlusFilesList(Files, Directory, Paths) :-
    findall(Path, (member(File, Files), pathPlusFile(Directory, File, Path)), Paths).

:- builtin(directory_self(?), 'The name by which a directory knows itself.').
directory_self('.').

:- builtin(parent_path(?), 'The name by which a directory knows its parent.').
parent_path('..').
