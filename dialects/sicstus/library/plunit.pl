% library(plunit): unit tests.
%
%     :- begin_tests(lists).
%     test(last, [true(X == b)]) :- last([a,b], X).
%     :- end_tests(lists).

:- module(plunit, [begin_tests/1, begin_tests/2, end_tests/1, run_tests/0, run_tests/1, run_tests/2]).

:- use_module(library(lists), [is_list/1]).
:- use_module(library(support/arguments)).
:- use_module(library(support/plunit_messages), []).

:- meta_predicate begin_tests(:), begin_tests(:, +).

% unit(Unit, Module, Options), and open_unit(Unit, Source) while that file is within it.
:- dynamic unit/3, open_unit/2.

% test_case(Unit, Name, File:Line, Options, Body), and body(Number, Variables). These belong to the file of the test.
:- multifile test_case/5, body/2, user:term_expansion/6.

% Defining tests

%! begin_tests(:Unit), begin_tests(:Unit, +Options): begins a unit, whose tests are the clauses of test/1,2 that
%  follow. The options are blocked/1, fixme/1, condition/1, setup/1 and cleanup/1.
begin_tests(Unit) :- begin_tests(Unit, []).
begin_tests(Module:Unit, Given) :-
    Goal = begin_tests(Unit, Given),
    prolog:must_be(atom, Unit, Goal, 1),
    as_list(Given, Options),
    check_options(Options, unit_option, unit_option, Goal, 2),
    ( prolog_load_context(source, Source) -> true ; raise_exception(context_error(Goal, query, declaration)) ),
    retractall(unit(Unit, _, _)),
    assertz(unit(Unit, Module, Options)),
    asserta(open_unit(Unit, Source)).

%! end_tests(+Unit): ends the unit that began last, which must be Unit.
end_tests(Unit) :-
    prolog:must_be(atom, Unit, end_tests(Unit), 1),
    (   current_unit(Open, Source)
    ->  once(retract(open_unit(Open, Source))),
        ( Open == Unit -> true ; raise_exception(consistency_error(end_tests(Unit), Open, Unit, 'another unit is open')) )
    ;   raise_exception(existence_error(end_tests(Unit), 1, open_unit, Unit, 0))
    ).

current_unit(Unit, Source) :- prolog_load_context(source, Source), open_unit(Unit, Source), !.

as_list(Given, List) :- ( is_list(Given) -> List = Given ; List = [Given] ).

unit_option(blocked(_)).
unit_option(fixme(_)).
unit_option(condition(Goal)) :- callable(Goal).
unit_option(setup(Goal)) :- callable(Goal).
unit_option(cleanup(Goal)) :- callable(Goal).

test_option(Option) :- unit_option(Option).
test_option(nondet).
test_option(forall(Goal)) :- callable(Goal).
test_option(Option) :- expectation(Option, _).

expectation(true, true(true)).
expectation(true(Test), true(Test)) :- callable(Test).
expectation(all(Test), all(Test)) :- compound(Test), functor(Test, _, 2).
expectation(set(Test), set(Test)) :- compound(Test), functor(Test, _, 2).
expectation(fail, fail).
expectation(exception(Ball), exception(Ball)).
expectation(throws(Ball), exception(Ball)).
expectation(error(Formal), exception(error(Formal, _))).
expectation(error(Formal, Details), exception(error(Formal, Details))).

user:term_expansion(Term, _, Tokens, Clauses, [], [plunit|Tokens]) :-
    nonmember(plunit, Tokens),
    open_unit(_, _),
    current_unit(Unit, Source),
    (   Term == end_of_file
    ->  retractall(open_unit(_, Source)), print_message(warning, plunit(not_ended(Unit))), fail
    ;   ( Term = (Head :- Body) -> nonvar(Head) ; Head = Term, Body = true ),
        ( Head = test(Name) -> Given = [] ; Head = test(Name, Given) ),
        catch(test_clauses(Unit, Name, Given, Body, Clauses), Error, ( print_message(error, Error), Clauses = [] ))
    ).

test_clauses(Unit, Name, Given, Body, Clauses) :-
    as_list(Given, Options),
    check_test(Options, test(Name, Given)),
    prolog_load_context(file, File),
    prolog_load_context(term_position, Position),
    stream_position_data(line_count, Position, Before),
    Line is Before + 1,
    ( bb_get(bodies, Last) -> Number is Last + 1 ; Number = 1 ),
    bb_put(bodies, Number),
    term_variables(Options, Variables),
    Clauses = [
        (:- multifile plunit:test_case/5, plunit:body/2),
        (:- discontiguous plunit:test_case/5, plunit:body/2),
        plunit:test_case(Unit, Name, File:Line, Options, body(Number, Variables)),
        (plunit:body(Number, Variables) :- Body)
    ].

check_test(Options, Goal) :-
    check_options(Options, test_option, test_option, Goal, 2),
    (   append(_, [First|Later], Options), member(Second, Later), ( conflict(First, Second) ; conflict(Second, First) )
    ->  raise_exception(consistency_error(Goal, First, Second, 'the options exclude each other'))
    ;   true
    ).

