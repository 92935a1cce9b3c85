//! A variable equals the one that an index picks from a list. Domain consistent in the index and the value.

use super::{equal, lookup, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Set, Solver, Store, Variable};

/// How closely the item that has been picked follows the value.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Following {
    Bounds,
    Domain,
}

struct Element {
    index: Variable,
    first_index: i64,
    items: Vec<Variable>,
    value: Variable,
    following: Following,
}

/// The first item has the index `first_index`.
pub fn post(
    solver: &mut Solver,
    (index, first_index): (Variable, i64),
    items: Vec<Variable>,
    value: Variable,
    following: Following,
) -> Fallible {
    if let Some(constants) = items.iter().map(|&item| solver.value(item)).collect() {
        return lookup::post(solver, (index, first_index), constants, value);
    }
    solver.set_bounds(index, first_index, first_index + items.len() as i64 - 1)?;
    let watches = watching(&[&items[..], &[index, value]].concat(), Event::Domain);
    solver.add(Element { index, first_index, items, value, following }, Priority::Linear, watches);
    Ok(())
}

impl Propagator for Element {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Element { index, value, .. } = *self;
        let item = |place: i64| self.items[(place - self.first_index) as usize];
        let (min, max) = store.bounds(value);
        if max - min < 64 {
            let wanted = store.window(value, min);
            let mut offered = 0;
            store.retain(index, |store, place| {
                let common = store.window(item(place), min) & wanted;
                offered |= common;
                common != 0
            })?;
            store.restrict_to_window(value, min, offered)?;
        } else {
            store.retain(index, |store, place| store.meet(item(place), value))?;
            let offered = Set::from_ranges(store.values(index).flat_map(|place| store.ranges(item(place))));
            store.restrict(value, &offered)?;
        }
        let Some(picked) = store.value(index).map(item) else { return Ok(Status::Settled) };
        if self.following == Following::Domain || store.is_fixed(value) {
            return equal::equate(store, picked, value);
        }
        store.set_bounds(picked, store.min(value), store.max(value))?;
        Ok(Status::Settled)
    }
}
