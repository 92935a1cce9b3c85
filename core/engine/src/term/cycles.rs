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
        self.countdown = if self.watching { 1 } else { interval_after(self.seen.len() as u64) };
        repeated
    }
}

/// The number of visits to the next sample. It is scattered around [`SAMPLE_INTERVAL`], because at a fixed interval
/// a walk could go round a long cycle that many times before it sampled one place twice.
fn interval_after(samples: u64) -> u32 {
    let scattered = samples.wrapping_mul(samples).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
    SAMPLE_INTERVAL / 2 + scattered as u32 % SAMPLE_INTERVAL
}

#[cfg(test)]
mod tests {
    use super::CycleGuard;

    #[test]
    fn a_long_cycle_is_noticed_within_a_few_laps() {
        for length in [400_000, 1_000_000, 1_000_003, 1 << 21] {
            let mut guard = CycleGuard::default();
            let visits = (0..length).cycle().take_while(|place| !guard.repeats(*place)).count();
            assert!((length..5 * length).contains(&visits), "{visits} visits for a cycle of {length}");
        }
    }
}
