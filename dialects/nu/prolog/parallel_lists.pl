% Walking several lists in step, for mapList/4, someMember, scanList and cumList. A walk waits until one of
% its lists is bound.

higher_order(Walk) :-
    arg(2, Walk, Lists),
    (   member(List, Lists), nonvar(List)
    ->  (   List == [] -> mapList(=([]), Lists), end_of_walk(Walk)
        ;   mapList(list_cell, Lists, Heads), mapList(arg(2), Lists, Tails), step_of_walk(Walk, Heads, Tails)
        )
    ;   '$suspend'(Lists, higher_order(Walk))
    ).

list_cell([Head|_], Head).

end_of_walk(map(_, _)).
end_of_walk(scan(_, _, Value, Value, [])).

step_of_walk(map(Goal, _), Heads, Tails) :-
    call_with(Goal, Heads),
    higher_order(map(Goal, Tails)).
step_of_walk(some(Goal, _), Heads, Tails) :-
    (   call_with(Goal, Heads) ; higher_order(some(Goal, Tails)) ).
step_of_walk(scan(Goal, _, Before, Last, [After|Values]), Heads, Tails) :-
    append(Heads, [Before, After], Arguments),
    call_with(Goal, Arguments),
    higher_order(scan(Goal, Tails, After, Last, Values)).

call_with(Goal, Arguments) :- Call =.. [call, Goal|Arguments], call(Call).
