//! Every variable takes one of some values, and each value has a variable that counts its takers.
//! Domain consistent in the takers, by flow, where the counts have no holes.

use super::flow::Flow;
use super::linear::{self, Comparison, Sum};
use super::{among, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Set, Solver, Store, Variable};

pub(super) struct Cardinality {
    /// Each with the position of the value that it was last assigned to.
    pub(super) variables: Vec<(Variable, usize)>,
    /// In ascending order of value.
    pub(super) counts: Vec<(i64, Variable)>,
    flow: Flow,
}

/// The values must be different. The flow is found again at each `event`; with none, each value is only
/// counted by itself.
pub fn post(
    solver: &mut Solver,
    variables: &[Variable],
    mut counts: Vec<(i64, Variable)>,
    event: Option<Event>,
) -> Fallible {
    counts.sort_unstable();
    let values = Set::from_values(counts.iter().map(|count| count.0));
    variables.iter().try_for_each(|&variable| solver.restrict(variable, &values))?;
    for &(value, count) in &counts {
        solver.set_bounds(count, 0, variables.len() as i64)?;
        among::post(solver, variables.to_vec(), Set::single(value), count);
    }
    let terms = counts.iter().map(|count| (1, count.1)).collect();
    linear::post(solver, Sum { terms, constant: -(variables.len() as i128) }, Comparison::Equal)?;
    if let Some(event) = event {
        let mut watches = watching(variables, event);
        watches.extend(counts.iter().map(|count| (count.1, Event::Bounds)));
        solver.add(Cardinality::new(variables, counts), Priority::Costly, watches);
    }
    Ok(())
}

impl Cardinality {
    pub(super) fn new(variables: &[Variable], counts: Vec<(i64, Variable)>) -> Cardinality {
        Cardinality {
            variables: variables.iter().map(|&variable| (variable, 0)).collect(),
            counts,
            flow: Flow::default(),
        }
    }

    /// Assigns each variable a value, so that the counts are within their bounds.
    pub(super) fn assign(&mut self, store: &Store) -> Fallible {
        let Cardinality { variables, counts, flow } = self;
        flow.reset(counts.iter().map(|count| (store.min(count.1) as usize, store.max(count.1) as usize)));
        for &(variable, hint) in variables.iter() {
            let choices = store.values(variable).map(|value| counts.partition_point(|count| count.0 < value));
            flow.add_variable(choices, store.contains(variable, counts[hint].0).then_some(hint));
        }
        flow.solve()?;
        for (index, variable) in variables.iter_mut().enumerate() {
            variable.1 = flow.assigned(index);
        }
        Ok(())
    }
}

impl Propagator for Cardinality {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        self.assign(store)?;
        for (index, &(variable, _)) in self.variables.iter().enumerate() {
            self.flow
                .useless_choices(index)
                .try_for_each(|choice| store.remove(variable, self.counts[choice].0))?;
        }
        Ok(Status::Settled)
    }
}
