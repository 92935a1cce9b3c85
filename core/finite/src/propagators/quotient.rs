//! Integer division, on bounds. The divisor is not zero.

use super::product::{corner_quotients, hull, nonzero_parts, times};
use super::{entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, floor_quotient, is_finite};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Rounding {
    TowardZero,
    Down,
}

impl Rounding {
    pub fn divide(self) -> fn(i128, i128) -> i128 {
        match self {
            Rounding::TowardZero => |dividend, divisor| dividend / divisor,
            Rounding::Down => floor_quotient,
        }
    }
}

struct Quotient {
    variables: [Variable; 3],
    rounding: Rounding,
}

/// The variables are the dividend, the divisor and the quotient.
pub fn post(solver: &mut Solver, variables: [Variable; 3], rounding: Rounding) -> Fallible {
    solver.remove(variables[1], 0)?;
    solver.add(Quotient { variables, rounding }, Priority::Constant, watching(&variables, Event::Bounds));
    Ok(())
}

impl Quotient {
    /// The range of the dividends that give such quotients with such divisors, which have one sign.
    fn dividends(&self, quotient: (i64, i64), divisor: (i64, i64)) -> [i64; 2] {
        let (low, high) = times(quotient, divisor);
        let spare = divisor.1.max(-divisor.0) - 1;
        let (may_be_less, may_be_more) = match self.rounding {
            Rounding::TowardZero => (low <= 0, high >= 0),
            Rounding::Down => (divisor.0 < 0, divisor.0 > 0),
        };
        let least = if may_be_less { low - spare } else { low };
        let most = if may_be_more { high + spare } else { high };
        [least, most]
    }
}

impl Propagator for Quotient {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let [dividend, divisor, quotient] = self.variables;
        let status = entailed_if_fixed(store, &[dividend, divisor]);
        let dividends = store.bounds(dividend);
        let divisors = store.bounds(divisor);
        let quotients = |part| corner_quotients(dividends, part, self.rounding.divide());
        let (low, high) = hull(nonzero_parts(divisors).flat_map(quotients));
        store.set_bounds(quotient, low, high)?;
        let quotients = store.bounds(quotient);
        let (low, high) = hull(nonzero_parts(divisors).flat_map(|part| self.dividends(quotients, part)));
        store.set_bounds(dividend, low, high)?;
        if dividends.0 >= 0 && divisors.0 > 0 && quotients.0 >= 0 {
            store.set_min(divisor, dividends.0 / (quotients.1 + 1) + 1)?;
            if quotients.0 > 0 && is_finite(dividends.1) {
                store.set_max(divisor, dividends.1 / quotients.0)?;
            }
        }
        Ok(status)
    }
}
