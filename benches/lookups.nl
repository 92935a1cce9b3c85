% Lookups by key in an external database, which fill/1 makes first.

fill(Size) :-
    dbCreate(db), dbDefine(db, item, 2, [template = "g:0:0(g:1:0,g:0:0)"]), dbCons(db),
    between(1, Size, Key), assert(item(Key, value(Key))), fail.
fill(_).

look_up(Size) :-
    dbCons(db),
    countall((between(1, 100000, N), Key is N * 7919 mod Size + 1, item(Key, _)), Found),
    writeln(Found).
