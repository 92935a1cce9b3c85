//! A literal says whether a variable has a certain value. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Literal, Solver, Store, Variable};

struct HasValue {
    variable: Variable,
    value: i64,
    literal: Literal,
}

pub fn reify(solver: &mut Solver, variable: Variable, value: i64, literal: Literal) {
    let watches = [(variable, Event::Domain), (literal.variable, Event::Fixed)];
    solver.add(HasValue { variable, value, literal }, Priority::Constant, watches);
}

impl Propagator for HasValue {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let HasValue { variable, value, literal } = *self;
        match literal.truth(store) {
            Some(true) => store.assign(variable, value)?,
            Some(false) => store.remove(variable, value)?,
            None if !store.contains(variable, value) => literal.set(store, false)?,
            None if store.is_fixed(variable) => literal.set(store, true)?,
            None => return Ok(Status::Settled),
        }
        Ok(Status::Entailed)
    }
}
