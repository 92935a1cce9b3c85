% Counts the words of a text, with a module, a grammar and a hash table.
%
%   np examples/als/words.pro -g main

module tally.
export count/1, counts/1.

:- make_hash_table('_count').

count(Word) :-
    (   get_count(Word, Old) -> New is Old + 1 ; New = 1 ),
    set_count(Word, New).

counts(Counts) :- setof(Word-Count, pget_count(Word, Count), Counts).

endmod.

words([Word|Words]) --> [First], letter(First), !, letters(Rest), { name(Word, [First|Rest]) }, words(Words).
words(Words) --> [_], !, words(Words).
words([]) --> [].

letters([Code|Codes]) --> [Code], letter(Code), !, letters(Codes).
letters([]) --> [].

letter(Code) --> Code >= 0'a, Code =< 0'z.

main :-
    words(Words, "the cat saw the dog, and the dog saw a bird", []),
    (   member(Word, Words), count(Word), fail ; true ),
    counts(Counts),
    (   member(Name-Count, Counts), printf("%-6s%2d\n", [Name, Count]), fail ; true ).
