//! `abs(value) = magnitude`. Bounds are followed, and so is the gap round zero.

use super::entailed_if_fixed;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, UNBOUNDED, Variable};

struct Absolute {
    value: Variable,
    magnitude: Variable,
}

pub fn post(solver: &mut Solver, value: Variable, magnitude: Variable) {
    let watches = [(value, Event::Domain), (magnitude, Event::Bounds)];
    solver.add(Absolute { value, magnitude }, Priority::Constant, watches);
}

impl Propagator for Absolute {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Absolute { value, magnitude } = *self;
        let status = entailed_if_fixed(store, &[value]);
        let (min, max) = store.bounds(value);
        let above = store.next(value, 0).unwrap_or(UNBOUNDED);
        let below = store.previous(value, 0).unwrap_or(-UNBOUNDED);
        store.set_bounds(magnitude, above.min(-below), max.max(-min))?;
        let (least, most) = store.bounds(magnitude);
        store.set_bounds(value, -most, most)?;
        store.remove_range(value, 1 - least, least - 1)?;
        Ok(status)
    }
}
