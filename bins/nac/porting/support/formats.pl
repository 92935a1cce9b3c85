% Formatted output, with ~ directives or with the conversions of C.

% Makes the text of each directive as the source dialect did, and leaves only columns to the target.
:- meta_predicate ported_format(+, +, :).
ported_format(Name, Control, Qualified) :-
    ported_strip(Qualified, user, Module, Given),
    ( ported_skip_list(Given, 0, _, End), End == [] -> Arguments = Given ; Arguments = [Given] ),
    ported_text(Control, Codes),
    (   ported_directives(Codes, Arguments, Module, Format, Texts) -> true
    ;   throw(error(consistency_error(Control, Arguments, format_arguments), _))
    ),
    ported_stream(Name, output, Stream), atom_codes(Native, Format), format(Stream, Native, Texts).

ported_directives([], [], _, [], []).
ported_directives([Code|Codes], Arguments, Module, Format, Texts) :-
    (   Code =\= 0'~ -> Format = [Code|More], ported_directives(Codes, Arguments, Module, More, Texts)
    ;   ported_count(Codes, Arguments, Count, [Letter|Rest], Given), char_code(Name, Letter),
        (   memberchk(Name, [~, n, 'N', t, '|', +])
        ->  ( Count == none -> Digits = [] ; number_codes(Count, Digits) ),
            ported_append([0'~|Digits], [Letter|More], Format), Left = Given, Others = Texts
        ;   Given = [Argument|Left], once(ported_directive(Name, Count, Module:Argument, Text)),
            Format = [0'~, 0's|More], Texts = [Text|Others]
        ),
        ported_directives(Rest, Left, Module, More, Others)
    ).

ported_count(Codes, Arguments, Count, Rest, Left) :-
    (   Codes = [0'*|Rest] -> Arguments = [Formula|Left], ported_is(Count, Formula)
    ;   Left = Arguments,
        (   Codes = [Quote, Count|Rest], ported_style(count_quote(Quote)) -> true
        ;   Codes = [0'-|Digits] -> ported_digits(Digits, 0, Size, Rest), Count is -Size
        ;   ported_digits(Codes, none, Count, Rest)
        )
    ).

ported_digits(Codes, Before, Number, Rest) :-
    (   Codes = [Code|More], Code >= 0'0, Code =< 0'9
    ->  ported_default(Before, 0, Tens), After is Tens * 10 + Code - 0'0, ported_digits(More, After, Number, Rest)
    ;   Number = Before, Rest = Codes
    ).

ported_default(Count, Default, Value) :- ( Count == none -> Value = Default ; Value = Count ).

ported_directive(a, _, _:Atom, Text) :- ported_name_codes(Atom, Text).
ported_directive(i, _, _, []).
ported_directive(@, _, Goal, Text) :- ported_output_codes(ported_call(Goal), Text).
ported_directive(Name, _, _:Term, Text) :-
    memberchk(Name-Manner, [w-plain, q-quoted, p-portrayed, k-canonical]), ported_term_codes(Term, Manner, Text).
ported_directive(c, Count, _:Formula, Text) :-
    ported_is(Code, Formula), ported_default(Count, 1, Times), ported_repeated(Times, Code, Text).
ported_directive(s, Count, _:String, Text) :-
    ported_text(String, Codes), ported_at_most(Count, Codes, Kept),
    ( ported_style(pads_strings_in_front) -> Flags = [] ; Flags = [0'-] ),
    ported_padded(Kept, Flags, Count, Text).
ported_directive(Name, Count, _:Formula, Text) :-
    memberchk(Name-Default, [d-0, 'D'-0, r-8, 'R'-8]), ported_default(Count, Default, Size), ported_is(Integer, Formula),
    (   Default =:= 0, Size > 0
    ->  Scale is 10 ^ Size, Whole is abs(Integer) // Scale, Fraction is abs(Integer) mod Scale,
        ( Integer < 0 -> Sign = (-) ; Sign = '' ),
        atom_concat('~a~', Name, Start), atom_concat(Start, '.~|~`0t~d~*+', Format),
        ported_format_codes(Format, [Sign, Whole, Fraction, Size], Text)
    ;   atom_concat(~*, Name, Format), ported_format_codes(Format, [Size, Integer], Text)
    ).
ported_directive(Name, Count, _:Formula, Text) :-
    memberchk(Name-Letter, [e-0'e, 'E'-0'e, f-0'f, 'F'-0'f, g-0'g, 'G'-0'g, h-0'h, 'H'-0'h]),
    ported_is(Number, Formula),
    (   Letter =:= 0'h -> ported_default(Count, 3, Zeros), Float is float(Number), ported_shortest(Float, Zeros, Small)
    ;   ported_default(Count, 6, Digits), ported_float(Letter, Digits, Number, Plain),
        ( ported_style(keeps_decimal) -> ported_with_point(Plain, Small) ; Small = Plain )
    ),
    ( char_code(Name, Letter) -> Text = Small ; ported_capitals(Small, Text) ).

ported_at_most(Count, Codes, Kept) :-
    ( integer(Count), length(Kept, Count), ported_append(Kept, _, Codes) -> true ; Kept = Codes ).

% Pads text to a width, as the flags of a C conversion say.
ported_padded(Codes, Flags, Width, Text) :-
    length(Codes, Length), ported_default(Width, 0, Wanted), Missing is Wanted - Length,
    (   memberchk(0'-, Flags) -> ported_repeated(Missing, 32, Padding), ported_append(Codes, Padding, Text)
    ;   memberchk(0'0, Flags)
    ->  ported_repeated(Missing, 0'0, Padding),
        ( Codes = [Sign|Digits], memberchk(Sign, [0'-, 0'+, 32]) -> Text = [Sign|Rest] ; Digits = Codes, Text = Rest ),
        ported_append(Padding, Digits, Rest)
    ;   ported_repeated(Missing, 32, Padding), ported_append(Padding, Codes, Text)
    ).

% Prints with the conversions of C. One that has no argument stands for itself.
ported_printf(Stream, Control, Given, Manner) :-
    ( ported_skip_list(Given, 0, _, End), End == [] -> Arguments = Given ; Arguments = [Given] ),
    ported_text(Control, Codes), ported_conversions(Codes, Arguments, Manner, Stream).

ported_conversions([], _, _, _).
ported_conversions([Code|Codes], Arguments, Manner, Stream) :-
    (   Code =:= 0'%, Codes = [0'%|Rest] -> Text = [Code], Left = Arguments
    ;   Code =:= 0'%, Codes = [0'p|Rest], Arguments = [Printer|Left]
    ->  ported_stream(Stream, output, Real), ( Printer = Real^Goal -> true ; Goal = Printer ),
        once(ported_call(Goal)), Text = []
    ;   Code =:= 0'%, Arguments = [Argument|Left], ported_conversion(Codes, Flags, Width, Precision, Name, Rest)
    ->  once(ported_converted(Name, Precision, Argument, Manner, Plain)),
        (   number(Argument), Argument >= 0, ported_member(Sign, [0'+, 32]), memberchk(Sign, Flags)
        ->  Signed = [Sign|Plain]
        ;   Signed = Plain
        ),
        ported_padded(Signed, Flags, Width, Text)
    ;   Text = [Code], Rest = Codes, Left = Arguments
    ),
    ported_put_codes(Stream, Text), ported_conversions(Rest, Left, Manner, Stream).

ported_conversion(Codes, Flags, Width, Precision, Name, Rest) :-
    (   Codes = [Flag|More], memberchk(Flag, [0'-, 0'+, 32, 0'0, 0'#])
    ->  Flags = [Flag|Others], ported_conversion(More, Others, Width, Precision, Name, Rest)
    ;   Flags = [], ported_digits(Codes, none, Width, Next),
        ( Next = [0'.|Digits] -> ported_digits(Digits, 0, Precision, Last) ; Precision = none, Last = Next ),
        ( Last = [0'l, Letter|Rest] -> true ; Last = [Letter|Rest] ),
        char_code(Name, Letter), sub_atom(tscdiuoxXeEfgG, _, 1, _, Name)
    ).

ported_converted(Name, Precision, Number, _, Text) :-
    number(Number), memberchk(Name-Format, [d-'~d', i-'~d', u-'~d', o-'~8r', x-'~16r', 'X'-'~16R']),
    Whole is truncate(Number), ( Whole < 0, Name \== d, Name \== i -> Shown is Whole mod 2 ^ 32 ; Shown = Whole ),
    ported_format_codes(Format, [Shown], Digits),
    ( integer(Precision), Shown < 0 -> Width is Precision + 1 ; Width = Precision ),
    ported_padded(Digits, [0'0], Width, Text).
ported_converted(Name, Precision, Number, _, Text) :-
    number(Number), memberchk(Name, [e, 'E', f, g, 'G']), ported_directive(Name, Precision, user:Number, Text).
ported_converted(c, _, Code, _, [Code]) :- integer(Code).
ported_converted(Name, Precision, Term, Manner, Text) :-
    (   Name \== t, catch(ported_text(Term, Codes), error(_, _), fail) -> true
    ;   ported_term_codes(Term, Manner, Codes)
    ),
    ported_at_most(Precision, Codes, Text).
