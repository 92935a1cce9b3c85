//! Ending walks over cyclic terms, at almost no cost to the others.

use std::hash::Hash;

use rustc_hash::FxHashSet;

/// Remembers a sample of the places that a walk visits, and all of them once one comes round again.
///
/// A walk that would never end, or that meets the same shared subterms over and over, must repeat a
/// sampled place; a walk over a tree pays for a counter.
pub struct CycleGuard<Place> {
    countdown: u32,
    watching: bool,
    seen: FxHashSet<Place>,
}

/// How many compound terms a walk may follow by recursion. If that is not enough, it starts again with a stack of
/// its own and a guard.
pub(crate) const SMALL_WALK: i32 = 200;

/// The stack of a walk, which takes no memory from the allocator while the term is shallow.
pub type Pending<T> = smallvec::SmallVec<[T; 12]>;

const SAMPLE_INTERVAL: u32 = 509;

impl<Place> Default for CycleGuard<Place> {
    #[inline]
    fn default() -> Self {
        CycleGuard { countdown: SAMPLE_INTERVAL, watching: false, seen: FxHashSet::default() }
    }
}

impl<Place: Hash + Eq> CycleGuard<Place> {
    /// Notes a visit. True only if the place was visited before; a repeat may go unnoticed for a while.
    #[inline]
    pub fn repeats(&mut self, place: Place) -> bool {
        self.countdown -= 1;
        self.countdown == 0 && self.remember(place)
    }

    #[cold]
    fn remember(&mut self, place: Place) -> bool {
        let repeated = !self.seen.insert(place);
        self.watching |= repeated;
        self.countdown = if self.watching { 1 } else { SAMPLE_INTERVAL };
        repeated
    }
}
