% All ways to give twelve workers a job each within a budget: look-ups in tables of costs.

solution(Jobs) :-
    variables(12, 1, 12, Jobs),
    different(Jobs),
    costs(Jobs, 1, Total),
    Total #=< 105,
    label_in_order(Jobs).

costs([], _, 0).
costs([Job|Jobs], Worker, Rest + Cost) :-
    numbers(1, 12, All),
    findall(Price, (member(Some, All), Price is (Worker * 31 + Some * (Some * 17 + Worker * 7)) mod 43 + 1), Prices),
    entry(Job, Prices, Cost),
    Next is Worker + 1,
    costs(Jobs, Next, Rest).
