% library('SU_messages'): the wording of the system's messages, for programs that show them in their own way.
% The first call of an undefined predicate of this module loads it.

:- module('SU_messages', []).

:- multifile generate_message/3.

%! generate_message(+Message, -Commands, ?Rest): Commands is the format commands for Message, and then Rest.
generate_message(Message, Commands, Rest) :-
    nonvar(Message),
    prolog:require_messages,
    prolog:message_text(Message, Text),
    !,
    append(Text, Rest, Commands).
