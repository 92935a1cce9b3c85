//! Bounds reasoning for sums that are unbounded, or too large for a machine word.

use super::{Relation, Sum};
use crate::solver::Status;
use crate::{Fallible, Store, UNBOUNDED, Variable, ceiling_quotient, floor_quotient, is_finite, saturated};

pub(super) fn fits_in_a_word(store: &Store, sum: &Sum) -> bool {
    let magnitude = |&(coefficient, variable): &(i64, Variable)| {
        let (min, max) = store.bounds(variable);
        i128::from(coefficient).abs() * i128::from(max.max(-min))
    };
    sum.terms.iter().map(magnitude).fold(sum.constant.abs(), i128::saturating_add) < 1 << 61
}

/// The least value of a term times `sign`, if it has one.
fn least(store: &Store, (coefficient, variable): (i64, Variable), sign: i64) -> Option<i128> {
    let bound = if coefficient * sign > 0 { store.min(variable) } else { store.max(variable) };
    is_finite(bound).then(|| i128::from(coefficient * sign) * i128::from(bound))
}

/// The least value of the sum times `sign`, but for the terms that have none, and the number of those.
fn least_sum(store: &Store, sum: &Sum, sign: i64) -> (i128, usize) {
    sum.terms.iter().fold((sum.constant * i128::from(sign), 0), |(total, missing), &term| {
        least(store, term, sign).map_or((total, missing + 1), |least| (total.saturating_add(least), missing))
    })
}

pub(super) fn range(store: &Store, sum: &Sum) -> (i64, i64) {
    let low = |sign| match least_sum(store, sum, sign) {
        (total, 0) => saturated(total),
        _ => -UNBOUNDED,
    };
    (low(1), -low(-1))
}

/// The sum times `sign` is at most `limit`.
fn at_most(store: &mut Store, sum: &Sum, sign: i64, limit: i128) -> Fallible {
    let (total, missing) = least_sum(store, sum, sign);
    for &(coefficient, variable) in &sum.terms {
        let own = least(store, (coefficient, variable), sign);
        if missing > usize::from(own.is_none()) {
            continue;
        }
        let room = limit.saturating_sub(total).saturating_add(own.unwrap_or(0)).max(-i128::MAX);
        match i128::from(coefficient * sign) {
            factor @ 1.. => store.set_max(variable, saturated(floor_quotient(room, factor)))?,
            factor => store.set_min(variable, saturated(ceiling_quotient(room, factor)))?,
        }
    }
    Ok(())
}

/// The term plus the constant is not zero.
pub(super) fn exclude_root(store: &mut Store, term: (i64, Variable), constant: i128) -> Fallible<Status> {
    if constant % i128::from(term.0) == 0 {
        store.remove(term.1, saturated(-constant / i128::from(term.0)))?;
    }
    Ok(Status::Entailed)
}

pub(super) fn enforce(store: &mut Store, sum: &Sum, relation: Relation) -> Fallible<Status> {
    match relation {
        Relation::Zero => at_most(store, sum, 1, 0).and_then(|()| at_most(store, sum, -1, 0))?,
        Relation::NotPositive => at_most(store, sum, 1, 0)?,
        Relation::Positive => at_most(store, sum, -1, -1)?,
        Relation::NotZero => {
            let mut rest = sum.clone();
            rest.simplify(store)?;
            if let [term] = rest.terms[..] {
                return exclude_root(store, term, rest.constant);
            }
        }
    }
    Ok(Status::Unsettled)
}
