//! Three variables, some perhaps negated, and a constant add up to zero. Bounds consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Signed, Solver, Store};

struct Addition {
    terms: [Signed; 3],
    constant: i64,
}

pub(super) fn post(solver: &mut Solver, terms: [Signed; 3], constant: i64) {
    solver.add(
        Addition { terms, constant },
        Priority::Constant,
        terms.map(|term| (term.variable, Event::Bounds)),
    );
}

impl Propagator for Addition {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let ranges = self.terms.map(|term| (term.min(store), term.max(store)));
        let mut status = Status::Settled;
        for (index, [first, second]) in [[1, 2], [0, 2], [0, 1]].into_iter().enumerate() {
            let term = self.terms[index];
            let (min, max) = ranges[index];
            let low = (-ranges[first].1 - ranges[second].1).saturating_sub(self.constant);
            let high = (-ranges[first].0 - ranges[second].0).saturating_sub(self.constant);
            if low > min || high < max {
                term.set_min(store, low.max(min))?;
                term.set_max(store, high.min(max))?;
                // Only a bound that has jumped over a hole can narrow the others further.
                if (term.min(store), term.max(store)) != (low.max(min), high.min(max)) {
                    status = Status::Unsettled;
                }
            }
        }
        Ok(status)
    }
}
