% Two of each number from 1 to 9 in a row, with K others between the two Ks. The search shows that there is no way.

solution(Places) :-
    variables(18, 1, 18, Places),
    pairs(Places, 2),
    different(Places),
    label_in_order(Places).

pairs([], _).
pairs([First, Second|Places], Distance) :- Second #= First + Distance, Next is Distance + 1, pairs(Places, Next).
