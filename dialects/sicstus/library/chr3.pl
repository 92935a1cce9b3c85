% library(chr3): what library(chr) means under sicstus3. It adds that release's access to the store.

:- module(chr3, [
    chr_trace/0, chr_notrace/0, chr_debug/0, chr_nodebug/0, chr_leash/1, chr_flag/3, chr_show_store/1,
    find_chr_constraint/1, find_constraint/2, find_constraint/3, findall_constraints/2, findall_constraints/3,
    insert_constraint/2, remove_constraint/1, current_handler/2, current_constraint/2
]).

:- use_module(library(chr)).
:- use_module(library(chr/store), [
    constraint_kind/3, handler_module/2, remove/1, stored_suspensions/2, suspension_constraint/2
]).

:- op(1050, xfx, &).

:- meta_predicate insert_constraint(:, -).

%! chr_debug: the same as chr_trace/0.
chr_debug :- chr_trace.

%! chr_nodebug: the same as chr_notrace/0.
chr_nodebug :- chr_notrace.

%! find_constraint(?Pattern, -Id): Pattern unifies with a constraint of the store, for which Id stands.
find_constraint(Pattern, Id) :- stored_suspensions(Pattern, Ids), member(Id, Ids), suspension_constraint(Id, Pattern).

%! find_constraint(@Variable, ?Pattern, -Id): the same as find_constraint/2, among the constraints on Variable.
find_constraint(Variable, Pattern, Id) :-
    stored_suspensions(Pattern, Ids),
    member(Id, Ids),
    mentions(Id, Variable),
    suspension_constraint(Id, Pattern).

%! findall_constraints(@Pattern, -Found), findall_constraints(@Variable, @Pattern, -Found): Found has Constraint#Id
%  for each solution of find_constraint/2,3. The constraints are not copies.
findall_constraints(Pattern, Found) :- findall_where(anywhere, Pattern, Found).
findall_constraints(Variable, Pattern, Found) :- findall_where(on(Variable), Pattern, Found).

findall_where(Place, Pattern, Found) :-
    stored_suspensions(Pattern, Ids),
    (   foreach(Id, Ids), fromto(Found, Here, Later, []), param(Place, Pattern)
    do  suspension_constraint(Id, Constraint),
        (   ( Place = on(Variable) -> mentions(Id, Variable) ; true ),
            copy_term(Pattern-Constraint, Plain-Plain)
        ->  Here = [#(Constraint, Id)|Later]
        ;   Here = Later
        )
    ).

mentions(Id, Variable) :-
    suspension_constraint(Id, Constraint),
    term_variables(Constraint, Variables),
    member(Other, Variables),
    Other == Variable,
    !.

%! insert_constraint(:Constraint, -Id): puts Constraint in the store without trying any rule.
insert_constraint(Module:Constraint, Id) :-
    prolog:must_be(callable, Constraint, insert_constraint(Constraint, Id), 1),
    ( predicate_property(Module:Constraint, imported_from(Home)) -> true ; Home = Module ),
    (   constraint_kind(Home, Constraint, Kind)
    ->  Id = suspension(_, new, Kind, Constraint, [], []),
        chr_store:store(Kind, Id)
    ;   raise_exception(domain_error(insert_constraint(Constraint, Id), 1, chr_constraint, Constraint))
    ).

%! remove_constraint(+Id): takes the constraint for which Id stands out of the store.
remove_constraint(Id) :- prolog:must_be(nonvar, Id, remove_constraint(Id), 1), remove(Id).

%! current_handler(?Handler, ?Module): a handler of this name has been loaded into Module.
current_handler(Handler, Module) :- handler_module(Handler, Module).

%! current_constraint(?Handler, ?Indicator): the handler declares the constraint Name/Arity.
current_constraint(Handler, Name/Arity) :-
    handler_module(Handler, Module),
    constraint_kind(Module, Skeleton, _),
    functor(Skeleton, Name, Arity).
