% All loads that fit three limits and are worth enough: linear inequalities.

solution(Counts) :-
    variables(14, 0, 3, Counts),
    amount(Counts, 17, Weight), Weight #=< 290,
    amount(Counts, 23, Volume), Volume #=< 300,
    amount(Counts, 31, Cost), Cost #=< 310,
    amount(Counts, 11, Worth), Worth #>= 420,
    label_in_order(Counts).

amount(Counts, Seed, Sum) :-
    numbers(1, 14, Items),
    findall(Amount, (member(Item, Items), Amount is Item * Item * Seed mod 37 + 5), Amounts),
    weighted(Amounts, Counts, Sum).
