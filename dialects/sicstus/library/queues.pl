% library(queues): first in, first out, with every basic operation in constant time.
%
% A queue is queue(Count, Front, Back): a difference list, with its length as 0, s(0) and so on. Adding at the
% back binds Back, so it can be done to a given queue only once.

:- module(queues, [
    empty_queue/1, singleton_queue/2, is_queue/1, portray_queue/1, queue_length/2, list_queue/2, queue_list/2,
    queue_head/2, queue_tail/2, queue_cons/3, queue_last/2, queue_last/3, append_queue/3, queue_append/3,
    queue_member/2, queue_memberchk/2, map_queue/2, map_queue/3, map_queue_list/3, map_list_queue/3,
    some_queue/2, some_queue/3, somechk_queue/2, somechk_queue/3
]).

:- use_module(library(lists), [last/2, maplist/2, maplist/3, some/2, some/3]).

:- meta_predicate
    map_queue(1, +), map_queue(2, +, ?), map_queue_list(2, ?, ?), map_list_queue(2, ?, ?),
    some_queue(1, +), some_queue(2, +, ?), somechk_queue(1, +), somechk_queue(2, +, ?).

%! empty_queue(?Queue): Queue has no elements.
empty_queue(queue(0, Back, Back)).

%! singleton_queue(?Element, ?Queue): Queue holds just Element.
singleton_queue(Element, queue(s(0), [Element|Back], Back)).

%! is_queue(@Term): Term is a whole queue.
is_queue(Term) :- nonvar(Term), Term = queue(Count, Front, Back), spans(Count, Front, Back).

spans(Count, Front, Back) :-
    (   Count == 0 -> Front == Back
    ;   nonvar(Count), Count = s(Fewer), nonvar(Front), Front = [_|Rest], spans(Fewer, Rest, Back)
    ).

%! portray_queue(+Queue): prints Queue as, for example, Queue[a,b].
portray_queue(Queue) :- ( is_queue(Queue) -> queue_list(Queue, List), format('Queue~p', [List]) ; write(Queue) ).

%! queue_length(?Queue, ?Length): Queue has Length elements.
queue_length(Queue, Length) :-
    (   integer(Length) -> length(List, Length), list_queue(List, Queue)
    ;   queue_list(Queue, List), length(List, Length)
    ).

%! queue_list(?Queue, ?List), list_queue(?List, ?Queue): List has the elements of Queue, from front to back.
queue_list(Queue, List) :- list_queue(List, Queue).

list_queue(List, queue(Count, Front, Back)) :- elements(Count, List, Front, Back).

elements(0, [], Back, Back).
elements(s(Count), [Element|List], [Element|Front], Back) :- elements(Count, List, Front, Back).

%! queue_cons(?Head, ?Tail, ?Queue): adds an element at the front, or takes it off.
queue_cons(Head, queue(Count, Front, Back), queue(s(Count), [Head|Front], Back)).

%! queue_head(?Queue, ?Head): Head is the element at the front.
queue_head(Queue, Head) :- queue_cons(Head, _, Queue).

%! queue_tail(?Queue, ?Tail): Tail is Queue without the element at its front.
queue_tail(Queue, Tail) :- queue_cons(_, Tail, Queue).

%! queue_last(?Last, ?Queue): Last is the last element.
queue_last(Last, Queue) :- queue_list(Queue, List), last(List, Last).

%! queue_last(+Queue, +Last, -Longer): adds an element at the back.
queue_last(queue(Count, Front, [Last|Back]), Last, queue(s(Count), Front, Back)).

%! append_queue(?List, ?Queue, ?Longer): Longer is List in front of Queue.
append_queue([], Queue, Queue).
append_queue([Element|List], Queue, Longer) :- queue_cons(Element, Rest, Longer), append_queue(List, Queue, Rest).

%! queue_append(+Queue, +List, -Longer): Longer is List behind Queue.
queue_append(Queue, [], Queue).
queue_append(Queue, [Element|List], Longer) :- queue_last(Queue, Element, Next), queue_append(Next, List, Longer).

%! queue_member(?Element, +Queue): Element is in Queue.
queue_member(Element, Queue) :- queue_list(Queue, List), member(Element, List).

%! queue_memberchk(?Element, +Queue): the first solution of queue_member/2.
queue_memberchk(Element, Queue) :- queue_list(Queue, List), memberchk(Element, List).

%! map_queue(:Test, +Queue): Test holds of every element.
map_queue(Test, Queue) :- queue_list(Queue, List), maplist(Test, List).

%! map_queue(:Relation, +Queue, ?Other): Relation holds between the elements at each place in the two queues.
map_queue(Relation, Queue, Other) :- map_queue_list(Relation, Queue, List), list_queue(List, Other).

%! map_queue_list(:Relation, ?Queue, ?List): the same as map_queue/3, from a queue to a list.
map_queue_list(Relation, Queue, Images) :- same_size(Queue, List, Images), maplist(Relation, List, Images).

%! map_list_queue(:Relation, ?List, ?Queue): the same as map_queue/3, from a list to a queue.
map_list_queue(Relation, List, Queue) :- same_size(Queue, Images, List), maplist(Relation, List, Images).

% Elements are those of Queue, and as many as Others, whichever of the two is known.
same_size(Queue, Elements, Others) :-
    (   nonvar(Queue) -> true ; length(Others, Length), length(Elements, Length) ),
    queue_list(Queue, Elements).

%! some_queue(:Test, +Queue): Test holds of some element.
some_queue(Test, Queue) :- queue_list(Queue, List), some(Test, List).

%! some_queue(:Relation, +Queue, ?Other): Relation holds between the elements at some place in the two queues.
some_queue(Relation, Queue, Other) :-
    queue_list(Queue, List), same_size(Other, Others, List), some(Relation, List, Others).

%! somechk_queue(:Test, +Queue), somechk_queue(:Relation, +Queue, ?Other): the first solution of some_queue/2,3.
somechk_queue(Test, Queue) :- some_queue(Test, Queue), !.
somechk_queue(Relation, Queue, Other) :- some_queue(Relation, Queue, Other), !.
