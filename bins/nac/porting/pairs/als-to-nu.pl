% From ALS Prolog to NU-Prolog.

setting(declares_dynamic, true).
setting(wakes_in_another_order, true).

call(Goal) ==> Goal :- cuts(Goal).
(Goal -> Then ; Else) ==> warn('has a cut in its condition, which no longer cuts the clause') :- cuts(Goal).
not(Goal) ==> \+ Goal.
grammar(not(Grammar)) ==> \+ Grammar.
dmember(Element, List) ==> memberchk(Element, List).
put_string(Codes) ==> putl(Codes).
same(reverse/2).
function(X ^ Y) ==> X ** Y.
function(X div Y) ==> X // Y.
function(xor(X, Y)) ==> X ^ Y.
