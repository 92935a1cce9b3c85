% library(xml): XML documents as terms.
%
% A document is xml(Attributes, Content), or malformed(Attributes, Content). An attribute is Name=Codes. Content is a
% list of element(Tag, Attributes, Content), namespace(URI, Prefix, Element), pcdata(Codes), cdata(Codes),
% comment(Codes), instructions(Name, Codes) and doctype(Tag, Identifier). A malformed document also has
% out_of_context(Tag) for a tag without its partner, or unparsed(Codes) from where nothing more could be read.

:- module(xml, [xml_parse/2, xml_parse/3, xml_subterm/2, xml_pp/1]).

:- use_module(library(support/arguments)).
:- use_module(library(support/xml_reader), [read_document/3]).
:- use_module(library(support/xml_writer), [write_document/4]).

%! xml_parse(?Codes, ?Document), xml_parse(?Codes, ?Document, +Options): parses Codes if they are given, and otherwise
%  generates them. With format(true), the default, layout between elements is dropped or added. What would not be
%  well formed is not generated, except that the content may be a fragment, with text or several elements.
xml_parse(Codes, Document) :- xml_parse(Codes, Document, []).
xml_parse(Codes, Document, Options) :-
    Goal = xml_parse(Codes, Document, Options),
    check_options(Options, xml_option, xml_option, Goal, 3),
    (   ground(Codes) -> prolog:must_be(list, Codes, Goal, 1), read_document(Codes, Options, Read), Document = Read
    ;   prolog:must_be(ground, Document, Goal, 2),
        option(format(Formats), Options, true),
        write_document(Document, Formats, Goal, Written),
        Codes = Written
    ).

xml_option(Option) :-
    member(Option, [format(Value), extended_characters(Value), remove_attribute_prefixes(Value)]),
    ( Value == true ; Value == false ).

%! xml_subterm(+Term, ?Part): Part is Term itself, and then each thing that it contains, in the order of the text.
xml_subterm(Term, Term).
xml_subterm(Term, Part) :- nonvar(Term), child(Term, Child), xml_subterm(Child, Part).

child(xml(_, Content), Content).
child(malformed(_, Content), Content).
child(element(_, _, Content), Content).
child(namespace(_, _, Element), Element).
child([First|Rest], Item) :- member(Item, [First|Rest]).

%! xml_pp(+Document): writes the term with an item on each line, and its text in double quotes.
xml_pp(Document) :-
    prolog:must_be(ground, Document, xml_pp(Document), 1),
    show(Document, 0),
    write('.\n').

show(Term, Indent) :-
    (   Term =.. [Kind, Attributes, Content], memberchk(Kind, [xml, malformed])
    ->  format('~q(', [Kind]), show_content(Attributes, Content, Indent)
    ;   Term = element(Tag, Attributes, Content) -> format('element(~q, ', [Tag]), show_content(Attributes, Content, Indent)
    ;   Term = namespace(URI, Prefix, Element)
    ->  format('namespace(~q, ', [URI]), show_text(Prefix), write(', '), show(Element, Indent), write(')')
    ;   Term = (Name=Value) -> writeq(Name), write(=), show_text(Value)
    ;   Term = [First|_], integer(First) -> show_text(Term)
    ;   Term = [_|_] -> write('['), show_each(Term, ', ', Indent), write(']')
    ;   Term =.. [Name, First|Rest] -> format('~q(', [Name]), show_each([First|Rest], ', ', Indent), write(')')
    ;   writeq(Term)
    ).

show_content(Attributes, Content, Indent) :-
    show(Attributes, Indent),
    (   Content == [] -> write(', [])')
    ;   Deeper is Indent + 4,
        format(', [~n~*c', [Deeper, 0' ]),
        show_each(Content, lines, Deeper),
        format('~n~*c])', [Indent, 0' ])
    ).

show_each([Term|Terms], Separator, Indent) :-
    show(Term, Indent),
    (   Terms == [] -> true
    ;   ( Separator == lines -> format(',~n~*c', [Indent, 0' ]) ; write(Separator) ),
        show_each(Terms, Separator, Indent)
    ).

show_text(Codes) :-
    put_char('"'),
    (   foreach(Code, Codes)
    do  (   memberchk(Code, "\"\\") -> format('\\~c', [Code])
        ;   Code =:= 0'\n -> write('\\n')
        ;   ( Code < 32 ; Code > 126 ) -> format('\\x~16r\\', [Code])
        ;   put_code(Code)
        )
    ),
    put_char('"').
