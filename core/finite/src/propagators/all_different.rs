//! No two variables are equal: the value of each that is fixed is taken from the others.

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::{Cell, Priority};
use crate::{Event, Fallible, Solver, Store, Variable};

struct AllDifferent {
    /// Those whose values have been dealt with come first.
    variables: Vec<Variable>,
    done_count: Cell,
    exempt: Option<i64>,
}

/// Any number of the variables may take the value `exempt`.
pub fn post(solver: &mut Solver, variables: Vec<Variable>, exempt: Option<i64>) {
    let watches = watching(&variables, Event::Fixed);
    let done_count = solver.new_cells([0]);
    solver.add(AllDifferent { variables, done_count, exempt }, Priority::Constant, watches);
}

impl Propagator for AllDifferent {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let mut done = store.cell(self.done_count) as usize;
        while let Some(offset) = self.variables[done..].iter().position(|&variable| store.is_fixed(variable))
        {
            self.variables.swap(done, done + offset);
            let value = store.min(self.variables[done]);
            done += 1;
            if Some(value) != self.exempt {
                self.variables[done..].iter().try_for_each(|&other| store.remove(other, value))?;
            }
        }
        store.set_cell(self.done_count, done as i64);
        Ok(if done + 1 >= self.variables.len() { Status::Entailed } else { Status::Settled })
    }
}
