% library(detcheck): warns, at the end of each file that is loaded, of clauses that leave choices behind.
%
% Only what is nondeterminate however the arguments are bound is reported. A predicate that is dynamic, or
% declared nondet or multi, is not checked, but calls to it are.

:- module(detcheck, []).

:- use_module(library(is_directives)).
:- use_module(library(nondetdecl)).

:- multifile user:term_expansion/6.

user:term_expansion(Term, _, [], _, _, _) :-
    Term == end_of_file,
    prolog_load_context(source, File),
    checked_predicate(File, Predicate),
    faulty_clause(Predicate, Number, Cause),
    report(Predicate, Number, Cause),
    fail.

% A multifile predicate is left alone once several files have a share in it.
checked_predicate(File, Module:Head) :-
    current_predicate(_, Module:Head),
    findall(Source, source_file(Module:Head, Source), [File]),
    \+ predicate_property(Module:Head, dynamic),
    \+ is_declared(Module:Head, [nondet, multi]).

is_declared(Module:Goal, Annotations) :-
    home(Module:Goal, Home),
    functor(Goal, Name, Arity),
    functor(Head, Name, Arity),
    current_is_directive(Home:Head, Annotation, _),
    memberchk(Annotation, Annotations).

home(Module:Goal, Home) :- ( predicate_property(Module:Goal, imported_from(Source)) -> Home = Source ; Home = Module ).

faulty_clause(Module:Skeleton, Number, Cause) :-
    '$clauses'(Module:Skeleton, Clauses),
    numbered_clause(Clauses, 1, Number, (Head :- Body), Later),
    (   choice(Body, Module, Head, Found) -> Cause = Found
    ;   commits(Body) -> fail
    ;   predicate_property(Module:Skeleton, multifile) -> Cause = multifile
    ;   Next is Number + 1,
        numbered_clause(Later, Next, Rival, (Other :- _), _),
        \+ index_separates(Head, Other)
    ->  Cause = rival(Rival)
    ).

numbered_clause([Clause|Later], Number, Number, Clause, Later).
numbered_clause([_|Clauses], Here, Number, Clause, Later) :-
    Next is Here + 1,
    numbered_clause(Clauses, Next, Number, Clause, Later).

index_separates(Head, Other) :-
    compound(Head),
    arg(1, Head, First), nonvar(First),
    arg(1, Other, Second), nonvar(Second),
    functor(First, Name, Arity),
    \+ functor(Second, Name, Arity).

% commits(+Body): every way through Body meets a cut, or does not succeed.
commits(Body) :-
    nonvar(Body),
    (   Body = (First, Second) -> ( commits(First) -> true ; commits(Second) )
    ;   Body = (Either ; Or) -> commits(Either), commits(Or)
    ;   ( Body = (_ -> Inner) ; Body = _:Inner ) -> commits(Inner)
    ;   memberchk(Body, [!, fail, false, throw(_), raise_exception(_)])
    ).

% choice(+Body, +Module, @Earlier, -Cause): Body leaves a choice. Earlier is what stands before it in its clause.
choice(Body, Module, Earlier, Cause) :-
    nonvar(Body),
    (   Body = (First, Second)
    ->  ( \+ commits(Second), choice(First, Module, Earlier, Cause) ; choice(Second, Module, Earlier-First, Cause) )
    ;   Body = (Either ; Or)
    ->  (   Either \= (_ -> _), \+ commits(Either) -> Cause = disjunction
        ;   ( choice(Either, Module, Earlier, Cause) ; choice(Or, Module, Earlier, Cause) )
        )
    ;   Body = (Condition -> Then) -> choice(Then, Module, Earlier-Condition, Cause)
    ;   Body = if(Condition, Then, Else)
    ->  ( choice((Condition, Then), Module, Earlier, Cause) ; choice(Else, Module, Earlier, Cause) )
    ;   Body = Prefix:Inner -> atom(Prefix), choice(Inner, Prefix, Earlier, Cause)
    ;   nondeterminate(Module:Body, Earlier, Home) -> Cause = calls(Home:Body)
    ).

nondeterminate(Module:Goal, Earlier, Home) :-
    (   predicate_property(Module:Goal, built_in) -> Home = prolog, enumerates(Goal, Earlier)
    ;   home(Module:Goal, Home),
        \+ is_declared(Module:Goal, [det, semidet]),
        ( predicate_property(Module:Goal, dynamic) ; is_declared(Module:Goal, [nondet, multi]) )
    ).

enumerates(repeat, _).
enumerates(clause(_, _), _).
enumerates(clause(_, _, _), _).
enumerates(recorded(_, _, _), _).
enumerates(retract(_), _).
enumerates(absolute_file_name(_, _, Options), _) :- ground(Options), memberchk(solutions(all), Options).
enumerates(atom_concat(Start, End, _), Earlier) :- are_new([Start, End], Earlier).
enumerates(length(List, Length), Earlier) :- are_new([List, Length], Earlier).
enumerates(sub_atom(_, Before, _, After, Part), Earlier) :-
    member(Pair, [[Before, After], [Before, Part], [After, Part]]),
    are_new(Pair, Earlier).
enumerates(bagof(Template, Goal, _), Earlier) :- has_free(Goal, Earlier-Template).
enumerates(setof(Template, Goal, _), Earlier) :- has_free(Goal, Earlier-Template).
enumerates(current_op(Priority, Kind, Name), Earlier) :- has_new(Priority-Kind-Name, Earlier).
enumerates(current_key(_, Key), Earlier) :- has_new(Key, Earlier).
enumerates(current_predicate(_, Head), Earlier) :- has_new(Head, Earlier).
enumerates(predicate_property(Head, Property), Earlier) :- has_new(Head-Property, Earlier).
enumerates(source_file(File), Earlier) :- has_new(File, Earlier).
enumerates(source_file(_, File), Earlier) :- has_new(File, Earlier).

has_free(Goal, Earlier) :- '$free_variables'(Earlier, Goal, _, Witness), compound(Witness).

has_new(Term, Earlier) :- term_variables(Earlier, Old), term_variables(Earlier-Term, All), All \== Old.

are_new(Terms, Earlier) :- ( foreach(Term, Terms), param(Earlier) do var(Term), has_new(Term, Earlier) ).

report(Predicate, Number, Cause) :-
    indicator(Predicate, Indicator),
    explanation(Cause, Explanation),
    Lines = [['Non-determinate: ~q (clause ~d)'-[Indicator, Number]], ['    '-[], Explanation]],
    print_message_lines(user_error, warning, Lines).

explanation(rival(Number), 'Indexing cannot distinguish this from clause ~d.'-[Number]).
explanation(calls(Goal), 'This clause calls ~q, which may be nondeterminate.'-[Indicator]) :- indicator(Goal, Indicator).
explanation(disjunction, 'This clause has a disjunction that no cut makes determinate.'-[]).
explanation(multifile, 'This clause of a multifile predicate has no cut.'-[]).

indicator(Module:Head, Module:Name/Arity) :- functor(Head, Name, Arity).
