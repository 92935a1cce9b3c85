% library(str_decl): the directive that declares the types of library(structs).

:- module(str_decl, [(foreign_type)/1]).

:- op(1150, fx, foreign_type).

:- use_module(library(support/foreign_types), [declare_types/1]).

%! foreign_type(+Declarations): declares each Name = Type, with commas between them. Only a pointer may name a later
%  type.
foreign_type(Declarations) :- declare_types(Declarations).
