% library(terms): comparing, hashing, searching and measuring terms.

:- module(terms, [
    subsumeschk/2, subsumes/2, variant/2, term_subsumer/3, term_hash/2, term_hash/3, term_hash/4,
    term_variables_set/2, term_variables_bag/2, cyclic_term/1, term_order/3,
    contains_term/2, free_of_term/2, occurrences_of_term/3, contains_var/2, free_of_var/2, occurrences_of_var/3,
    sub_term/2, depth_bound/2, length_bound/2, size_bound/2, term_depth/2, term_size/2,
    same_functor/2, same_functor/3, same_functor/4
]).

:- use_module(library(support/arguments)).

%! subsumeschk(@General, @Specific): Specific is an instance of General. Nothing is bound.
subsumeschk(General, Specific) :- subsumes_term(General, Specific).

%! subsumes(?General, @Specific): Specific is an instance of General, which is made identical to it.
subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

%! variant(@Left, @Right): the terms differ only in the names of their variables.
variant(Left, Right) :-
    copy_term(Left, LeftCopy),
    copy_term(Right, RightCopy),
    subsumes_term(LeftCopy, RightCopy),
    subsumes_term(RightCopy, LeftCopy).

%! term_subsumer(@Left, @Right, -General): General is the most specific term of which both are instances.
term_subsumer(Left, Right, General) :-
    '$common_part'(Left, Right, Common, Differences),
    keysort(Differences, Sorted),
    (   foreach(Parts-Variable, Sorted), fromto(none-_, Earlier-Shared, Parts-Variable, _)
    do  ( Parts == Earlier -> Variable = Shared ; true )
    ),
    General = Common.

%! term_hash(@Term, -Hash), term_hash(@Term, +Options, -Hash), term_hash(@Term, +Depth, +Range, -Hash): Hash is
%  the same in every run, and by default stays unbound if a variable is met. All algorithms are one here.
term_hash(Term, Hash) :- ( '$term_hash'(Term, -1, fail, Full) -> Hash is Full mod (1 << 28) ; true ).
term_hash(Term, Options, Hash) :- hash(Term, Options, Hash, term_hash(Term, Options, Hash)).
term_hash(Term, Depth, Range, Hash) :-
    hash(Term, [depth(Depth), range(Range)], Hash, term_hash(Term, Depth, Range, Hash)).

hash(Term, Options, Hash, Goal) :-
    check_options(Options, hash_option, term_hash_option, Goal, 2),
    option(depth(Depth), Options, infinite),
    option(range(Range), Options, default),
    option(if_var(IfVariable), Options, default),
    ( Depth == infinite -> Levels = -1 ; Levels = Depth ),
    ( named_range(Range, Size) -> true ; Size = Range ),
    (   '$term_hash'(Term, Levels, IfVariable, Full) -> Hash is Full mod Size
    ;   IfVariable == error -> raise_exception(instantiation_error(Goal, 1))
    ;   IfVariable = value(Value) -> Hash = Value
    ;   true
    ).

hash_option(algorithm(Name)) :-
    atom(Name), memberchk(Name, [default, jenkins, hsieh, sdbm, 'sicstus-4.0.4', 'sicstus-4.0.5']).
hash_option(range(Range)) :- ( integer(Range) -> Range > 0 ; atom(Range), named_range(Range, _) ).
hash_option(depth(Depth)) :- ( integer(Depth) -> Depth >= -1 ; Depth == infinite ).
hash_option(if_var(Action)) :- nonvar(Action), memberchk(Action, [error, ignore, value(_), default]).

named_range(infinite, 0x100000000).
named_range(smallint, 0x100000000).
named_range(smallint32, 0x10000000).
named_range(default, 0x10000000).

%! term_variables_set(@Term, -Variables), term_variables_bag(@Term, -Variables): lists the variables of Term, each
%  once. The set is sorted, and the bag has them as they first occur.
term_variables_set(Term, Variables) :- term_variables(Term, Found), sort(Found, Variables).
term_variables_bag(Term, Variables) :- term_variables(Term, Variables).

%! cyclic_term(@Term): Term has a part that contains itself.
cyclic_term(Term) :- \+ acyclic_term(Term).

%! term_order(@Left, @Right, ?Order): the same as compare/3, with Order last.
term_order(Left, Right, Order) :- compare(Order, Left, Right).

%! sub_term(?Part, +Term): Part is Term or a part of it. Each comes before its own parts.
sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), functor(Term, _, Arity), argument_part(1, Arity, Term, Part).

