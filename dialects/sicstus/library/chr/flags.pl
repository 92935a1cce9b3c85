% The flags of library(chr).

:- module(chr_flags, [chr_flag/3, flag_value/2]).

% flag(?Name, ?Values): the first value is the default.
flag(toplevel_show_store, [on, off]).
flag(generate_debug_info, [false, true]).
flag(optimize, [off, full]).

%! flag_value(+Name, ?Value): the flag has this value now.
flag_value(Name, Value) :- ( bb_get(Name, Set) -> Value = Set ; flag(Name, [Value|_]) ).

%! chr_flag(+Name, ?Old, ?New): exchanges the value of the flag toplevel_show_store, generate_debug_info or optimize.
chr_flag(Name, Old, New) :-
    Goal = chr_flag(Name, Old, New),
    prolog:must_be(atom, Name, Goal, 1),
    ( flag(Name, Values) -> true ; raise_exception(domain_error(Goal, 1, chr_flag, Name)) ),
    flag_value(Name, Old),
    prolog:must_be(atom, New, Goal, 3),
    ( memberchk(New, Values) -> bb_put(Name, New) ; raise_exception(domain_error(Goal, 3, oneof(Values), New)) ).
