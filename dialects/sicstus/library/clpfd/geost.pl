% geost: objects whose shapes are sets of boxes.
%
% An object becomes placed(Attributes, Parts). A part is part(Attributes, Box), for the first box of whichever
% shape the object takes, the second, and so on. A shape with too few boxes has empty ones for the rest.

%! geost(+Objects, +Shapes), geost(+Objects, +Shapes, +Options), geost(+Objects, +Shapes, +Options, +Rules): no
%  object(Name, Shape, Origin) overlaps another, and Rules hold. A shape is all the sbox(Shape, Offset, Size) terms
%  with its number.
geost(Objects, Shapes) :- place(geost(Objects, Shapes), Objects, Shapes, [], []).
geost(Objects, Shapes, Options) :- place(geost(Objects, Shapes, Options), Objects, Shapes, Options, []).
geost(Objects, Shapes, Options, Rules) :-
    place(geost(Objects, Shapes, Options, Rules), Objects, Shapes, Options, Rules).

place(Goal, Objects, Boxes, Options, Rules) :-
    findall(Form, geost_form(Form), Forms),
    options(Options, Forms, Goal, 3),
    must_be(list, Objects, Goal, 1),
    must_be(list, Boxes, Goal, 2),
    must_be(ground, Boxes, Goal, 2),
    must_be(list, Rules, Goal, 4),
    shapes(Boxes, Goal, Shapes),
    maplist(placed(Shapes, Goal), Objects, Placed),
    ( foreach(placed(_, Parts), Placed), foreach(Group, Groups) do maplist(arg(2), Parts, Group) ),
    ( option(overlap(true), Options, false) -> true ; '$fd_post'(Goal, separate(Groups, false)) ),
    append(Groups, AllBoxes),
    maplist(geost_option(Placed, AllBoxes, Goal), Options),
    rules(Rules, Placed, Shapes, Goal).

geost_form(lex(list)).
geost_form(volume(variable)).
geost_form(bounding_box(list, list)).
geost_form(fixall(variable, list)).
geost_form(longest_hole(any, integer)).
geost_form(Form) :-
    member(Name, [
        overlap, cumulative, disjunctive, parconflict, visavis_init, visavis_floating, visavis, corners, task_intervals,
        dynamic_programming, polymorphism, pallet_loading
    ]),
    Form =.. [Name, boolean].

% described(+Term, +Name, -First, -Second, -Third, -Attributes): a fourth argument lists more attributes.
described(Term, Name, First, Second, Third, Attributes) :-
    Term =.. [Name, First, Second, Third|Rest],
    ( Rest == [] -> Attributes = [] ; Rest = [Attributes], is_of_kind(list, Attributes) ).

% coordinates(+Name, +Values, -Attributes): the attributes Name(1), Name(2) and so on.
coordinates(Name, Values, Attributes) :-
    (   foreach(Value, Values), count(Dimension, 1, _), foreach(Key-Value, Attributes), param(Name)
    do  Key =.. [Name, Dimension]
    ).

% shapes(+Boxes, +Goal, -Shapes): each shape is Number-Boxes, with each box as a list of attributes.
shapes(Boxes, Goal, Shapes) :-
    (   foreach(Box, Boxes), foreach(Shape-Attributes, Pairs), param(Goal)
    do  expect(described(Box, sbox, Shape, Offset, Size, Own), sbox/3, Box, Goal, 2),
        integers([Shape|Offset], Goal, 2),
        as_long_as(Offset, Size, Goal, 2),
        coordinates(t, Offset, Offsets),
        coordinates(l, Size, Sizes),
        append([[sid-Shape], Offsets, Sizes, Own], Attributes)
    ),
    findall(Number-Group, bagof(Member, member(Number-Member, Pairs), Group), Shapes).

