//! An even number of some literals are true: exclusive or, and equivalence.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Literal, Solver, Store, require};

struct Even(Vec<Literal>);

pub fn post_even(solver: &mut Solver, literals: Vec<Literal>) {
    let watches: Vec<_> = literals.iter().map(|literal| (literal.variable, Event::Fixed)).collect();
    solver.add(Even(literals), Priority::Constant, watches);
}

impl Propagator for Even {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let mut is_odd = false;
        let mut open = None;
        for &literal in &self.0 {
            match literal.truth(store) {
                Some(truth) => is_odd ^= truth,
                None if open.is_some() => return Ok(Status::Settled),
                None => open = Some(literal),
            }
        }
        open.map_or(require(!is_odd), |last| last.set(store, is_odd)).map(|()| Status::Entailed)
    }
}
