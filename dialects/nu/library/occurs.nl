% Looking for one term within another.

%! subTerm(?Part, +Term): Part is Term or one of its subterms, from the left.
subTerm(Term, Term).
subTerm(Part, Term) :-
    compound(Term), Term =.. _.Arguments, member(Argument, Arguments), subTerm(Part, Argument).

%! containsTerm(@Part, @Term), freeOfTerm(@Part, @Term): some subterm unifies with Part, or none does. Nothing is
%  bound.
containsTerm(Part, Term) :- \+ freeOfTerm(Part, Term).
freeOfTerm(Part, Term) :- \+ subTerm(Part, Term).

%! containsVar(@Part, @Term), freeOfVar(@Part, @Term): some subterm is identical to Part, or none is.
containsVar(Part, Term) :- occurs(Part, Term).
freeOfVar(Part, Term) :- \+ occurs(Part, Term).

%! occurrencesOfTerm(@Part, @Term, -Count): Count subterms unify with Part.
occurrencesOfTerm(Part, Term, Count) :- countall(subTerm(Part, Term), Count).

%! occurrencesOfVar(@Part, @Term, -Count): Count subterms are identical to Part.
occurrencesOfVar(Part, Term, Count) :- countall((subTerm(Each, Term), Each == Part), Count).
