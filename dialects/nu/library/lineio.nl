% Reading and writing whole lines, as strings.

%! getLine(-Line), getLine(-Line, -Ending): reads a line, without the code that ends it, which is -1 at the end of the
%  file. The first fails there, if nothing was left.
getLine(Line) :- getLine(Text, Ending), (Text == [] -> Ending =\= -1 ; true), Line = Text.
getLine(Line, Ending) :- currentInput(Stream), fgetLine(Stream, Line, Ending).

%! fgetLine(+Stream, -Line), fgetLine(+Stream, -Line, -Ending): the same as getLine, from Stream.
fgetLine(Stream, Line) :- fgetLine(Stream, Text, Ending), (Text == [] -> Ending =\= -1 ; true), Line = Text.
fgetLine(Stream, Line, Ending) :-
    getl(Stream, Whole),
    (append(Text, "\n", Whole) -> Line = Text, Ending = 0'\n ; Line = Whole, Ending = -1).

%! getChars(-Line): reads a line with the code that ends it.
getChars(Line) :- getLine(Text, Ending), append(Text, [Ending], Line).

%! putChars(+String): writes the characters of String.
putChars(String) :- putl(String).

%! putLine(+String): writes the characters of String, and ends the line.
putLine(String) :- putl(String), nl.