conflict(forall(_), forall(_)).
conflict(nondet, nondet).
conflict(nondet, Option) :- expectation(Option, Kind), Kind \= true(_).
conflict(First, Second) :- expectation(First, Kind), Kind \= true(_), expectation(Second, _).

% Running tests

%! run_tests, run_tests(+Tests), run_tests(+Tests, +Options): runs tests, and reports on them. Tests is all, Unit,
%  Unit:Name, Unit:Names or a list. The options are quiet, verbose, passed(Count), failed(Count) and skipped(Count).
%  Only a count can make it fail.
run_tests :- run_tests(all, []).
run_tests(Tests) :- run_tests(Tests, []).
run_tests(Tests, Options) :-
    Goal = run_tests(Tests, Options),
    prolog:must_be(ground, Tests, Goal, 1),
    check_options(Options, run_option, run_tests_option, Goal, 2),
    ( memberchk(quiet, Options) -> Severity = silent ; Severity = informational ),
    findall(Unit-Names, chosen(Tests, Goal, Unit, Names), Chosen),
    findall(Result, ( member(Unit-Names, Chosen), unit_result(Unit, Names, Severity, Result) ), Results),
    summarize(Results, Severity, Counts),
    ( foreach(Option, Options), param(Counts) do ( atom(Option) -> true ; memberchk(Option, Counts) ) ).

run_option(Option) :- memberchk(Option, [quiet, verbose, passed(_), failed(_), skipped(_)]).

% chosen(+Tests, +Goal, -Unit, -Names): a name that is a variable stands for every test.
chosen(all, _, Unit, [_]) :- !, unit(Unit, _, _).
chosen(Tests, Goal, Unit, Names) :- is_list(Tests), !, member(Some, Tests), chosen(Some, Goal, Unit, Names).
chosen(Tests, Goal, Unit, Names) :-
    ( Tests = Unit:Given -> as_list(Given, Names) ; Unit = Tests, Names = [_] ),
    (   \+ unit(Unit, _, _) -> raise_exception(existence_error(Goal, 1, unit_test, Unit, 0))
    ;   member(Name, Names), nonvar(Name), \+ test_case(Unit, Name, _, _, _)
    ->  raise_exception(existence_error(Goal, 1, test, Unit:Name, 0))
    ;   true
    ).

% A result is passed, failed, skipped, blocked(Subject, Reason) or fixme(Subject, Reason, Verdict).
unit_result(Unit, Names, Severity, Result) :-
    unit(Unit, Module, Options),
    (   memberchk(blocked(Reason), Options) -> Result = blocked(unit(Unit), Reason)
    ;   print_message(Severity, plunit(begin(Unit))),
        findall(fixme(Reason), member(fixme(Reason), Options), Inherited),
        Tests = ( member(Name, Names), test_result(Unit, Name, Module, Inherited, Severity, Each) ),
        prepared(Options, Module, findall(Each, Tests, Results), Verdict),
        (   Verdict == done -> true
        ;   Verdict == skipped -> findall(skipped, ( member(Name, Names), test_case(Unit, Name, _, _, _) ), Results)
        ;   judged(Verdict, unit(Unit), [], Severity, Failure), Results = [Failure]
        ),
        print_message(Severity, plunit(end(Unit))),
        member(Result, Results)
    ).

test_result(Unit, Name, Module, Inherited, Severity, Result) :-
    test_case(Unit, Name, Place, Own, Body),
    append(Own, Inherited, Options),
    (   memberchk(blocked(Reason), Options) -> Result = blocked(test(Name, Place, none), Reason)
    ;   generated(Options, Module, Bindings, Verdict),
        (   var(Verdict)
        ->  prepared(Options, Module, timed(checked(Options, Module, Body, Outcome), Time), Preparation),
            (   Preparation \== done -> Verdict = Preparation
            ;   Outcome = passed(Determinacy) -> Verdict = passed(Determinacy, Time)
            ;   Verdict = Outcome
            )
        ;   true
        ),
        judged(Verdict, test(Name, Place, Bindings), Options, Severity, Result)
    ).

% Each solution of the generator is a test. Verdict is bound only if the generator raises an exception.
generated(Options, Module, Bindings, Verdict) :-
    (   memberchk(forall(Generator), Options)
    ->  term_variables(Generator, Bindings),
        catch(Module:Generator, Ball, Verdict = failed(option_raised(forall, Ball)))
    ;   Bindings = none
    ).

timed(Goal, Milliseconds) :-
    statistics(runtime, [Start, _]),
    call(Goal),
    statistics(runtime, [End, _]),
    Milliseconds is End - Start.

