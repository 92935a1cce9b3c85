% library(system): the clock and the environment.

:- module(system, [now/1, datime/1, datime/2, sleep/1, environ/2, environ/3]).

:- use_module(library(support/arguments), [on_behalf_of/2]).

%! now(-Timestamp): Timestamp is the number of seconds since the start of 1970.
now(Timestamp) :- '$now'(Timestamp).

%! datime(-Datime), datime(?Timestamp, ?Datime): Datime is datime(Year, Month, Day, Hour, Minute, Second) in local
%  time, now or at Timestamp.
datime(Datime) :- '$now'(Timestamp), '$datime'(Timestamp, Datime).
datime(Timestamp, Datime) :- on_behalf_of(datime(Timestamp, Datime), '$datime'(Timestamp, Datime)).

%! sleep(+Seconds): waits for so long.
sleep(Seconds) :- on_behalf_of(sleep(Seconds), '$sleep'(Seconds)).

%! environ(?Name, ?Value), environ(?Name, ?Value, +Source): a system property or an environment variable has this
%  value. Source is properties, environment or merged. In the last, which is the default, a property hides the
%  variable of the same name.
environ(Name, Value) :- environ(Name, Value, merged).
environ(Name, Value, Source) :-
    Goal = environ(Name, Value, Source),
    prolog:must_be(atom, Source, Goal, 3),
    (   nonmember(Source, [properties, environment, merged])
    ->  raise_exception(domain_error(Goal, 3, oneof([properties, environment, merged]), Source))
    ;   var(Name) -> setting(Source, Name, Value)
    ;   prolog:must_be(atom, Name, Goal, 1), once(setting(Source, Name, Value))
    ).

setting(properties, Name, Value) :- '$system_property'(Name, Value).
setting(environment, Name, Value) :- '$environment_variable'(Name, Value).
setting(merged, Name, Value) :- '$system_property'(Name, Value).
setting(merged, Name, Value) :- '$environment_variable'(Name, Value), \+ '$system_property'(Name, _).
