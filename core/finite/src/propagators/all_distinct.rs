//! No two variables are equal. Domain consistent, by matching.

use super::flow::Flow;
use super::{all_different, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable};

struct AllDistinct {
    /// Each with the value that it was last matched to.
    variables: Vec<(Variable, i64)>,
    exempt: Option<i64>,
    flow: Flow,
    /// The positions of the variables that take part in the matching, and of the other open ones.
    tight: Vec<usize>,
    loose: Vec<usize>,
    /// The values in the matching, in ascending order.
    values: Vec<i64>,
}

/// Any number of the variables may take the value `exempt`. The matching is made again at each `event`.
pub fn post(solver: &mut Solver, variables: Vec<Variable>, exempt: Option<i64>, event: Event) {
    let watches = watching(&variables, event);
    let hinted = variables.iter().map(|&variable| (variable, 0)).collect();
    // This runs first, so the matching can leave out the variables that are fixed.
    all_different::post(solver, variables, exempt);
    solver.add(
        AllDistinct {
            variables: hinted,
            exempt,
            flow: Flow::default(),
            tight: Vec::new(),
            loose: Vec::new(),
            values: Vec::new(),
        },
        Priority::Costly,
        watches,
    );
}

impl AllDistinct {
    /// A variable that has as many values as there are open variables, or the exempt one, can always be
    /// matched, and is in no set of variables that uses up its values.
    fn divide(&mut self, store: &Store) {
        let open_count = self.variables.iter().filter(|(variable, _)| !store.is_fixed(*variable)).count();
        self.tight.clear();
        self.loose.clear();
        for (position, &(variable, _)) in self.variables.iter().enumerate() {
            match store.size(variable) {
                1 => {}
                size if size >= open_count as u64 => self.loose.push(position),
                _ if self.exempt.is_some_and(|exempt| store.contains(variable, exempt)) => {
                    self.loose.push(position)
                }
                _ => self.tight.push(position),
            }
        }
    }

    /// Lists the values, and says whether they are consecutive.
    fn number_values(&mut self, store: &Store) -> bool {
        let tight = self.tight.iter().map(|&position| self.variables[position].0);
        let (min, max) =
            super::product::hull(tight.clone().flat_map(|variable| <[i64; 2]>::from(store.bounds(variable))));
        self.values.clear();
        let is_dense = max - min <= 4 * self.variables.len() as i64;
        if is_dense {
            self.values.extend(min..=max);
        } else {
            self.values.extend(tight.flat_map(|variable| store.values(variable)));
            self.values.sort_unstable();
            self.values.dedup();
        }
        is_dense
    }
}

impl Propagator for AllDistinct {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        self.divide(store);
        if self.tight.len() < 2 {
            return Ok(if self.loose.is_empty() { Status::Entailed } else { Status::Settled });
        }
        let is_dense = self.number_values(store);
        let AllDistinct { variables, flow, tight, loose, values, .. } = self;
        let number = |value: i64| match is_dense {
            true => (value - values[0]) as usize,
            false => values.partition_point(|&other| other < value),
        };
        flow.reset(values.iter().map(|_| (0, 1)));
        for &(variable, hint) in tight.iter().map(|&position| &variables[position]) {
            flow.add_variable(
                store.values(variable).map(number),
                store.contains(variable, hint).then(|| number(hint)),
            );
        }
        flow.solve()?;
        for (index, &position) in tight.iter().enumerate() {
            let (variable, hint) = &mut variables[position];
            *hint = values[flow.assigned(index)];
            flow.useless_choices(index).try_for_each(|choice| store.remove(*variable, values[choice]))?;
            if flow.is_always_full(flow.assigned(index)) {
                let used = *hint;
                loose.iter().try_for_each(|&other| store.remove(variables[other].0, used))?;
            }
        }
        Ok(Status::Settled)
    }
}
