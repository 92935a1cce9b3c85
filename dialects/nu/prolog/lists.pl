% Lists. Each predicate waits until enough of its lists is known, one cell at a time. The test for that stands
% in the clauses, where it costs less than a declaration would.

%! append(?Front, ?Back, ?Whole): Whole is Front followed by Back. Waits for Front or Whole.
:- builtin(append(?, ?, ?)).
append(Front, Back, Whole) :-
    (   var(Front), var(Whole) -> '$suspend'([Front, Whole], append(Front, Back, Whole))
    ;   append_cell(Front, Back, Whole)
    ).

append_cell([], Back, Back).
append_cell([Element|Front], Back, [Element|Whole]) :-
    (   nonvar(Front) -> append_cell(Front, Back, Whole) ; append(Front, Back, Whole) ).

%! delete(?Element, ?List, ?Rest): Rest is List without one occurrence of Element. Waits for List or Rest.
:- builtin(delete(?, ?, ?)).
delete(Element, List, Rest) :-
    (   var(List), var(Rest) -> '$suspend'([List, Rest], delete(Element, List, Rest))
    ;   List = [First|Others], delete_from(Element, First, Others, Rest)
    ).

delete_from(Element, Element, Others, Others).
delete_from(Element, First, Others, [First|Rest]) :- delete(Element, Others, Rest).

%! length(?List, ?Length): List has Length elements. Waits for either.
:- builtin(length(list(?), integer(?))).
length(List, Length) :-
    '$skip_list'(List, Known, Rest),
    (   Rest == [] -> Length = Known
    ;   nonvar(Rest) -> fail
    ;   var(Length) -> '$suspend'([Rest, Length], length(List, Length))
    ;   integer(Length), Missing is Length - Known, '$fresh_list'(Missing, Rest)
    ).

%! member(?Element, ?List): Element is in List. Waits for List.
:- builtin(member(?, ?)).
member(Element, List) :-
    (   var(List) -> '$suspend'([List], member(Element, List))
    ;   List = [First|Rest], member_cell(Rest, First, Element)
    ).

member_cell(Rest, First, Element) :-
    (   Rest == [] -> Element = First
    ;   Element = First
    ;   member(Element, Rest)
    ).

%! member(?Element, ?List, ?Tail): Tail is a suffix of List that begins with Element. Waits for List.
:- builtin(member(?, ?, ?)).
member(Element, List, Tail) :- Tail = [Element|_], suffix(List, Tail).

%! memberchk(?Element, ?List): the first solution of member/2.
:- builtin(memberchk(?, ?)).
memberchk(Element, List) :-
    (   var(List) -> '$suspend'([List], memberchk(Element, List))
    ;   List = [First|Rest],
        (   First = Element -> true ; memberchk(Element, Rest) )
    ).

%! notMember(?Element, ?List): Element ~= each element of List. Waits for List.
:- builtin(notMember(?, ?)).
notMember(Element, List) :-
    (   var(List) -> '$suspend'([List], notMember(Element, List))
    ;   List = [First|Rest] -> '~='(Element, First), notMember(Element, Rest)
    ;   List == []
    ).

%! suffix(?List, ?Suffix): List ends with Suffix, the longest first. Waits for List.
:- builtin(suffix(?, ?)).
suffix(List, Suffix) :-
    (   var(List) -> '$suspend'([List], suffix(List, Suffix))
    ;   List == [] -> Suffix = []
    ;   Suffix = List
    ;   List = [_|Rest], suffix(Rest, Suffix)
    ).

%! perm(?List, ?Permutation): the lists have the same elements, in any order. Waits for either.
:- builtin(perm(?, ?)).
perm(List, Permutation) :-
    (   var(List), var(Permutation) -> '$suspend'([List, Permutation], perm(List, Permutation))
    ;   List = [], Permutation = []
    ;   Permutation = [First|Others], delete(First, List, Rest), perm(Rest, Others)
    ).

%! reverse(?Forward, ?Backward): the lists are mirror images. Waits for either.
:- builtin(reverse(list(?), list(?))).
reverse(Forward, Backward) :-
    '$skip_list'(Forward, _, End),
    (   End == [] -> reverse_onto(Forward, [], Backward)
    ;   var(End),
        '$skip_list'(Backward, _, OtherEnd),
        (   OtherEnd == [] -> reverse_onto(Backward, [], Forward)
        ;   var(OtherEnd), '$suspend'([End, OtherEnd], reverse(Forward, Backward))
        )
    ).

