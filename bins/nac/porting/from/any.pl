% What the builtins of every dialect become on a standard system, unless an earlier file says otherwise.

% Control

same([!/0, true/0, fail/0, repeat/0, halt/0, throw/1, (:)/2]).
same([(Goal1, Goal2), (Goal1 ; Goal2), (Goal -> Then), \+ Goal, once(Goal), call(Goal), freeze(_, Goal)]).
same([findall(_, Goal, _), bagof(_, Search, _), phrase(Grammar, _), phrase(Grammar, _, _)]).
'|'(Goal1, Goal2) ==> Goal1 ; Goal2.
_ ^ Goal ==> call(Goal).
setof(Template, Search, Set) ==> ported_setof(Template, Search, Set).

catch(Goal1, error(Formal, Context), Goal2) ==>
    warn('looks at the second argument of error/2, which is not the same on the target') :- \+ unused(Context).
catch(Goal1, Ball, Goal2) ==> warn('uses a whole error term, which is not the same on the target') :-
    var(Ball), \+ unused(Ball), \+ mentions([throw/0, throw/1, raise_exception/1, abort/0]).
same(catch(Goal1, _, Goal2)).

% Terms

same([(=)/2, (\=)/2, (==)/2, (\==)/2, var/1, nonvar/1, atom/1, atomic/1, integer/1, float/1, number/1]).
same([compound/1, ground/1, functor/3, arg/3, (=..)/2, copy_term/2, term_variables/2, length/2]).
same([name/2, atom_codes/2, atom_chars/2, number_codes/2, number_chars/2, char_code/2]).
same([atom_length/2, atom_concat/3, sub_atom/5, memberchk/2]).

compare(Order, A, B) ==> ported_compare(Order, A, B).
A @< B ==> ported_compare(<, A, B).
A @> B ==> ported_compare(>, A, B).
A @=< B ==> \+ ported_compare(>, A, B).
A @>= B ==> \+ ported_compare(<, A, B).
sort(List, Sorted) ==> ported_sort(List, Sorted).
keysort(Pairs, Sorted) ==> ported_keysort(Pairs, Sorted).

% Arithmetic

same([_ is Expression]) :- closed(Expression).
same([Expression1 < Expression2, Expression1 =< Expression2, Expression1 > Expression2,
      Expression1 >= Expression2, Expression1 =:= Expression2, Expression1 =\= Expression2]) :-
    closed(Expression1 - Expression2).
Value is Formula ==> ported_is(Value, Formula).
A < B ==> ported_holds(A < B).
A =< B ==> ported_holds(A =< B).
A > B ==> ported_holds(A > B).
A >= B ==> ported_holds(A >= B).
A =:= B ==> ported_holds(A =:= B).
A =\= B ==> ported_holds(A =\= B).

same(function([(+)/2, (-)/2, (*)/2, (/)/2, (//)/2, (mod)/2, (rem)/2, (**)/2, (-)/1, (+)/1])).
same(function([(/\)/2, (\/)/2, (<<)/2, (>>)/2, (\)/1, xor/2, abs/1, sign/1, min/2, max/2])).
same(function([float/1, floor/1, ceiling/1, truncate/1, round/1, float_integer_part/1, float_fractional_part/1])).
same(function([pi/0, sqrt/1, exp/1, log/1, sin/1, cos/1, tan/1, asin/1, acos/1, atan/1, atan2/2])).
function(integer(X)) ==> truncate(X).

% The database

same([assert(Clause), asserta(Clause), assertz(Clause), assert(Clause, _), asserta(Clause, _), assertz(Clause, _)]).
[clause(Head, Body), clause(Head, Body, _), retract((Head :- Body))] ==>
    warn('may see clause bodies, and the port has changed some') :- rewritten(Head), \+ atom(Body), \+ unused(Body).
same([clause(Head, _), clause(Head, _, _), retract(Head), retractall(Head), erase/1]).
same([dynamic(Indicators), discontiguous(Indicators), multifile(Indicators)]).

% Loading and operators

directive([consult(Files), reconsult(Files), ensure_loaded(Files)]) ==> ensure_loaded(Files).
same(directive([include(Files), op(_, _, _)])).
op(Priority, Type, Names) ==> ported_op(Priority, Type, Names).
current_op(Priority, Type, Name) ==> ported_operator(Name, Priority, Type).

% Input and output

same([nl/0, flush_output/0, see/1, seen/0, seeing/1, tell/1, told/0, telling/1]).
same([current_input/1, current_output/1, close/1, at_end_of_stream/0, at_end_of_stream/1]).
same([get_char/1, get_code/1, get_byte/1, peek_char/1, peek_code/1, peek_byte/1, put_char/1, put_code/1, put_byte/1]).
same([get_char/2, get_code/2, get_byte/2, peek_char/2, peek_code/2, peek_byte/2, put_char/2, put_code/2, put_byte/2]).
nl(Stream) ==> ported_put_codes(Stream, [10]).
get0(Code) ==> get_code(Code).
get0(Stream, Code) ==> ported_get0(Stream, Code).
get(Code) ==> ported_get(current, Code).
get(Stream, Code) ==> ported_get(Stream, Code).
skip(Code) ==> ported_skip(current, Code).
skip(Stream, Code) ==> ported_skip(Stream, Code).
put(Code) ==> ported_put(current, Code).
put(Stream, Code) ==> ported_put(Stream, Code).
tab(Count) ==> ported_tab(current, Count).
tab(Stream, Count) ==> ported_tab(Stream, Count).
ttyflush ==> flush_output(user_output).
ttynl ==> nl(user_output).
ttyget0(Code) ==> get_code(user_input, Code).
ttyget(Code) ==> ported_get(user_input, Code).
ttyskip(Code) ==> ported_skip(user_input, Code).
ttyput(Code) ==> ported_put(user_output, Code).
ttytab(Count) ==> ported_tab(user_output, Count).
read(Term) ==> ported_read(current, Term).
read(Stream, Term) ==> ported_read(Stream, Term).

same(write(Term)) :- plain(Term).
same(writeq(Term)) :- word(Term).
same([write(Term), writeq(Term)]) :- var(Term), safe(Term), \+ floats.
write(Term) ==> ported_write(Term).
write(Stream, Term) ==> ported_write(Stream, Term, plain).
writeq(Term) ==> ported_writeq(Term).
writeq(Stream, Term) ==> ported_write(Stream, Term, quoted).
print(Term) ==> ported_write(current, Term, portrayed).
print(Stream, Term) ==> ported_write(Stream, Term, portrayed).
display(Term) ==> ported_write(current, Term, prefix).
display(Stream, Term) ==> ported_write(Stream, Term, prefix).
write_canonical(Term) ==> ported_write(current, Term, canonical).
write_canonical(Stream, Term) ==> ported_write(Stream, Term, canonical).

% What the dialects' own libraries call

'$skip_list'(List, Length, Rest) ==> ported_skip_list(List, 0, Length, Rest).
'$fresh_list'(Length, List) ==> Length >= 0, length(List, Length).
'$between'(Low, High, Integer) ==> ported_between(Low, High, Integer).
'$member'(Element, List) ==> ported_member(Element, List).
'$msort'(List, Sorted) ==> ported_msort(List, Sorted).
'$raise'(Formal, _, _) ==> throw(error(Formal, _)).

% All modules have become one.
ported_in_module(_, Goal, Goal).

% Terms are written on one line.
ported_layout(Marked, _, Codes) :- findall(Code, (ported_member(Code, Marked), integer(Code)), Codes).
