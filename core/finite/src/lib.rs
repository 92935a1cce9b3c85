//! A constraint solver over finite domains of integers. It knows nothing of terms.
//!
//! A [`Store`] holds the domains and an undo log. A [`Solver`] adds the [`propagators`], and runs those that
//! changes have woken. A [`search::Search`] branches until the variables are fixed.
//!
//! ```
//! use trilogue_finite::propagators::linear::{self, Comparison, Sum};
//! use trilogue_finite::{Progress, Solver};
//!
//! let mut solver = Solver::default();
//! let x = solver.variable(1, 5);
//! let y = solver.variable(0, 2);
//! linear::post(&mut solver, Sum::difference(x, y), Comparison::Less).unwrap();
//! assert_eq!(solver.propagate(), Ok(Progress::Settled));
//! assert_eq!((solver.value(x), solver.value(y)), (Some(1), Some(2)));
//! ```

#![forbid(unsafe_code)]

pub mod propagators;
pub mod search;
mod set;
mod solver;
mod store;
mod views;

pub use set::Set;
pub use solver::{Progress, Solver};
pub use store::{Event, Mark, PropagatorId, Statistics, Store, Variable};
pub use views::{Literal, Signed};

/// The greatest value that a variable can take.
pub const GREATEST: i64 = (1 << 60) - 1;
/// The least value that a variable can take.
pub const LEAST: i64 = -(1 << 60);

/// The upper bound of a domain that has none. Two bounds can be added without overflow, and this plus or
/// minus a value is still past [`GREATEST`], where a new upper bound is ignored.
pub const UNBOUNDED: i64 = (1 << 62) - 1;

/// The constraints cannot all hold, or [`Store::take_overflow`] says that a value would be too large.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Conflict;

pub type Fallible<T = ()> = Result<T, Conflict>;

/// A conflict unless the condition holds.
#[inline]
pub fn require(condition: bool) -> Fallible {
    if condition { Ok(()) } else { Err(Conflict) }
}

/// The bound that stands for a number of any size.
#[inline]
pub fn saturated(number: i128) -> i64 {
    number.clamp((-UNBOUNDED).into(), UNBOUNDED.into()) as i64
}

#[inline]
pub fn is_finite(bound: i64) -> bool {
    (LEAST..=GREATEST).contains(&bound)
}

/// The quotient, rounded down.
#[inline]
fn floor_quotient(dividend: i128, divisor: i128) -> i128 {
    let (dividend, divisor) = if divisor > 0 { (dividend, divisor) } else { (-dividend, -divisor) };
    // Dividing machine words is several times faster.
    match (i64::try_from(dividend), i64::try_from(divisor)) {
        (Ok(dividend), Ok(divisor)) => dividend.div_euclid(divisor).into(),
        _ => dividend.div_euclid(divisor),
    }
}

/// The quotient, rounded up.
#[inline]
fn ceiling_quotient(dividend: i128, divisor: i128) -> i128 {
    -floor_quotient(-dividend, divisor)
}
