//! Linked chains of clauses.
//!
//! Links make adding and erasing cost the same wherever the clause stands, and let a search keep its
//! place while the chain changes round it.

use std::cell::Cell;
use std::ptr::NonNull;

use super::clause::{ClauseRef, End};

/// A clause's place in one chain.
#[derive(Default)]
pub(super) struct Node {
    clause: Cell<Option<ClauseRef>>,
    previous: Cell<Place>,
    next: Cell<Place>,
    /// The same clause's node in the next index.
    sibling: Cell<Place>,
}

/// A node, or the end of a chain.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Place(Option<NonNull<Node>>);

impl Node {
    pub(super) fn set_clause(&self, clause: ClauseRef) {
        self.clause.set(Some(clause));
    }

    /// The same clause's node in the index at this position, counted from 1. This node itself is at 0.
    fn sibling_at(&self, position: usize) -> &Node {
        let mut siblings = std::iter::successors(Some(self), |node| node.sibling.get().node());
        siblings.nth(position).expect("a clause has a node in each index")
    }

    /// Makes the clause's node for the index at this position, counted from 0, which must be the last so far.
    pub(super) fn add_sibling(&self, position: usize) -> &Node {
        let node: &Node = Box::leak(Box::new(Node { clause: self.clause.clone(), ..Node::default() }));
        self.sibling_at(position).sibling.set(Place::of(node));
        node
    }

    /// Takes away the clause's node in the index at this position, counted from 0.
    pub(super) fn take_sibling(&self, position: usize) -> Box<Node> {
        let before = self.sibling_at(position);
        let pointer = before.sibling.get().0.expect("a clause has a node in each index");
        // SAFETY: the node was leaked from a box, and the caller takes it out of its chain.
        let node = unsafe { Box::from_raw(pointer.as_ptr()) };
        before.sibling.set(node.sibling.get());
        node
    }
}

impl Place {
    pub(super) const END: Place = Place(None);

    pub(super) fn of(node: &Node) -> Place {
        Place(Some(node.into()))
    }

    #[inline(always)]
    fn node<'a>(self) -> Option<&'a Node> {
        // SAFETY: a node is freed only when it is unlinked, and no search is left standing on it.
        self.0.map(|node| unsafe { node.as_ref() })
    }

    #[inline(always)]
    pub(super) fn clause(self) -> Option<ClauseRef> {
        self.node()?.clause.get()
    }

    #[inline(always)]
    pub(super) fn next(self) -> Place {
        self.node().map_or(self, |node| node.next.get())
    }

    /// The clauses from here to the end of the chain.
    pub(super) fn clauses(self) -> impl Iterator<Item = ClauseRef> {
        std::iter::successors(Some(self), |place| Some(place.next())).map_while(Place::clause)
    }

    /// The place as a word that a choice point can hold: the collector takes it for a foreign address.
    #[inline(always)]
    pub(super) fn to_word(self) -> u64 {
        self.0.map_or(0, |node| node.as_ptr() as u64)
    }

    #[inline(always)]
    pub(super) fn from_word(word: u64) -> Place {
        Place(NonNull::new(word as *mut Node))
    }
}

#[derive(Default)]
pub(super) struct Chain {
    /// Only erased clauses come before this, so new searches start here.
    start: Place,
    last: Place,
    pub(super) length: usize,
}

impl Chain {
    #[inline]
    pub(super) fn start(&mut self) -> Place {
        while self.start.clause().is_some_and(|clause| !clause.get().is_alive()) {
            self.start = self.start.next();
        }
        self.start
    }

    /// Every clause that has not been freed, erased or not.
    pub(super) fn all(&self) -> impl Iterator<Item = ClauseRef> + use<> {
        let mut first = self.start.node().or(self.last.node());
        while let Some(earlier) = first.and_then(|node| node.previous.get().node()) {
            first = Some(earlier);
        }
        first.map_or(Place::END, Place::of).clauses()
    }

    pub(super) fn last(&self) -> Option<ClauseRef> {
        self.last.clause()
    }

    /// The first of the clauses at its end that were added after this generation.
    pub(super) fn added_since(&self, generation: u64) -> Place {
        let is_new = |clause: ClauseRef| clause.get().end == End::Back && clause.get().birth > generation;
        let backwards = std::iter::successors(Some(self.last), |place| Some(place.node()?.previous.get()));
        backwards.take_while(|place| place.clause().is_some_and(is_new)).last().unwrap_or(Place::END)
    }

    pub(super) fn insert(&mut self, node: &Node, end: End) {
        let next = if end == End::Front { self.start } else { Place::default() };
        let place = Place::of(node);
        let previous = match next.node() {
            Some(next) => next.previous.replace(place),
            None => std::mem::replace(&mut self.last, place),
        };
        node.previous.set(previous);
        node.next.set(next);
        if let Some(previous) = previous.node() {
            previous.next.set(place);
        }
        if self.start == next {
            self.start = place;
        }
        self.length += 1;
    }

    pub(super) fn remove(&mut self, node: &Node) {
        let previous = node.previous.get();
        let next = node.next.get();
        if let Some(previous) = previous.node() {
            previous.next.set(next);
        }
        match next.node() {
            Some(next) => next.previous.set(previous),
            None => self.last = previous,
        }
        if self.start == Place::of(node) {
            self.start = next;
        }
        self.length -= 1;
    }
}
