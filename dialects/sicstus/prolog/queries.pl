% Asking the user. Each phase tries a hook in user, then one in 'SU_messages', then the default here.

process_query(Class, Query, Help, Answer) :-
    message_lines(Query, QueryLines),
    message_lines(Help, HelpLines),
    (   hook(user:query_hook(Class, Query, QueryLines, Help, HelpLines, Answer)) -> true
    ;   query_phase(query_class, [Class, Prompt, Input, Map, OnFailure], Class),
        show_query(Query, QueryLines),
        repeat,
        query_phase(query_input, [Input, Prompt, Raw], Input),
        query_phase(query_map, [Map, Raw, Result, Mapped], Map),
        (   Result == success -> !, Answer = Mapped
        ;   Raw == end_of_file -> raise_exception(existence_error(ask_query(Class, Query, Help, _), 4, answer, Raw, 0))
        ;   ( Result = failure(Warning) -> print_message(warning, Warning) ; true ),
            ( memberchk(OnFailure, [help, help_query]) -> show_lines(HelpLines, help) ; true ),
            ( memberchk(OnFailure, [query, help_query]) -> show_query(Query, QueryLines) ; true ),
            fail
        )
    ).

show_query(Query, Lines) :-
    ( message_hook(user:message_hook(query, Query, Lines)) -> true ; show_lines(Lines, query) ).

query_phase(Phase, Arguments, Subject) :-
    atom_concat(Phase, '_hook', HookName),
    Hook =.. [HookName|Arguments],
    Goal =.. [Phase|Arguments],
    (   hook(user:Hook) -> true
    ;   hook('SU_messages':Goal) -> true
    ;   call(Goal) -> true
    ;   raise_exception(domain_error(Goal, 1, Phase, Subject))
    ).

query_class(Class, Prompt, line, char(Pairs), help_query) :-
    ( hook('SU_messages':query_abbreviation(Class, Prompt, Pairs)) -> true ; query_abbreviation(Class, Prompt, Pairs) ).
query_class(next_solution, ' ? ', line, solution_command, help).
query_class(debugger, ' ? ', line, debugger, help).
query_class(query, '| ?- ', (Term-Names)^term(Term, [variable_names(Names), syntax_errors(error)]), =, none).

% The code -1 stands for the end of the input.
query_abbreviation(yes_or_no, ' (y or n) ', [yes-[-1|"yY"], no-"nN"]).
query_abbreviation(yes_no_proceed, ' (y, n, p, s, a, or ?) ', Pairs) :-
    Pairs = [yes-[-1|"yY"], no-"nN", proceed-"pP", suppress-"sS", abort-"aA"].
query_abbreviation(interrupt, ' ? ', Pairs) :-
    Pairs = [abort-"aA", break-"bB", true-"cC", halt-[-1|"eE"], trace-"tT", debug-"dD", zip-"zZ"].

query_input(line, Prompt, Line) :-
    '$show_prompt'(Prompt),
    read_line(user_input, Line),
    '$after_answer'.
query_input(term(Options), Prompt, Term) :-
    '$first_prompt'(Prompt),
    read_term(user_input, Term, [consume_layout(false)|Options]),
    '$skip_blank_line'(user_input).
query_input(Method, Prompt, Final) :-
    ( Method = Final^term(Term, Options) ; Method = Term-Names^term(Term, Options), Final = Term-Names ),
    query_input(term(Options), Prompt, Term).

query_map(=, Raw, success, Raw).
query_map(char(Pairs), Line, Result, Answer) :-
    command_letter(Line, Letter, _),
    ( member(Answer-Letters, Pairs), memberchk(Letter, Letters) -> Result = success ; Result = failure ).
query_map(debugger, Line, success, Command) :- debugger(parsed_command(Line, Command)).
query_map(solution_command, Line, Result, Answer) :-
    command_letter(Line, Letter, Rest),
    ( solution_command(Letter, Rest, Answer) -> Result = success ; Result = failure ).

% The answer says whether another solution is wanted, or what to do first.
solution_command(Letter, _, no) :- memberchk(Letter, [-1|"\nyY"]).
solution_command(Letter, _, yes) :- memberchk(Letter, ";nN").
solution_command(0'b, _, break).
solution_command(0'<, Rest, depth(Depth)) :- numbers_in(Rest, Numbers), ( Numbers == [] -> Depth = 10 ; Numbers = [Depth] ).
solution_command(0'^, Rest, select(Positions)) :- numbers_in(Rest, Positions).

command_letter(end_of_file, -1, []).
command_letter([], 0'\n, []).
command_letter([Code|Codes], Letter, Rest) :- ( Code =< 32 -> command_letter(Codes, Letter, Rest) ; Letter = Code, Rest = Codes ).

numbers_in([], []).
numbers_in([Code|Codes], Numbers) :-
    (   Code =< 32 -> numbers_in(Codes, Numbers)
    ;   leading_digits([Code|Codes], [Digit|Digits], Rest),
        number_codes(Number, [Digit|Digits]),
        Numbers = [Number|More],
        numbers_in(Rest, More)
    ).

leading_digits(Codes, Digits, Rest) :-
    (   Codes = [Code|Others], Code >= 0'0, Code =< 0'9 -> Digits = [Code|More], leading_digits(Others, More, Rest)
    ;   Digits = [], Rest = Codes
    ).

% What the commands < and ^ do, at the top level and in the debugger

% with_depth(+Flag, +Depth, -Options): the print options in a flag, with another limit.
with_depth(Flag, Depth, Options) :-
    prolog_flag(Flag, Old),
    findall(Option, (member(Option, Old), Option \= max_depth(_)), Options, [max_depth(Depth)]).

% descend(+Positions, +Selector, -Next): 0 goes back up.
descend([], Selector, Selector).
descend([Position|Positions], Selector, Next) :-
    (   Position > 0 -> append(Selector, [Position], Moved)
    ;   append(Moved, [_], Selector) -> true
    ;   Moved = []
    ),
    descend(Positions, Moved, Next).

selected(Selector, Term, Part) :-
    ( Selector = [Position|Rest], compound(Term), arg(Position, Term, Argument) -> selected(Rest, Argument, Part) ; Part = Term ).
