% A sequence whose element I, from 0, is the number of times that I occurs in it: reified equations.

solution(Series) :- variables(25, 0, 24, Series), counts(Series, 0, Series), label_in_order(Series).

counts([], _, _).
counts([Count|Counts], Value, Series) :-
    occurrences(Series, Value, Sum),
    Count #= Sum,
    Next is Value + 1,
    counts(Counts, Next, Series).

occurrences([], _, 0).
occurrences([Element|Series], Value, Rest + Truth) :- is_equal(Element, Value, Truth), occurrences(Series, Value, Rest).
