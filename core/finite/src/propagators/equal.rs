//! Two variables are equal, plainly or as a literal says. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Literal, Solver, Store, Variable};

struct Equal {
    left: Variable,
    right: Variable,
    literal: Option<Literal>,
}

pub fn post(solver: &mut Solver, left: Variable, right: Variable) {
    let watches = [(left, Event::Domain), (right, Event::Domain)];
    solver.add(Equal { left, right, literal: None }, Priority::Constant, watches);
}

pub fn reify(solver: &mut Solver, left: Variable, right: Variable, literal: Literal) {
    let watches = [(left, Event::Domain), (right, Event::Domain), (literal.variable, Event::Fixed)];
    solver.add(Equal { left, right, literal: Some(literal) }, Priority::Constant, watches);
}

/// Leaves each variable the values that both have.
pub(super) fn equate(store: &mut Store, left: Variable, right: Variable) -> Fallible<Status> {
    store.restrict_to(left, right)?;
    store.restrict_to(right, left)?;
    Ok(if store.is_fixed(left) { Status::Entailed } else { Status::Settled })
}

impl Propagator for Equal {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Equal { left, right, literal } = *self;
        let Some(literal) = literal else { return equate(store, left, right) };
        match (literal.truth(store), store.value(left), store.value(right)) {
            (Some(true), ..) => return equate(store, left, right),
            (Some(false), Some(value), _) => store.remove(right, value)?,
            (Some(false), _, Some(value)) => store.remove(left, value)?,
            (None, Some(first), Some(second)) => literal.set(store, first == second)?,
            (None, ..) if !store.meet(left, right) => literal.set(store, false)?,
            _ => return Ok(Status::Settled),
        }
        Ok(Status::Entailed)
    }
}
