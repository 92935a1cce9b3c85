//! Vectors of one length are in ascending lexicographic order. Domain consistent: each is kept between the
//! least value that those before it allow and the greatest that those after it do (Carlsson and Beldiceanu).

use super::watching;
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Conflict, Event, Fallible, Signed, Solver, Store, Variable, is_finite};

struct Chain {
    vectors: Vec<Vec<Variable>>,
    is_strict: bool,
}

pub fn post(solver: &mut Solver, vectors: Vec<Vec<Variable>>, is_strict: bool) {
    let watches = watching(&vectors.concat(), Event::Domain);
    solver.add(Chain { vectors, is_strict }, Priority::Costly, watches);
}

impl Chain {
    /// The least value of a vector that comes after a bound.
    fn least_after(&self, store: &Store, vector: &[Signed], bound: &[i64]) -> Fallible<Vec<i64>> {
        let matched = vector
            .iter()
            .zip(bound)
            .take_while(|(item, value)| item.next(store, **value) == Some(**value))
            .count();
        if matched == vector.len() && !self.is_strict {
            return Ok(bound.to_vec());
        }
        let raised =
            |position: usize| Some((position, vector.get(position)?.next(store, bound[position] + 1)?));
        let (position, value) = (0..=matched).rev().find_map(raised).ok_or(Conflict)?;
        let rest = vector[position + 1..].iter().map(|item| item.min(store));
        Ok(bound[..position].iter().copied().chain([value]).chain(rest).collect())
    }

    /// The least value of each of the vectors in turn.
    fn least_values<'a>(
        &self,
        store: &Store,
        vectors: impl Iterator<Item = &'a Vec<Variable>>,
        view: fn(Variable) -> Signed,
    ) -> Fallible<Vec<Vec<i64>>> {
        let mut values: Vec<Vec<i64>> = Vec::new();
        for vector in vectors {
            let vector: Vec<Signed> = vector.iter().copied().map(view).collect();
            values.push(match values.last() {
                Some(bound) => self.least_after(store, &vector, bound)?,
                None => vector.iter().map(|item| item.min(store)).collect(),
            });
        }
        Ok(values)
    }
}

/// Each variable comes with its part of the lower bound and of the upper, which are values of the vector.
fn keep_between(store: &mut Store, mut parts: impl Iterator<Item = (Variable, i64, i64)>) -> Fallible {
    for (variable, low, high) in parts.by_ref() {
        store.set_bounds(variable, low, high)?;
        if store.meets_range(variable, low + 1, high - 1) {
            return Ok(());
        } else if low < high {
            break;
        }
    }
    // From here on, the vector follows one bound or the other.
    for (variable, low, high) in parts {
        store.remove_range(variable, high + 1, low - 1)?;
        if store.bounds(variable) != (high, low) || !is_finite(low) || !is_finite(high) {
            break;
        }
    }
    Ok(())
}

impl Propagator for Chain {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let lower = self.least_values(store, self.vectors.iter(), Signed::plain)?;
        let negated_upper = self.least_values(store, self.vectors.iter().rev(), Signed::negated)?;
        for ((vector, lower), upper) in self.vectors.iter().zip(lower).zip(negated_upper.into_iter().rev()) {
            keep_between(
                store,
                vector.iter().zip(lower).zip(upper).map(|((&variable, low), high)| (variable, low, -high)),
            )?;
        }
        Ok(Status::Settled)
    }
}
