//! Domain consistency for a linear equation, by way of the sets of partial sums that can be reached.

use super::{Comparison, Sum};
use crate::propagators::watching;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Set, Solver, Store, Variable, saturated};

/// A term whose coefficient leaves gaps is followed value by value only up to this many.
const MOST_VALUES: u64 = 1 << 14;

struct Equation(Sum);

/// The sum is zero, and every value that is left takes part in a solution.
pub fn post(solver: &mut Solver, mut sum: Sum) -> Fallible {
    sum.simplify(solver)?;
    let variables: Vec<Variable> = sum.terms.iter().map(|term| term.1).collect();
    solver.add(Equation(sum.clone()), Priority::Costly, watching(&variables, Event::Domain));
    super::post(solver, sum, Comparison::Equal)
}

/// The values of a term, unless there are too many.
fn multiples(store: &Store, (coefficient, variable): (i64, Variable)) -> Option<Set> {
    match coefficient {
        1 => Some(store.domain(variable)),
        -1 => Some(store.domain(variable).negated()),
        _ if store.size(variable) > MOST_VALUES => None,
        _ => Some(Set::from_values(store.values(variable).map(|value| value * coefficient))),
    }
}

impl Propagator for Equation {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let Equation(sum) = self;
        let term_values =
            || sum.terms.iter().map(|&term| multiples(store, term)).collect::<Option<Vec<Set>>>();
        let Some(term_values) = super::wide::fits_in_a_word(store, sum).then(term_values).flatten() else {
            return Ok(Status::Settled);
        };
        let mut reached = vec![Set::single(saturated(sum.constant))];
        for (index, values) in term_values.iter().enumerate() {
            reached.push(reached[index].plus(values));
        }
        let mut needed = Set::single(0);
        for (index, &(coefficient, variable)) in sum.terms.iter().enumerate().rev() {
            let useful = needed.plus(&reached[index].negated());
            match coefficient {
                1 => store.restrict(variable, &useful)?,
                -1 => store.restrict(variable, &useful.negated())?,
                _ => store.retain(variable, |_, value| useful.contains(value * coefficient))?,
            }
            needed = needed.plus(&term_values[index].negated()).intersection(&reached[index]);
        }
        Ok(Status::Settled)
    }
}
