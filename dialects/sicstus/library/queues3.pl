% library(queues3): the queues library of release 3.
%
% A queue is q(Length, Front, Back): a difference list, and its length as 0, s(0) and so on.

:- module(queues3, [
    empty_queue/1, is_queue/1, queue/2, queue_head/3, queue_head_list/3, queue_last/3, queue_last_list/3,
    list_queue/2, queue_length/2
]).

%! empty_queue(?Queue): Queue has no elements.
empty_queue(q(0, Back, Back)).

%! is_queue(@Term): Term is a whole queue.
is_queue(Term) :- nonvar(Term), Term = q(Length, Front, Back), spans(Length, Front, Back).

spans(Length, Front, Back) :-
    (   Length == 0 -> Front == Back
    ;   nonvar(Length), Length = s(Shorter), nonvar(Front), Front = [_|Rest], spans(Shorter, Rest, Back)
    ).

%! queue(?Element, ?Queue): Queue holds just Element.
queue(Element, q(s(0), [Element|Back], Back)).

%! queue_head(?Head, ?Shorter, ?Longer), queue_head_list(+Heads, ?Shorter, ?Longer): Longer is Shorter with one
%  element, or a list of them, in front.
queue_head(Head, q(Length, Front, Back), q(s(Length), [Head|Front], Back)).

queue_head_list([], Queue, Queue).
queue_head_list([Head|Heads], Shorter, Longer) :- queue_head(Head, Middle, Longer), queue_head_list(Heads, Shorter, Middle).

%! queue_last(?Last, ?Shorter, ?Longer), queue_last_list(+Lasts, ?Shorter, ?Longer): Longer is Shorter with one
%  element, or a list of them, at the end.
queue_last(Last, q(Length, Front, [Last|Back]), q(s(Length), Front, Back)).

queue_last_list([], Queue, Queue).
queue_last_list([Last|Lasts], Shorter, Longer) :- queue_last(Last, Shorter, Middle), queue_last_list(Lasts, Middle, Longer).

%! list_queue(?List, ?Queue): List has the elements of Queue, from front to back. One of them must be given.
list_queue(List, Queue) :-
    (   var(Queue) -> empty_queue(Empty), queue_head_list(List, Empty, Queue)
    ;   empty_queue(Queue) -> List = []
    ;   List = [Head|Heads], queue_head(Head, Rest, Queue), list_queue(Heads, Rest)
    ).

%! queue_length(?Queue, ?Length): Queue has Length elements. One of them must be given.
queue_length(Queue, Length) :-
    (   var(Queue) -> length(List, Length), list_queue(List, Queue)
    ;   list_queue(List, Queue), length(List, Length)
    ).
