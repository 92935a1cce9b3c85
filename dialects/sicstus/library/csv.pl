% library(csv): comma-separated values, as in RFC 4180. Any text can be read.
%
% A record is a list of fields. A field is integer(Number, Codes), float(Number, Codes) or string(Codes), and for
% writing also integer(Number), float(Number) or atom(Atom).

:- module(csv, [
    read_record/1, read_record/2, read_records/1, read_records/2, read_record_from_codes/2, read_record_from_codes/3,
    write_record/1, write_record/2, write_records/1, write_records/2, write_record_to_codes/2
]).

%! read_record(-Record), read_record(+Stream, -Record): reads the next record. Record is end_of_file when there are no
%  more.
read_record(Record) :- current_input(Stream), read_record(Stream, Record).
read_record(Stream, Record) :-
    get_code(Stream, Code),
    (   Code =:= -1 -> Record = end_of_file
    ;   record_text(Code, Stream, bare, Codes), fields(Fields, Codes, _), Record = Fields
    ).

% The text up to a line end that is not within quotes. The end of the stream is left for the next read to find.
record_text(Code, Stream, State, [Code|Codes]) :-
    (   Code =:= 0'\n, State == bare -> Codes = []
    ;   peek_code(Stream, -1) -> Codes = []
    ;   ( Code =:= 0'" -> toggled(State, Now) ; Now = State ),
        get_code(Stream, Next),
        record_text(Next, Stream, Now, Codes)
    ).

toggled(bare, quoted).
toggled(quoted, bare).

%! read_records(-Records), read_records(+Stream, -Records): reads all the records that are left.
read_records(Records) :- current_input(Stream), read_records(Stream, Records).
read_records(Stream, Records) :-
    read_record(Stream, Record),
    ( Record == end_of_file -> Records = [] ; Records = [Record|Rest], read_records(Stream, Rest) ).

%! read_record_from_codes(-Record, +Codes), read_record_from_codes(-Record, +Codes, -Rest): Codes is the text of
%  Record, followed by Rest.
read_record_from_codes(Record, Codes) :- read_record_from_codes(Record, Codes, []).
read_record_from_codes(Record, Codes, Rest) :-
    prolog:must_be(nonvar, Codes, read_record_from_codes(Record, Codes, Rest), 2),
    fields(Fields, Codes, After),
    Record = Fields,
    Rest = After.

fields([Field|Fields]) -->
    bare(Codes, End),
    { typed(Codes, Field) },
    ( { End == comma } -> fields(Fields) ; { Fields = [] } ).

bare([], comma) --> ",", !.
bare([], line) --> ( "\n" ; "\r\n" ), !.
bare(Codes, End) --> "\"", !, quoted(Codes, End).
bare([Code|Codes], End) --> [Code], !, bare(Codes, End).
bare([], line) --> [].

quoted([0'"|Codes], End) --> "\"\"", !, quoted(Codes, End).
quoted(Codes, End) --> "\"", !, bare(Codes, End).
quoted([Code|Codes], End) --> [Code], !, quoted(Codes, End).
quoted([], line) --> [].

typed(Codes, Field) :-
    (   starts_like_number(Codes), catch(number_codes(Number, Codes), error(_, _), fail)
    ->  ( integer(Number) -> Field = integer(Number, Codes) ; Field = float(Number, Codes) )
    ;   Field = string(Codes)
    ).

% This spares most strings the cost of an exception.
starts_like_number([Code|Codes]) :-
    ( Code >= 0'0 -> Code =< 0'9 ; starts_like_number(Codes) ).

%! write_record(+Record), write_record(+Stream, +Record): writes Record and a line end. A field is quoted if it needs
%  to be.
write_record(Record) :- current_output(Stream), write_record(Stream, Record).
write_record(Stream, Record) :- record_codes(Record, write_record(Stream, Record), Codes), format(Stream, '~s~n', [Codes]).

%! write_records(+Records), write_records(+Stream, +Records): writes each record of a list.
write_records(Records) :- current_output(Stream), write_records(Stream, Records).
write_records(Stream, Records) :-
    prolog:must_be(list, Records, write_records(Stream, Records), 2),
    ( foreach(Record, Records), param(Stream) do write_record(Stream, Record) ).

%! write_record_to_codes(+Record, -Codes): Codes is the text of Record, without a line end.
write_record_to_codes(Record, Codes) :- record_codes(Record, write_record_to_codes(Record, Codes), Codes).

record_codes(Record, Goal, Codes) :-
    prolog:must_be(list, Record, Goal, 0),
    prolog:must_be(ground, Record, Goal, 0),
    record(Record, Goal, Codes, []).

record([], _) --> [].
record([Field|Fields], Goal) -->
    { field_codes(Field, Codes) -> true ; raise_exception(domain_error(Goal, 0, csv_field, Field)) },
    ( { member(Code, Codes), memberchk(Code, ",\"\n\r") } -> "\"", escaped(Codes), "\"" ; escaped(Codes) ),
    ( { Fields == [] } -> [] ; ",", record(Fields, Goal) ).

field_codes(string(Codes), Codes).
field_codes(integer(_, Codes), Codes).
field_codes(float(_, Codes), Codes).
field_codes(integer(Number), Codes) :- number_codes(Number, Codes).
field_codes(float(Number), Codes) :- number_codes(Number, Codes).
field_codes(atom(Atom), Codes) :- atom_codes(Atom, Codes).

escaped([]) --> [].
escaped([Code|Codes]) --> ( { Code =:= 0'" } -> "\"\"" ; [Code] ), escaped(Codes).
