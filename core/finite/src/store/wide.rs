//! The members of a domain that has holes and is too wide for a bit set. A hole is made in place, in logarithmic time.

use std::collections::BTreeMap;

use crate::Set;

/// Runs of consecutive members: the first of each, by its last.
pub(super) struct WideSet(BTreeMap<i64, i64>);

impl WideSet {
    pub(super) fn of(set: &Set) -> WideSet {
        WideSet(set.ranges().iter().map(|&(low, high)| (high, low)).collect())
    }

    /// The first run that ends at or after a value.
    pub(super) fn range_from(&self, value: i64) -> Option<(i64, i64)> {
        self.0.range(value..).next().map(|(&high, &low)| (low, high))
    }

    pub(super) fn contains(&self, value: i64) -> bool {
        self.range_from(value).is_some_and(|(low, _)| low <= value)
    }

    /// The greatest member that is at most this.
    pub(super) fn previous(&self, value: i64) -> Option<i64> {
        if self.contains(value) {
            Some(value)
        } else {
            self.0.range(..value).next_back().map(|(&high, _)| high)
        }
    }

    /// Gives the run that ends at `high` a new start, or takes it away. Returns the start that it had.
    pub(super) fn set_run(&mut self, high: i64, low: Option<i64>) -> Option<i64> {
        match low {
            Some(low) => self.0.insert(high, low),
            None => self.0.remove(&high),
        }
    }
}
