% From SICStus Prolog to SWI-Prolog. What is not here of a library is borrowed from its own definitions.

reserved([blob/2, flag/3, instance/2, is_list/1]).

% Directives

same(directive([module(_, Indicators), meta_predicate(Indicators), public(Indicators), volatile(Indicators)])).
directive(module(Name, Indicators, _)) ==> module(Name, Indicators).
same(directive([if(Goal), elif(Goal), else/0, endif/0, initialization(Goal)])).
directive([(mode)/1, (is)/2]) ==> true.
directive([use_module(library(clpfd)), use_module(library(clpb)), use_module(library(clpq)),
           use_module(library(clpr)), use_module(library(chr)), use_module(library(plunit))]) ==>
    warn('loads the library of that name on the target, which differs in details').
directive([use_module(library(atts)), use_module(library(objects))]) ==> warn('loads a library that has no translation').
directive([use_module(library(_)), use_module(library(_), _), ensure_loaded(library(_))]) ==> true.
same(directive([use_module(Files), use_module(Files, Indicators)])).
directive([compile(Files), load_files(Files)]) ==> ensure_loaded(Files).
same([set_prolog_flag(double_quotes, _), current_prolog_flag(bounded, _), prolog_load_context/2]).
current_prolog_flag(dialect, Dialect) ==> Dialect = sicstus.
[set_prolog_flag(single_var_warnings, _), set_prolog_flag(discontiguous_warnings, _),
 set_prolog_flag(redefine_warnings, _), trimcore/0] ==> true.

% Errors that differ, where a program looks at them

atom_codes(Atom, Codes) ==> sicstus_check(codes(Atom, Codes)), atom_codes(Atom, Codes) :- guarded.
atom_chars(Atom, Chars) ==> sicstus_check(chars(Atom, Chars)), atom_chars(Atom, Chars) :- guarded.
functor(Term, Name, Arity) ==> sicstus_check(functor(Term, _, Arity)), ported_functor(Term, Name, Arity) :- guarded.
Term =.. List ==> sicstus_check(Term =.. List), ported_univ(Term, List) :- guarded.
sort(List, Sorted) ==> sicstus_check(sort(_, Sorted)), ported_sort(List, Sorted) :- guarded.
sub_atom(Atom, B, L, A, Part) ==> sicstus_check(sub_atom(_, B, L, A, _)), sub_atom(Atom, B, L, A, Part) :- guarded.
[open/3, open/4, erase/1, clause(Head, _), retract(Head), assert(Clause, _)] ==>
    warn('raises other errors on the target, and this program looks at them') :- guarded.
function(float_integer_part(_)) ==> warn('takes an integer on the target, and this program looks at errors') :- guarded.

% Control

same([false/0, halt/1, abort/0, call_cleanup(Goal1, Goal2), when(_, Goal), dif/2, (?=)/2, findall(_, Goal, _, _)]).
otherwise ==> true.
if(Goal, Then, Else) ==> ( *->(Goal, Then) ; Else ).
[throw(Ball), raise_exception(Ball)] ==> sicstus_throw(Ball) :- mentions([freeze/2, when/2, dif/2, (block)/1]).
raise_exception(Ball) ==> throw(Ball).
on_exception(Ball, Goal1, Goal2) ==> catch(Goal1, Ball, Goal2).
(Iterators do Goal) ==> sicstus_do(Iterators, Goal).
grammar((do)/2) ==> warn('has no translation in a grammar rule').
call_residue_vars(Goal, Variables) ==> warn(call_residue_vars(Goal, Variables), 'may list other variables').
[frozen/2, copy_term/3] ==> warn('gives its goals in another form on the target').

% Terms

same([unify_with_occurs_check/2, subsumes_term/2, acyclic_term/1, numbervars/3]).
arg(Position, Term, Argument) ==> sicstus_arg(Position, Term, Argument) :- \+ plain(Position).
simple(Term) ==> \+ compound(Term).
nonmember(Element, List) ==> \+ memberchk(Element, List).
create_mutable(Value, Mutable) ==> sicstus_create_mutable(Value, Mutable).
get_mutable(Value, Mutable) ==> sicstus_get_mutable(Value, Mutable).
update_mutable(Value, Mutable) ==> sicstus_update_mutable(Value, Mutable).
mutable(Term) ==> subsumes_term('$mutable'(_, _), Term).
copy_term(Term, Copy) ==> copy_term_nat(Term, Shared), duplicate_term(Shared, Copy) :- mentions([create_mutable/2]).
must_be(Type, Term, _, _) ==> sicstus_must_be(Type, Term).

