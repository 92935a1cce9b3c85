//! No two variables are equal. Bounds consistent: a range that holds as many variables as values is closed
//! to the others.

use super::{all_different, entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, require};

struct HallIntervals(Vec<Variable>);

pub fn post(solver: &mut Solver, variables: Vec<Variable>) {
    all_different::post(solver, variables.clone(), None);
    let watches = watching(&variables, Event::Bounds);
    solver.add(HallIntervals(variables), Priority::Costly, watches);
}

impl Propagator for HallIntervals {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let status = entailed_if_fixed(store, &self.0);
        self.0.sort_by_key(|&variable| store.max(variable));
        let ranges: Vec<(i64, i64)> = self.0.iter().map(|&variable| store.bounds(variable)).collect();
        let mut starts: Vec<i64> = ranges.iter().map(|range| range.0).collect();
        starts.sort_unstable();
        starts.dedup();
        for low in starts {
            let mut full = Vec::new();
            for (&(_, high), count) in ranges.iter().filter(|range| range.0 >= low).zip(0..) {
                require(count <= high - low)?;
                if count == high - low {
                    full.push(high);
                }
            }
            for high in full {
                for (&variable, &(min, max)) in self.0.iter().zip(&ranges) {
                    if min >= low && max > high {
                        store.set_min(variable, high + 1)?;
                    } else if min < low && max <= high {
                        store.set_max(variable, low - 1)?;
                    }
                }
            }
        }
        Ok(status)
    }
}
