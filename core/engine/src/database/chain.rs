//! The clauses of a procedure as linked chains: one of them all, and hash indexes made on demand.
//!
//! Links make adding and erasing cost the same wherever the clause stands, and let a search keep its
//! place while the chain changes round it.

use std::cell::Cell;
use std::ptr::NonNull;

use rustc_hash::FxHashMap;

use super::clause::{ClauseRef, End};
use crate::machine::stack::Choice;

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
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Place(Option<NonNull<Node>>);

impl Place {
    fn of(node: &Node) -> Place {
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
    length: usize,
}

impl Chain {
    #[inline]
    fn start(&mut self) -> Place {
        while self.start.clause().is_some_and(|clause| !clause.get().is_alive()) {
            self.start = self.start.next();
        }
        self.start
    }

    fn insert(&mut self, node: &Node, end: End) {
        let next = if end == End::Front { self.start } else { Place::default() };
        let place = Place::of(node);
        let previous = match next.node() {
            Some(next) => next.previous.replace(place),
            None => std::mem::replace(&mut self.last, place),
        };
        node.previous.set(previous);
        node.next.set(next);
        previous.node().inspect(|previous| previous.next.set(place));
        if self.start == next {
            self.start = place;
        }
        self.length += 1;
    }

    fn remove(&mut self, node: &Node) {
        let (previous, next) = (node.previous.get(), node.next.get());
        previous.node().inspect(|previous| previous.next.set(next));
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

/// The clauses by the key of one argument.
struct Index {
    argument: usize,
    keyed: FxHashMap<u64, Chain>,
    /// Those that have a variable there.
    open: Chain,
}

impl Index {
    /// Makes the clause a node here, and hangs it after `sibling`.
    fn insert<'a>(&mut self, clause: ClauseRef, sibling: &Node, end: End) -> &'a Node {
        let node: &Node = Box::leak(Box::new(Node { clause: Cell::new(Some(clause)), ..Node::default() }));
        sibling.sibling.set(Place::of(node));
        match clause.get().record.key(self.argument) {
            0 => self.open.insert(node, end),
            key => self.keyed.entry(key).or_default().insert(node, end),
        }
        node
    }

    fn remove(&mut self, clause: ClauseRef, node: &Node) {
        let key = clause.get().record.key(self.argument);
        let chain = self.keyed.get_mut(&key).unwrap_or(&mut self.open);
        chain.remove(node);
        if chain.length == 0 {
            self.keyed.remove(&key);
        }
    }
}

/// Up to this many clauses are searched one by one.
const FEW: usize = 8;

#[derive(Default)]
pub(crate) struct ClauseList {
    chain: Chain,
    indexes: Vec<Index>,
    alive: usize,
    /// Erased clauses that a search may still need.
    pub(super) erased: Vec<ClauseRef>,
    /// The choice point and generation of each search that may be under way, oldest first.
    pub(super) searches: Vec<(Choice, u64)>,
}

impl ClauseList {
    pub(crate) fn len(&self) -> usize {
        self.alive
    }

    /// Every clause that has not been freed, erased or not.
    pub(crate) fn all(&self) -> impl Iterator<Item = ClauseRef> + use<> {
        let mut first = self.chain.start.node().or(self.chain.last.node());
        while let Some(earlier) = first.and_then(|node| node.previous.get().node()) {
            first = Some(earlier);
        }
        std::iter::successors(first, |node| node.next.get().node()).filter_map(|node| node.clause.get())
    }

    pub(super) fn insert(&mut self, clause: ClauseRef) {
        let (mut node, end) = (&clause.get().node, clause.get().end);
        node.clause.set(Some(clause));
        self.chain.insert(node, end);
        for index in &mut self.indexes {
            node = index.insert(clause, node, end);
        }
        self.alive += 1;
    }

    pub(super) fn note_erased(&mut self) {
        self.alive -= 1;
    }

    pub(super) fn remove(&mut self, clause: ClauseRef) {
        self.chain.remove(&clause.get().node);
        let mut place = clause.get().node.sibling.get();
        for index in &mut self.indexes {
            let Some(pointer) = place.0 else { break };
            // SAFETY: an index node was leaked from a box, and only its chain and its sibling know of it.
            let node = unsafe { Box::from_raw(pointer.as_ptr()) };
            index.remove(clause, &node);
            place = node.sibling.get();
        }
    }

    /// The starts of two chains that between them hold every clause that might match. Each key is an
    /// argument's position and what the call has there.
    #[inline]
    pub(super) fn candidates(&mut self, keys: &[(usize, u64)]) -> [Place; 2] {
        let mut best = (self.chain.length, [self.chain.start(), Place::default()]);
        for &(argument, key) in keys {
            if best.0 <= FEW {
                break;
            }
            let index = self.index_on(argument);
            let keyed = index.keyed.get_mut(&key).map(|chain| (chain.length, chain.start()));
            let (length, start) = keyed.unwrap_or_default();
            if length + index.open.length < best.0 {
                best = (length + index.open.length, [start, index.open.start()]);
            }
        }
        best.1
    }

    #[inline]
    fn index_on(&mut self, argument: usize) -> &mut Index {
        let position = self.indexes.iter().position(|index| index.argument == argument);
        let position = position.unwrap_or_else(|| self.add_index(argument));
        &mut self.indexes[position]
    }

    #[cold]
    fn add_index(&mut self, argument: usize) -> usize {
        let mut index = Index { argument, keyed: FxHashMap::default(), open: Chain::default() };
        for clause in self.all() {
            let siblings = std::iter::successors(Some(&clause.get().node), |node| node.sibling.get().node());
            if let Some(last) = siblings.last() {
                index.insert(clause, last, End::Back);
            }
        }
        self.indexes.push(index);
        self.indexes.len() - 1
    }
}

impl Drop for ClauseList {
    fn drop(&mut self) {
        for clause in self.all().collect::<Vec<ClauseRef>>() {
            self.remove(clause);
            // SAFETY: the clause was leaked from a box, and is now in no chain.
            drop(unsafe { Box::from_raw(clause.0.as_ptr()) });
        }
    }
}
