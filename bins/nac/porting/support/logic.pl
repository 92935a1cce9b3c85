% NU-Prolog's waiting, sound negation and aggregates. Globals lists the variables that a goal does not quantify.

% Runs a goal of the target, which fails where it would raise an error.
nu_try(Goal) :- catch(Goal, error(_, _), fail).

% Runs a goal once any of the variables is bound.
nu_suspend(Variables, Goal) :- nu_any_bound(Variables, Condition), when(Condition, Goal).

nu_any_bound([Variable|Variables], Condition) :-
    (   Variables == [] -> Condition = nonvar(Variable)
    ;   Condition = (nonvar(Variable) ; Others), nu_any_bound(Variables, Others)
    ).

% Runs a goal once the length of a list is known.
nu_when_list(List, Goal) :-
    ported_skip_list(List, 0, _, Rest),
    (   var(Rest) -> freeze(Rest, nu_when_list(Rest, Goal)) ; Rest == [], call(Goal) ).

% Runs a goal once its arguments are an instance of some pattern whose condition holds, or can match none.
nu_when(Arguments, Cases, Goal) :-
    (   copy_term(Cases, Fresh), ported_member(Patterns-Condition, Fresh),
        nu_match(Patterns, Arguments, Missing, Unmet)
    ->  ( Missing == Unmet -> nu_unmet(Condition, Unmet) ; Unmet = [] ),
        ( Missing == [] -> call(Goal) ; nu_suspend(Missing, nu_when(Arguments, Cases, Goal)) )
    ;   call(Goal)
    ).

% Binds the variables of a pattern, and lists those of the term that are in its way.
nu_match(Pattern, Term, Missing, Rest) :-
    (   var(Pattern) -> Pattern = Term, Missing = Rest
    ;   var(Term) -> Missing = [Term|Rest]
    ;   Pattern = [First|Others] -> Term = [A|B], nu_match(First, A, Missing, Middle), nu_match(Others, B, Middle, Rest)
    ;   compound(Pattern) -> Pattern =.. [Name|Patterns], Term =.. [Name|Terms], nu_match(Patterns, Terms, Missing, Rest)
    ;   Pattern == Term, Missing = Rest
    ).

% The variables that a condition is still waiting for.
nu_unmet(ever, []).
nu_unmet(nonvar(Term), Unmet) :- ( var(Term) -> Unmet = [Term] ; Unmet = [] ).
nu_unmet(ground(Term), Unmet) :- term_variables(Term, Unmet).
nu_unmet(and(A, B), Unmet) :- nu_unmet(A, First), ( First == [] -> nu_unmet(B, Unmet) ; Unmet = First ).
nu_unmet(or(A, B), Unmet) :-
    nu_unmet(A, First), nu_unmet(B, Second),
    ( ( First == [] ; Second == [] ) -> Unmet = [] ; ported_append(First, Second, Unmet) ).

nu_is(Value, Formula) :-
    (   ground(Formula) -> nu_try(ported_is(Result, Formula)), Value = Result
    ;   when(ground(Formula), nu_is(Value, Formula))
    ).

nu_holds(Comparison) :-
    (   ground(Comparison) -> nu_try(ported_holds(Comparison))
    ;   when(ground(Comparison), nu_holds(Comparison))
    ).

nu_not(Globals, Goal) :- when(ground(Globals), \+ Goal).

% One solution is enough if it can bind nothing outside.
nu_some(Globals, Goal) :- ( ground(Globals) -> once(Goal) ; call(Goal) ).

% The condition is tried again only if it binds local variables that the then-part uses.
nu_if_some(Locals, Condition, Then, Else) :-
    term_variables(Locals, Bound), term_variables(Then, Used),
    (   ported_member(A, Bound), ported_member(B, Used), A == B -> ported_soft_cut(Condition, Then, Else)
    ;   call(Condition) -> call(Then)
    ;   call(Else)
    ).

nu_differ(Globals, Left, Right) :- nu_if_equal(Globals, Left, Right, fail, true).

% Waits until the terms cannot unify, or can without binding a global variable.
nu_if_equal(Globals, Left, Right, Then, Else) :-
    term_variables(Globals, Variables),
    ported_copy(Variables-Left-Right, Copies-A-B),
    (   A = B
    ->  nu_obstacles(Variables, Copies, Obstacles),
        (   Obstacles = [First|Others]
        ->  nu_any(Others, First, Condition), when(Condition, nu_if_equal(Globals, Left, Right, Then, Else))
        ;   Left = Right, call(Then)
        )
    ;   call(Else)
    ).

