% Windows on a terminal. A predicate with no window among its arguments uses stdscr, which is 1.

%! initscr: starts with a blank screen, and with echoing on.
initscr :-
    lines(Lines), cols(Columns), '$curses_start'(Lines, Columns), savetty, '$curses_mode'(echo, 0), echo.

%! endwin: puts the cursor on the last line, and the terminal as it was.
endwin :- lines(Lines), Last is Lines - 1, mvcur(0, 0, Last, 0), resetty.

%! curscr(?Win): Win is the window that holds what the terminal shows.
curscr(0).

%! stdscr(?Win): Win is the window of the whole screen.
stdscr(1).

%! lines(?Count), cols(?Count): gives the height of the screen or its width, or sets that before initscr/0.
lines(Count) :- '$curses_size'(Usual, _), curses$variable(lines, Usual, Count).
cols(Count) :- '$curses_size'(_, Usual), curses$variable(cols, Usual, Count).

%! my_term(?Flag): gives or sets the flag. If it is not 0, def_term/1 overrides TERM.
my_term(Flag) :- curses$variable(my_term, 0, Flag).

curses$variable(Name, Usual, Value) :-
    (   var(Value) -> ( getprop(curses$state, Name, Set) -> Value = Set ; Value = Usual )
    ;   integer(Value), putprop(curses$state, Name, Value)
    ).

%! def_term(?Type): Type is the type of terminal that is assumed. Every type is sent ANSI sequences.
def_term(unknown).

%! setterm(+Type): names the type of the terminal.
setterm(Type) :- atom(Type), putprop(curses$state, type, Type).

%! longname(?Name), fullname(?Name): Name is the type of the terminal.
longname(Name) :-
    (   getprop(curses$state, type, Type) -> true
    ;   my_term(Flag), Flag == 0, getenv('TERM', Type) -> true
    ;   def_term(Type)
    ),
    ( atom(Type) -> Name = Type ; name(Name, Type) ).
fullname(Name) :- longname(Name).

%! err(?Code), ok(?Code): what C's curses returns for failure and for success.
err(0).
ok(1).

%! addch(+Char), waddch(+Win, +Char): writes a character at the cursor. Fails if the window would have to scroll, and
%  may not.
addch(Char) :- waddch(1, Char).
waddch(Win, Char) :- '$curses_edit'(Win, add, [Char]).

%! addstr(+Text), waddstr(+Win, +Text): the same as addch/1, for each character of an atom or a string.
addstr(Text) :- waddstr(1, Text).
waddstr(Win, Text) :- ( atom(Text), Text \== [] -> name(Text, Codes) ; Codes = Text ), '$curses_edit'(Win, add, Codes).

%! move(+Y, +X), wmove(+Win, +Y, +X): puts the cursor there. Fails if that is outside the window.
move(Y, X) :- wmove(1, Y, X).
wmove(Win, Y, X) :- '$curses_edit'(Win, move, [Y, X]).

%! erase, werase(+Win): blanks the window, and puts the cursor at its start.
erase :- werase(1).
werase(Win) :- wmove(Win, 0, 0), wclrtobot(Win).

%! clear, wclear(+Win): the same as erase, and the next refresh clears the terminal first.
clear :- wclear(1).
wclear(Win) :- werase(Win), clearok(Win, 1).

%! clrtobot, wclrtobot(+Win): blanks all from the cursor on.
clrtobot :- wclrtobot(1).
wclrtobot(Win) :- '$curses_edit'(Win, blank_rest, []).

%! clrtoeol, wclrtoeol(+Win): blanks the rest of the line.
clrtoeol :- wclrtoeol(1).
wclrtoeol(Win) :- '$curses_edit'(Win, blank_line, []).

%! delch, wdelch(+Win): takes out the character at the cursor.
delch :- wdelch(1).
wdelch(Win) :- '$curses_edit'(Win, delete, []).

%! insch(+Char), winsch(+Win, +Char): puts in a character at the cursor.
insch(Char) :- winsch(1, Char).
winsch(Win, Char) :- '$curses_edit'(Win, insert, [Char]).

%! deleteln, wdeleteln(+Win): takes out the cursor's line.
deleteln :- wdeleteln(1).
wdeleteln(Win) :- '$curses_edit'(Win, delete_line, []).

%! insertln, winsertln(+Win): puts in a blank line at the cursor's.
insertln :- winsertln(1).
winsertln(Win) :- '$curses_edit'(Win, insert_line, []).

%! standout, wstandout(+Win): has later text shown in reverse video.
standout :- wstandout(1).
wstandout(Win) :- '$curses_edit'(Win, standout, [1]).

%! standend, wstandend(+Win): has later text shown plainly.
standend :- wstandend(1).
wstandend(Win) :- '$curses_edit'(Win, standout, [0]).

%! refresh, wrefresh(+Win): shows what has changed. For curscr, draws the whole screen again.
refresh :- wrefresh(1).
wrefresh(Win) :- '$curses_refresh'(Win).

