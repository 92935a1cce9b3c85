//! The number of different values that some variables take.

use super::{entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Set, Solver, Store, Variable};

struct ValueCount {
    variables: Vec<Variable>,
    count: Variable,
}

pub fn post(solver: &mut Solver, variables: Vec<Variable>, count: Variable) {
    let mut watches = watching(&variables, Event::Domain);
    watches.push((count, Event::Bounds));
    solver.add(ValueCount { variables, count }, Priority::Costly, watches);
}

/// The fewest values that meet the ranges of all the variables.
fn fewest_values(store: &Store, variables: &[Variable]) -> i64 {
    let mut ranges: Vec<(i64, i64)> = variables.iter().map(|&variable| store.bounds(variable)).collect();
    ranges.sort_unstable_by_key(|range| range.1);
    ranges.dedup_by(|next, kept| next.0 <= kept.1);
    ranges.len() as i64
}

impl Propagator for ValueCount {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let status = entailed_if_fixed(store, &self.variables);
        let used = Set::from_values(self.variables.iter().filter_map(|&variable| store.value(variable)));
        let used_count = used.values().count() as i64;
        let unused = used.complement();
        let those = |test: &dyn Fn(Variable) -> bool| -> Vec<Variable> {
            self.variables.iter().copied().filter(|&variable| test(variable)).collect()
        };
        let may_be_new = those(&|variable| store.meets_set(variable, &unused));
        let must_be_new = those(&|variable| !store.meets_set(variable, &used));
        let offered = Set::from_ranges(may_be_new.iter().flat_map(|&variable| store.ranges(variable)));
        let most_new =
            offered.intersection(&unused).size().unwrap_or(u64::MAX).min(may_be_new.len() as u64) as i64;
        let least =
            fewest_values(store, &self.variables).max(used_count + fewest_values(store, &must_be_new));
        store.set_bounds(self.count, least, used_count + most_new)?;
        if store.max(self.count) == used_count {
            may_be_new.iter().try_for_each(|&variable| store.restrict(variable, &used))?;
        } else if store.min(self.count) == used_count + may_be_new.len() as i64 {
            may_be_new.iter().try_for_each(|&variable| store.restrict(variable, &unused))?;
        }
        Ok(status)
    }
}
