//! Positive variables that are all different have a known sum, sum of squares or product. Being different
//! keeps the others from all being small, or all large, which bounds each one. This adds to the equation.

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Total {
    Sum,
    SumOfSquares,
    Product,
}

impl Total {
    fn of(self, values: impl Iterator<Item = i64>) -> i64 {
        match self {
            Total::Sum => values.fold(0, i64::saturating_add),
            Total::SumOfSquares => {
                values.map(|value| value.saturating_mul(value)).fold(0, i64::saturating_add)
            }
            Total::Product => values.fold(1, i64::saturating_mul),
        }
    }

    /// The greatest value that keeps the total within a limit, when the others make up so much.
    fn greatest_within(self, limit: i64, others: i64) -> i64 {
        match self {
            Total::Sum => limit.saturating_sub(others).max(0),
            Total::SumOfSquares => limit.saturating_sub(others).max(0).isqrt(),
            Total::Product => limit / others.max(1),
        }
    }
}

struct DistinctTotal {
    variables: Vec<Variable>,
    total: Total,
    wanted: i64,
}

/// Does nothing unless all the variables are positive already.
pub fn post(solver: &mut Solver, variables: Vec<Variable>, total: Total, wanted: i64) {
    if variables.iter().all(|&variable| solver.min(variable) > 0) {
        let watches = watching(&variables, Event::Bounds);
        solver.add(DistinctTotal { variables, total, wanted }, Priority::Costly, watches);
    }
}

/// The least different numbers that are at least the bounds, which are in ascending order, but for one.
fn spread(bounds: &[(i64, usize)], left_out: usize) -> impl Iterator<Item = i64> {
    bounds.iter().filter(move |bound| bound.1 != left_out).scan(i64::MIN, |previous, bound| {
        *previous = bound.0.max(*previous + 1);
        Some(*previous)
    })
}

impl Propagator for DistinctTotal {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let DistinctTotal { variables, total, wanted } = self;
        let bounds = variables.iter().map(|&variable| store.bounds(variable)).zip(0..);
        let (mut mins, mut negated_maxes): (Vec<_>, Vec<_>) =
            bounds.map(|((min, max), index)| ((min, index), (-max, index))).unzip();
        mins.sort_unstable();
        negated_maxes.sort_unstable();
        for (index, &variable) in variables.iter().enumerate() {
            let least = total.of(spread(&mins, index));
            let most = total.of(spread(&negated_maxes, index).map(|value| -value));
            store.set_bounds(
                variable,
                total.greatest_within(*wanted - 1, most) + 1,
                total.greatest_within(*wanted, least),
            )?;
        }
        Ok(Status::Unsettled)
    }
}
