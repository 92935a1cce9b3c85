% Commands for the top level: the editor, the directory and the shell.

:- dynamic chosen_editor/1, last_edited/1.

:- builtin(editorchange(+), 'Makes this command the editor of edit/0,1. At first that is $EDITOR, or else vi.').
editorchange(Editor) :- abolish(chosen_editor, 1), assertz(chosen_editor(Editor)).

:- builtin(edit, 'Edits the file that was edited last, and asks for its name if there is none.').
edit :- file_to_edit(File), edit(File).

:- builtin(edit(+), 'Runs the editor on a file, and then reconsults the file.').
edit(File) :-
    (   chosen_editor(Editor) -> true ; getenv('EDITOR', Editor) -> true ; Editor = vi ),
    edit_with(Editor, File).

:- builtin(vi, 'The same as edit/0, with vi.').
vi :- file_to_edit(File), vi(File).

:- builtin(vi(+), 'The same as edit/1, with vi.').
vi(File) :- edit_with(vi, File).

file_to_edit(File) :-
    (   last_edited(File) -> true
    ;   put_atom(user_output, 'File = '),
        read(user_input, File),
        File \== end_of_file
    ).

edit_with(Editor, File) :-
    '$run'(Editor, File),
    abolish(last_edited, 1),
    assertz(last_edited(File)),
    reconsult(File).

:- builtin(os, 'Runs the user\'s shell until it exits.').
os :- system('"${SHELL:-/bin/sh}"').

:- builtin(ls, 'Lists the current directory.').
ls :- system(ls).

:- builtin(ls(+), 'Lists a directory.').
ls(Directory) :- '$run'('ls --', Directory).

:- builtin(dir, 'The same as ls/0.').
dir :- ls.

:- builtin(dir(+), 'The same as ls/1.').
dir(Directory) :- ls(Directory).