% A condition for each variable whose copy has been bound, or made one with another.
nu_obstacles([], [], []).
nu_obstacles([Variable|Variables], [Copy|Copies], Obstacles) :-
    (   nonvar(Copy) -> Obstacles = [nonvar(Variable)|Rest]
    ;   nu_twin(Copies, Variables, Copy, Twin) -> Obstacles = [nonvar(Variable), nonvar(Twin), ?=(Variable, Twin)|Rest]
    ;   Obstacles = Rest
    ),
    nu_obstacles(Variables, Copies, Rest).

nu_twin([Other|Copies], [Variable|Variables], Copy, Twin) :-
    ( Other == Copy -> Twin = Variable ; nu_twin(Copies, Variables, Copy, Twin) ).

nu_any([], Condition, Condition).
nu_any([Next|Rest], First, (First ; Others)) :- nu_any(Rest, Next, Others).

nu_set(Template, Goal, Set) :- ported_findall(Template, Goal, List), ported_sort(List, Set).

% A set for each binding of the global variables, and the empty set for all other bindings.
nu_solutions(Globals, Template, Goal, Set) :-
    term_variables(Globals, Free),
    (   Free == [] -> nu_set(Template, Goal, Set)
    ;   ported_findall(Free-Template, Goal, Pairs), ported_keysort(Pairs, Sorted), nu_groups(Sorted, Groups),
        (   ground(Groups)
        ->  ( ported_member(Free-Instances, Groups), ported_sort(Instances, Set) ; Set = [], nu_in_no_group(Groups, Free) )
        ;   nu_some_groups(Groups, Free, [], Set)
        )
    ).

nu_groups([], []).
nu_groups([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :- nu_group(Pairs, Key, Values, Rest), nu_groups(Rest, Groups).

nu_group(Pairs, Key, Values, Rest) :-
    (   Pairs = [Other-Value|More], Other == Key -> Values = [Value|Others], nu_group(More, Key, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).

nu_in_no_group([], _).
nu_in_no_group([Binding-_|Groups], Free) :- dif(Free, Binding), nu_in_no_group(Groups, Free).

% Bindings that have variables may overlap, so each either applies or does not.
nu_some_groups([], _, Instances, Set) :- ported_sort(Instances, Set).
nu_some_groups([Binding-More|Groups], Free, Found, Set) :-
    (   Free = Binding, ported_append(More, Found, Instances)
    ;   nu_differ(Free, Free, Binding), Instances = Found
    ),
    nu_some_groups(Groups, Free, Instances, Set).

nu_aggregate(Globals, Template, Goal, Result) :-
    when(ground(Globals), (nu_set(Template, Goal, Set), nu_summary(Result, Set))).

nu_summary(count(Count), Set) :- ground(Set), length(Set, Count).
nu_summary(min(Least), [Least|_]).
nu_summary(max(Greatest), Set) :- ported_reverse(Set, [], [Greatest|_]).
nu_summary(sum(Sum), Set) :- ground(Set), nu_sum(Set, 0, Sum).

nu_sum([], Sum, Sum).
nu_sum([Summand-_|Pairs], Before, Sum) :- nu_is(Value, Summand), After is Before + Value, nu_sum(Pairs, After, Sum).

% With free variables, each bag has its last solution first.
nu_bagof(Template, Search, Bag) :-
    nu_bound(Search, Template, Bound), term_variables(Bound, Local), term_variables(Local-Search, All),
    (   All == Local -> bagof(Template, Search, Bag)
    ;   bagof(Template, Search, Reversed), ported_reverse(Reversed, [], Bag)
    ).

nu_bound(Search, Before, Bound) :-
    ( nonvar(Search), Search = Local^Inner -> nu_bound(Inner, Local-Before, Bound) ; Bound = Before ).

% Compares pairs of terms in turn, and waits at the first variable that matters.
nu_order([], =).
nu_order([A-B|Pairs], Order) :-
    (   A == B -> nu_order(Pairs, Order)
    ;   ( var(A) ; var(B) ) -> when((nonvar(A), nonvar(B) ; ?=(A, B)), nu_order([A-B|Pairs], Order))
    ;   compound(A), functor(A, Name, Arity), functor(B, Name, Arity)
    ->  A =.. [_|As], B =.. [_|Bs], nu_pairs(As, Bs, All, Pairs), nu_order(All, Order)
    ;   ported_compare(Order, A, B)
    ).

nu_pairs([], [], Rest, Rest).
nu_pairs([A|As], [B|Bs], [A-B|Pairs], Rest) :- nu_pairs(As, Bs, Pairs, Rest).