placed(Shapes, Goal, Object, placed([oid-Name, sid-Shape, origin-Origin|Attributes], Parts)) :-
    expect(described(Object, object, Name, Shape, Origin, Own), object/3, Object, Goal, 1),
    variables(Goal, Origin),
    coordinates(x, Origin, Position),
    append(Position, Own, Attributes),
    keys_and_values(Shapes, Numbers, _),
    one_of([Shape], Numbers, Goal),
    shape_boxes(Shape, Shapes, Goal, Boxes),
    (   foreach(Box, Boxes), foreach(part(Box, Facets), Parts), param(Origin, Object, Goal)
    do  (   foreach(Coordinate, Origin), count(Dimension, 1, _), foreach(Start-Length, Facets), param(Box, Object, Goal)
        do  expect(memberchk(t(Dimension)-Offset, Box), object/3, Object, Goal, 1),
            memberchk(l(Dimension)-Length, Box),
            (   Offset == 0 -> Start = Coordinate
            ;   '$fd_post'(Goal, linear(ones, [Coordinate, Offset], #=, Start, 1, domain))
            )
        )
    ).

% shape_boxes(?Shape, +Shapes, +Goal, -Boxes): the attributes of the boxes, as functions of the shape's number.
shape_boxes(Shape, Shapes, Goal, Boxes) :-
    fd_set(Shape, Set),
    findall(Number-Group, (member(Number-Group, Shapes), fdset_member(Number, Set)), Possible),
    findall(Index, (member(_-Group, Possible), nth1(Index, Group, _)), Found),
    sort(Found, Positions),
    (   foreach(Position, Positions), foreach(Box, Boxes), param(Shape, Possible, Goal)
    do  Possible = [_-[Model|_]|_],
        keys_and_values(Model, Keys, _),
        findall([Choice|Row], (member(Choice-Own, Possible), box_row(Position, Own, Keys, Row)), Rows),
        keys_and_values(Box, Keys, Values),
        '$fd_post'(Goal, table([[Shape|Values]], Rows))
    ).

box_row(Position, Group, Keys, Row) :-
    (   foreach(Key, Keys), foreach(Value, Row), param(Position, Group)
    do  ( nth1(Position, Group, Box), memberchk(Key-Value, Box) -> true ; Value = 0 )
    ).

named_object(Placed, Goal, Name, Attributes) :-
    expect((member(placed(Attributes, _), Placed), Attributes = [oid-Name|_]), object_identifier, Name, Goal, 3).

geost_option(Placed, Boxes, Goal, Option) :-
    (   Option = lex(Names)
    ->  maplist(named_object(Placed, Goal), Names, Objects),
        ( foreach(Attributes, Objects), foreach(Origin, Origins) do memberchk(origin-Origin, Attributes) ),
        chain(Goal, Origins, [])
    ;   Option = volume(Total)
    ->  (   foreach(Box, Boxes), foreach(Volume, Volumes)
        do  keys_and_values(Box, _, Lengths), joined(Lengths, *, 1, Volume)
        ),
        joined(Volumes, +, 0, Sum),
        '$fd_post'(Goal, formula(Total #= Sum))
    ;   Option = bounding_box(Lower, Upper), Boxes \== []
    ->  transpose(Boxes, Axes),
        as_long_as(Axes, Lower, Goal, 3),
        as_long_as(Axes, Upper, Goal, 3),
        maplist(bounding(Goal), Axes, Lower, Upper)
    ;   Option = fixall(Flag, Patterns)
    ->  each_like(Patterns, object(_, _, _), Goal, 3),
        expect(Patterns \== [], option, Option, Goal, 3),
        on_request(Flag, fix_all(Placed, Patterns))
    ;   true
    ).

% An empty box is given the place of the one before it, which the first box of an object never is.
bounding(Goal, Facets, Lower, Upper) :-
    (   foreach(Start-Length, Facets), foreach(Low, Lows), foreach(High, Highs),
        fromto(0-0, LastLow-LastHigh, Low-High, _), param(Goal)
    do  '$fd_post'(Goal, formula(Low #= if_then_else(Length #> 0, Start, LastLow))),
        '$fd_post'(Goal, formula(High #= if_then_else(Length #> 0, Start + Length, LastHigh)))
    ),
    '$fd_post'(Goal, minimum(Lows, Lower)),
    '$fd_post'(Goal, maximum(Highs, Upper)).

fix_all([], _).
fix_all([placed([_, sid-Shape, origin-Origin|_], _)|Placed], [Pattern|Patterns]) :-
    Pattern = object(_, ShapeOrder, OriginOrders),
    (   foreach(Order, [ShapeOrder|OriginOrders]), foreach(Variable, [Shape|Origin]), foreach(Rank-Search, Ranked)
    do  ( Order = max(Rank) -> Search = labeling([down], [Variable]) ; Order = min(Rank), Search = indomain(Variable) )
    ),
    keysort(Ranked, Sorted),
    keys_and_values(Sorted, _, Searches),
    once(maplist(call, Searches)),
    append(Patterns, [Pattern], Rotated),
    fix_all(Placed, Rotated).

% Rules. Quantifiers and macros are expanded away, which leaves a formula.
% A World is world(Macros, Placed, Shapes, Goal).

rules(Sentences, Placed, Shapes, Goal) :-
    findall(Head-Body, member('--->'(Head, Body), Sentences), Macros),
    (   foreach(Sentence, Sentences), param(Macros, Placed, Shapes, Goal)
    do  (   nonvar(Sentence), Sentence = '--->'(_, _) -> true
        ;   rule_formula(world(Macros, Placed, Shapes, Goal), [], Sentence, Formula),
            '$fd_post'(Goal, formula(Formula))
        )
    ).

world_macros(world(Macros, _, _, _), Macros).
world_goal(world(_, _, _, Goal), Goal).

% resolved(+World, +Bindings, +Term, -Resolved, -Scope): looks through quantified variables and macro calls.
% A binding is Variable-(Term-Bindings).
resolved(World, Bindings, Term, Resolved, Scope) :-
    (   var(Term), member(Variable-(Value-Outer), Bindings), Variable == Term
    ->  resolved(World, Outer, Value, Resolved, Scope)
    ;   callable(Term), world_macros(World, Macros), member(Macro, Macros), copy_term(Macro, Head-Body),
        Head =.. [Name|Parameters],
        Term =.. [Name|Arguments],
        maplist(parameter(World, Bindings), Parameters, Arguments, Inner)
    ->  resolved(World, Inner, Body, Resolved, Scope)
    ;   Resolved = Term, Scope = Bindings
    ).

parameter(World, Bindings, Parameter, Argument, Parameter-(Argument-Bindings)) :-
    ( var(Parameter) -> true ; resolved(World, Bindings, Argument, Value, _), Value == Parameter ).

rule_formula(World, Outer, Rule, Formula) :-
    resolved(World, Outer, Rule, Term, Bindings),
    (   nonvar(Term), logical(Term, World, Bindings, Formula) -> true
    ;   world_goal(World, Goal), reject(rule, Term, Goal, 4)
    ).

logical(true, _, _, 1).
logical(false, _, _, 0).
logical(forall(Variable, Collection, Body), World, Bindings, Formula) :-
    instances(Variable, Collection, World, Bindings, rule_formula, Body, Formulas),
    conjunction(Formulas, Formula).
logical(exists(Variable, Collection, Body), World, Bindings, Formula) :-
    instances(Variable, Collection, World, Bindings, rule_formula, Body, Formulas),
    disjunction(Formulas, Formula).
logical(card(Variable, Collection, Count, Body), World, Bindings, Formula) :-
    logical(card(Variable, Collection, Count, Count, Body), World, Bindings, Formula).
logical(card(Variable, Collection, Least, Most, Body), World, Bindings, Count #>= Low #/\ Count #=< High) :-
    maplist(rule_constant(World, Bindings), [Least, Most], [Low/1, High/1]),
    instances(Variable, Collection, World, Bindings, rule_formula, Body, Formulas),
    joined(Formulas, +, 0, Count).
logical(Term, World, Bindings, Formula) :-
    Term =.. [Name|Operands],
    (   memberchk(Name, [#\, #/\, #\/, #=>, #<=>]) -> maplist(rule_formula(World, Bindings), Operands, Parts)
    ;   memberchk(Name, [#=, #\=, #<, #=<, #>, #>=]),
        maplist(fraction(World, Bindings), Operands, [Left/LeftDivisor, Right/RightDivisor]),
        Parts = [Left * RightDivisor, Right * LeftDivisor]
    ),
    Formula =.. [Name|Parts].

instances(Variable, Collection, World, Bindings, Translation, Body, Results) :-
    resolved(World, Bindings, Collection, Term, Scope),
    nonvar(Term),
    collection(Term, World, Scope, Members),
    (   foreach(Member, Members), foreach(Result, Results), param(Variable, World, Scope, Bindings, Translation, Body)
    do  call(Translation, World, [Variable-(Member-Scope)|Bindings], Body, Result)
    ).

collection(objects(Names), World, Bindings, Entities) :-
    !,
    World = world(_, Placed, _, Goal),
    maplist(fraction(World, Bindings), Names, Numbers),
    (   foreach(Name/1, Numbers), foreach(entity(Attributes), Entities), param(Placed, Goal)
    do  named_object(Placed, Goal, Name, Attributes)
    ).
collection(sboxes(Shapes), World, Bindings, Entities) :-
    !,
    World = world(_, _, Known, Goal),
    maplist(fraction(World, Bindings), Shapes, Numbers),
    ( foreach(Shape/1, Numbers), foreach(Group, Groups), param(Known, Goal) do shape_boxes(Shape, Known, Goal, Group) ),
    append(Groups, Boxes),
    ( foreach(Box, Boxes), foreach(entity(Box), Entities) do true ).
collection(List, _, _, List) :- is_of_kind(list, List).

% fraction(+World, +Bindings, +Term, -Fraction): the value as Expression/Divisor, with a positive integer divisor.
fraction(World, Outer, Expression, Fraction) :-
    resolved(World, Outer, Expression, Term, Bindings),
    (   is_of_kind(variable, Term) -> Fraction = Term/1
    ;   rational(Term, World, Bindings, Fraction) -> true
    ;   world_goal(World, Goal), reject(rule, Term, Goal, 4)
    ).

rule_constant(World, Bindings, Term, Value/Divisor) :-
    fraction(World, Bindings, Term, Expression/Divisor),
    ground(Expression),
    Value is Expression.

rational(Entity^Attribute, World, Bindings, Value/1) :-
    resolved(World, Bindings, Entity, Subject, _),
    resolved(World, Bindings, Attribute, Name, Scope),
    nonvar(Subject), Subject = entity(Attributes), nonvar(Name),
    (   Name =.. [Axis, Index], rule_constant(World, Scope, Index, Dimension/1) -> Key =.. [Axis, Dimension]
    ;   Key = Name
    ),
    memberchk(Key-Value, Attributes).
rational(-Term, World, Bindings, Fraction) :- rational(0 - Term, World, Bindings, Fraction).
rational(Left * Right, World, Bindings, (First * Second)/Divisor) :-
    maplist(fraction(World, Bindings), [Left, Right], [First/FirstDivisor, Second/SecondDivisor]),
    Divisor is FirstDivisor * SecondDivisor.
rational(Left / Right, World, Bindings, (First * Factor)/Divisor) :-
    fraction(World, Bindings, Left, First/FirstDivisor),
    rule_constant(World, Bindings, Right, Second/SecondDivisor),
    Second =\= 0,
    Factor is SecondDivisor * sign(Second),
    Divisor is FirstDivisor * abs(Second).
rational(fold(Variable, Collection, Operator, Start, Body), World, Bindings, Fraction) :-
    fraction(World, Bindings, Start, First),
    instances(Variable, Collection, World, Bindings, fraction, Body, Others),
    (   foreach(Next, Others), fromto(First, Before, After, Fraction), param(Operator)
    do  merged(Operator, Before, Next, After)
    ).
rational(Term, World, Bindings, Fraction) :-
    Term =.. [Operator|Operands],
    memberchk(Operator, [+, -, min, max]),
    maplist(fraction(World, Bindings), Operands, [First, Second]),
    merged(Operator, First, Second, Fraction).

merged(Operator, First/FirstDivisor, Second/SecondDivisor, Expression/Divisor) :-
    Expression =.. [Operator, First * SecondDivisor, Second * FirstDivisor],
    Divisor is FirstDivisor * SecondDivisor.
