//! The number of variables whose values are in a set. Domain consistent.

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::{Cell, Priority};
use crate::{Event, Fallible, Set, Solver, Store, Variable};

struct Among {
    /// Those that may yet be inside or outside come first.
    variables: Vec<Variable>,
    open_count: Cell,
    inside_count: Cell,
    inside: Set,
    outside: Set,
    count: Variable,
}

pub fn post(solver: &mut Solver, variables: Vec<Variable>, inside: Set, count: Variable) {
    let mut watches = watching(&variables, Event::Domain);
    watches.push((count, Event::Bounds));
    let open_count = solver.new_cells([variables.len() as i64, 0]);
    let inside_count = open_count.offset(1);
    let outside = inside.complement();
    solver.add(
        Among { variables, open_count, inside_count, inside, outside, count },
        Priority::Linear,
        watches,
    );
}

impl Propagator for Among {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let mut open = store.cell(self.open_count) as usize;
        let mut least = store.cell(self.inside_count);
        for index in (0..open).rev() {
            let variable = self.variables[index];
            let may_be_inside = store.meets_set(variable, &self.inside);
            if !may_be_inside || !store.meets_set(variable, &self.outside) {
                if may_be_inside {
                    least += 1;
                }
                open -= 1;
                self.variables.swap(index, open);
            }
        }
        store.set_cell(self.open_count, open as i64);
        store.set_cell(self.inside_count, least);
        let most = least + open as i64;
        store.set_bounds(self.count, least, most)?;
        let side = match store.value(self.count) {
            Some(count) if count == least => &self.outside,
            Some(count) if count == most => &self.inside,
            _ => return Ok(Status::Settled),
        };
        self.variables[..open].iter().try_for_each(|&variable| store.restrict(variable, side))?;
        Ok(Status::Entailed)
    }
}
