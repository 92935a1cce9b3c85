//! Variables seen through a negation, so that one propagator serves for a constraint and its mirror image.

use std::ops::Not;

use crate::{Fallible, Store, Variable};

/// A variable in `0..1`, or its logical negation.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Literal {
    pub variable: Variable,
    pub is_positive: bool,
}

impl Literal {
    pub fn positive(variable: Variable) -> Literal {
        Literal { variable, is_positive: true }
    }

    #[inline]
    pub fn truth(self, store: &Store) -> Option<bool> {
        store.value(self.variable).map(|value| (value == 1) == self.is_positive)
    }

    #[inline]
    pub fn set(self, store: &mut Store, truth: bool) -> Fallible {
        store.assign(self.variable, i64::from(truth == self.is_positive))
    }
}

impl Not for Literal {
    type Output = Literal;

    fn not(self) -> Literal {
        Literal { is_positive: !self.is_positive, ..self }
    }
}

/// A variable, or its arithmetic negation.
#[derive(Clone, Copy, Debug)]
pub struct Signed {
    pub variable: Variable,
    pub is_negated: bool,
}

impl Signed {
    pub fn plain(variable: Variable) -> Signed {
        Signed { variable, is_negated: false }
    }

    pub fn negated(variable: Variable) -> Signed {
        Signed { variable, is_negated: true }
    }

    #[inline]
    pub(crate) fn min(self, store: &Store) -> i64 {
        if self.is_negated { -store.max(self.variable) } else { store.min(self.variable) }
    }

    #[inline]
    pub(crate) fn max(self, store: &Store) -> i64 {
        if self.is_negated { -store.min(self.variable) } else { store.max(self.variable) }
    }

    #[inline]
    pub(crate) fn set_min(self, store: &mut Store, bound: i64) -> Fallible {
        if self.is_negated {
            store.set_max(self.variable, -bound)
        } else {
            store.set_min(self.variable, bound)
        }
    }

    #[inline]
    pub(crate) fn set_max(self, store: &mut Store, bound: i64) -> Fallible {
        Signed { is_negated: !self.is_negated, ..self }.set_min(store, -bound)
    }

    /// The least member that is at least `value`.
    pub(crate) fn next(self, store: &Store, value: i64) -> Option<i64> {
        if self.is_negated {
            store.previous(self.variable, -value).map(|member| -member)
        } else {
            store.next(self.variable, value)
        }
    }

    pub(crate) fn remove_range(self, store: &mut Store, low: i64, high: i64) -> Fallible {
        let (low, high) = if self.is_negated { (-high, -low) } else { (low, high) };
        store.remove_range(self.variable, low, high)
    }
}
