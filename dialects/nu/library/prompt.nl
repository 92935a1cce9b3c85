% Asking the user for a line.

%! prompt(+Prompt): writes a string, a term, or each of a list of terms, on user_output.
prompt(Prompt) :-
    (   ground(Prompt), isPrintL(Prompt) -> putl(user_output, Prompt)
    ;   cons(Prompt) -> mapList(prompt, Prompt)
    ;   write(user_output, Prompt)
    ),
    ttyflush.

%! promptedLine(+Prompt, -Line), promptedLine(+Prompt, -Line, -Ending): prompts, and reads a line from user_input.
%  Ending is the code that ended it, or -1.
promptedLine(Prompt, Line) :- promptedLine(Prompt, Line, _).
promptedLine(Prompt, Line, Ending) :-
    prompt(Prompt),
    getl(user_input, Whole),
    (append(Text, "\n", Whole) -> Line = Text, Ending = 0'\n ; Line = Whole, Ending = -1).

%! promptedChar(+Prompt, -Char): prompts, reads a line, and gives its first visible code, or else the one that ended
%  it.
promptedChar(Prompt, Char) :-
    promptedLine(Prompt, Line, Ending),
    (member(Code, Line), Code > 32 -> Char = Code ; Char = Ending).
