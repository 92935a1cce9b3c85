% The header that splfr makes from a program's declarations.

:- module(foreign_glue, [write_glue/3]).

:- use_module(library(support/foreign_types)).

%! write_glue(+Source, +Resource, +Header): reads Source, and runs only its declarations of operators and types.
write_glue(Source, Resource, Header) :-
    op(1150, fx, foreign_type),
    open(Source, read, In),
    call_cleanup(findall(Fact, declaration(In, Fact), Facts), close(In)),
    (   memberchk(foreign_resource(Resource, Functions), Facts) -> true
    ;   raise_exception(existence_error(splfr(Source), 0, declaration, foreign_resource(Resource, _), 0))
    ),
    findall(Line, line(Functions, Facts, Line), Lines),
    open(Header, write, Out),
    call_cleanup(( foreach(Pieces, Lines), param(Out) do write_pieces(Pieces, Out), nl(Out) ), close(Out)).

declaration(In, Fact) :-
    repeat,
    read_term(In, Term, [syntax_errors(dec10)]),
    (   Term == end_of_file -> !, fail
    ;   var(Term) -> fail
    ;   Term = (:- foreign_type(Types)) -> declare_types(Types), fail
    ;   Term = (:- op(Priority, Kind, Names)) -> op(Priority, Kind, Names), fail
    ;   Term = foreign(Function, c, Head) -> Fact = foreign(Function, Head)
    ;   Term = foreign(_, _) -> Fact = Term
    ;   Term = foreign_resource(_, _), Fact = Term
    ).

line(_, _, ['/* Made by splfr. */\n#pragma once\n#include <sicstus/sicstus.h>\n#ifdef __cplusplus\nextern "C" {\n#endif']).
line(_, _, ['typedef ', Kind, ' ', type(Name), ' ', type(Name), ;]) :- declared(Name, Definition), has_fields(Definition, Kind, _).
line(_, _, Line) :- declared(Name, Definition), type_line(Definition, Name, Line).
line(Functions, Facts, Line) :- member(Function, Functions), prototype(Function, Facts, Line).
line(_, _, ['#ifdef __cplusplus\n}\n#endif']).

has_fields(struct(Fields), struct, Fields).
has_fields(union(Fields), union, Fields).

type_line(Primitive, Name, ['typedef ', type(Primitive), ' ', type(Name), ;]) :- atom(Primitive).
type_line(pointer(Target), Name, ['typedef ', type(Target), ' *', type(Name), ;]).
type_line(array(Element), Name, ['typedef ', type(Element), ' *', type(Name), ;]).
type_line(array(Length, Element), Name, ['typedef ', type(Element), ' ', type(Name), '[', Length, '];']).
type_line(Definition, Name, [Kind, ' ', type(Name), ' {', Members, ' };']) :-
    has_fields(Definition, Kind, Fields),
    findall([' ', type(Type), ' ', Field, ;], member(Field:Type, Fields), Members).

prototype(init(Function), _, ['void ', Function, '(int);']).
prototype(deinit(Function), _, ['void ', Function, '(int);']).
prototype(Function, Facts, [Result, ' ', Function, '(', Arguments, ');']) :-
    atom(Function),
    (   memberchk(foreign(Function, Head), Facts) -> Head =.. [_|Declarations]
    ;   raise_exception(existence_error(splfr, 0, declaration, foreign(Function, _), 0))
    ),
    (   foreach(Declared, Declarations), foreach(Direction-C, Parameters)
    do  (   parameter(Declared, Direction, Kind, _, [Name|Stars]) -> true
        ;   raise_exception(domain_error(splfr, 0, foreign_type, Declared))
        ),
        ( Direction == out, Kind \== term -> C = [type(Name), Stars, ' *'] ; C = [type(Name), Stars] )
    ),
    ( memberchk(result-Result, Parameters) -> true ; Result = void ),
    findall([', ', Passed], ( member(Way-Passed, Parameters), Way \== result ), List),
    ( List = [[_, First]|Others] -> Arguments = [First|Others] ; Arguments = void ).

write_pieces([], _) :- !.
write_pieces([First|Rest], Out) :- !, write_pieces(First, Out), write_pieces(Rest, Out).
write_pieces(type(Name), Out) :- !, ( primitive(Name, _, _, C) -> write_pieces(C, Out) ; write(Out, Name) ).
write_pieces('char const *', Out) :- prolog_flag(version_data, sicstus(3, _, _, _, _)), !, write(Out, 'char *').
write_pieces(Text, Out) :- write(Out, Text).
