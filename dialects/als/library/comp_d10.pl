% What DEC-10 Prolog had, for programs that say :- [comp_d10].

%! numbervars(?Term, +Start, -End): binds each variable of a term to '$VAR'(N), counting from a start up to an end.
:- builtin(numbervars(?, +, -)).
numbervars(Term, Start, End) :- term_variables(Term, Variables), number_each(Variables, Start, End).

number_each([], End, End).
number_each(['$VAR'(Number)|Variables], Number, End) :- Next is Number + 1, number_each(Variables, Next, End).

%! mode(@Declaration): accepts a mode declaration, which changes nothing.
:- builtin(mode(@)).
mode(_).

%! public(@Declaration): accepts a public declaration, which changes nothing.
:- builtin(public(@)).
public(_).
