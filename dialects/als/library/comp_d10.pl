% What DEC-10 Prolog had, for programs that say :- [comp_d10].

:- builtin(numbervars(?, +, -), 'Binds each variable of a term to \'$VAR\'(N), counting from a start up to an end.').
numbervars(Term, Start, End) :- term_variables(Term, Variables), number_each(Variables, Start, End).

number_each([], End, End).
number_each(['$VAR'(Number)|Variables], Number, End) :- Next is Number + 1, number_each(Variables, Next, End).

:- builtin(mode(@), 'Accepts a mode declaration, which changes nothing.').
mode(_).

:- builtin(public(@), 'Accepts a public declaration, which changes nothing.').
public(_).
