//! One vector comes before another of the same length, in lexicographic order. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, require};

struct Lexicographic {
    pairs: Vec<(Variable, Variable)>,
    is_strict: bool,
}

pub fn post(solver: &mut Solver, lower: &[Variable], upper: &[Variable], is_strict: bool) {
    let pairs: Vec<_> =
        lower.iter().copied().zip(upper.iter().copied()).filter(|pair| pair.0 != pair.1).collect();
    let watches: Vec<_> =
        pairs.iter().flat_map(|pair| [(pair.0, Event::Min), (pair.1, Event::Max)]).collect();
    solver.add(Lexicographic { pairs, is_strict }, Priority::Linear, watches);
}

impl Lexicographic {
    /// Whether the vectors can be in order from this position on.
    fn can_hold_from(&self, store: &Store, position: usize) -> bool {
        let mut best =
            self.pairs[position..].iter().map(|&(lower, upper)| (store.min(lower), store.max(upper)));
        best.find(|(low, high)| low != high).map_or(!self.is_strict, |(low, high)| low < high)
    }
}

impl Propagator for Lexicographic {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        for (position, &(lower, upper)) in self.pairs.iter().enumerate() {
            if store.is_fixed(lower) && store.bounds(lower) == store.bounds(upper) {
                continue;
            }
            let gap = i64::from(!self.can_hold_from(store, position + 1));
            store.set_max(lower, store.max(upper) - gap)?;
            store.set_min(upper, store.min(lower) + gap)?;
            return Ok(if store.max(lower) < store.min(upper) {
                Status::Entailed
            } else {
                Status::Unsettled
            });
        }
        require(!self.is_strict).map(|()| Status::Entailed)
    }
}
