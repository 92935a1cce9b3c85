//! `base ^ exponent = result`, on bounds. Only 1 and -1 have negative powers.

use super::product::hull;
use super::{entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, UNBOUNDED, Variable, is_finite};

struct Power([Variable; 3]);

pub fn post(solver: &mut Solver, base: Variable, exponent: Variable, result: Variable) -> Fallible {
    let variables = [base, exponent, result];
    let mut power = Power(variables);
    // This gives the result bounds, with which the expression round it can be posted more simply.
    power.propagate(solver)?;
    solver.add(power, Priority::Constant, watching(&variables, Event::Bounds));
    Ok(())
}

#[inline]
fn raised(base: i64, exponent: i64) -> i64 {
    if exponent == 2 {
        return base.saturating_mul(base).min(UNBOUNDED);
    }
    // Past 64, only the parity of the exponent matters.
    let exponent = if (0..64).contains(&exponent) { exponent } else { 64 + (exponent & 1) };
    base.saturating_pow(exponent as u32).clamp(-UNBOUNDED, UNBOUNDED)
}

/// The greatest number whose power is at most `limit`, which is not negative.
fn root(limit: i64, exponent: i64) -> i64 {
    if !is_finite(limit) || exponent == 1 {
        return limit;
    }
    let estimate =
        if exponent == 2 { (limit as f64).sqrt() } else { (limit as f64).powf(1.0 / exponent as f64) } as i64
            + 1;
    (0..=estimate).rev().find(|&candidate| raised(candidate, exponent) <= limit).unwrap_or(0)
}

/// The exponent is positive.
fn narrow_with_exponent(store: &mut Store, base: Variable, exponent: i64, result: Variable) -> Fallible {
    let (min, max) = store.bounds(base);
    let nearest_zero = [store.next(base, 0), store.previous(base, 0)].into_iter().flatten();
    let (low, high) = hull(nearest_zero.chain([min, max]).map(|value| raised(value, exponent)));
    store.set_bounds(result, low, high)?;
    let (low, high) = store.bounds(result);
    let floor_root =
        |limit: i64| if limit >= 0 { root(limit, exponent) } else { -root(-limit - 1, exponent) - 1 };
    if exponent % 2 == 1 {
        return store.set_bounds(base, -floor_root(-low), floor_root(high));
    }
    let least = -floor_root(-low);
    let most = floor_root(high);
    store.set_bounds(base, -most, most)?;
    store.remove_range(base, 1 - least, least - 1)
}

impl Propagator for Power {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let [base, exponent, result] = self.0;
        let status = entailed_if_fixed(store, &[base, exponent]);
        if !store.contains(base, 1) && !store.contains(base, -1) {
            store.set_min(exponent, 0)?;
        }
        let (min, max) = store.bounds(base);
        let (least, most) = store.bounds(exponent);
        if min == max && least == most {
            store.assign(result, raised(min, least))?;
        } else if least == most && least > 0 {
            narrow_with_exponent(store, base, least, result)?;
        } else if min >= 2 {
            store.set_bounds(result, raised(min, least), raised(max, most))?;
            let (low, high) = store.bounds(result);
            store.set_min(exponent, low.ilog(max).into())?;
            if is_finite(high) {
                store.set_max(exponent, high.ilog(min).into())?;
            }
        } else {
            let greatest = raised(max.max(-min).max(1), most.max(0));
            store.set_bounds(result, if min >= 0 { 0 } else { -greatest }, greatest)?;
        }
        Ok(status)
    }
}
