//! Tasks that share a resource fit, by their areas, into every window of time that must hold them.
//! This adds to time-tabling, and alone does not ensure that the limit is kept.

use super::timetable::Task;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, ceiling_quotient, saturated};

struct Energy {
    tasks: Vec<Task>,
    limit: Variable,
}

/// No height may be negative. Machines are not looked at.
pub fn post(solver: &mut Solver, tasks: Vec<Task>, limit: Variable) {
    let watches: Vec<_> = tasks.iter().flat_map(Task::watches).chain([(limit, Event::Max)]).collect();
    solver.add(Energy { tasks, limit }, Priority::Costly, watches);
}

impl Propagator for Energy {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        self.tasks.sort_by_key(|task| store.max(task.end));
        let area = |task: &Task| i128::from(store.min(task.duration)) * i128::from(task.height.min(store));
        let windows: Vec<_> =
            self.tasks.iter().map(|task| (store.min(task.start), store.max(task.end), area(task))).collect();
        for &(from, ..) in &windows {
            let mut total: i128 = 0;
            for &(_, to, area) in windows.iter().filter(|window| window.0 >= from && window.2 > 0) {
                total = total.saturating_add(area);
                let length = i128::from((to - from).max(1));
                if total > length * i128::from(store.min(self.limit)) {
                    store.set_min(self.limit, saturated(ceiling_quotient(total, length)))?;
                }
            }
        }
        Ok(Status::Settled)
    }
}
