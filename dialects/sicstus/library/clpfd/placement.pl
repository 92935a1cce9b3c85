% Lines, rectangles and boxes that must not overlap, and items in bins.

%! diffn(+Boxes), diffn(+Boxes, +Options): no two boxes overlap. A box has an Origin-Length for each dimension. The
%  option is strict/1.
diffn(Boxes) :- apart(diffn(Boxes), Boxes, false).
diffn(Boxes, Options) :-
    Goal = diffn(Boxes, Options),
    options(Options, [strict(boolean)], Goal, 2),
    option(strict(IsStrict), Options, false),
    apart(Goal, Boxes, IsStrict).

apart(Goal, Boxes, IsStrict) :-
    must_be(list, Boxes, Goal, 1),
    ( foreach(Box, Boxes), foreach([Box], Groups) do true ),
    '$fd_post'(Goal, separate(Groups, IsStrict)).

%! disjoint1(+Lines), disjoint1(+Lines, +Options): no two lines overlap. A line is a term whose arguments are its
%  origin, its length and perhaps a type. The options include wrap/2 and margin/3.
disjoint1(Lines) :- disjoint(disjoint1(Lines), Lines, 1, []).
disjoint1(Lines, Options) :-
    Goal = disjoint1(Lines, Options),
    Switches = [global(boolean), decomposition(boolean)],
    options(Options, [wrap(integer, integer), margin(any, any, distance)|Switches], Goal, 2),
    disjoint(Goal, Lines, 1, Options).

%! disjoint2(+Rectangles), disjoint2(+Rectangles, +Options): the same as disjoint1/1,2 with two origins, each followed
%  by its length. The options include wrap/4 and margin/4.
disjoint2(Rectangles) :- disjoint(disjoint2(Rectangles), Rectangles, 2, []).
disjoint2(Rectangles, Options) :-
    Goal = disjoint2(Rectangles, Options),
    Switches = [global(boolean), decomposition(boolean), synchronization(boolean)],
    options(Options, [wrap(any, any, any, any), margin(any, any, distance, distance)|Switches], Goal, 2),
    disjoint(Goal, Rectangles, 2, Options).

disjoint(Goal, Items, Dimensions, Options) :-
    must_be(list, Items, Goal, 1),
    maplist(typed_box(Dimensions, Goal), Items, Typed),
    keys_and_values(Typed, _, Boxes),
    apart(Goal, Boxes, false),
    (   member(Option, Options), functor(Option, Name, _), memberchk(Name, [wrap, margin])
    ->  spaced(Typed, Dimensions, Options, Goal)
    ;   true
    ).

typed_box(Dimensions, Goal, Item, Type-Box) :-
    length(Box, Dimensions),
    expect((Item =.. [_|Arguments], facets(Box, Arguments, Type)), box, Item, Goal, 1).

facets([], Rest, Type) :- ( Rest == [] -> Type = 0 ; Rest = [Type] ).
facets([Origin-Length|Box], [Origin, Length|Rest], Type) :- facets(Box, Rest, Type).

% spaced(+Boxes, +Dimensions, +Options, +Goal): keeps the margins, in a space that may wrap round.
spaced(Typed, Dimensions, Options, Goal) :-
    length(Spans, Dimensions),
    (   member(Wrap, Options), Wrap =.. [wrap|Ends] -> facets(Spans, Ends, _)
    ;   maplist(=(inf-sup), Spans)
    ),
    ( foreach(_-Box, Typed), param(Spans, Goal) do maplist(within_span(Goal), Spans, Box) ),
    all_pairs(Typed, Pairs),
    (   foreach((Type-First)-(OtherType-Second), Pairs), param(Spans, Options, Goal)
    do  margins(Type, OtherType, Spans, Options, Ahead),
        margins(OtherType, Type, Spans, Options, Behind),
        transpose([Spans, First, Second, Ahead, Behind], Axes),
        maplist(clearance, Axes, Cases),
        disjunction(Cases, Formula),
        '$fd_post'(Goal, formula(Formula))
    ).

within_span(Goal, Min-Max, Origin-_) :-
    ( integer(Max) -> Last is Max - 1 ; Last = Max ),
    '$fd_post'(Goal, domain([Origin], Min..Last)).

margins(Before, After, Spans, Options, Margins) :-
    (   member(Option, Options), Option =.. [margin, First, Second|Margins], First-Second == Before-After -> true
    ;   same_length(Spans, Margins), maplist(=(0), Margins)
    ).

% clearance(+Axis, -Formula): two boxes are clear of each other in this dimension.
clearance([Min-Max, Origin-Length, Other-OtherLength, Ahead, Behind], Formula) :-
    (   integer(Min), integer(Max)
    ->  Distance = (Other - Origin) mod (Max - Min),
        reaches(Length, Ahead, Distance, Forward),
        reaches(OtherLength, Behind, Max - Min - Distance, Backward),
        Formula = (Forward #/\ Backward)
    ;   reaches(Length, Ahead, Other - Origin, Forward),
        reaches(OtherLength, Behind, Origin - Other, Backward),
        Formula = (Forward #\/ Backward)
    ).

reaches(Length, Margin, Distance, Formula) :-
    ( Margin == sup -> Formula = 0 ; Formula = (Length + Margin #=< Distance) ).

%! bin_packing(+Items, +Bins): each item(Bin, Size) is in a bin(Bin, Load), and Load is the sum of its sizes.
bin_packing(Items, Bins) :-
    Goal = bin_packing(Items, Bins),
    each_like(Items, item(_, _), Goal, 1),
    each_like(Bins, bin(_, _), Goal, 2),
    ( foreach(item(Choice, Size), Items), foreach(Choice, Choices), foreach(Size, Sizes) do true ),
    integers(Sizes, Goal, 1),
    maplist(arg(1), Bins, Numbers),
    one_of(Choices, Numbers, Goal),
    (   foreach(bin(Number, Load), Bins), foreach(Load, Loads), param(Items, Goal)
    do  variables(Goal, [Load]),
        (   foreach(item(Bin, Weight), Items), fromto(0, Sum, Sum + Weight * (Bin #= Number), Total), param(Number)
        do  true
        ),
        '$fd_post'(Goal, formula(Load #= Total))
    ),
    joined(Sizes, +, 0, Everything),
    joined(Loads, +, 0, Packed),
    '$fd_post'(Goal, formula(Packed #= Everything)).
