% Printing clauses so that they read back.

%! listing: prints every clause of the program.
:- builtin(listing).
listing :- listing(_).

%! listing(?Procedures): prints the clauses of Name, Name/Arity or Module:Name/Arity. Any part may be unbound.
:- builtin(listing(?)).
listing(Procedures) :-
    '$must_be_acyclic'(Procedures, listing(Procedures)),
    listed(Procedures, Module, Name, Arity),
    (   var(Module) -> procedures(Module, Name, Arity, _), \+ '$is_system_module'(Module)
    ;   procedures(Module, Name, Arity, _)
    ),
    printf('\n%% %t:%t/%t\n', [Module, Name, Arity]),
    functor(Head, Name, Arity),
    clause(Module:Head, Body),
    write_clause((Head :- Body)),
    fail.
listing(_).

listed(Anything, _, _, _) :- var(Anything), !.
listed(Module:Procedures, Module, Name, Arity) :- !, listed(Procedures, Module, Name, Arity).
listed([First|Rest], Module, Name, Arity) :- !,
    (   listed(First, Module, Name, Arity)
    ;   nonvar(Rest), Rest = [_|_], listed(Rest, Module, Name, Arity)
    ).
listed(Name/Arity, _, Name, Arity) :- !.
listed(Name, _, Name, _).

%! write_clause(@Clause): writes a clause, its full stop and a line end.
:- builtin(write_clause(@)).
write_clause(Clause) :- current_output(Stream), write_clause(Stream, Clause, []).

%! write_clause(+Stream, @Clause): the same as write_clause/1, to a stream.
:- builtin(write_clause(+, @)).
write_clause(Stream, Clause) :- write_clause(Stream, Clause, []).

%! write_clause(+Stream, @Clause, +Options): the same as write_clause/2, with options as for write_term/3.
:- builtin(write_clause(+, @, +)).
write_clause(Stream, Clause, Options) :-
    (   nonvar(Clause), Clause = (Head :- Body), Body == true -> Shown = Head ; Shown = Clause ),
    '$write_clause'(Stream, Shown, Options),
    nl(Stream).

%! write_clauses(+Clauses): writes each clause of a list.
:- builtin(write_clauses(+)).
write_clauses(Clauses) :- current_output(Stream), write_clauses(Stream, Clauses, []).

%! write_clauses(+Stream, +Clauses): the same as write_clauses/1, to a stream.
:- builtin(write_clauses(+, +)).
write_clauses(Stream, Clauses) :- write_clauses(Stream, Clauses, []).

%! write_clauses(+Stream, +Clauses, +Options): the same as write_clauses/2, with options as for write_term/3.
:- builtin(write_clauses(+, +, +)).
write_clauses(Stream, Clauses, Options) :-
    member(Clause, Clauses),
    write_clause(Stream, Clause, Options),
    fail.
write_clauses(_, _, _).