reverse_onto([], Reversed, Reversed).
reverse_onto([Element|Rest], Before, Reversed) :- reverse_onto(Rest, [Element|Before], Reversed).

%! merge(?Left, ?Right, ?Merged): Merged is the two sorted lists in one, without duplicates. Waits for     both.
:- builtin(merge(?, ?, ?)).
merge(Left, Right, Merged) :-
    (   var(Left) -> '$suspend'([Left], merge(Left, Right, Merged))
    ;   var(Right) -> '$suspend'([Right], merge(Left, Right, Merged))
    ;   Left == [] -> Merged = Right
    ;   Right == [] -> Merged = Left
    ;   Left = [A|As], Right = [B|Bs], termCompare(Order, A, B), merge_by(Order, A, As, B, Bs, Merged)
    ).

merge_by(Order, A, As, B, Bs, Merged) :-
    (   var(Order) -> '$suspend'([Order], merge_by(Order, A, As, B, Bs, Merged))
    ;   Order == (<) -> Merged = [A|Rest], merge(As, [B|Bs], Rest)
    ;   Order == (>) -> Merged = [B|Rest], merge([A|As], Bs, Rest)
    ;   Merged = [A|Rest], merge(As, Bs, Rest)
    ).

%! sorted(?List): List is in the standard order, and may have duplicates. Waits for List.
:- builtin(sorted(?)).
sorted(List) :-
    (   var(List) -> '$suspend'([List], sorted(List))
    ;   List == [] -> true
    ;   List = [First|Rest],
        (   var(Rest) -> '$suspend'([Rest], sorted(List))
        ;   Rest == [] -> true
        ;   Rest = [Second|_], First @=< Second, sorted(Rest)
        )
    ).

%! multiKeySort(+Keys, ?Term, +List, ?Sorted): sorts a list of instances of Term by each key in turn: upwards,     or
%  downwards for -(Key).
:- builtin(multiKeySort(+, ?, +, ?)).
multiKeySort([], _, List, List).
multiKeySort([Directed|Keys], Term, List, Sorted) :-
    multiKeySort(Keys, Term, List, ByTheOthers),
    (   nonvar(Directed), Directed =.. [Order, Key], memberchk(Order, [+, -]) -> true
    ;   Order = (+), Key = Directed
    ),
    mapList(keyed_like(Key-Term), ByTheOthers, Pairs),
    keySort(Order, Pairs, SortedPairs),
    mapList(arg(2), SortedPairs, Sorted).

keyed_like(Pattern, Element, Key-Element) :- copy_term(Pattern, Key-Element).

%! nth0(?Index, ?List, ?Element): Element is at Index in List, counted from 0.
:- builtin(nth0(?, ?, ?)).
nth0(Index, List, Element) :- element_at(Index, 0, List, Element, _).

%! nth0(?Index, ?List, ?Element, ?Rest): the same as nth0/3, and Rest is List without that element.
:- builtin(nth0(?, ?, ?, ?)).
nth0(Index, List, Element, Rest) :- element_at(Index, 0, List, Element, Rest).

%! nth1(?Index, ?List, ?Element): Element is at Index in List, counted from 1.
:- builtin(nth1(?, ?, ?)).
nth1(Index, List, Element) :- element_at(Index, 1, List, Element, _).

%! nth1(?Index, ?List, ?Element, ?Rest): the same as nth1/3, and Rest is List without that element.
:- builtin(nth1(?, ?, ?, ?)).
nth1(Index, List, Element, Rest) :- element_at(Index, 1, List, Element, Rest).

element_at(Index, Here, List, Element, Rest) :-
    (   var(Index), var(List) -> '$suspend'([Index, List], element_at(Index, Here, List, Element, Rest))
    ;   Index == Here -> List = [Element|Rest]
    ;   var(Index), Index = Here, List = [Element|Rest]
    ;   (   var(Index) -> true ; integer(Index), Index > Here ),
        List = [First|Others], Rest = [First|More], Next is Here + 1,
        element_at(Index, Next, Others, Element, More)
    ).

