//! Sets of integers, as ordered ranges. The first and the last range may be unbounded.

use crate::{GREATEST, LEAST, UNBOUNDED, is_finite};

/// The ranges are inclusive and not empty, and there is a gap between each two.
#[derive(Clone, PartialEq, Eq, Debug, Default)]
pub struct Set(Vec<(i64, i64)>);

impl Set {
    pub fn range(low: i64, high: i64) -> Set {
        Set::from_ranges([(low, high)])
    }

    pub fn single(value: i64) -> Set {
        Set::range(value, value)
    }

    pub fn everything() -> Set {
        Set::range(-UNBOUNDED, UNBOUNDED)
    }

    /// The union of ranges in any order. An end that is past all values becomes unbounded, or nearly so if
    /// the whole range is: a variable that is confined to that overflows.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (i64, i64)>) -> Set {
        let widened = |(low, high): (i64, i64)| {
            let low = if low < LEAST { -UNBOUNDED } else { low.min(GREATEST + 1) };
            (low, if high > GREATEST { UNBOUNDED } else { high.max(LEAST - 1) })
        };
        let is_inhabited = |&(low, high): &(i64, i64)| low <= high && low < UNBOUNDED && high > -UNBOUNDED;
        let mut ranges: Vec<_> = ranges.into_iter().filter(is_inhabited).map(widened).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1 + 1;
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Set(ranges)
    }

    pub fn from_values(values: impl IntoIterator<Item = i64>) -> Set {
        Set::from_ranges(values.into_iter().map(|value| (value, value)))
    }

    pub fn ranges(&self) -> &[(i64, i64)] {
        &self.0
    }

    /// The members in ascending order. The set should be bounded.
    pub fn values(&self) -> impl Iterator<Item = i64> {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn bounds(&self) -> Option<(i64, i64)> {
        Some((self.0.first()?.0, self.0.last()?.1))
    }

    /// The number of members, if the set is bounded.
    pub fn size(&self) -> Option<u64> {
        let size =
            |&(low, high): &(i64, i64)| (is_finite(low) && is_finite(high)).then(|| high.abs_diff(low) + 1);
        self.0.iter().map(size).sum()
    }

    /// The range that holds the value, or else the first one above it.
    pub fn range_from(&self, value: i64) -> Option<(i64, i64)> {
        self.0.get(self.0.partition_point(|range| range.1 < value)).copied()
    }

    pub fn contains(&self, value: i64) -> bool {
        self.range_from(value).is_some_and(|(low, _)| low <= value)
    }

    /// The ranges that are not in the set.
    pub fn gaps(&self) -> impl Iterator<Item = (i64, i64)> {
        let starts = [-UNBOUNDED].into_iter().chain(self.0.iter().map(|range| range.1 + 1));
        let ends = self.0.iter().map(|range| range.0 - 1).chain([UNBOUNDED]);
        starts.zip(ends).filter(|(low, high)| low <= high)
    }

    #[must_use]
    pub fn complement(&self) -> Set {
        Set(self.gaps().collect())
    }

    #[must_use]
    pub fn union(&self, other: &Set) -> Set {
        Set::from_ranges(self.0.iter().chain(&other.0).copied())
    }

    #[must_use]
    pub fn intersection(&self, other: &Set) -> Set {
        let mut common = Vec::new();
        let mut left = self.ranges();
        let mut right = other.ranges();
        while let (Some(first), Some(second)) = (left.first(), right.first()) {
            let low = first.0.max(second.0);
            let high = first.1.min(second.1);
            if low <= high {
                common.push((low, high));
            }
            if first.1 < second.1 { left = &left[1..] } else { right = &right[1..] }
        }
        Set(common)
    }

    #[must_use]
    pub fn negated(&self) -> Set {
        Set::from_ranges(self.0.iter().map(|&(low, high)| (-high, -low)))
    }

    /// Every sum of a member of each set.
    #[must_use]
    pub fn plus(&self, other: &Set) -> Set {
        let sums = |left: (i64, i64)| other.0.iter().map(move |right| (left.0 + right.0, left.1 + right.1));
        Set::from_ranges(self.0.iter().copied().flat_map(sums))
    }
}
