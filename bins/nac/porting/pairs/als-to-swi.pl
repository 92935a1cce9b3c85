% From ALS Prolog to SWI-Prolog, which can change a term so that backtracking does not undo it.

mangle(Position, Term, Value) ==> als_mangle(Position, Term, Value).
trailed_mangle(Position, Term, Value) ==> setarg(Position, Term, Value).
make_gv(Name) ==> als_make_gv(Name, 0).
make_gv(Name, Initial) ==> als_make_gv(Name, Initial).
same([getenv/2, exists_file/1]).
same(function(cputime/0)).
defStruct(_, Parts) ==> als_def_struct(Parts).
function(random) ==> random_float.

als_mangle(Position, Term, Value) :-
    nonvar(Value), compound(Term), integer(Position), Position > 0, nb_linkarg(Position, Term, Value).

% Defines getNAME/1 and setNAME/1.
als_make_gv(Text, Initial) :-
    ported_text(Text, Codes), atom_codes(Name, Codes), atom_concat(get, Name, Getter), atom_concat(set, Name, Setter),
    Get =.. [Getter, Value], Set =.. [Setter, Value], retractall(Get), retractall(Set),
    assertz((Get :- nb_getval(Getter, Value))), assertz((Set :- nb_linkval(Getter, Value))),
    nb_linkval(Getter, Initial).

% Defines the predicates that make a kind of structure, and read and change its slots.
als_def_struct(Parts) :-
    memberchk(propertiesList = Properties, Parts), memberchk(structLabel = Label, Parts),
    memberchk(accessPred = Access, Parts), memberchk(setPred = Set, Parts), memberchk(makePred = Make, Parts),
    findall(Slot/Default, (ported_member(Property, Properties), als_slot(Property, Slot, Default)), Slots),
    (   ported_append(Before, [Slot/_|_], Slots), length([_|Before], Position),
        ported_member(Name-Operation, [Access-arg(Position, Term, Value), Set-als_mangle(Position, Term, Value)]),
        Accessor =.. [Name, Slot, Term, Value], assertz((Accessor :- Operation)), fail
    ;   true
    ),
    findall(Default, ported_member(_/Default, Slots), Defaults), Fresh =.. [Label|Defaults],
    Plain =.. [Make, New], assertz((Plain :- New = Fresh)),
    Changed =.. [Make, New, Changes], assertz((Changed :- Plain, als_set_slots(Changes, Set, New))),
    atom_concat(x, Make, Fill), Listed =.. [Fill, New, Values], assertz((Listed :- New =.. [Label|Values])).

als_slot(Property, Slot, Default) :-
    (   Property = Slot/Default -> true
    ;   Property = include(_) -> throw(error(domain_error(ported_slot, Property), _))
    ;   Slot = Property
    ).

als_set_slots([], _, _).
als_set_slots([Slot = Value|Changes], Set, Term) :- call(Set, Slot, Term, Value), als_set_slots(Changes, Set, Term).
