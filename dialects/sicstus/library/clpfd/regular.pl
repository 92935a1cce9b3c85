% Sequences that match a regular expression.
%
% The states of its automaton are derivatives: what must follow once some symbols have been read. They are kept
% in a normal form, so that few are different: symbol(S), star(R), sequence(List), any(Set), both(R, R) or
% without(R, R).

%! regular(+Signature, +Expression): the values of the variables form a word of the expression's language.
regular(Signature, Expression) :-
    Goal = regular(Signature, Expression),
    variables(Goal, Signature),
    must_be(ground, Expression, Goal, 2),
    normal_form(Goal, Expression, Start),
    findall(Symbol, has_symbol(Start, Symbol), Found),
    sort(Found, Symbols),
    list_to_avl([Start-0], Known),
    phrase(explored(Signature, [Start-0], Symbols, 1-Known, _-All), Arcs),
    avl_to_list(All, States),
    findall(sink(Number), (member(State-Number, States), accepts_nothing_more(State)), Sinks),
    accepted(Goal, 1, Signature, [source(0)|Sinks], Arcs, _, _).

normal_form(Goal, Expression, Form) :-
    (   integer(Expression) -> Form = symbol(Expression)
    ;   is_of_kind(list, Expression) -> maplist(normal_form(Goal), Expression, Parts), sequence_of(Parts, Form)
    ;   Expression = {Members}
    ->  comma_list(Members, List), maplist(normal_form(Goal), List, Parts), any_of(Parts, Form)
    ;   Expression =.. [Name|Operands], same_length(Operands, Parts), regular_operation(Name, Parts, Form, Build)
    ->  maplist(normal_form(Goal), Operands, Parts),
        call(Build)
    ;   reject(regular_expression, Expression, Goal, 2)
    ).

regular_operation({}, [], any([]), true).
regular_operation(*, [Part], star(Part), true).
regular_operation(+, [Part], Form, sequence_of([Part, star(Part)], Form)).
regular_operation(?, [Part], Form, any_of([Part, sequence([])], Form)).
regular_operation(+, [First, Second], Form, sequence_of([First, Second], Form)).
regular_operation(\/, [First, Second], Form, any_of([First, Second], Form)).
regular_operation(/\, [First, Second], both(First, Second), true).
regular_operation(\, [First, Second], without(First, Second), true).

comma_list(Term, List) :- ( Term = (First, Rest) -> List = [First|More], comma_list(Rest, More) ; List = [Term] ).

sequence_of(Parts, Form) :-
    findall(Item, (member(Part, Parts), ( Part = sequence(Inner) -> member(Item, Inner) ; Item = Part )), Items),
    ( memberchk(any([]), Items) -> Form = any([]) ; Items = [Only] -> Form = Only ; Form = sequence(Items) ).

any_of(Parts, Form) :-
    findall(Item, (member(Part, Parts), ( Part = any(Inner) -> member(Item, Inner) ; Item = Part )), Found),
    sort(Found, Items),
    ( Items = [Only] -> Form = Only ; Form = any(Items) ).

has_symbol(Form, Symbol) :-
    (   Form = symbol(Own) -> Symbol = Own
    ;   ( ( Form = sequence(Parts) ; Form = any(Parts) ) -> true ; Form =.. [_|Parts] ),
        member(Part, Parts),
        has_symbol(Part, Symbol)
    ).

accepts_nothing_more(star(_)).
accepts_nothing_more(sequence(Parts)) :- maplist(accepts_nothing_more, Parts).
accepts_nothing_more(any(Parts)) :- member(Part, Parts), accepts_nothing_more(Part), !.
accepts_nothing_more(both(First, Second)) :- accepts_nothing_more(First), accepts_nothing_more(Second).
accepts_nothing_more(without(First, Second)) :- accepts_nothing_more(First), \+ accepts_nothing_more(Second).

derivative(Symbol, Form, Rest) :- after_symbol(Form, Symbol, Rest).

after_symbol(symbol(Own), Symbol, Rest) :- ( Own =:= Symbol -> Rest = sequence([]) ; Rest = any([]) ).
after_symbol(star(Part), Symbol, Rest) :- after_symbol(Part, Symbol, Begun), sequence_of([Begun, star(Part)], Rest).
after_symbol(any(Parts), Symbol, Rest) :- maplist(derivative(Symbol), Parts, Rests), any_of(Rests, Rest).
after_symbol(sequence(Parts), Symbol, Rest) :-
    (   Parts = [First|Later]
    ->  after_symbol(First, Symbol, Begun),
        sequence_of([Begun|Later], Within),
        ( accepts_nothing_more(First) -> after_symbol(sequence(Later), Symbol, Past) ; Past = any([]) ),
        any_of([Within, Past], Rest)
    ;   Rest = any([])
    ).
after_symbol(both(First, Second), Symbol, Rest) :- after_each(both, First, Second, Symbol, Rest).
after_symbol(without(First, Second), Symbol, Rest) :- after_each(without, First, Second, Symbol, Rest).

after_each(Name, First, Second, Symbol, Rest) :-
    maplist(derivative(Symbol), [First, Second], [Left, Right]),
    ( Left == any([]) -> Rest = Left ; Rest =.. [Name, Left, Right] ).

% explored(+Steps, +Frontier, +Symbols, +Known, -All)//: the arcs that are within as many steps as Steps has
% elements. Known is Count-Table, which numbers the states.
explored([], _, _, Known, Known) --> [].
explored([_|Steps], Frontier, Symbols, Known, All) -->
    { findall(From-Symbol-Rest, successor(Frontier, Symbols, From, Symbol, Rest), Moves) },
    arcs(Moves, Known, More, New),
    explored(Steps, New, Symbols, More, All).

successor(Frontier, Symbols, From, Symbol, Rest) :-
    member(State-From, Frontier),
    member(Symbol, Symbols),
    after_symbol(State, Symbol, Rest),
    Rest \== any([]).

arcs([], Known, Known, []) --> [].
arcs([From-Symbol-State|Moves], Count-Table, All, New) -->
    {   avl_fetch(State, Table, To) -> Known = Count-Table, New = Later
    ;   To = Count, Next is Count + 1, avl_store(State, Table, To, Grown), Known = Next-Grown, New = [State-To|Later]
    },
    [arc(From, Symbol, To)],
    arcs(Moves, Known, All, Later).
