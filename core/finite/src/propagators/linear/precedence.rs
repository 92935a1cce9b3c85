//! `earlier + gap <= later`.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable};

struct Precedence {
    earlier: Variable,
    gap: i64,
    later: Variable,
}

pub(super) fn post(solver: &mut Solver, earlier: Variable, gap: i64, later: Variable) {
    let watches = [(earlier, Event::Min), (later, Event::Max)];
    solver.add(Precedence { earlier, gap, later }, Priority::Constant, watches);
}

impl Propagator for Precedence {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Precedence { earlier, gap, later } = *self;
        store.set_min(later, store.min(earlier) + gap)?;
        store.set_max(earlier, store.max(later) - gap)?;
        Ok(if store.max(earlier) + gap <= store.min(later) { Status::Entailed } else { Status::Settled })
    }
}