argument_part(Index, Arity, Term, Part) :-
    arg(Index, Term, Argument),
    (   Index =:= Arity -> sub_term(Part, Argument)
    ;   ( sub_term(Part, Argument) ; Next is Index + 1, argument_part(Next, Arity, Term, Part) )
    ).

%! contains_term(@Part, @Term), free_of_term(@Part, @Term): some part of Term unifies with Part, or none does. Nothing
%  is bound.
contains_term(Part, Term) :- '$has_part'(Term, Part, unifiable).
free_of_term(Part, Term) :- \+ contains_term(Part, Term).

%! occurrences_of_term(@Part, @Term, -Count): Count parts of Term unify with Part.
occurrences_of_term(Part, Term, Count) :-
    must_be_finite(Term, occurrences_of_term(Part, Term, Count), 2),
    findall(found, sub_term(Part, Term), Found),
    length(Found, Count).

%! contains_var(@Part, @Term), free_of_var(@Part, @Term): some part of Term is identical to Part, or none is.
contains_var(Part, Term) :- '$has_part'(Term, Part, identical).
free_of_var(Part, Term) :- \+ contains_var(Part, Term).

%! occurrences_of_var(@Part, @Term, -Count): Count parts of Term are identical to Part.
occurrences_of_var(Part, Term, Count) :-
    must_be_finite(Term, occurrences_of_var(Part, Term, Count), 2),
    findall(found, ( sub_term(Candidate, Term), Candidate == Part ), Found),
    length(Found, Count).

must_be_finite(Term, Goal, Argument) :-
    ( acyclic_term(Term) -> true ; raise_exception(domain_error(Goal, Argument, acyclic_term, Term)) ).

%! depth_bound(@Term, +Bound), size_bound(@Term, +Bound): the depth of Term, or its size, is at most Bound. They look
%  no further into Term than that.
depth_bound(Term, Bound) :-
    (   compound(Term)
    ->  Bound >= 1, Lower is Bound - 1, ( foreacharg(Argument, Term), param(Lower) do depth_bound(Argument, Lower) )
    ;   Bound >= 0
    ).

size_bound(Term, Bound) :- spend(Term, Bound, _).

spend(Term, Before, After) :-
    ( var(Term) -> Left = Before ; Left is Before - 1 ),
    Left >= 0,
    (   compound(Term) -> ( foreacharg(Argument, Term), fromto(Left, Old, New, After) do spend(Argument, Old, New) )
    ;   After = Left
    ).

%! length_bound(?List, +Bound): enumerates the lists that are no longer than Bound, the shortest first.
length_bound([], Bound) :- Bound >= 0.
length_bound([_|List], Bound) :- Bound >= 1, Lower is Bound - 1, length_bound(List, Lower).

%! term_depth(@Term, -Depth): the compound terms in Term nest Depth deep.
term_depth(Term, Depth) :- must_be_finite(Term, term_depth(Term, Depth), 1), deepest([Term-0], 0, Depth).

deepest([], Depth, Depth).
deepest([Term-Level|Pending], Known, Depth) :-
    (   compound(Term)
    ->  Below is Level + 1,
        (   foreacharg(Argument, Term), fromto(More, [Argument-Below|Rest], Rest, Pending), param(Below) do true ),
        Greater is max(Known, Below),
        deepest(More, Greater, Depth)
    ;   deepest(Pending, Known, Depth)
    ).

%! term_size(@Term, -Size): Term has Size constants and functors.
term_size(Term, Size) :-
    must_be_finite(Term, term_size(Term, Size), 1),
    Plenty = 0xfffffffffffffff,
    spend(Term, Plenty, Left),
    Size is Plenty - Left.

%! same_functor(?Left, ?Right), same_functor(?Left, ?Right, ?Arity), same_functor(?Left, ?Right, ?Name, ?Arity): both
%  terms have this name and arity. One term must be given, or else both Name and Arity.
same_functor(Left, Right) :- share_functor(Left, Right, _, _, same_functor(Left, Right)).
same_functor(Left, Right, Arity) :- share_functor(Left, Right, _, Arity, same_functor(Left, Right, Arity)).
same_functor(Left, Right, Name, Arity) :-
    share_functor(Left, Right, Name, Arity, same_functor(Left, Right, Name, Arity)).

share_functor(Left, Right, Name, Arity, Goal) :-
    (   nonvar(Left) -> functor(Left, Name, Arity), functor(Right, Name, Arity)
    ;   ( nonvar(Right) ; nonvar(Name), nonvar(Arity) ) -> functor(Right, Name, Arity), functor(Left, Name, Arity)
    ;   raise_exception(instantiation_error(Goal, 0))
    ).
