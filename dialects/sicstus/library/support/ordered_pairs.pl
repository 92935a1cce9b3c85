% What the libraries of maps, bags and heaps share. Programs have no use for it.

:- module(ordered_pairs, [has_increasing_keys/1, portray_pairs/3, pair_keys/2, pair_values/2, group_pairs/2]).

%! has_increasing_keys(+Pairs): each key comes before the next in the standard order.
has_increasing_keys([]).
has_increasing_keys([Key-_|Pairs]) :- nonvar(Key), keys_after(Pairs, Key).

keys_after([], _).
keys_after([Key-_|Pairs], Previous) :- Previous @< Key, keys_after(Pairs, Key).

%! portray_pairs(+Title, +Separator, +Pairs): prints, for example, Bag{a:1,b:2}.
portray_pairs(Title, Separator, Pairs) :-
    format('~w{', [Title]),
    (   foreach(Key-Value, Pairs), fromto('', Comma, ',', _), param(Separator)
    do  format('~w~p~w~p', [Comma, Key, Separator, Value])
    ),
    write('}').

%! pair_keys(?Pairs, ?Keys): Keys has the key of each Key-Value.
pair_keys([], []).
pair_keys([Key-_|Pairs], [Key|Keys]) :- pair_keys(Pairs, Keys).

%! pair_values(?Pairs, ?Values): Values has the value of each Key-Value.
pair_values([], []).
pair_values([_-Value|Pairs], [Value|Values]) :- pair_values(Pairs, Values).

%! group_pairs(+Pairs, -Groups): gathers the values of each run of identical keys, as Key-Values.
group_pairs([], []).
group_pairs([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    same_key(Pairs, Key, Values, Rest),
    group_pairs(Rest, Groups).

same_key(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|Later], Next == Key
    ->  Values = [Value|More], same_key(Later, Key, More, Rest)
    ;   Values = [], Rest = Pairs
    ).
