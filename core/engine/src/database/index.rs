//! Hash indexes on the clauses of a procedure. The key is made of any number of places in the head, each of which
//! may lie inside an argument.

use rustc_hash::FxHashMap;

use super::chain::{Chain, Node, Place};
use super::stored::Arguments;
use super::{ClauseRef, End};
use crate::Term;
use crate::term::cell::BOXED;

/// How deeply the hashing of a subterm recurses. It loops on last arguments, so lists do not count.
const DEEPEST: u32 = 16;

/// One part of a key.
#[derive(Clone, PartialEq, Eq, Debug)]
pub(super) struct Component {
    pub(super) argument: usize,
    /// The way down from that argument, as positions counted from 0.
    pub(super) path: Box<[u32]>,
    /// How many subterms count at the end of the path, in prefix order. With 1, it is the principal functor.
    pub(super) extent: u32,
}

#[inline(always)]
fn mix(hash: &mut u64, word: u64) {
    *hash = (hash.rotate_left(23) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
}

#[inline(always)]
fn mix_top(hash: &mut u64, term: Term) {
    if term.tag() == BOXED {
        for word in term.box_cells().iter() {
            mix(hash, word.0);
        }
    } else {
        mix(hash, term.key());
    }
}

/// Mixes in the subterms below the principal functor, for as long as `extent` lasts.
fn mix_inside(hash: &mut u64, mut term: Term, owner: Arguments, extent: &mut u32, depth: u32) -> Option<()> {
    while let Some((last, others)) = term.argument_cells().split_last() {
        for &cell in others {
            let Some(rest) = extent.checked_sub(1) else { return Some(()) };
            *extent = rest;
            let part = owner.follow(cell)?;
            mix_top(hash, part);
            if part.is_pointer() && depth > 0 {
                mix_inside(hash, part, owner, extent, depth - 1)?;
            }
        }
        let Some(rest) = extent.checked_sub(1) else { break };
        *extent = rest;
        term = owner.follow(*last)?;
        mix_top(hash, term);
    }
    Some(())
}

impl Component {
    #[inline(always)]
    fn mix_into(&self, hash: &mut u64, arguments: Arguments) -> Option<()> {
        let mut term = arguments.get(self.argument)?;
        mix_top(hash, term);
        for &position in &self.path {
            // A term that has no such place is told from the others by the functors on the way.
            let Some(&cell) = term.argument_cells().get(position as usize) else { return Some(()) };
            term = arguments.follow(cell)?;
            mix_top(hash, term);
        }
        if self.extent > 1 {
            mix_inside(hash, term, arguments, &mut (self.extent - 1), DEEPEST)
        } else {
            Some(())
        }
    }
}

/// `None` if a variable is in the way. Otherwise arguments that unify have the same key.
#[inline(always)]
pub(super) fn key_of(components: &[Component], arguments: Arguments) -> Option<u64> {
    let mut hash = 0;
    for component in components {
        component.mix_into(&mut hash, arguments)?;
    }
    Some(hash)
}

pub(super) struct Index {
    pub(super) components: Box<[Component]>,
    keyed: FxHashMap<u64, Chain>,
    /// The clauses that have no key.
    open: Chain,
    /// How many searches it has served since indexes were last planned.
    pub(super) uses: u64,
}

impl Index {
    pub(super) fn new(components: Box<[Component]>) -> Index {
        Index { components, keyed: FxHashMap::default(), open: Chain::default(), uses: 0 }
    }

    /// Whether its keys go by more than the principal functors of arguments.
    pub(super) fn looks_inside(&self) -> bool {
        self.components.iter().any(|component| !component.path.is_empty() || component.extent > 1)
    }

    pub(super) fn insert(&mut self, clause: ClauseRef, node: &Node, end: End) {
        match key_of(&self.components, Arguments::of_clause(clause)) {
            Some(key) => self.keyed.entry(key).or_default().insert(node, end),
            None => self.open.insert(node, end),
        }
    }

    pub(super) fn remove(&mut self, clause: ClauseRef, node: &Node) {
        let Some(key) = key_of(&self.components, Arguments::of_clause(clause)) else {
            return self.open.remove(node);
        };
        if let std::collections::hash_map::Entry::Occupied(mut chain) = self.keyed.entry(key) {
            chain.get_mut().remove(node);
            if chain.get().length == 0 {
                chain.remove();
            }
        }
    }

    /// How many clauses may match a call, and the starts of the two chains that hold them. `None` if the call
    /// has no key.
    #[inline(always)]
    pub(super) fn candidates(&mut self, arguments: &[Term]) -> Option<(usize, [Place; 2])> {
        let key = key_of(&self.components, Arguments::of_call(arguments))?;
        Some(match self.keyed.get_mut(&key) {
            Some(chain) => (chain.length + self.open.length, [chain.start(), self.open.start()]),
            None => (self.open.length, [self.open.start(), Place::END]),
        })
    }
}
