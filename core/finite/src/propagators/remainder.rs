//! The remainder of an integer division, on bounds. The divisor is not zero.

use super::quotient::Rounding;
use super::{entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, is_finite};

struct Remainder {
    variables: [Variable; 3],
    rounding: Rounding,
}

/// The variables are the dividend, the divisor and the remainder.
pub fn post(solver: &mut Solver, variables: [Variable; 3], rounding: Rounding) -> Fallible {
    solver.remove(variables[1], 0)?;
    solver.add(Remainder { variables, rounding }, Priority::Constant, watching(&variables, Event::Bounds));
    Ok(())
}

pub(super) fn remainder_of(dividend: i64, divisor: i64, rounding: Rounding) -> i64 {
    let truncated = dividend % divisor;
    let is_adjusted = rounding == Rounding::Down && truncated != 0 && (truncated < 0) != (divisor < 0);
    if is_adjusted { truncated + divisor } else { truncated }
}

impl Remainder {
    /// What follows from the signs and the magnitudes.
    fn narrow_roughly(&self, store: &mut Store) -> Fallible {
        let [dividend, divisor, remainder] = self.variables;
        let (min, max) = store.bounds(dividend);
        let (least, most) = store.bounds(divisor);
        let signed_like = if self.rounding == Rounding::Down {
            store.set_bounds(remainder, (least + 1).min(0), (most - 1).max(0))?;
            if min >= 0 && least > 0 {
                store.set_max(remainder, max)?;
            }
            divisor
        } else {
            let largest = most.max(-least) - 1;
            store.set_bounds(remainder, min.min(0).max(-largest), max.max(0).min(largest))?;
            dividend
        };
        let (low, high) = store.bounds(remainder);
        if low > 0 {
            store.set_min(signed_like, low)?;
        } else if high < 0 {
            store.set_max(signed_like, high)?;
        }
        let smallest = low.max(-high).max(0);
        store.remove_range(divisor, -smallest, smallest)
    }

    /// The remainders are in `0..modulus`, and rise with the dividend until they wrap round.
    fn narrow_with_modulus(&self, store: &mut Store, modulus: i64) -> Fallible {
        let [dividend, _, remainder] = self.variables;
        let (min, max) = store.bounds(dividend);
        if max - min < modulus && min.rem_euclid(modulus) <= max.rem_euclid(modulus) {
            store.set_bounds(remainder, min.rem_euclid(modulus), max.rem_euclid(modulus))?;
        }
        let (low, high) = store.bounds(remainder);
        if is_finite(min) {
            let residue = min.rem_euclid(modulus);
            store
                .set_min(dividend, min - residue + store.next(remainder, residue).unwrap_or(modulus + low))?;
        }
        if is_finite(max) {
            let residue = max.rem_euclid(modulus);
            store.set_max(
                dividend,
                max - residue + store.previous(remainder, residue).unwrap_or(high - modulus),
            )?;
        }
        Ok(())
    }
}

impl Propagator for Remainder {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let [dividend, divisor, remainder] = self.variables;
        let status = entailed_if_fixed(store, &[dividend, divisor]);
        self.narrow_roughly(store)?;
        match (store.value(dividend), store.value(divisor)) {
            (Some(value), Some(modulus)) => {
                store.assign(remainder, remainder_of(value, modulus, self.rounding))?
            }
            (_, Some(modulus @ 1..)) if self.rounding == Rounding::Down || store.min(dividend) >= 0 => {
                store.set_bounds(remainder, 0, modulus - 1)?;
                self.narrow_with_modulus(store, modulus)?;
            }
            _ => {}
        }
        Ok(status)
    }
}
