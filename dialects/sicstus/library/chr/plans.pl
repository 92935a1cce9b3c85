% Planning an occurrence: how an active constraint is matched with one head of a rule, and in what order and by what
% index partners are found for the other heads.
%
% A plan is plan(Active, Partners, RuleNumber, Rule). Each head of Rule becomes
% head(Constraint, Fate, Suspension, Number), and is the subject of one step(Head, Access, Skeleton, Tests):
%   Skeleton  the constraint with distinct variables as arguments, on which Tests match the head without binding any.
%   Access    active, all, sharing(Variables), or index(Positions, Key).

:- module(chr_plans, [occurrence_plan/3, key_of/3, has_variable/2]).

%! occurrence_plan(+Rules, +Skeleton, -Plan): a plan for each active occurrence of a constraint, in order.
occurrence_plan(Rules, Skeleton, plan(Active, Partners, RuleNumber, rule(Heads, Guard, Body, Pragmas))) :-
    append(Earlier, [rule(Written, Guard, Body, Pragmas)|_], Rules),
    ( foreach(head(Constraint, Fate, _), Written), foreach(head(Constraint, Fate, _, _), Heads) do true ),
    append(Before, [Head|After], Heads),
    Head = head(Pattern, _, _, _),
    \+ Pattern \= Skeleton,
    length(Earlier, RuleNumber),
    head_id(Before, Written, Id),
    \+ ( member(passive(Passive), Pragmas), Passive == Id ),
    (   foreach(head(_, _, Name), Written), foreach(head(_, _, Suspension, _), Heads)
    do  name_suspension(Name, Suspension)
    ),
    step(Head, active, [], Known, Active),
    append(Before, After, Others),
    partner_steps(Others, Known, Partners).

head_id([], [head(_, _, Id)|_], Id).
head_id([_|Before], [_|Written], Id) :- head_id(Before, Written, Id).

% The identifier of a head stands for its suspension in the guard, the body and the pragmas.
name_suspension(Id, Suspension) :- ( var(Id) -> Id = Suspension ; true ).

% The next partner is the first of those about which most is known.
partner_steps([], _, []).
partner_steps([First|Heads], Known, [Step|Steps]) :-
    (   foreach(Head, [First|Heads]), foreach(Cost-(Head-Access), Costs), param(Known)
    do  access(Head, Known, Access, Cost)
    ),
    keysort(Costs, [_-(Best-BestAccess)|_]),
    step(Best, BestAccess, Known, More, Step),
    (   foreach(Other, [First|Heads]), fromto(Others, Here, Later, []), param(Best)
    do  ( Other == Best -> Here = Later ; Here = [Other|Later] )
    ),
    partner_steps(Others, More, Steps).

access(head(Pattern, _, _, _), Known, Access, Cost) :-
    findall(Position, is_known_argument(Pattern, Known, Position), Positions),
    term_variables(Pattern, Variables),
    (   foreach(Variable, Variables), fromto(Shared, Here, Later, []), param(Known)
    do  ( has_variable(Known, Variable) -> Here = [Variable|Later] ; Here = Later )
    ),
    (   Positions \== [] -> key_of(Positions, Pattern, Key), Access = index(Positions, Key)
    ;   Shared \== [] -> Access = sharing(Shared)
    ;   Access = all
    ),
    ( Shared == Variables -> Cost = 0 ; Shared \== [] -> Cost = 1 ; Cost = 2 ).

is_known_argument(Pattern, Known, Position) :-
    Pattern =.. [_|Arguments],
    append(Before, [Argument|_], Arguments),
    term_variables(Known-Argument, Variables),
    Variables == Known,
    length([_|Before], Position).

%! key_of(+Positions, +Constraint, -Key): Key holds the arguments of Constraint at Positions.
key_of(Positions, Constraint, Key) :-
    (   foreach(Position, Positions), foreach(Argument, Arguments), param(Constraint)
    do  arg(Position, Constraint, Argument)
    ),
    ( Arguments = [Only] -> Key = Only ; Key =.. [key|Arguments] ).

%! has_variable(+Variables, @Variable): Variable is identical to one of Variables.
has_variable([First|Variables], Variable) :- ( First == Variable -> true ; has_variable(Variables, Variable) ).

step(Head, Access, Known, More, step(Head, Access, Skeleton, Tests)) :-
    Head = head(Pattern, _, _, _),
    phrase(parts_match(Pattern, Skeleton, Known, More), Tests).

parts_match(Pattern, Skeleton, Known, More) -->
    { Pattern =.. [Name|Patterns] },
    each_matches(Patterns, Terms, Known, More),
    { Skeleton =.. [Name|Terms] }.

each_matches([], [], Known, Known) --> [].
each_matches([Pattern|Patterns], [Term|Terms], Known, Most) -->
    matches(Pattern, Term, Known, More),
    each_matches(Patterns, Terms, More, Most).

% matches(+Pattern, -Term, +Known, -More)//: the first occurrence of a variable names Term, and needs no test.
matches(Pattern, Term, Known, More) -->
    (   { var(Pattern), \+ has_variable(Known, Pattern) } -> { Term = Pattern, More = [Pattern|Known] }
    ;   { var(Pattern) ; ground(Pattern) } -> [Term == Pattern], { More = Known }
    ;   [nonvar(Term), Term = Skeleton], parts_match(Pattern, Skeleton, Known, More)
    ).
