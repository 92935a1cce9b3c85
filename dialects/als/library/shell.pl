% Commands for the top level: the editor, the directory and the shell.

:- dynamic chosen_editor/1, last_edited/1.

%! editorchange(+Editor): makes this command the editor of edit/0,1. At first that is $EDITOR, or else vi.
:- builtin(editorchange(+)).
editorchange(Editor) :- abolish(chosen_editor, 1), assertz(chosen_editor(Editor)).

%! edit: edits the file that was edited last, and asks for its name if there is none.
:- builtin(edit).
edit :- file_to_edit(File), edit(File).

%! edit(+File): runs the editor on a file, and then reconsults the file.
:- builtin(edit(+)).
edit(File) :-
    (   chosen_editor(Editor) -> true ; getenv('EDITOR', Editor) -> true ; Editor = vi ),
    edit_with(Editor, File).

%! vi: the same as edit/0, with vi.
:- builtin(vi).
vi :- file_to_edit(File), vi(File).

%! vi(+File): the same as edit/1, with vi.
:- builtin(vi(+)).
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

%! os: runs the user's shell until it exits.
:- builtin(os).
os :- system('"${SHELL:-/bin/sh}"').

%! ls: lists the current directory.
:- builtin(ls).
ls :- system(ls).

%! ls(+Directory): lists a directory.
:- builtin(ls(+)).
ls(Directory) :- '$run'('ls --', Directory).

%! dir: the same as ls/0.
:- builtin(dir).
dir :- ls.

%! dir(+Directory): the same as ls/1.
:- builtin(dir(+)).
dir(Directory) :- ls(Directory).