% prepared(+Options, +Module, +Work, -Verdict): does Work between setup and cleanup, if the condition holds.
prepared(Options, Module, Work, Verdict) :-
    attempt(condition, Options, Module, Condition),
    (   Condition == false -> Verdict = skipped
    ;   Condition \== true -> option_verdict(Condition, condition, Verdict)
    ;   attempt(setup, Options, Module, Setup),
        (   Setup \== true -> option_verdict(Setup, setup, Verdict)
        ;   call(Work), attempt(cleanup, Options, Module, Cleanup), option_verdict(Cleanup, cleanup, Verdict)
        )
    ).

option_verdict(true, _, done).
option_verdict(false, Name, failed(option_failed(Name))).
option_verdict(raised(Ball), Name, failed(option_raised(Name, Ball))).

% Runs the goals of all the options of this name, as a conjunction.
attempt(Name, Options, Module, Outcome) :-
    (   foreach(Option, Options), fromto(Goal, Goals, Rest, true), param(Name)
    do  ( Option =.. [Name, First] -> Goals = (First, Rest) ; Goals = Rest )
    ),
    outcome(once(Module:Goal), Outcome).

% outcome(+Goal, -Outcome): true, nondeterminate, false or raised(Ball).
outcome(Goal, Outcome) :-
    (   catch(determinacy(Goal, Found), Ball, Found = raised(Ball)) -> Outcome = Found ; Outcome = false ).

determinacy(Goal, Outcome) :-
    call_cleanup(Goal, Exited = true),
    ( Exited == true -> Outcome = true ; Outcome = nondeterminate ).

checked(Options, Module, Body, Verdict) :-
    ( member(Option, Options), expectation(Option, Expected) -> true ; Expected = true(true) ),
    (   gathering(Expected, Body, Gather, Test)
    ->  outcome(Gather, Outcome), verdict(Outcome, true, [true(Test)], Module, Verdict)
    ;   outcome(Body, Outcome),
        ( Expected = true(_) -> Kind = true ; Kind = Expected ),
        verdict(Outcome, Kind, Options, Module, Verdict)
    ).

gathering(all(Given), Body, findall(Answer, Body, Answers), Test) :-
    Given =.. [Comparison, Answer, Expected],
    Test =.. [Comparison, Answers, Expected].
gathering(set(Given), Body, ( findall(Answer, Body, Found), sort(Found, Answers) ), Test) :-
    Given =.. [Comparison, Answer, Listed],
    ( is_list(Listed) -> sort(Listed, Expected) ; Expected = Listed ),
    Test =.. [Comparison, Answers, Expected].

verdict(raised(Ball), exception(Expected), _, _, Verdict) :- !,
    ( subsumes_term(Expected, Ball) -> Verdict = passed(det) ; Verdict = failed(wrong_exception(Expected, Ball)) ).
verdict(raised(Ball), _, _, _, failed(raised(Ball))) :- !.
verdict(false, fail, _, _, passed(det)) :- !.
verdict(false, _, _, _, failed(failed)) :- !.
verdict(_, fail, _, _, failed(succeeded)) :- !.
verdict(_, exception(Expected), _, _, failed(no_exception(Expected))) :- !.
verdict(Outcome, true, Options, Module, Verdict) :-
    attempt(true, Options, Module, Answer),
    (   Answer = raised(Ball) -> Verdict = failed(option_raised(true, Ball))
    ;   Answer == false
    ->  ( member(true(Test), Options), \+ catch(Module:Test, _, true) -> true ; memberchk(true(Test), Options) ),
        Verdict = failed(wrong_answer(Test))
    ;   Outcome == nondeterminate, nonmember(nondet, Options) -> Verdict = failed(nondeterminate)
    ;   Outcome == nondeterminate -> Verdict = passed(nondet)
    ;   Verdict = passed(det)
    ).

% Reporting

judged(skipped, _, _, _, skipped) :- !.
judged(Verdict, Subject, Options, _, fixme(Subject, Reason, Verdict)) :- memberchk(fixme(Reason), Options), !.
judged(passed(Determinacy, Time), Subject, _, Severity, passed) :-
    print_message(Severity, plunit(about(Subject, passed(Determinacy, Time)))).
judged(failed(Why), Subject, _, _, failed) :- print_message(error, plunit(about(Subject, Why))).

summarize(Results, Severity, [passed(Passed), failed(Failed), skipped(Skipped)]) :-
    tally(passed, Results, Passed),
    tally(failed, Results, Failed),
    tally(skipped, Results, Skipped),
    ( Failed > 0 -> Overall = error ; Overall = Severity ),
    print_message(Overall, plunit(summary(Passed, Failed, Skipped))),
    (   foreach(Result, Results), param(Severity)
    do  (   Result = blocked(Subject, Reason) -> print_message(Severity, plunit(about(Subject, blocked(Reason))))
        ;   Result = fixme(Subject, Reason, Verdict)
        ->  print_message(Severity, plunit(about(Subject, fixme(Reason, Verdict))))
        ;   true
        )
    ).

tally(Result, Results, Count) :- findall(Result, member(Result, Results), Found), length(Found, Count).
