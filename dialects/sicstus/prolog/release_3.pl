% What release 3 had and release 4 dropped, and the hooks that it had instead of the present ones.

:- builtin(get0(?), 'Reads the code of a character.').
get0(Code) :- current_input(Stream), get0(Stream, Code).

:- builtin(get0(+, ?), 'Reads the code of a character, or a byte, from a stream.').
get0(Stream, Code) :- '$get_item'(Stream, Code).

:- builtin(get(?), 'Reads the code of the next character that is not layout.').
get(Code) :- current_input(Stream), get(Stream, Code).

:- builtin(get(+, ?), 'The same as get/1, from a stream.').
get(Stream, Code) :-
    get0(Stream, Next),
    ( ( Next >= 0, Next =< 32 ; Next >= 127, Next =< 159 ) -> get(Stream, Code) ; Code = Next ).

:- builtin(skip(+), 'Reads up to and including the character whose code is the value of an expression.').
skip(Expression) :- current_input(Stream), skip(Stream, Expression).

:- builtin(skip(+, +), 'The same as skip/1, from a stream.').
skip(Stream, Expression) :- Code is integer(Expression), skip_code(Stream, Code).

:- builtin(put(+), 'Writes the character whose code is the value of an expression.').
put(Expression) :- Code is integer(Expression), put_code(Code).

:- builtin(put(+, +), 'The same as put/1, to a stream.').
put(Stream, Expression) :- Code is integer(Expression), put_code(Stream, Code).

:- builtin(tab(+), 'Writes as many spaces as the value of an expression.').
tab(Count) :- format('~*c', [Count, 32]).

:- builtin(tab(+, +), 'The same as tab/1, to a stream.').
tab(Stream, Count) :- format(Stream, '~*c', [Count, 32]).

:- builtin(ttyget0(?), 'get0/1 from the terminal.').
ttyget0(Code) :- get0(user_input, Code).

:- builtin(ttyget(?), 'get/1 from the terminal.').
ttyget(Code) :- get(user_input, Code).

:- builtin(ttyskip(+), 'skip/1 from the terminal.').
ttyskip(Expression) :- skip(user_input, Expression).

:- builtin(ttyput(+), 'put/1 to the terminal.').
ttyput(Expression) :- put(user_output, Expression).

:- builtin(ttytab(+), 'tab/1 to the terminal.').
ttytab(Count) :- tab(user_output, Count).

:- builtin(ttynl, 'Ends the line on the terminal.').
ttynl :- nl(user_output).

:- builtin(ttyflush, 'Sends what has been written to the terminal on its way.').
ttyflush :- flush_output(user_output).

:- builtin(fileerrors, 'Makes it an error when a file cannot be opened.').
fileerrors :- set_prolog_flag(fileerrors, on).

:- builtin(nofileerrors, 'Makes a goal fail when a file cannot be opened.').
nofileerrors :- set_prolog_flag(fileerrors, off).

:- builtin(gc, 'Turns the flag gc on.').
gc :- set_prolog_flag(gc, on).

:- builtin(nogc, 'Turns the flag gc off.').
nogc :- set_prolog_flag(gc, off).

:- builtin(incore(0), 'The same as call/1.').
incore(Goal) :- call(Goal).

:- builtin(peek_char(?), 'The same as peek_code/1, unless the flag language is iso.').
peek_char(Next) :- current_input(Stream), peek_char(Stream, Next).

:- builtin(peek_char(+, ?), 'The same as peek_code/2, unless the flag language is iso.').
peek_char(Stream, Next) :-
    peek_code(Stream, Code),
    (   prolog_flag(language, sicstus) -> Next = Code
    ;   Code < 0 -> Next = end_of_file
    ;   char_code(Char, Code), Next = Char
    ).

:- builtin('C'(?, ?, ?), 'The first list is the terminal followed by the second.').
'C'([Terminal|Rest], Terminal, Rest).

:- builtin(undo(0), 'Runs a goal when this call is backtracked into. A cut in between takes it away.').
undo(Goal) :- ( true ; once(Goal), fail ).

:- builtin(is_mutable(?), 'The term is a mutable.').
is_mutable(Term) :- mutable(Term).

:- builtin(module(+), 'Makes a module the type-in module.').
module(Module) :- set_module(Module).

