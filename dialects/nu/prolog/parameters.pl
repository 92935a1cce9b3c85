% The parameters of external relations. All are kept and reported, but only the scheme and the template have an effect.

% all_parameters(+Given, +Arity, +Goal, -Parameters): the scheme first, and then each of its parameters.
all_parameters(Given, Arity, Goal, [scheme = Scheme|Parameters]) :-
    ( memberchk(scheme = Scheme, Given) -> true ; Scheme = dsimc ),
    (   parameter_names(Scheme, Names) -> true
    ;   Scheme == sql -> refuse(Goal, 'make an SQL table with sqlModify/2')
    ;   refuse(Goal, 'the scheme must be dsimc, simc or rule')
    ),
    (   member(Setting, Given), \+ is_setting(Setting) -> '$raise'(domain_error(parameter, Setting), Goal, 4)
    ;   settings(Names, Given, [scheme = Scheme, arity = Arity], Parameters)
    ).

parameter_names(dsimc, [avrec, nrec, segsize, ndata, nr, lc, br, bs, kr, ks, ur, us, template]).
parameter_names(simc, [avrec, nrec, segsize, ndata, nr, nseg, br, bs, kr, ks, ur, us, template]).
parameter_names(rule, []).

is_setting(scheme = _).
is_setting(template = _).
is_setting(Name = Value) :-
    integer(Value), Value >= 0,
    ( Name == segsz ; parameter_names(_, Names), memberchk(Name, Names) ).

settings([], _, _, []).
settings([Name|Names], Given, Earlier, [Name = Value|Settings]) :-
    (   memberchk(Name = Value, Given) -> true
    ;   Name == segsize, memberchk(segsz = Value, Given) -> true
    ;   default(Name, Earlier, Value)
    ),
    settings(Names, Given, [Name = Value|Earlier], Settings).

default(avrec, Earlier, Length) :- memberchk(arity = Arity, Earlier), Length is 8 * Arity.
default(nrec, _, 10000).
default(segsize, _, 4096).
default(ndata, _, 1).
default(nr, Earlier, Records) :-
    memberchk(segsize = Size, Earlier), memberchk(avrec = Length, Earlier),
    Records is Size // (2 * Length + 1) + 1.
default(lc, Earlier, Load) :- memberchk(nr = Records, Earlier), Load is Records * 4 // 5.
default(nseg, Earlier, Segments) :-
    memberchk(nrec = All, Earlier), memberchk(nr = Records, Earlier),
    ( Records > 0 -> Segments is (All + Records - 1) // Records ; Segments = 0 ).
default(br, Earlier, Bits) :- memberchk(avrec = Length, Earlier), Bits is 4 * Length.
default(bs, Earlier, Bits) :- memberchk(segsize = Size, Earlier), Bits is Size // 4.
default(kr, _, 11).
default(ks, _, 4).
default(ur, Earlier, Bits) :- memberchk(kr = Bits, Earlier).
default(us, Earlier, Bits) :- memberchk(ks = Bits, Earlier).
default(template, Earlier, Template) :-
    memberchk(arity = Arity, Earlier),
    findall(Code, ( between(1, Arity, _), member(Code, ",g:1:0") ), Fields),
    ( Fields = [_|Inside] -> sformat('g:0:0(~s)', [Inside], Template) ; Template = "g:0:0" ).

% indexed_arguments(+Parameters, +Arity, +Goal, -Positions): those that the template gives a weight, heaviest first.
indexed_arguments(Parameters, Arity, Goal, Positions) :-
    ( memberchk(template = Given, Parameters) -> true ; default(template, [arity = Arity], Given) ),
    ( atom(Given) -> name(Given, Template) ; Template = Given ),
    (   template_weights(Template, Weights), length(Weights, Arity) -> true
    ;   refuse(Goal, 'the template needs a Flag:Bits:Mask for the functor and for each argument')
    ),
    findall(Rank-Position, ( nth1(Position, Weights, Weight), Weight > 0, Rank is -Weight ), Ranked),
    sort(Ranked, Ordered),
    mapList(arg(2), Ordered, Positions).

template_weights(Template, Weights) :-
    findall(Code, ( member(Code, Template), Code > 32 ), Codes),
    field(Codes, _, Rest),
    ( Rest = [0'(|Inside] -> fields(Inside, Weights) ; Rest == [], Weights = [] ).

fields(Codes, [Weight|Weights]) :-
    field(Codes, Weight, [Next|Rest]),
    ( Next == 0', -> fields(Rest, Weights) ; [Next|Rest] == ")", Weights = [] ).

field([Flag, 0':|Codes], Weight, Rest) :-
    memberchk(Flag, "gv"),
    spanList(isDigit, Codes, [Digit|Digits], [0':|Mask]),
    intToString(Weight, [Digit|Digits]),
    spanList(isAlnum, Mask, _, Rest).

asked_parameters([scheme = Scheme|Settings]) :-
    ( asked(scheme, Text) -> name(Scheme, Text) ; Scheme = dsimc ),
    findall(Setting, ( Scheme \== rule, member(Name, [avrec, nrec, template]), asked_setting(Name, Setting) ), Settings).

asked_setting(Name, Name = Value) :-
    asked(Name, Text),
    ( mapList(isDigit, Text) -> intToString(Value, Text) ; Value = Text ).

% Fails if the answer is an empty line.
asked(Name, [First|Rest]) :-
    format(user_output, '~a (return for the default)? ', [Name]),
    flushOutput(user_output),
    getl(user_input, Line),
    findall(Code, ( member(Code, Line), Code > 32 ), [First|Rest]).
