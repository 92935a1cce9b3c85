% From a document of library(xml) to text.
%
% Indent is the number of spaces in front of an item on a line of its own, or none if no layout may be added.

:- module(xml_writer, [write_document/4]).

:- use_module(library(support/xml_reader), [is_name/1]).

write_document(Document, Formats, Goal, Codes) :-
    ( Formats == true -> Indent = 0 ; Indent = none ),
    catch(document(Document, Indent, Text, []), invalid(Part), raise_exception(domain_error(Goal, 2, xml, Part))),
    ( Formats == true, Text = [0'\n|Rest] -> Codes = Rest ; Codes = Text ).

document(xml(Attributes, Content), Indent) --> !,
    ( { Attributes == [] } -> [] ; "<?xml", attributes(Attributes), "?>" ),
    content(Content, ''-[], Indent, _).
document(Other, _) --> { throw(invalid(Other)) }.

% content(+Items, +Namespace, +Wanted, -Indent): layout beside text would become part of it.
content(Items, Namespace, Wanted, Indent) -->
    { ( memberchk(pcdata(_), Items) ; memberchk(cdata(_), Items) ) -> Indent = none ; Indent = Wanted },
    items(Items, Namespace, Indent).

items([], _, _) --> !.
items([Item|Items], Namespace, Indent) --> !,
    new_line(Indent),
    ( item(Item, Namespace, Indent) -> [] ; { throw(invalid(Item)) } ),
    items(Items, Namespace, Indent).
items(Other, _, _) --> { throw(invalid(Other)) }.

item(pcdata(Codes), _, _) --> escaped(Codes, "").
item(cdata(Codes), _, _) --> "<![CDATA[", without("]]>", Codes), "]]>".
item(comment(Codes), _, _) --> "<!--", without("-->", Codes), "-->".
item(instructions(Name, Codes), _, _) --> "<?", name(Name), " ", without("?>", Codes), "?>".
item(doctype(Tag, Identifier), _, _) --> "<!DOCTYPE ", name(Tag), identifier(Identifier), ">".
item(element(Tag, Attributes, Content), Namespace, Indent) --> element(Tag, Attributes, Content, Namespace, Indent).
item(namespace(URI, Prefix, element(Tag, Given, Content)), Outer, Indent) -->
    {   atom(URI),
        atom_codes(URI, Value),
        ( Prefix == [] -> Name = xmlns ; append("xmlns:", Prefix, Codes), atom_codes(Name, Codes) ),
        ( ( Outer == URI-Prefix ; memberchk(Name=_, Given) ) -> Attributes = Given ; Attributes = [Name=Value|Given] )
    },
    element(Tag, Attributes, Content, URI-Prefix, Indent).

element(Tag, Attributes, Content, Namespace, Indent) -->
    "<", tag(Tag, Namespace), attributes(Attributes),
    (   { Content == [] } -> " />"
    ;   { ( Indent == none ; memberchk('xml:space'="preserve", Attributes) ) -> Wanted = none ; Wanted is Indent + 1 },
        ">",
        content(Content, Namespace, Wanted, Inner),
        ( { Inner == none } -> [] ; new_line(Indent) ),
        "</", tag(Tag, Namespace), ">"
    ).

tag(Tag, _-Prefix) --> ( { Prefix == [] } -> [] ; codes(Prefix), ":" ), name(Tag).

attributes([]) --> [].
attributes([Name=Value|Attributes]) --> " ", name(Name), "=\"", escaped(Value, "\"\n\t"), "\"", attributes(Attributes).

identifier(local) --> [].
identifier(local(Literals)) --> subset(Literals).
identifier(system(System)) --> " SYSTEM ", literal(System).
identifier(system(System, Literals)) --> identifier(system(System)), subset(Literals).
identifier(public(Public, System)) --> " PUBLIC ", literal(Public), " ", literal(System).
identifier(public(Public, System, Literals)) --> identifier(public(Public, System)), subset(Literals).

subset(Literals) --> " [", ( foreach(dtd_literal(Codes), Literals) do "<!", codes(Codes), ">" ), "]".

literal(Codes) --> ( { memberchk(0'", Codes) } -> "'", without("'", Codes), "'" ; "\"", codes(Codes), "\"" ).

% escaped(+Codes, +Special): a character that is special or outside ASCII is written as a reference.
escaped([], _) --> [].
escaped([Code|Codes], Special) -->
    { integer(Code) },
    (   { Code =:= 0'< } -> "&lt;"
    ;   { Code =:= 0'> } -> "&gt;"
    ;   { Code =:= 0'& } -> "&amp;"
    ;   { Code < 127, Code =\= 0'\r, nonmember(Code, Special) } -> [Code]
    ;   { Code =:= 0'" } -> "&quot;"
    ;   { number_codes(Code, Digits) }, "&#", codes(Digits), ";"
    ),
    escaped(Codes, Special).

without(End, Codes) --> { \+ ( append(_, Rest, Codes), append(End, _, Rest) ) }, codes(Codes).

name(Name) --> { is_name(Name), atom_codes(Name, Codes) }, codes(Codes).

codes([]) --> [].
codes([Code|Codes]) --> { integer(Code) }, [Code], codes(Codes).

new_line(none) --> !.
new_line(Indent) --> "\n", ( for(_, 1, Indent) do " " ).
