//! `left * right = product`, on bounds.

use super::{entailed_if_fixed, power, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Conflict, Event, Fallible, Solver, Store, UNBOUNDED, Variable};
use crate::{ceiling_quotient, floor_quotient, is_finite, saturated};

struct Product([Variable; 3]);

pub fn post(solver: &mut Solver, left: Variable, right: Variable, product: Variable) -> Fallible {
    if left == right {
        let two = solver.constant(2);
        return power::post(solver, left, two, product);
    }
    let variables = [left, right, product];
    solver.add(Product(variables), Priority::Constant, watching(&variables, Event::Bounds));
    Ok(())
}

/// The least and the greatest of some numbers.
pub(super) fn hull(numbers: impl IntoIterator<Item = i64>) -> (i64, i64) {
    numbers
        .into_iter()
        .fold((UNBOUNDED, -UNBOUNDED), |(low, high), number| (low.min(number), high.max(number)))
}

/// The range of the products of two ranges.
pub(super) fn times(left: (i64, i64), right: (i64, i64)) -> (i64, i64) {
    let corners = [(left.0, right.0), (left.0, right.1), (left.1, right.0), (left.1, right.1)];
    hull(corners.map(|(first, second)| saturated(i128::from(first) * i128::from(second))))
}

/// The negative and the positive part of a range, where it has them.
pub(super) fn nonzero_parts((low, high): (i64, i64)) -> impl Iterator<Item = (i64, i64)> {
    [(low, high.min(-1)), (low.max(1), high)].into_iter().filter(|(low, high)| low <= high)
}

/// The quotients at the corners of two ranges, of which the second has one sign.
#[inline]
pub(super) fn corner_quotients(
    dividend: (i64, i64),
    divisor: (i64, i64),
    divide: impl Fn(i128, i128) -> i128,
) -> [i64; 4] {
    let corners =
        [(dividend.0, divisor.0), (dividend.0, divisor.1), (dividend.1, divisor.0), (dividend.1, divisor.1)];
    corners.map(|(dividend, divisor)| match is_finite(dividend) {
        true => saturated(divide(dividend.into(), divisor.into())),
        false => dividend.signum() * divisor.signum() * UNBOUNDED,
    })
}

fn narrow_factor(store: &mut Store, factor: Variable, other: Variable, product: Variable) -> Fallible {
    if !store.contains(product, 0) {
        store.remove(factor, 0)?;
    } else if store.contains(other, 0) {
        return Ok(());
    }
    let dividend = store.bounds(product);
    let ranges = nonzero_parts(store.bounds(other)).map(|divisor| {
        let low = hull(corner_quotients(dividend, divisor, ceiling_quotient)).0;
        (low, hull(corner_quotients(dividend, divisor, floor_quotient)).1)
    });
    let ranges = ranges.filter(|(low, high)| low <= high);
    let (low, high) =
        ranges.reduce(|left, right| (left.0.min(right.0), left.1.max(right.1))).ok_or(Conflict)?;
    store.set_bounds(factor, low, high)
}

impl Propagator for Product {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let [left, right, product] = self.0;
        let status = entailed_if_fixed(store, &[left, right]);
        let (low, high) = times(store.bounds(left), store.bounds(right));
        store.set_bounds(product, low, high)?;
        if status != Status::Entailed {
            narrow_factor(store, left, right, product)?;
            narrow_factor(store, right, left, product)?;
        }
        Ok(status)
    }
}