same(function([(div)/2, (^)/2, gcd/2, msb/1, sinh/1, cosh/1, tanh/1, asinh/1, acosh/1, atanh/1])).
function(X \ Y) ==> xor(X, Y).
function(exp(X, Y)) ==> float(float(X) ** Y).
function(log(Base, X)) ==> log(X) / log(Base).
function(cot(X)) ==> 1.0 / tan(X).
function(acot(X)) ==> atan(1.0 / X).
function(acot2(X, Y)) ==> atan2(Y, X).
function(coth(X)) ==> 1.0 / tanh(X).
function(acoth(X)) ==> atanh(1.0 / X).

% The database

same([recorda/3, recordz/3, recorded/3]).
current_predicate(Indicator) ==> sicstus_current_predicate(Indicator) :- \+ renames.
current_predicate(Name, Term) ==> sicstus_current_predicate(Name, Term) :- \+ renames.
abolish(Predicates) ==> sicstus_abolish(Predicates, []) :- \+ renames.
abolish(Predicates, Options) ==> sicstus_abolish(Predicates, Options) :- \+ renames, \+ atom(Predicates).
clause(Head, _, _) ==> warn('looks only in one module, but in all on the target') :- var(Head).
instance(Reference, Term) ==> sicstus_instance(Reference, Term).
same([predicate_property(Head, dynamic), predicate_property(Head, multifile)]) :- \+ mentions([clause/2]).
[current_key/2, goal_source_info/3, source_file/1] ==> warn('has no translation').
bb_put(Key, Value) ==> sicstus_bb_put(Key, Value).
bb_get(Key, Value) ==> sicstus_bb_get(Key, Value).
bb_delete(Key, Value) ==> sicstus_bb_delete(Key, Value).
bb_update(Key, Old, New) ==> sicstus_bb_update(Key, Old, New).

% Input, output and the system

same([open/3, open/4, close/2, set_input/1, set_output/1, flush_output/1, open_null_stream/1, prompt/2]).
same([line_position/2, garbage_collect/0, garbage_collect_atoms/0, sleep/1, statistics(runtime, _), statistics(walltime, _)]).
same([format(Control, Arguments), format(_, Control, Arguments)]) :- directives(Control, 'adn'), \+ guarded, \+ var(Arguments).
format(Control, Arguments) ==> ported_format(current, Control, Arguments).
format(Stream, Control, Arguments) ==> ported_format(Stream, Control, Arguments).
write_term(Term, Options) ==> ported_write_term(current, Term, Options) :-
    options(Options, [quoted, ignore_ops, numbervars, portrayed]).
write_term(Stream, Term, Options) ==> ported_write_term(Stream, Term, Options) :-
    options(Options, [quoted, ignore_ops, numbervars, portrayed]).
read_line(Line) ==> sicstus_read_line(current, Line).
read_line(Stream, Line) ==> sicstus_read_line(Stream, Line).
skip_code(Code) ==> ported_skip(current, Code).
skip_code(Stream, Code) ==> ported_skip(Stream, Code).
read_term(Term, Options) ==> read_term(Term, [double_quotes(codes)|Options]) :-
    options(Options, [variables, variable_names, singletons]).
read_term(Stream, Term, Options) ==> read_term(Stream, Term, [double_quotes(codes)|Options]) :-
    options(Options, [variables, variable_names, singletons]).
skip_line ==> ported_skip(current, 10).
skip_line(Stream) ==> ported_skip(Stream, 10).
[portray_clause/1, portray_clause/2, listing/0, listing/1, print_message/2, statistics/0] ==>
    warn('prints in another form on the target').

% Libraries

same(library(lists, [append/2, last/2, nextto/3, nth0/3, nth1/3, select/3, selectchk/3, is_list/1, sumlist/2])) :-
    \+ in_library.
same(library(lists, [maplist(Closure1, _), maplist(Closure2, _, _), maplist(Closure3, _, _, _),
                     include(Closure1, _, _), exclude(Closure1, _, _)])) :- \+ in_library.
same(library(between, between/3)) :- \+ in_library.
library(codesio, with_output_to_codes(Goal, Codes)) ==> ported_output_codes(Goal, Codes).
library(codesio, format_to_codes(Control, Arguments, Codes)) ==>
    ported_output_codes(ported_format(current, Control, Arguments), Codes).
library(codesio, write_to_codes(Term, Codes)) ==> ported_term_codes(Term, plain, Codes).
library(file_systems, file_exists(File)) ==> exists_file(File).
library(file_systems, directory_exists(Directory)) ==> exists_directory(Directory).
same(library(file_systems, [delete_file/1, rename_file/2, make_directory/1])).
library(random, [random/1, random_member/2, random_permutation/2]) ==> warn('gives another sequence on the target').
