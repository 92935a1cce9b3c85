//! Tasks that cannot overlap. Edge finding and detectable precedences, each in quadratic time.

use super::timetable::Task;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Fallible, Signed, Solver, Store, UNBOUNDED, require};

/// A task, with time running forward or backward.
#[derive(Clone, Copy)]
struct Window {
    start: Signed,
    earliest_start: i64,
    latest_end: i64,
    duration: i64,
}

struct Disjunctive {
    tasks: Vec<Task>,
    /// In ascending order of earliest start.
    windows: Vec<Window>,
    /// For each window, the earliest time by which the chosen ones from it on can be done.
    completions: Vec<i64>,
}

/// Tasks of no duration are free to lie anywhere. Heights and machines are not looked at.
pub fn post(solver: &mut Solver, tasks: Vec<Task>) {
    let watches: Vec<_> = tasks.iter().flat_map(Task::watches).collect();
    solver.add(
        Disjunctive { tasks, windows: Vec::new(), completions: Vec::new() },
        Priority::Costly,
        watches,
    );
}

impl Disjunctive {
    /// A task that cannot be done by the deadline together with those that are due by then comes after them.
    fn find_edges(&mut self, store: &mut Store, deadline: i64) -> Fallible {
        let mut work = 0;
        let mut completion = -UNBOUNDED;
        self.completions.resize(self.windows.len(), 0);
        for (window, slot) in self.windows.iter().zip(&mut self.completions).rev() {
            if window.latest_end <= deadline {
                work = window.duration.saturating_add(work).min(UNBOUNDED);
                completion = completion.max(window.earliest_start + work);
            }
            *slot = completion;
        }
        require(completion <= deadline)?;
        let mut completion_before = -UNBOUNDED;
        for (window, &completion_after) in self.windows.iter().zip(&self.completions) {
            if window.latest_end <= deadline {
                completion_before = completion_before.max(window.earliest_start + work);
                work -= window.duration;
            } else if completion_before + window.duration > deadline {
                window.start.set_min(store, completion)?;
            } else if window.earliest_start + work + window.duration > deadline {
                window.start.set_min(store, completion_after)?;
            }
        }
        Ok(())
    }

    /// A task comes after all those that must start before it can end.
    fn detect_precedences(&self, store: &mut Store) -> Fallible {
        for (index, window) in self.windows.iter().enumerate() {
            let mut completion = -UNBOUNDED;
            for (other_index, other) in self.windows.iter().enumerate() {
                if other.latest_end - other.duration < window.earliest_start + window.duration
                    && other_index != index
                {
                    completion = (completion.max(other.earliest_start) + other.duration).min(UNBOUNDED);
                }
            }
            window.start.set_min(store, completion)?;
        }
        Ok(())
    }
}

impl Propagator for Disjunctive {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let forward = |task: &Task| (Signed::plain(task.start), Signed::plain(task.end));
        let backward = |task: &Task| (Signed::negated(task.end), Signed::negated(task.start));
        for ends in [forward, backward] {
            let windows = self.tasks.iter().map(|task| {
                let (start, end) = ends(task);
                let duration = store.min(task.duration);
                Window { start, earliest_start: start.min(store), latest_end: end.max(store), duration }
            });
            self.windows.clear();
            self.windows.extend(
                windows.filter(|window| window.duration > 0 && store.is_bounded(window.start.variable)),
            );
            self.windows.sort_unstable_by_key(|window| window.earliest_start);
            for index in 0..self.windows.len() {
                self.find_edges(store, self.windows[index].latest_end)?;
            }
            self.detect_precedences(store)?;
        }
        Ok(Status::Unsettled)
    }
}
