//! Two lists are inverse permutations of `1..n`: the i-th of one is j just when the j-th of the other is i.

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::{Cell, Priority};
use crate::{Event, Fallible, Solver, Store, Variable, require};

struct Inverse {
    /// One list after the other.
    variables: Vec<Variable>,
    /// The size that each domain had when it was last looked at.
    sizes: Cell,
}

pub fn post(solver: &mut Solver, forward: &[Variable], backward: &[Variable]) -> Fallible {
    require(forward.len() == backward.len())?;
    let variables = [forward, backward].concat();
    variables.iter().try_for_each(|&variable| solver.set_bounds(variable, 1, forward.len() as i64))?;
    let watches = watching(&variables, Event::Domain);
    let sizes = solver.new_cells(variables.iter().map(|_| 0));
    solver.add(Inverse { variables, sizes }, Priority::Linear, watches);
    Ok(())
}

impl Propagator for Inverse {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let length = self.variables.len() / 2;
        let (forward, backward) = self.variables.split_at(length);
        for (index, &variable) in self.variables.iter().enumerate() {
            let size = store.size(variable) as i64;
            if size == store.cell(self.sizes.offset(index)) {
                continue;
            }
            store.set_cell(self.sizes.offset(index), size);
            let place = (index % length + 1) as i64;
            let others = if index < length { backward } else { forward };
            for (&other, value) in others.iter().zip(1..) {
                if !store.contains(variable, value) {
                    store.remove(other, place)?;
                } else if size == 1 {
                    store.assign(other, place)?;
                }
            }
        }
        Ok(Status::Unsettled)
    }
}
