% From text to a document of library(xml). Any text gives one, if need be a malformed one.
%
% The context of an item is context(Open, Namespace, Bindings, Layout, Document): the tags that are open, the
% URI-Prefix of the parent, the Prefix-URI pairs in scope, whether to keep or drop text that is only layout, and
% document(Options, Entities, Verdict). Verdict is bound to malformed at the first flaw.

:- module(xml_reader, [read_document/3, declaration//1]).

:- use_module(library(lists), [select/3]).
:- use_module(library(support/xml_entities)).

%! read_document(+Text, +Options, -Document): Document is what the codes of Text say, read with the options of
%  xml_parse/3.
read_document(Text, Options, Document) :-
    line_ends(Text, Codes),
    default_layout(Options, Layout),
    Context = context([], ''-[], [], Layout, document(Options, [], Verdict)),
    document(Context, Attributes, Content, Codes, []),
    ( var(Verdict) -> Document = xml(Attributes, Content) ; Document = malformed(Attributes, Content) ).

default_layout(Options, Layout) :- ( memberchk(format(false), Options) -> Layout = keep ; Layout = drop ).

line_ends([], []).
line_ends([Code|Codes], Plain) :-
    (   Code =\= 0'\r -> Plain = [Code|Rest]
    ;   Codes = [0'\n|_] -> Plain = Rest
    ;   Plain = [0'\n|Rest]
    ),
    line_ends(Codes, Rest).

document(Context, Attributes, Content) -->
    ( [0xfeff] -> [] ; [] ),
    ( layout, "<?xml", \+ name_rest([_|_]), attributes(Context, Declared), "?>" -> { Attributes = Declared } ; { Attributes = [] } ),
    content(Context, Content).

flaw(context(_, _, _, _, document(_, _, malformed))).

% content(+Context, -Items): reads up to and including the end tag of the innermost open element.
content(Context, Items) -->
    { Context = context(Open, _, _, _, _) },
    (   at_end -> { unclosed(Open, Context, Items) }
    ;   end_tag(Tag), { Open = [Tag|_] } -> { Items = [] }
    ;   \+ \+ ( end_tag(Tag), { memberchk(Tag, Open) } ) -> { unclosed(Open, Context, Items) }
    ;   end_tag(Tag) -> { flaw(Context), Items = [out_of_context(Tag)|Rest] }, content(Context, Rest)
    ;   "<!DOCTYPE", doctype(Context, Item, Later) -> { Items = [Item|Rest] }, content(Later, Rest)
    ;   "<", markup(Context, Item) -> { Items = [Item|Rest] }, content(Context, Rest)
    ;   \+ "<" -> character_data(Context, Items, Rest), content(Context, Rest)
    ;   remainder(Codes), { flaw(Context), Items = [unparsed(Codes)] }
    ).

unclosed([], _, []).
unclosed([Tag|_], Context, [out_of_context(Tag)]) :- flaw(Context).

end_tag(Tag) --> "</", name(Tag), layout, ">".

markup(_, comment(Codes)) --> "!--", !, up_to("-->", Codes).
markup(_, cdata(Codes)) --> "![CDATA[", !, up_to("]]>", Codes).
markup(_, instructions(Name, Codes)) --> "?", !, name(Name), layout, up_to("?>", Codes).
markup(Context, Item) -->
    name(Tag),
    attributes(Context, Attributes),
    { element(Tag, Attributes, Content, Context, Inner, Item) },
    ( "/>" -> { Content = [] } ; ">", content(Inner, Content) ).

character_data(Context, Items, Rest) -->
    (   { Context = context(Open, _, _, Layout, _), ( Layout == drop ; Open == [] ) }, layout, ( at_end ; \+ \+ "<" )
    ->  { Items = Rest }
    ;   text(0'<, Context, Codes), { Codes == [] -> Items = Rest ; Items = [pcdata(Codes)|Rest] }
    ).

% Elements

% element(+Tag, +Attributes, ?Content, +Context, -Inner, -Item): an element is wrapped where the namespace changes.
element(Tag, Given, Content, context(Open, Outer, Known, Layout, Document), Inner, Item) :-
    Inner = context([Tag|Open], Namespace, Bindings, InnerLayout, Document),
    Document = document(Options, _, _),
    (   memberchk('xml:space'="preserve", Given) -> InnerLayout = keep
    ;   memberchk('xml:space'="default", Given) -> default_layout(Options, InnerLayout)
    ;   InnerLayout = Layout
    ),
    findall(Prefix-URI, declared(Given, Prefix, URI, _), Bindings, Known),
    (   split_name(Tag, Prefix, Local), memberchk(Prefix-URI, Bindings) -> Namespace = URI-Prefix
    ;   Local = Tag, ( memberchk([]-Default, Bindings) -> Namespace = Default-[] ; Namespace = ''-[] )
    ),
    Namespace = OwnURI-OwnPrefix,
    ( declared(Given, OwnPrefix, _, Others) -> true ; Others = Given ),
    (   memberchk(remove_attribute_prefixes(true), Options) -> unprefixed(Others, OwnPrefix, Attributes)
    ;   Attributes = Others
    ),
    Element = element(Local, Attributes, Content),
    ( Namespace == Outer -> Item = Element ; Item = namespace(OwnURI, OwnPrefix, Element) ).

declared(Attributes, Prefix, URI, Others) :-
    select(Name=Value, Attributes, Others),
    ( Name == xmlns -> Prefix = [] ; atom_concat('xmlns:', Suffix, Name), atom_codes(Suffix, Prefix) ),
    atom_codes(URI, Value).

split_name(Name, Prefix, Local) :-
    (   sub_atom(Name, Before, 1, After, :)
    ->  sub_atom(Name, 0, Before, _, Start), atom_codes(Start, Prefix), sub_atom(Name, _, After, 0, Local)
    ;   Prefix = [], Local = Name
    ).

% A prefix stays if it is all that tells two attributes apart.
unprefixed(Given, Prefix, Attributes) :-
    (   foreach(Name=Value, Given), foreach(Short=Value, Attributes), param(Prefix, Given)
    do  ( split_name(Name, Prefix, Local), nonmember(Local=_, Given) -> Short = Local ; Short = Name )
    ).

attributes(Context, Attributes) -->
    layout,
    (   name(Name)
    ->  layout, "=", layout, value(Context, Value), { Attributes = [Name=Value|Rest] }, attributes(Context, Rest)
    ;   { Attributes = [] }
    ).

% Layout in a value counts as a space, unless it is given by a reference.
value(Context, Value) --> literal(Raw), { spaced(Raw, Spaced), text(-1, Context, Value, Spaced, []) }.

spaced(Codes, Spaced) :- ( foreach(Code, Codes), foreach(Plain, Spaced) do ( Code < 32 -> Plain = 0'  ; Plain = Code ) ).

% Text

% text(+Stop, +Context, -Codes): up to the code Stop, which is -1 in the value of an attribute. The text of a declared
% entity is read in place of its reference, so it may hold markup and references. An unknown reference stays as it is.
text(Stop, Context, Codes) -->
    (   "&", reference(Context, Meaning)
    ->  (   { Meaning = text(Text) } -> { Stop < 0 -> spaced(Text, Next) ; Next = Text }, unread(Next), { Codes = Rest }
        ;   { Meaning = endless(Name) } -> { atom_codes(Name, Letters), append([0'&|Letters], [0';|Rest], Codes) }
        ;   { Codes = [Meaning|Rest] }
        ),
        text(Stop, Context, Rest)
    ;   [Code], { Code =\= Stop } -> { Codes = [Code|Rest] }, text(Stop, Context, Rest)
    ;   { Codes = [] }
    ).

unread(Codes, Rest, Input) :- append(Codes, Rest, Input).

% reference(+Context, -Meaning): Meaning is a code, text(Codes), or endless(Name) for an entity that leads to itself.
reference(_, Code) --> character_reference(Code), !.
reference(Context, Meaning) -->
    name(Name), ";",
    {   Context = context(_, _, _, _, document(Options, Entities, _)),
        (   predefined_entity(Name, Meaning) -> true
        ;   memberchk(Name-Text, Entities)
        ->  ( is_finite(Name, Entities, [], [], _) -> Meaning = text(Text) ; flaw(Context), Meaning = endless(Name) )
        ;   nonmember(extended_characters(false), Options), xhtml_entity(Name, Meaning)
        )
    }.

% is_finite(+Name, +Entities, +Users, +Finite0, -Finite): Users led to Name, and Finite lists those found to end.
is_finite(Name, Entities, Users, Finite0, Finite) :-
    nonmember(Name, Users),
    (   nonmember(Name, Finite0), memberchk(Name-Text, Entities), \+ predefined_entity(Name, _)
    ->  findall(Used, ( append(_, [0'&|After], Text), name(Used, After, [0';|_]) ), Names),
        (   foreach(Each, Names), fromto(Finite0, Before, Later, Found), param(Name, Entities, Users)
        do  is_finite(Each, Entities, [Name|Users], Before, Later)
        ),
        Finite = [Name|Found]
    ;   Finite = Finite0
    ).

character_reference(Code) -->
    "#", ( "x" -> digits(16, 0, Code) ; digits(10, 0, Code) ), ";",
    { Code > 0, Code =< 0x10ffff, Code >> 11 =\= 0xd800 >> 11 }.

digits(Base, Before, Value) -->
    (   [Code], { digit(Code, Digit), Digit < Base } -> { After is Before * Base + Digit }, digits(Base, After, Value)
    ;   { Value = Before }
    ).

digit(Code, Digit) :- ( Code =< 0'9 -> Digit is Code - 0'0, Digit >= 0 ; Digit is (Code \/ 32) - 0'a + 10, Digit >= 10 ).

% Document types

% doctype(+Context, -Item, -Later): Later knows the entities that are declared here.
doctype(Context, doctype(Tag, Identifier), Later) -->
    layout, name(Tag), layout,
    (   "PUBLIC" -> layout, literal(Public), layout, literal(System), { External = [public, Public, System] }
    ;   "SYSTEM" -> layout, literal(System), { External = [system, System] }
    ;   { External = [local] }
    ),
    layout,
    ( "[" -> declarations(Context, Later, Literals), layout ; { Later = Context, Literals = [] } ),
    ">",
    { ( Literals == [] -> Parts = External ; append(External, [Literals], Parts) ), Identifier =.. Parts }.

declarations(Context, Later, Literals) -->
    layout,
    (   "]" -> { Later = Context, Literals = [] }
    ;   "<!--" -> up_to("-->", _), declarations(Context, Later, Literals)
    ;   "<?" -> up_to("?>", _), declarations(Context, Later, Literals)
    ;   "%" -> name(_), ";", declarations(Context, Later, Literals)
    ;   "<!ENTITY", layout, name(Name), layout, literal(Raw), layout, ">"
    ->  { with_entity(Name, Raw, Context, Richer) }, declarations(Richer, Later, Literals)
    ;   "<!", declaration(Codes), { Literals = [dtd_literal(Codes)|Rest] }, declarations(Context, Later, Rest)
    ).

with_entity(Name, Raw, Context, context(Open, Namespace, Bindings, Layout, document(Options, More, Verdict))) :-
    Context = context(Open, Namespace, Bindings, Layout, document(Options, Entities, Verdict)),
    with_characters(Codes, Raw, []),
    ( memberchk(Name-_, Entities) -> More = Entities ; More = [Name-Codes|Entities] ).

% In the value of an entity, references to characters are replaced at once, and those to entities when it is used.
with_characters(Codes) -->
    (   "&", character_reference(Code) -> { Codes = [Code|Rest] }, with_characters(Rest)
    ;   [Code] -> { Codes = [Code|Rest] }, with_characters(Rest)
    ;   { Codes = [] }
    ).

%! declaration(-Codes)//: the text of a declaration, up to the bracket that ends it.
declaration([]) --> ">", !.
declaration([Quote|Codes]) -->
    quote(Quote), !, up_to([Quote], Quoted), { append(Quoted, [Quote|Rest], Codes) }, declaration(Rest).
declaration([Code|Codes]) --> [Code], declaration(Codes).

% Tokens

literal(Codes) --> quote(Quote), up_to([Quote], Codes).

quote(Quote) --> [Quote], { memberchk(Quote, "\"'") }.

up_to(End, Codes, Before, After) :-
    (   append(End, Rest, Before) -> Codes = [], After = Rest
    ;   Before = [Code|Rest], Codes = [Code|More], up_to(End, More, Rest, After)
    ).

name(Name) --> [Code], { starts_name(Code) }, name_rest(Codes), { atom_codes(Name, [Code|Codes]) }.

name_rest(Codes) --> ( [Code], { continues_name(Code) } -> { Codes = [Code|Rest] }, name_rest(Rest) ; { Codes = [] } ).

starts_name(Code) :- ( Code \/ 32 >= 0'a, Code \/ 32 =< 0'z -> true ; Code >= 0xc0 -> true ; memberchk(Code, "_:") ).

continues_name(Code) :- ( starts_name(Code) -> true ; Code >= 0'0, Code =< 0'9 -> true ; memberchk(Code, "-.\xb7\") ).

layout --> ( [Code], { Code =< 32 } -> layout ; [] ).

at_end([], []).

remainder(Codes, Codes, []).
