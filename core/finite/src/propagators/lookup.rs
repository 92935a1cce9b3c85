//! A variable equals the constant that an index picks from a list. Domain consistent.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Set, Solver, Store, Variable};

struct Lookup {
    index: Variable,
    first_index: i64,
    constants: Vec<i64>,
    value: Variable,
}

/// The first constant has the index `first_index`.
pub fn post(
    solver: &mut Solver,
    (index, first_index): (Variable, i64),
    constants: Vec<i64>,
    value: Variable,
) -> Fallible {
    solver.set_bounds(index, first_index, first_index + constants.len() as i64 - 1)?;
    let watches = [(index, Event::Domain), (value, Event::Domain)];
    solver.add(Lookup { index, first_index, constants, value }, Priority::Linear, watches);
    Ok(())
}

impl Propagator for Lookup {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Lookup { index, value, .. } = *self;
        let constant = |place: i64| self.constants[(place - self.first_index) as usize];
        store.retain(index, |store, place| store.contains(value, constant(place)))?;
        if let Some(place) = store.value(index) {
            return store.assign(value, constant(place)).map(|()| Status::Entailed);
        }
        let (min, max) = store.bounds(value);
        let offered = store.values(index).map(constant);
        if max - min < 64 {
            let bit = |constant: i64| u64::from((min..=max).contains(&constant)) << ((constant - min) & 63);
            let offered = offered.fold(0, |bits, constant| bits | bit(constant));
            store.restrict_to_window(value, min, offered)?;
        } else {
            let offered = Set::from_values(offered);
            store.restrict(value, &offered)?;
        }
        Ok(Status::Settled)
    }
}
