//! `left + gap != right`.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable};

struct Unequal {
    left: Variable,
    gap: i64,
    right: Variable,
}

pub(super) fn post(solver: &mut Solver, left: Variable, gap: i64, right: Variable) {
    solver.add(
        Unequal { left, gap, right },
        Priority::Constant,
        [(left, Event::Fixed), (right, Event::Fixed)],
    );
}

impl Propagator for Unequal {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        match (store.value(self.left), store.value(self.right)) {
            (Some(value), _) => store.remove(self.right, value + self.gap)?,
            (_, Some(value)) => store.remove(self.left, value - self.gap)?,
            _ => return Ok(Status::Settled),
        }
        Ok(Status::Entailed)
    }
}