:- dynamic version_message/1.

:- builtin(version, 'Shows the banner, and what version/1 has added to it.').
version :-
    print_message(help, version),
    ( version_message(Message), print_message(help, format('~w', [Message])), fail ; true ).

:- builtin(version(+), 'Adds a message to those that version/0 shows.').
version(Message) :- assertz(version_message(Message)).

:- builtin(load(:), 'Loads files.').
load(Files) :- load_files(Files).

:- builtin('.'(:, :), 'Consults the files of the list.').
[File|Files] :- consult([File|Files]).

:- builtin(abolish(:), 'Removes predicates, static ones too, given by name or indicator.').
abolish(Predicates) :- '$abolish'(Predicates, [force(true), tree(true)]).

:- builtin(abolish(:, +), 'Removes the predicate of this name and arity.').
abolish(Name, Arity) :- abolish(Name/Arity).

:- builtin(atom_chars(?, ?), 'The same as atom_codes/2, unless the flag language is iso.').
atom_chars(Atom, Text) :- spelled(Atom, Text, atom_codes(Atom, Codes), Codes).

:- builtin(number_chars(?, ?), 'The same as number_codes/2, unless the flag language is iso.').
number_chars(Number, Text) :- spelled(Number, Text, number_codes(Number, Codes), Codes).

% Text that is given may have characters in either mode.
spelled(Constant, Text, Conversion, Codes) :-
    (   var(Constant), nonvar(Text), Text = [First|_], atom(First) -> char_codes(Text, Codes), call(Conversion)
    ;   prolog_flag(language, iso), nonvar(Constant) -> call(Conversion), char_codes(Text, Codes)
    ;   Codes = Text, call(Conversion)
    ).

char_codes([], []) :- !.
char_codes([Char|Chars], [Code|Codes]) :- char_code(Char, Code), char_codes(Chars, Codes).

:- builtin(require(:), 'Imports each predicate of a list from a library that exports it, unless it is defined.').
require(Qualified) :-
    '$named_heads'(Qualified, require(Qualified), Heads),
    (   member(Module:Head, Heads),
        \+ predicate_property(Module:Head, _),
        functor(Head, Name, Arity),
        (   '$exporting_library'(Name, Arity, Library) -> use_module(Module:library(Library), [Name/Arity])
        ;   raise_exception(existence_error(require(Qualified), 1, procedure, Module:Name/Arity, 0))
        ),
        fail
    ;   true
    ).

:- builtin(call_residue(0, ?), 'Runs a goal, and gives the goals that it leaves blocked, each as Variables-Goal.').
call_residue(Goal, Residue) :-
    call_residue_vars(Goal, Variables),
    residual_goals(Variables, Goals),
    keyed_by_variables(Goals, Residue).

keyed_by_variables([], []).
keyed_by_variables([Goal|Goals], [Variables-Goal|Residue]) :-
    '$constrained_variables'(Goal, Variables),
    keyed_by_variables(Goals, Residue).

% The old lists library is lists3 in release 4, and so on. Our own libraries mean the new ones.
library_in_release(Specification, Actual) :-
    (   nonvar(Specification), Specification = library(Name), atom(Name), '$older_library'(Name, Older)
    ->  Actual = library(Older)
    ;   Actual = Specification
    ).

% The old hooks have no tokens, and see a term only once.
term_hook(Term, Layout, Tokens, Replacement, NewLayout, More) :-
    (   Tokens == [], Term \== beginning_of_file, old_term_hook(Term, Layout, Replacement) -> More = Tokens
    ;   hook(user:term_expansion(Term, Layout, Tokens, Replacement, NewLayout, More))
    ).

old_term_hook(Term, Layout, Replacement) :-
    ( hook(user:term_expansion(Term, Layout, Replacement, _)) -> true ; hook(user:term_expansion(Term, Replacement)) ).

% A call such as lists:nth/3 goes to the module of the old library.
expanded_goal(Goal, Layout, Module, Expansion, NewLayout) :-
    (   hook(user:goal_expansion(Goal, Module, Expansion)) -> NewLayout = []
    ;   '$older_library'(Module, Older), current_module(Older, _) -> Expansion = Older:Goal, NewLayout = []
    ;   goal_hook(Goal, Layout, Module, Expansion, NewLayout)
    ).
