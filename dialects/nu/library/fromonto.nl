% Running a goal once with its input or its output sent elsewhere.

%! fromStream(+Goal, +Stream), fromFile(+Goal, +File), fromChars(+Goal, +String): runs Goal once, with a stream, a
%  file or a string as its current input.
fromStream(Goal, Stream) :- currentInput(Before), setInput(Stream), fromonto$then(Goal, setInput(Before)).
fromFile(Goal, File) :- open(File, read, Stream), fromonto$then(fromStream(Goal, Stream), close(Stream)).
fromChars(Goal, String) :-
    openStreamFromString(String, Stream), fromonto$then(fromStream(Goal, Stream), close(Stream)).

%! ontoStream(+Goal, +Stream), ontoFile(+Goal, +File), ontoChars(+Goal, -String): runs Goal once, with a stream, a
%  file or a string as its current output.
ontoStream(Goal, Stream) :- currentOutput(Before), setOutput(Stream), fromonto$then(Goal, setOutput(Before)).
ontoFile(Goal, File) :- open(File, write, Stream), fromonto$then(ontoStream(Goal, Stream), close(Stream)).
ontoChars(Goal, String) :-
    openStreamToString(Stream),
    fromonto$then(ontoStream(Goal, Stream), closeStreamToString(Stream, Text)),
    String = Text.

fromonto$then(Goal, Afterwards) :- (call(Goal) -> call(Afterwards) ; call(Afterwards), fail).