%! inch(-Char), winch(+Win, -Char): Char is the character at the cursor.
inch(Char) :- winch(1, Char).
winch(Win, Char) :- '$curses_cursor'(Win, _, _, Char).

%! getch(-Char), wgetch(+Win, -Char): reads a key, and shows it if echoing is on.
getch(Char) :- wgetch(1, Char).
wgetch(Win, Char) :-
    curses$variable(echo, 1, Echo),
    ( '$curses_key'(Echo, Key) -> true ; get0(user_input, Key) ),
    ( Echo == 1, Key >= 0 -> waddch(Win, Key), wrefresh(Win) ),
    Char = Key.

%! getstr(-Text), getstr(+Win, -Text), wgetstr(+Win, -Text): reads keys to the end of the line, as an atom.
getstr(Text) :- wgetstr(1, Text).
getstr(Win, Text) :- wgetstr(Win, Text).
wgetstr(Win, Text) :- curses$line(Win, Codes), name(Text, Codes).

curses$line(Win, Codes) :-
    wgetch(Win, Key),
    ( memberchk(Key, [10, 13, -1]) -> Codes = [] ; Codes = [Key | Rest], curses$line(Win, Rest) ).

%! mvaddch(+Y, +X, +Char), mvwaddch(+Win, +Y, +X, +Char): a move, and then addch.
mvaddch(Y, X, Char) :- mvwaddch(1, Y, X, Char).
mvwaddch(Win, Y, X, Char) :- wmove(Win, Y, X), waddch(Win, Char).

%! mvaddstr(+Y, +X, +Text), mvwaddstr(+Win, +Y, +X, +Text): a move, and then addstr.
mvaddstr(Y, X, Text) :- mvwaddstr(1, Y, X, Text).
mvwaddstr(Win, Y, X, Text) :- wmove(Win, Y, X), waddstr(Win, Text).

%! mvdelch(+Y, +X), mvwdelch(+Win, +Y, +X): a move, and then delch.
mvdelch(Y, X) :- mvwdelch(1, Y, X).
mvwdelch(Win, Y, X) :- wmove(Win, Y, X), wdelch(Win).

%! mvinsch(+Y, +X, +Char), mvwinsch(+Win, +Y, +X, +Char): a move, and then insch.
mvinsch(Y, X, Char) :- mvwinsch(1, Y, X, Char).
mvwinsch(Win, Y, X, Char) :- wmove(Win, Y, X), winsch(Win, Char).

%! mvinch(+Y, +X, -Char), mvwinch(+Win, +Y, +X, -Char): a move, and then inch.
mvinch(Y, X, Char) :- mvwinch(1, Y, X, Char).
mvwinch(Win, Y, X, Char) :- wmove(Win, Y, X), winch(Win, Char).

%! mvgetch(+Y, +X, -Char), mvwgetch(+Win, +Y, +X, -Char): a move, and then getch.
mvgetch(Y, X, Char) :- mvwgetch(1, Y, X, Char).
mvwgetch(Win, Y, X, Char) :- wmove(Win, Y, X), wgetch(Win, Char).

%! mvgetstr(+Y, +X, -Text), mvwgetstr(+Win, +Y, +X, -Text): a move, and then getstr.
mvgetstr(Y, X, Text) :- mvwgetstr(1, Y, X, Text).
mvwgetstr(Win, Y, X, Text) :- wmove(Win, Y, X), wgetstr(Win, Text).

%! formatw(+Format, +Arguments), formatw(+Win, +Format, +Arguments): the same as format/2, in a window.
formatw(Format, Arguments) :- formatw(1, Format, Arguments).
formatw(Win, Format, Arguments) :- sformat(Format, Arguments, Text), waddstr(Win, Text).

%! writew(@Term), writew(+Win, @Term): the same as write/1, in a window.
writew(Term) :- writew(1, Term).
writew(Win, Term) :- formatw(Win, "~w", [Term]).

%! writelnw(@Term), writelnw(+Win, @Term): the same as writeln/1, in a window.
writelnw(Term) :- writelnw(1, Term).
writelnw(Win, Term) :- writew(Win, Term), nlw(Win).

%! writevw(+Flags, @Term), writevw(+Win, +Flags, @Term): the same as writev/2, in a window.
writevw(Flags, Term) :- writevw(1, Flags, Term).
writevw(Win, Flags, Term) :-
    openStreamToString(Stream), writev(Stream, Flags, Term), closeStreamToString(Stream, Text), waddstr(Win, Text).

%! nlw, nlw(+Win): ends the line.
nlw :- nlw(1).
nlw(Win) :- waddch(Win, 10).

%! box(+Win, +Vertical, +Horizontal): draws the edges of a window with these characters.
box(Win, Vertical, Horizontal) :- '$curses_edit'(Win, box, [Vertical, Horizontal]).

