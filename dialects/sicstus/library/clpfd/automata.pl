% Sequences that a finite automaton accepts.
%
% Each step has a tuple of state, symbol, next state and arc, in one table. A chain of tables is as strong as
% the whole automaton. The arc of a step picks the next value of each counter.

%! automaton(+Signature, +Ends, +Arcs): the arc(From, Symbol, To) terms lead from a source(Node) of Ends to a
%  sink(Node), by way of the symbols of Signature.
automaton(Signature, Ends, Arcs) :-
    Goal = automaton(Signature, Ends, Arcs),
    accepted(Goal, 1, Signature, Ends, Arcs, _, _).

%! automaton(?Sequence, ?Template, +Signature, +Ends, +Arcs, +Counters, +Initial, ?Final),
%  automaton(?Sequence, ?Template, +Signature, +Ends, +Arcs, +Counters, +Initial, ?Final, +Options): the same as
%  automaton/3, with counters that go from Initial to Final. An arc may have a fourth argument, with their new values.
automaton(Sequence, Template, Signature, Ends, Arcs, Counters, Initial, Final) :-
    counted(automaton(Sequence, Template, Signature, Ends, Arcs, Counters, Initial, Final), []).
automaton(Sequence, Template, Signature, Ends, Arcs, Counters, Initial, Final, Options) :-
    counted(automaton(Sequence, Template, Signature, Ends, Arcs, Counters, Initial, Final, Options), Options).

