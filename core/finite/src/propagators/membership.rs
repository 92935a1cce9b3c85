//! A literal says whether a variable is in a set. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Literal, Set, Solver, Store, Variable};

struct Membership {
    variable: Variable,
    inside: Set,
    outside: Set,
    literal: Literal,
}

pub fn reify(solver: &mut Solver, variable: Variable, inside: Set, literal: Literal) {
    let outside = inside.complement();
    let is_threshold = inside.ranges().len() == 1 && outside.ranges().len() == 1;
    let event = if is_threshold { Event::Bounds } else { Event::Domain };
    let watches = [(variable, event), (literal.variable, Event::Fixed)];
    solver.add(Membership { variable, inside, outside, literal }, Priority::Constant, watches);
}

impl Propagator for Membership {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        match self.literal.truth(store) {
            Some(truth) => store.restrict(self.variable, if truth { &self.inside } else { &self.outside })?,
            None if !store.meets_set(self.variable, &self.inside) => self.literal.set(store, false)?,
            None if !store.meets_set(self.variable, &self.outside) => self.literal.set(store, true)?,
            None => return Ok(Status::Settled),
        }
        Ok(Status::Entailed)
    }
}
