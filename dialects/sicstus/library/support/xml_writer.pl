% From a document of library(xml) to text.
%
% Indent is the number of spaces in front of an item on a line of its own, or none if no layout may be added.
% Scope is scope(Prefix, Bindings): the prefix of the tags, and the Prefix-URI pairs that have been declared.

:- module(xml_writer, [write_document/4]).

:- use_module(library(support/xml_reader), [declaration//1]).

%! write_document(+Document, +Formats, +Goal, -Codes): Codes is the text of Document, indented if Formats is true.
%  What would not be well formed is an error of Goal.
write_document(Document, Formats, Goal, Codes) :-
    ( Formats == true -> Indent = 0 ; Indent = none ),
    catch(document(Document, Indent, Text, []), invalid(Part), raise_exception(domain_error(Goal, 2, xml, Part))),
    ( Formats == true, Text = [0'\n|Rest] -> Codes = Rest ; Codes = Text ).

document(xml(Attributes, Content), Indent) --> !,
    (   { Attributes == [] } -> []
    ;   { is_xml_declaration(Attributes) } -> "<?xml", attributes(Attributes), "?>"
    ;   { throw(invalid(Attributes)) }
    ),
    { misplaced_doctype(Content, Doctype) -> throw(invalid(Doctype)) ; true },
    content(Content, scope([], [[]-[]]), Indent, _).
document(Other, _) --> { throw(invalid(Other)) }.

is_xml_declaration([version=[0'1, 0'., Digit|Digits]|Others]) :-
    has_only("0123456789", [Digit|Digits]),
    (   Others = [encoding=[Letter|Name]|Last]
    ->  is_letter(Letter), is_alphanumeric("._-", Name)
    ;   Last = Others
    ),
    memberchk(Last, [[], [standalone="yes"], [standalone="no"]]).

misplaced_doctype(Content, doctype(Tag, Identifier)) :-
    append(_, [Earlier|Later], Content),
    \+ memberchk(Earlier, [comment(_), instructions(_, _), pcdata(_)]), !,
    memberchk(doctype(Tag, Identifier), Later).

% content(+Items, +Scope, +Wanted, -Indent): layout beside text would become part of it.
content(Items, Scope, Wanted, Indent) -->
    { ( memberchk(pcdata(_), Items) ; memberchk(cdata(_), Items) ) -> Indent = none ; Indent = Wanted },
    items(Items, Scope, Indent).

items([], _, _) --> !.
items([Item|Items], Scope, Indent) --> !,
    new_line(Indent),
    ( item(Item, Scope, Indent) -> [] ; { throw(invalid(Item)) } ),
    items(Items, Scope, Indent).
items(Other, _, _) --> { throw(invalid(Other)) }.

item(pcdata(Codes), _, _) --> escaped(Codes, "").
item(cdata(Codes), _, _) --> "<![CDATA[", without("]]>", Codes), "]]>".
item(comment(Codes), _, _) --> "<!--", without("--", Codes), { \+ append(_, "-", Codes) }, "-->".
item(instructions(Name, Codes), _, _) -->
    "<?", name(Name), { \+ is_reserved(Name) }, " ", without("?>", Codes), "?>".
item(doctype(Tag, Identifier), _, _) --> "<!DOCTYPE ", name(Tag), identifier(Identifier), ">".
item(element(Tag, Attributes, Content), Scope, Indent) --> element(Tag, Attributes, Content, Scope, Indent).
item(namespace(URI, Prefix, element(Tag, Given, Content)), scope(_, Bindings), Indent) -->
    {   atom(URI),
        atom_codes(URI, Value),
        ( Prefix == [] -> true ; is_name(Prefix), nonmember(0':, Prefix), Value \== [] ),
        declares(Name, Prefix),
        (   memberchk(Name=Declared, Given) -> Declared == Value, Attributes = Given
        ;   memberchk(Prefix-Known, Bindings), Known == Value -> Attributes = Given
        ;   Attributes = [Name=Value|Given]
        )
    },
    element(Tag, Attributes, Content, scope(Prefix, Bindings), Indent).

% declares(?Attribute, ?Prefix): an attribute of this name gives the prefix its namespace.
declares(xmlns, []) :- !.
declares(Name, Prefix) :-
    (   var(Name) -> atom_codes(Suffix, Prefix), atom_concat('xmlns:', Suffix, Name)
    ;   atom_concat('xmlns:', Suffix, Name), atom_codes(Suffix, Prefix)
    ).

element(Tag, Attributes, Content, scope(Prefix, Known), Indent) -->
    "<", tag(Tag, Prefix), attributes(Attributes),
    {   findall(Declared-URI, ( member(Name=URI, Attributes), declares(Name, Declared) ), Bindings, Known),
        Scope = scope(Prefix, Bindings),
        nonmember(doctype(_, _), Content)
    },
    (   { Content == [] } -> " />"
    ;   { ( Indent == none ; memberchk('xml:space'="preserve", Attributes) ) -> Wanted = none ; Wanted is Indent + 1 },
        ">",
        content(Content, Scope, Wanted, Inner),
        ( { Inner == none } -> [] ; new_line(Indent) ),
        "</", tag(Tag, Prefix), ">"
    ).

% A tag with a prefix of its own takes no other.
tag(Tag, Prefix) --> ( { Prefix == [] ; atom(Tag), sub_atom(Tag, _, _, _, :) } -> [] ; codes(Prefix), ":" ), name(Tag).

attributes([]) --> [].
attributes([Name=Value|Attributes]) -->
    { nonmember(Name=_, Attributes) }, " ", name(Name), "=\"", escaped(Value, "\"\n\t"), "\"", attributes(Attributes).

identifier(local) --> [].
identifier(local(Literals)) --> subset(Literals).
identifier(system(System)) --> " SYSTEM ", literal(System).
identifier(system(System, Literals)) --> identifier(system(System)), subset(Literals).
identifier(public(Public, System)) -->
    { is_alphanumeric(" \r\n-'()+,./:=?;!*#@$_%", Public) }, " PUBLIC ", literal(Public), " ", literal(System).
identifier(public(Public, System, Literals)) --> identifier(public(Public, System)), subset(Literals).

subset(Literals) --> " [", ( foreach(dtd_literal(Codes), Literals) do "<!", codes(Codes), { is_one_declaration(Codes) }, ">" ), "]".

is_one_declaration(Codes) :- append(Codes, ">", Text), phrase(declaration(Read), Text), !, Read == Codes.

literal(Codes) --> ( { memberchk(0'", Codes) } -> "'", without("'", Codes), "'" ; "\"", codes(Codes), "\"" ).

% escaped(+Codes, +Special): a character that is special or outside ASCII is written as a reference.
escaped([], _) --> [].
escaped([Code|Codes], Special) -->
    { is_character(Code) },
    (   { Code =:= 0'< } -> "&lt;"
    ;   { Code =:= 0'> } -> "&gt;"
    ;   { Code =:= 0'& } -> "&amp;"
    ;   { Code < 127, Code =\= 0'\r, nonmember(Code, Special) } -> [Code]
    ;   { Code =:= 0'" } -> "&quot;"
    ;   { number_codes(Code, Digits) }, "&#", codes(Digits), ";"
    ),
    escaped(Codes, Special).

without(End, Codes) --> { \+ ( append(_, Rest, Codes), append(End, _, Rest) ) }, codes(Codes).

name(Name) --> { atom(Name), atom_codes(Name, Codes), is_name(Codes) }, codes(Codes).

codes([]) --> [].
codes([Code|Codes]) --> { is_character(Code) }, [Code], codes(Codes).

new_line(none) --> !.
new_line(Indent) --> "\n", ( for(_, 1, Indent) do " " ).

% The characters of XML 1.0, fifth edition

is_character(Code) :- is_within([32-0xd7ff, 9-10, 13-13, 0xe000-0xfffd, 0x10000-0x10ffff], Code).

is_name([First|Rest]) :-
    starts_name(First),
    (   foreach(Code, Rest)
    do  ( starts_name(Code) -> true ; is_within([0'0-0'9, 0'- - 0'., 0xb7-0xb7, 0x300-0x36f, 0x203f-0x2040], Code) )
    ).

starts_name(Code) :-
    is_within([
        0'a-0'z, 0'A-0'Z, 0'_ - 0'_, 0': - 0':, 0xc0-0xd6, 0xd8-0xf6, 0xf8-0x2ff, 0x370-0x37d, 0x37f-0x1fff, 0x200c-0x200d,
        0x2070-0x218f, 0x2c00-0x2fef, 0x3001-0xd7ff, 0xf900-0xfdcf, 0xfdf0-0xfffd, 0x10000-0xeffff
    ], Code).

is_reserved(Name) :- atom_codes(Name, [X, M, L]), memberchk(X, "xX"), memberchk(M, "mM"), memberchk(L, "lL").

is_letter(Code) :- is_within([0'a-0'z, 0'A-0'Z], Code).

% is_alphanumeric(+Others, +Codes): each code is a letter, a digit or one of Others.
is_alphanumeric(Others, Codes) :-
    (   foreach(Code, Codes), param(Others)
    do  ( is_within([0'a-0'z, 0'A-0'Z, 0'0-0'9], Code) -> true ; memberchk(Code, Others) )
    ).

has_only(Allowed, Codes) :- ( foreach(Code, Codes), param(Allowed) do memberchk(Code, Allowed) ).

is_within(Ranges, Code) :- integer(Code), member(Least-Most, Ranges), Code >= Least, Code =< Most, !.