%! mapList(1Goal, ?List): Goal holds of each element. Waits for List.
:- builtin(mapList(1, ?)).
mapList(Goal, As) :- each_of(As, Goal).

each_of(As, Goal) :-
    (   var(As) -> '$suspend'([As], each_of(As, Goal))
    ;   As == [] -> true
    ;   As = [A|MoreAs], call(Goal, A), each_of(MoreAs, Goal)
    ).

%! mapList(2Goal, ?List1, ?List2): Goal holds of the elements at each position. Waits for either list.
:- builtin(mapList(2, ?, ?)).
mapList(Goal, As, Bs) :- each_of(As, Bs, Goal).

each_of(As, Bs, Goal) :-
    (   var(As), var(Bs) -> '$suspend'([As, Bs], each_of(As, Bs, Goal))
    ;   As == [] -> Bs = []
    ;   Bs == [] -> As = []
    ;   As = [A|MoreAs], Bs = [B|MoreBs], call(Goal, A, B), each_of(MoreAs, MoreBs, Goal)
    ).

%! mapList(3Goal, ?List1, ?List2, ?List3): Goal holds of the elements at each position. Waits for any of the
%  lists.
:- builtin(mapList(3, ?, ?, ?)).
mapList(Goal, As, Bs, Cs) :- higher_order(map(Goal, [As, Bs, Cs])).

%! someMember(1Goal, ?List): Goal holds of some element.
:- builtin(someMember(1, ?)).
someMember(Goal, As) :- higher_order(some(Goal, [As])).

%! someMember(2Goal, ?List1, ?List2): Goal holds of the elements at some position.
:- builtin(someMember(2, ?, ?)).
someMember(Goal, As, Bs) :- higher_order(some(Goal, [As, Bs])).

%! someMember(3Goal, ?List1, ?List2, ?List3): Goal holds of the elements at some position.
:- builtin(someMember(3, ?, ?, ?)).
someMember(Goal, As, Bs, Cs) :- higher_order(some(Goal, [As, Bs, Cs])).

%! scanList(3Goal, ?List, ?First, ?Last): Goal(Element, Before, After) leads from First to Last.
:- builtin(scanList(3, ?, ?, ?)).
scanList(Goal, As, First, Last) :- higher_order(scan(Goal, [As], First, Last, _)).

%! scanList(4Goal, ?List1, ?List2, ?First, ?Last): the same as scanList/4, over two lists.
:- builtin(scanList(4, ?, ?, ?, ?)).
scanList(Goal, As, Bs, First, Last) :- higher_order(scan(Goal, [As, Bs], First, Last, _)).

%! scanList(5Goal, ?List1, ?List2, ?List3, ?First, ?Last): the same as scanList/4, over three lists.
:- builtin(scanList(5, ?, ?, ?, ?, ?)).
scanList(Goal, As, Bs, Cs, First, Last) :- higher_order(scan(Goal, [As, Bs, Cs], First, Last, _)).

%! cumList(3Goal, ?List, ?First, ?Values): Values are those after each step of scanList/4.
:- builtin(cumList(3, ?, ?, ?)).
cumList(Goal, As, First, Values) :- higher_order(scan(Goal, [As], First, _, Values)).

%! cumList(4Goal, ?List1, ?List2, ?First, ?Values): the same as cumList/4, over two lists.
:- builtin(cumList(4, ?, ?, ?, ?)).
cumList(Goal, As, Bs, First, Values) :- higher_order(scan(Goal, [As, Bs], First, _, Values)).

%! cumList(5Goal, ?List1, ?List2, ?List3, ?First, ?Values): the same as cumList/4, over three lists.
:- builtin(cumList(5, ?, ?, ?, ?, ?)).
cumList(Goal, As, Bs, Cs, First, Values) :- higher_order(scan(Goal, [As, Bs, Cs], First, _, Values)).

%! spanList(1Goal, ?List, ?Front, ?Back): Front is the longest start of List of whose elements Goal holds, and
%  Back is the rest.
:- builtin(spanList(1, ?, ?, ?)).
spanList(Goal, List, Front, Back) :-
    (   var(List) -> '$suspend'([List], spanList(Goal, List, Front, Back))
    ;   List = [First|Rest], call(Goal, First) -> Front = [First|More], spanList(Goal, Rest, More, Back)
    ;   Front = [], Back = List
    ).
