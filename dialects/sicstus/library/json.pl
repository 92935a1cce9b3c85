% library(json): JSON values as terms.
%
% By default a string is an atom, an array a list, an object json([Name=Value, ...]), and a literal @(null),
% @(true) or @(false). The options null/1, true/1, false/1, array_tag/1 and object_tag/1 change that.
% Reading also has end_of_file/1, and writing has compact/1 and ascii/1.

:- module(json, [
    json_read/2, json_read/3, json_write/2, json_write/3, is_json_term/1, is_json_term/2,
    json_to_codes/2, json_to_codes/3, json_to_atom/2, json_to_atom/3,
    json_from_codes/2, json_from_codes/3, json_from_atom/2, json_from_atom/3
]).

:- use_module(library(codesio), [open_codes_stream/2, with_output_to_codes/4]).
:- use_module(library(support/arguments), [on_behalf_of/2]).

%! json_read(+Stream, -Term), json_read(+Stream, -Term, +Options): reads one value, and no further than its end.
json_read(Stream, Term) :- json_read(Stream, Term, []).
json_read(Stream, Term, Options) :-
    on_behalf_of(json_read(Stream, Term, Options), '$json_read'(Stream, Term, Options, next)).

%! json_write(+Stream, +Term), json_write(+Stream, +Term, +Options): writes Term as JSON.
json_write(Stream, Term) :- json_write(Stream, Term, []).
json_write(Stream, Term, Options) :-
    on_behalf_of(json_write(Stream, Term, Options), '$json_write'(Stream, Term, Options)).

%! is_json_term(@Term), is_json_term(@Term, +Options): Term can be written as JSON.
is_json_term(Term) :- '$is_json'(Term, []).
is_json_term(Term, Options) :- on_behalf_of(is_json_term(Term, Options), '$is_json'(Term, Options)).

%! json_to_codes(+Term, -Codes), json_to_codes(+Term, -Codes, +Options): Codes is what json_write/2,3 would write.
json_to_codes(Term, Codes) :- json_to_codes(Term, Codes, []).
json_to_codes(Term, Codes, Options) :- with_output_to_codes(json_write(Stream, Term, Options), Stream, Codes, []).

%! json_to_atom(+Term, -Atom), json_to_atom(+Term, -Atom, +Options): Atom is what json_write/2,3 would write.
json_to_atom(Term, Atom) :- json_to_atom(Term, Atom, []).
json_to_atom(Term, Atom, Options) :- json_to_codes(Term, Codes, Options), atom_codes(Atom, Codes).

%! json_from_codes(+Codes, -Term), json_from_codes(+Codes, -Term, +Options): reads one value from Codes. Only layout
%  may follow it.
json_from_codes(Codes, Term) :- json_from_codes(Codes, Term, []).
json_from_codes(Codes, Term, Options) :-
    on_behalf_of(json_from_codes(Codes, Term, Options), parse(Codes, Term, Options)).

%! json_from_atom(+Atom, -Term), json_from_atom(+Atom, -Term, +Options): reads one value from Atom. Only layout may
%  follow it.
json_from_atom(Atom, Term) :- json_from_atom(Atom, Term, []).
json_from_atom(Atom, Term, Options) :-
    on_behalf_of(json_from_atom(Atom, Term, Options), ( atom_codes(Atom, Codes), parse(Codes, Term, Options) )).

parse(Codes, Term, Options) :-
    open_codes_stream(Codes, Stream),
    call_cleanup('$json_read'(Stream, Term, Options, whole), close(Stream)).