counted(Goal, Options) :-
    Goal =.. [_, Sequence, Template, Signature, Ends, Given, Counters, Initial, Final|_],
    options(Options, [
        state(any, any), counterseq(any), valueprec(integer, integer, variable), anystretchocc(variable),
        stretchocc(any, variable), stretchoccmod(any, integer, variable), stretchmaxlen(any, variable),
        stretchminlen(any, variable), wordocc(list, variable), wordoccmod(list, integer, variable),
        wordprefix(list, variable), wordsuffix(list, variable)
    ], Goal, 9),
    must_be(list, Given, Goal, 5),
    must_be(list, Counters, Goal, 6),
    as_long_as(Counters, Initial, Goal, 7),
    maplist(unconditional(Counters, Goal), Given, Groups),
    append(Groups, Pairs),
    keys_and_values(Pairs, Arcs, Updates),
    accepted(Goal, 3, Signature, Ends, Arcs, Numbering, Steps),
    (   Counters == [], \+ (member(Condition-_, Updates), Condition \== 1)
    ->  same_length(Steps, Values), maplist(=([]), Values)
    ;   ( is_of_kind(list, Sequence), same_length(Sequence, Steps) -> Items = Sequence ; same_length(Steps, Items) ),
        (   foreach([_, _, _, Arc], Steps), foreach(Item, Items), fromto(Initial, Old, New, _), foreach(New, Values),
            param(Template, Counters, Updates, Goal)
        do  copy_term(Template-Counters-Updates, Element-Old-Choices),
            ( Element = Item -> true ; reject(instance_of_template, Item, Goal, 1) ),
            updated(Choices, Arc, Old, New, Goal)
        )
    ),
    last([Initial|Values], Last),
    ( var(Final) -> Final = Last ; as_long_as(Counters, Final, Goal, 8), maplist(#=, Final, Last) ),
    maplist(automaton_option(run(Signature, Numbering, Steps, [Initial|Values]), Goal), Options).

% unconditional(+Counters, +Goal, +Arc, -Pairs): Arc-(Condition-Values) for each branch of a conditional.
unconditional(Counters, Goal, Arc, Pairs) :-
    expect(( Arc = arc(From, Symbol, To), Update = Counters ; Arc = arc(From, Symbol, To, Update) ), arc, Arc, Goal, 5),
    phrase(branches(Update, 1, _, arc(From, Symbol, To), Counters, Goal), Pairs).

branches(Update, Open, StillOpen, Arc, Counters, Goal) -->
    (   { nonvar(Update), Update = (First ; Second) }
    ->  branches(First, Open, Between, Arc, Counters, Goal),
        branches(Second, Between, StillOpen, Arc, Counters, Goal)
    ;   {   nonvar(Update), Update = (Test -> Values) -> Condition = (Open #/\ Test), StillOpen = (Open #/\ #\ Test)
        ;   Values = Update, Condition = Open, StillOpen = 0
        },
        { as_long_as(Counters, Values, Goal, 5) },
        [Arc-(Condition-Values)]
    ).

updated(Choices, Arc, Old, New, Goal) :-
    (   foreach(Condition-Values, Choices), foreach(Values, Rows), count(Number, 1, _), param(Arc, Goal)
    do  ( Condition == 1 -> true ; '$fd_post'(Goal, formula(Arc #= Number #=> Condition)) )
    ),
    same_length(Old, New),
    ( Rows == [] -> true ; transpose(Rows, Columns), maplist(picked(Arc, Goal), Columns, New) ).

% picked(?Index, +Goal, +Expressions, -Value): expressions that are identical share a variable.
picked(Index, Goal, Expressions, Value) :-
    (   foreach(Expression, Expressions), foreach(Variable, Variables), fromto([], Known, More, _), param(Goal)
    do  (   is_of_kind(variable, Expression) -> Variable = Expression, More = Known
        ;   member(Earlier-Shared, Known), Earlier == Expression -> Variable = Shared, More = Known
        ;   '$fd_post'(Goal, formula(Variable #= Expression)), More = [Expression-Variable|Known]
        )
    ),
    '$fd_post'(Goal, element(Index, Variables, Value)).

% accepted(+Goal, +Argument, +Signature, +Ends, +Arcs, -Numbering, -Steps): Signature is that argument of Goal,
% and the other two follow it. Numbering is First-Pairs, with the first state and each Node-Number.
accepted(Goal, Argument, Signature, Ends, Arcs, First-Pairs, Steps) :-
    EndsArgument is Argument + 1,
    ArcsArgument is Argument + 2,
    variables(Goal, Signature),
    options(Ends, [source(any), sink(any)], Goal, EndsArgument),
    each_like(Arcs, arc(_, _, _), Goal, ArcsArgument),
    must_be(ground, Ends-Arcs, Goal, ArcsArgument),
    findall(Node, has_node(Ends, Arcs, Node), Found),
    sort(Found, Nodes),
    numbered(Nodes, 1, Numbers),
    keys_and_values(Pairs, Nodes, Numbers),
    list_to_avl(Pairs, Table),
    (   foreach(arc(FromNode, Label, ToNode), Arcs), count(Arc, 1, _),
        foreach([FromState, Label, ToState, Arc], Rows), param(Table)
    do  avl_fetch(FromNode, Table, FromState), avl_fetch(ToNode, Table, ToState)
    ),
    ( foreach(Symbol, Signature), foreach([From, Symbol, To, _], Steps), fromto(First, From, To, Last) do true ),
    end_state(source, Ends, Table, First),
    end_state(sink, Ends, Table, Last),
    '$fd_post'(Goal, table(Steps, Rows)).

has_node(Ends, _, Node) :- member(End, Ends), arg(1, End, Node).
has_node(_, Arcs, Node) :- member(arc(From, _, To), Arcs), member(Node, [From, To]).

end_state(Kind, Ends, Table, State) :-
    findall(Number, (member(End, Ends), End =.. [Kind, Node], avl_fetch(Node, Table, Number)), Numbers),
    list_to_fdset(Numbers, Set),
    State in_set Set.

automaton_option(run(Signature, First-Pairs, Steps, Counters), Goal, Option) :-
    (   Option = state(Map, States) -> Map = Pairs, maplist(nth1(3), Steps, Later), States = [First|Later]
    ;   Option = counterseq(Sequence) -> Sequence = Counters
    ;   Option =.. Parts,
        last(Parts, Result),
        expect(measure(Option, Signature, Expression), option, Option, Goal, 9),
        '$fd_post'(Goal, formula(Result #= Expression))
    ).

% measure(+Option, +Signature, -Expression): what the option says about the signature.
measure(valueprec(First, Later, _), Signature, Count * Seen) :-
    (   foreach(Symbol, Signature),
        fromto(0, Before, After, Seen), fromto(0, Sum, Sum + (Symbol #= First #/\ #\ After), Count),
        param(First, Later)
    do  After #<=> Before #\/ Symbol #= Later
    ).
measure(anystretchocc(_), Signature, Count) :-
    neighbours(Signature, Pairs),
    ( Signature == [] -> Start = 0 ; Start = 1 ),
    ( foreach(Left-Right, Pairs), fromto(Start, Sum, Sum + (Left #\= Right), Count) do true ).
measure(stretchocc(Pattern, _), Signature, Count) :-
    stretches(Pattern, Signature, Lengths),
    ( foreach(Length, Lengths), fromto(0, Sum, Sum + (Length #= 1), Count) do true ).
measure(stretchoccmod(Pattern, Modulus, _), Signature, Count mod Modulus) :-
    measure(stretchocc(Pattern, _), Signature, Count).
measure(stretchmaxlen(Pattern, _), Signature, Longest) :-
    stretches(Pattern, Signature, Lengths),
    maximum(Longest, [0|Lengths]).
measure(stretchminlen(Pattern, _), Signature, Shortest) :-
    stretches(Pattern, Signature, Lengths),
    append(Lengths, [0], Closed),
    neighbours(Closed, Pairs),
    Large = 0x7ffffff,
    (   foreach(Length-Next, Pairs), foreach(Whole, Wholes), param(Large)
    do  Whole #= if_then_else(Length #> 0 #/\ Next #= 0, Length, Large)
    ),
    minimum(Shortest, [Large|Wholes]).
measure(wordocc(Word, _), Signature, Count) :-
    (   fromto(Signature, [Symbol|Rest], Rest, []), foreach(Formula, Formulas), param(Word)
    do  starts_with(Word, [Symbol|Rest], Formula)
    ),
    joined(Formulas, +, 0, Count).
measure(wordoccmod(Word, Modulus, _), Signature, Count mod Modulus) :- measure(wordocc(Word, _), Signature, Count).
measure(wordprefix(Word, _), Signature, Formula) :- starts_with(Word, Signature, Formula).
measure(wordsuffix(Word, _), Signature, Formula) :-
    reverse(Word, Backward),
    reverse(Signature, Reversed),
    starts_with(Backward, Reversed, Formula).

% stretches(+Pattern, +Signature, -Lengths): how many symbols in a row match, up to each position.
stretches(Pattern, Signature, Lengths) :-
    pattern_range(Pattern, Range),
    (   foreach(Symbol, Signature), fromto(0, Before, Length, _), foreach(Length, Lengths), param(Range)
    do  Length #= if_then_else(Symbol in Range, Before + 1, 0)
    ).

starts_with([], _, 1).
starts_with([Pattern|Word], Symbols, Formula) :-
    (   Symbols = [Symbol|Rest]
    ->  pattern_range(Pattern, Range), Formula = (Symbol in Range #/\ More), starts_with(Word, Rest, More)
    ;   Formula = 0
    ).

pattern_range(Pattern, Range) :-
    nonvar(Pattern),
    (   Pattern = Left/Right -> Range = (First \/ Second), pattern_range(Left, First), pattern_range(Right, Second)
    ;   integer(Pattern) -> Range = {Pattern}
    ;   is_of_kind(list, Pattern), maplist(integer, Pattern), joined(Pattern, \/, {}, Range)
    ).

%! value_precede_chain(+Values, +Variables), value_precede_chain(+Values, +Variables, +Options): each of Values occurs
%  among Variables only after the one before it has.
value_precede_chain(Values, Variables) :- precede(value_precede_chain(Values, Variables), Values, Variables, []).
value_precede_chain(Values, Variables, Options) :-
    precede(value_precede_chain(Values, Variables, Options), Values, Variables, Options).

precede(Goal, Values, Variables, Options) :-
    options(Options, [global(boolean)], Goal, 3),
    distinct_integers(Values, Goal, 1),
    precedence_chain(Goal, Values, {}, Variables).

%! seq_precede_chain(+Variables), seq_precede_chain(+Variables, +Options): the same as value_precede_chain/2,3 for the
%  values 1, 2, 3 and so on.
seq_precede_chain(Variables) :- sequence_chain(seq_precede_chain(Variables), Variables, []).
seq_precede_chain(Variables, Options) :- sequence_chain(seq_precede_chain(Variables, Options), Variables, Options).

sequence_chain(Goal, Variables, Options) :-
    options(Options, [global(boolean)], Goal, 2),
    variables(Goal, Variables),
    length(Variables, Length),
    maximum(Greatest, [0|Variables]),
    Greatest #=< Length,
    fd_max(Greatest, Last),
    ( for(Value, 1, Last), foreach(Value, Values) do true ),
    Beyond is Last + 1,
    precedence_chain(Goal, Values, Beyond..sup, Variables).

% The state is the number of the values that have occurred. Those in the range Never may not occur at all.
precedence_chain(Goal, Values, Never, Variables) :-
    variables(Goal, Variables),
    (   fromto(Values, [Next|Later], Later, []), fromto(0, State, After, Last), param(Never),
        fromto(Rows, [[State, \Barred, State], [State, Next, After]|More], More, [[Last, \Never, Last]])
    do  After is State + 1,
        joined([Never, Next|Later], \/, {}, Barred)
    ),
    ( foreach(Variable, Variables), foreach([From, Variable, To], Steps), fromto(0, From, To, _) do true ),
    '$fd_post'(Goal, table(Steps, Rows)).
