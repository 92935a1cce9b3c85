//! Which variable a search branches on, and how it divides that variable's domain.

use std::cmp::Reverse;

use crate::{Fallible, Store, Variable};

/// Which variable is taken next. Of equals, the leftmost is.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Selection {
    #[default]
    Leftmost,
    LeastMin,
    GreatestMax,
    SmallestDomain,
    LargestDomain,
    MostWatched,
    /// The smallest domain, and of those the most watched.
    MostConstrained,
    /// The widest step from the least value to the next.
    GreatestRegret,
    MostFailures,
    MostFailuresPerValue,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Branching {
    /// One value, or else any other, after which the variable is selected anew.
    #[default]
    Step,
    /// Each value of the variable in turn.
    Enumerate,
    /// One half of the range, or else the other.
    Bisect,
}

/// Which value or half comes first.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Order {
    #[default]
    Up,
    Down,
    Median,
    /// The value nearest to the mean of the bounds.
    Middle,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Strategy {
    pub selection: Selection,
    pub branching: Branching,
    pub order: Order,
    /// How many choices on a path may take other than their first branch.
    pub discrepancies: Option<usize>,
}

/// What a branch assumes about its variable.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Decision {
    Equal(i64),
    Unequal(i64),
    AtMost(i64),
    AtLeast(i64),
}

impl Decision {
    #[must_use]
    pub fn opposite(self) -> Decision {
        match self {
            Decision::Equal(value) => Decision::Unequal(value),
            Decision::Unequal(value) => Decision::Equal(value),
            Decision::AtMost(value) => Decision::AtLeast(value + 1),
            Decision::AtLeast(value) => Decision::AtMost(value - 1),
        }
    }

    #[inline]
    pub fn apply(self, store: &mut Store, variable: Variable) -> Fallible {
        match self {
            Decision::Equal(value) => store.assign(variable, value),
            Decision::Unequal(value) => store.remove(variable, value),
            Decision::AtMost(value) => store.set_max(variable, value),
            Decision::AtLeast(value) => store.set_min(variable, value),
        }
    }
}

impl Selection {
    /// The variable to branch on, unless all are fixed.
    pub fn select(self, store: &Store, variables: &[Variable]) -> Option<Variable> {
        let mut open = variables.iter().copied().filter(|variable| !store.is_fixed(*variable));
        let degree = |variable| store.watchers(variable).count();
        match self {
            Selection::Leftmost => open.next(),
            Selection::LeastMin => open.min_by_key(|&variable| store.min(variable)),
            Selection::GreatestMax => open.min_by_key(|&variable| Reverse(store.max(variable))),
            Selection::SmallestDomain => smallest(store, open),
            Selection::LargestDomain => open.min_by_key(|&variable| Reverse(store.size(variable))),
            Selection::MostWatched => open.min_by_key(|&variable| Reverse(degree(variable))),
            Selection::MostConstrained => {
                let size = store.size(smallest(store, open.clone())?);
                open.filter(|&variable| store.size(variable) == size)
                    .min_by_key(|&variable| Reverse(degree(variable)))
            }
            Selection::GreatestRegret => open.min_by_key(|&variable| {
                let min = store.min(variable);
                Reverse(store.next(variable, min + 1).map(|second| second - min))
            }),
            Selection::MostFailures => open.min_by_key(|&variable| Reverse(store.failures(variable))),
            Selection::MostFailuresPerValue => {
                let score = |variable| store.failures(variable) as f64 / store.size(variable) as f64;
                open.min_by(|&left, &right| score(right).total_cmp(&score(left)))
            }
        }
    }
}

fn smallest(store: &Store, open: impl Iterator<Item = Variable>) -> Option<Variable> {
    let mut best = None;
    let mut best_size = u64::MAX;
    for variable in open {
        match store.size(variable) {
            2 => return Some(variable),
            size if size < best_size || best.is_none() => {
                best = Some(variable);
                best_size = size;
            }
            _ => {}
        }
    }
    best
}

impl Strategy {
    /// The first branch for a variable that is bounded and not fixed. The second is its opposite.
    #[inline]
    pub fn decide(&self, store: &Store, variable: Variable) -> Decision {
        let (min, max) = store.bounds(variable);
        let middle = (min + max) >> 1;
        match (self.branching, self.order) {
            (Branching::Bisect, Order::Down) => Decision::AtLeast(middle + 1),
            (Branching::Bisect, _) => Decision::AtMost(middle),
            (_, Order::Up) => Decision::Equal(min),
            (_, Order::Down) => Decision::Equal(max),
            (_, Order::Median) => Decision::Equal(median(store, variable)),
            (_, Order::Middle) => {
                let below = store.previous(variable, middle).unwrap_or(min);
                let above = store.next(variable, middle).unwrap_or(max);
                Decision::Equal(if middle - below <= above - middle { below } else { above })
            }
        }
    }
}

fn median(store: &Store, variable: Variable) -> i64 {
    let mut before = ((store.size(variable) - 1) / 2) as i64;
    for (low, high) in store.ranges(variable) {
        if before <= high - low {
            return low + before;
        }
        before -= high - low + 1;
    }
    store.max(variable)
}
