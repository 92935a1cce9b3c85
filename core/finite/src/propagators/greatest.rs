//! A variable is the greatest of others, or with all of them negated the least. Bounds consistent.

use super::product::hull;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Conflict, Event, Fallible, Signed, Solver, Store};

struct Greatest {
    items: Vec<Signed>,
    result: Signed,
}

pub fn post(solver: &mut Solver, items: Vec<Signed>, result: Signed) -> Fallible {
    crate::require(!items.is_empty())?;
    let watches: Vec<_> = items.iter().chain([&result]).map(|item| (item.variable, Event::Bounds)).collect();
    let priority = if items.len() <= 2 { Priority::Constant } else { Priority::Linear };
    solver.add(Greatest { items, result }, priority, watches);
    Ok(())
}

impl Propagator for Greatest {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Greatest { items, result } = self;
        result.set_min(store, hull(items.iter().map(|item| item.min(store))).1)?;
        result.set_max(store, hull(items.iter().map(|item| item.max(store))).1)?;
        let low = result.min(store);
        let high = result.max(store);
        items.iter().try_for_each(|item| item.set_max(store, high))?;
        let mut candidates = items.iter().filter(|item| item.max(store) >= low);
        if let (only, None) = (candidates.next().ok_or(Conflict)?, candidates.next()) {
            only.set_min(store, low)?;
        }
        let is_reached = low == high && items.iter().any(|item| item.min(store) == low);
        Ok(if is_reached { Status::Entailed } else { Status::Unsettled })
    }
}
