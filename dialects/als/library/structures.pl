% Structures with named slots that can be changed in place.
%
%   :- defStruct(point, [propertiesList = [x/0, label], accessPred = get, setPred = set, makePred = make,
%                        structLabel = point]).
%
% defines and exports get(Slot, Point, Value), set(Slot, Point, Value), make(Point), make(Point, [Slot = Value])
% and xmake(Point, Values).

% structure_slots(?Name, ?Slots): what include(Name) in a later list of properties stands for.
:- dynamic structure_slots/2.

%! defStruct(:Name, +Specification): defines the predicates that make a kind of structure, and read and change its
%  slots.
:- builtin(defStruct(:, +)).
defStruct(Qualified, Specification) :-
    '$strip_module'(Qualified, Module, Name),
    Parts = [propertiesList = Properties, accessPred = Access, setPred = Set, makePred = Make, structLabel = Label],
    require_parts(Parts, Specification, defStruct(Name, Specification)),
    slots_of(Properties, Slots),
    (   retract(structure_slots(Name, _)) -> true ; true ),
    assertz(structure_slots(Name, Slots)),
    define_slots(Module, Access, arg, Slots),
    define_slots(Module, Set, mangle, Slots),
    define_makers(Module, Make, Label, Set, Slots).

require_parts([], _, _).
require_parts([Key = Value|Parts], Specification, Goal) :-
    (   memberchk(Key = Value, Specification) -> require_parts(Parts, Specification, Goal)
    ;   '$raise'(existence_error(structure_property, Key), Goal, 2)
    ).

% Each slot is Name/Default. A slot that was given no default starts unbound.
slots_of([], []).
slots_of([Property|Properties], Slots) :-
    (   Property = include(Name), structure_slots(Name, Included) -> append(Included, Rest, Slots)
    ;   Property = _/_ -> Slots = [Property|Rest]
    ;   Slots = [Property/_|Rest]
    ),
    slots_of(Properties, Rest).

define_slots(Module, Name, Operation, Slots) :-
    abolish(Module:Name, 3),
    export(Module:Name/3),
    (   slot_position(Slots, 1, Slot, Position),
        Head =.. [Name, Slot, Structure, Value],
        Body =.. [Operation, Position, Structure, Value],
        assertz(Module:(Head :- Body)),
        fail
    ;   true
    ).

slot_position([Slot/_|_], Position, Slot, Position).
slot_position([_|Slots], Here, Slot, Position) :- Next is Here + 1, slot_position(Slots, Next, Slot, Position).

define_makers(Module, Make, Label, Set, Slots) :-
    findall(Default, member(_/Default, Slots), Defaults),
    Fresh =.. [Label|Defaults],
    length(Slots, Count),
    length(Values, Count),
    Filled =.. [Label|Values],
    atom_concat(x, Make, Fill),
    Plain =.. [Make, Structure],
    Changed =.. [Make, Structure, Changes],
    Listed =.. [Fill, Filled, Values],
    redefine(Module, (Plain :- Structure = Fresh)),
    redefine(Module, (Changed :- Plain, '$set_slots'(Changes, Module, Set, Structure))),
    redefine(Module, (Listed :- true)),
    export(Module:[Make/1, Make/2, Fill/2]).

'$set_slots'([], _, _, _).
'$set_slots'([Slot = Value|Changes], Module, Set, Structure) :-
    Goal =.. [Set, Slot, Structure, Value],
    Module:Goal,
    '$set_slots'(Changes, Module, Set, Structure).
