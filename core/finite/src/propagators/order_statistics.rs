//! One list has the values of another in ascending order: the k-th lies between the k-th least of the lower
//! bounds and the k-th least of the upper bounds. This narrows only the sorted list.

use super::{entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable};

struct OrderStatistics {
    variables: Vec<Variable>,
    sorted: Vec<Variable>,
}

pub fn post(solver: &mut Solver, variables: Vec<Variable>, sorted: Vec<Variable>) {
    let watches = watching(&variables, Event::Bounds);
    solver.add(OrderStatistics { variables, sorted }, Priority::Linear, watches);
}

impl Propagator for OrderStatistics {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let status = entailed_if_fixed(store, &self.variables);
        let (mut mins, mut maxes): (Vec<i64>, Vec<i64>) =
            self.variables.iter().map(|&variable| store.bounds(variable)).unzip();
        mins.sort_unstable();
        maxes.sort_unstable();
        for ((&variable, min), max) in self.sorted.iter().zip(mins).zip(maxes) {
            store.set_bounds(variable, min, max)?;
        }
        Ok(status)
    }
}
