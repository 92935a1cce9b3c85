% library(timeout): running a goal for a limited processor time.

:- module(timeout, [time_out/3]).

:- use_module(library(types), [must_be/4]).

:- meta_predicate time_out(0, +, ?).

%! time_out(:Goal, +Milliseconds, -Result): Result is success for each solution that takes no longer than that,
%  and time_out, with the bindings of Goal undone, when one does. Calls may nest.
time_out(Goal, Milliseconds, Result) :-
    must_be(Milliseconds, integer(between(1, 2147483646)), time_out(Goal, Milliseconds, Result), 2),
    '$limit_depth'(Depth),
    catch(call_cleanup(limited(Goal, Milliseconds, Depth), '$end_limit'(Depth)), time_out(Depth),
          ( '$end_limit'(Depth), Outcome = time_out )),
    ( var(Outcome) -> Result = success ; Result = time_out ).

limited(Goal, Milliseconds, Depth) :-
    '$start_limit'(Depth, Milliseconds),
    '$level'(Before),
    call(Goal),
    '$level'(After),
    '$end_limit'(Depth),
    (   Before == After -> true
    ;   ( true ; '$start_limit'(Depth, Milliseconds), fail )
    ).