%! clearok(+Win, +Flag): with 1, the next refresh clears the terminal first.
clearok(Win, Flag) :- '$curses_edit'(Win, clearok, [Flag]).

%! flushok(+Win, +Flag): with 1, a refresh sends its output at once.
flushok(Win, Flag) :- '$curses_edit'(Win, flushok, [Flag]).

%! leaveok(+Win, +Flag): with 1, a refresh leaves the cursor at the last change.
leaveok(Win, Flag) :- '$curses_edit'(Win, leaveok, [Flag]).

%! scrollok(+Win, +Flag): with 1, the window may scroll.
scrollok(Win, Flag) :- '$curses_edit'(Win, scrollok, [Flag]).

%! scroll(+Win): moves the lines up by one. Fails unless the window may scroll.
scroll(Win) :- '$curses_edit'(Win, scroll, []).

%! overlay(+From, +To): copies all but blanks from one window to another, where they overlap.
overlay(From, To) :- '$curses_overlap'(From, To, overlay).

%! overwrite(+From, +To): the same as overlay/2, but blanks are copied too.
overwrite(From, To) :- '$curses_overlap'(From, To, overwrite).

%! touchoverlap(+From, +To): has the next refresh of To show again the part that overlaps From.
touchoverlap(From, To) :- '$curses_overlap'(From, To, touch).

%! touchwin(+Win), touchline(+Win, +Y, +First, +Last): has the next refresh show the window, or part of a line, again.
touchwin(Win) :- '$curses_edit'(Win, touch, []).
touchline(Win, Y, First, Last) :- '$curses_edit'(Win, touch, [Y, First, Last]).

%! getyx(+Win, -Y, -X): the cursor is on line Y, in column X.
getyx(Win, Y, X) :- '$curses_cursor'(Win, Y, X, _).

%! newwin(+Lines, +Columns, +Y, +X), newwin(+Lines, +Columns, +Y, +X, -Win): makes a window at a place on the screen.
%  A size of 0 reaches to the edge.
newwin(Lines, Columns, Y, X) :- newwin(Lines, Columns, Y, X, _).
newwin(Lines, Columns, Y, X, Win) :- '$curses_new'(0, Lines, Columns, Y, X, Win).

%! subwin(+Parent, +Lines, +Columns, +Y, +X, -Win): the same as newwin/5, for a window that shares the characters of
%  Parent.
subwin(Parent, Lines, Columns, Y, X, Win) :- '$curses_new'(Parent, Lines, Columns, Y, X, Win).

%! delwin(+Win): forgets a window.
delwin(Win) :- '$curses_delete'(Win).

%! mvwin(+Win, +Y, +X): moves a window. Fails if it would not fit there.
mvwin(Win, Y, X) :- Y >= 0, X >= 0, '$curses_place'(Win, Y, X).

%! mvcur(+OldY, +OldX, +Y, +X): moves the terminal's own cursor.
mvcur(_, _, Y, X) :- '$curses_go_to'(Y, X).

%! cbreak, nocbreak, crmode, nocrmode: has keys read at once, or with `no` only when the line is ended.
cbreak :- '$curses_mode'(cbreak, 1).
nocbreak :- '$curses_mode'(cbreak, 0).
crmode :- cbreak.
nocrmode :- nocbreak.

%! raw, noraw: the same as cbreak/0 and nocbreak/0. With raw, keys such as Ctrl-C are also read like any other.
raw :- '$curses_mode'(raw, 1).
noraw :- '$curses_mode'(raw, 0).

%! echo, noecho: has getch/1 show what it reads, or not.
echo :- curses$variable(echo, 1, 1).
noecho :- curses$variable(echo, 1, 0).

%! nlon, nonl: has the return key read as a newline, or not.
nlon :- '$curses_mode'(newline, 1).
nonl :- '$curses_mode'(newline, 0).

%! savetty, gettmode: remembers the modes of the terminal.
savetty :- '$curses_mode'(saved, 1).
gettmode :- savetty.

%! resetty: restores the modes that savetty/0 remembered.
resetty :- '$curses_mode'(saved, 0).

%! baudrate(-Rate): Rate is the speed of the terminal.
baudrate(Rate) :- '$curses_setting'(speed, Rate).

%! erasechar(-Char), killchar(-Char): Char is the key that erases a character, or a line.
erasechar(Char) :- '$curses_setting'(erase, Char).
killchar(Char) :- '$curses_setting'(kill, Char).

%! tstp: stops the process as Ctrl-Z would, and draws the screen again when it goes on.
tstp :- '$curses_suspend', wrefresh(0).

%! unctrl(+Char, -Text): Text is the atom that shows a character, such as ^A.
unctrl(Char, Text) :-
    (   Char < 32 -> Letter is Char + 64, Codes = [94, Letter]
    ;   Char =:= 127 -> Codes = "^?"
    ;   Codes = [Char]
    ),
    name(Text, Codes).
