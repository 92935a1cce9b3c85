//! Two boxes do not overlap: in some dimension, one ends before the other starts.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Conflict, Event, Fallible, Solver, Store, Variable};

/// Where a box lies in one dimension. The length is not negative.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    pub origin: Variable,
    pub length: Variable,
}

struct Separation {
    dimensions: Vec<[Extent; 2]>,
    is_strict: bool,
}

/// Unless `is_strict`, a box with a length of zero overlaps nothing.
pub fn post(solver: &mut Solver, first: &[Extent], second: &[Extent], is_strict: bool) {
    let watches = first
        .iter()
        .chain(second)
        .flat_map(|extent| [(extent.origin, Event::Bounds), (extent.length, Event::Bounds)]);
    let dimensions = first.iter().zip(second).map(|(first, second)| [*first, *second]).collect();
    solver.add(Separation { dimensions, is_strict }, Priority::Constant, watches);
}

impl Extent {
    fn can_precede(self, store: &Store, other: Extent) -> bool {
        store.min(self.origin) + store.min(self.length) <= store.max(other.origin)
    }

    fn surely_precedes(self, store: &Store, other: Extent) -> bool {
        store.max(self.origin) + store.max(self.length) <= store.min(other.origin)
    }

    /// Keeps the origin off the places from which it can neither precede nor follow the other.
    fn avoid(self, store: &mut Store, other: Extent) -> Fallible {
        let last_before = store.max(other.origin) - store.min(self.length);
        let first_after = store.min(other.origin) + store.min(other.length);
        store.remove_range(self.origin, last_before + 1, first_after - 1)?;
        if !other.can_precede(store, self) {
            store.set_max(self.length, store.max(other.origin) - store.min(self.origin))?;
        }
        Ok(())
    }
}

impl Propagator for Separation {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let mut way_out = None;
        let mut ways_out = 0;
        for &[first, second] in &self.dimensions {
            if first.surely_precedes(store, second) || second.surely_precedes(store, first) {
                return Ok(Status::Entailed);
            }
            if first.can_precede(store, second) || second.can_precede(store, first) {
                way_out = Some([first, second]);
                ways_out += 1;
            }
        }
        if !self.is_strict {
            let lengths = self.dimensions.iter().flatten().map(|extent| extent.length);
            let mut may_vanish = lengths.filter(|&length| store.min(length) == 0);
            match (may_vanish.next(), may_vanish.next()) {
                (None, _) => {}
                (Some(length), None) if ways_out == 0 => {
                    return store.assign(length, 0).map(|()| Status::Entailed);
                }
                _ => return Ok(Status::Settled),
            }
        }
        let [first, second] = way_out.ok_or(Conflict)?;
        if ways_out == 1 {
            first.avoid(store, second)?;
            second.avoid(store, first)?;
        }
        Ok(Status::Unsettled)
    }
}
