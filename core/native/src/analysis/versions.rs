//! Basic block versioning (Chevalier-Boisvert and Feeley, 2015). A block of instructions is compiled for what is
//! known on the way into it, and again for another way in that knows something else.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::knowledge::{Choices, Knowledge};
use super::listing::Place;

/// How many versions of a clause are made for exactly what is known. Other blocks have one.
const EXACT_VERSIONS: usize = 2;

/// `L` is a label of the back end's assembler.
pub(crate) struct Version<L> {
    pub(crate) label: L,
    pub(crate) place: Place,
    pub(crate) known: Knowledge,
    pub(crate) is_compiled: bool,
}

pub(crate) struct Versions<L> {
    all: Vec<Version<L>>,
    by_start: FxHashMap<(Place, Choices), Vec<usize>>,
    waiting: VecDeque<usize>,
}

impl<L> Versions<L> {
    pub(crate) fn new() -> Self {
        Versions { all: Vec::new(), by_start: FxHashMap::default(), waiting: VecDeque::new() }
    }

    /// A version of the block at a place that assumes no more than is known.
    pub(crate) fn find_or_add(
        &mut self,
        place: Place,
        mut known: Knowledge,
        new_label: impl FnOnce() -> L,
    ) -> &mut Version<L> {
        let made = self.by_start.entry((place, known.choices)).or_default();
        let is_exact = made.len() < if place.position == 0 { EXACT_VERSIONS } else { 1 };
        let facts = |index: &usize| &self.all[*index].known.facts;
        let same = made.iter().find(|index| *facts(index) == known.facts);
        let weaker = || made.iter().find(|index| !is_exact && known.facts.imply(facts(index)));
        if let Some(&index) = same.or_else(weaker) {
            return &mut self.all[index];
        }
        if !is_exact && let Some(last) = made.last() {
            known.facts = known.facts.common(facts(last));
        }
        let index = self.all.len();
        made.push(index);
        self.waiting.push_back(index);
        self.all.push(Version { label: new_label(), place, known, is_compiled: false });
        &mut self.all[index]
    }

    /// The oldest version that has been asked for and has no code yet.
    pub(crate) fn next_waiting(&mut self) -> Option<&Version<L>> {
        while let Some(index) = self.waiting.pop_front() {
            if !self.all[index].is_compiled {
                return Some(&self.all[index]);
            }
        }
        None
    }
}
