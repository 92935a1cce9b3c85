% The letters stand for 1 to 26, and the sums of some words are known: long equations over one permutation.

solution(Letters) :-
    variables(26, 1, 26, Letters),
    different(Letters),
    words([
        granite, basalt, quartz, spar, jasper, onyx, topaz, marble, gypsum, zircon, lava, chalk, flint,
        pumice, schist, bauxite, olivine, wolfram, jade, kyanite, slate, mica, opal, ruby, zinc
    ], Letters),
    label_first_fail(Letters).

words([], _).
words([Word|Words], Letters) :-
    atom_codes(Word, Codes),
    spelt(Codes, Letters, Expression, Sum),
    Expression #= Sum,
    words(Words, Letters).

% The sum comes from one permutation, so there is a solution.
spelt([], _, 0, 0).
spelt([Code|Codes], Letters, Rest + Letter, Sum) :-
    Position is Code - 96,
    at(Position, Letters, Letter),
    spelt(Codes, Letters, Rest, Others),
    Sum is Others + (Position * 7 + 3) mod 26 + 1.
