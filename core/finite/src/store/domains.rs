//! How a domain is held, and the questions that can be asked of it.
//!
//! A domain is its two bounds, which are members, and perhaps a record of holes. That record counts only
//! between the bounds, so moving a bound leaves it as it is.

use super::{Cell, Store, Variable};
use crate::{Set, is_finite};

#[derive(Clone, Copy)]
pub(super) struct Domain {
    pub(super) min: i64,
    pub(super) max: i64,
    /// The epoch in which the bounds were last logged.
    pub(super) logged_in: u64,
    pub(super) holes: Holes,
}

#[derive(Clone, Copy)]
pub(super) enum Holes {
    None,
    /// A bit for each value from `base` on, in the cells from `first` on. One spare cell follows them.
    Bits {
        first: Cell,
        base: i64,
    },
    /// An index of the store's sets.
    Set(u32),
}

/// The cell that has the bit of a value, and the bit's place in it.
#[inline]
pub(super) fn locate(first: Cell, base: i64, value: i64) -> (Cell, u32) {
    let offset = (value - base) as usize;
    (first.offset(offset / 64), (offset % 64) as u32)
}

/// The bits from 0 to `last`, or all 64.
#[inline]
pub(super) fn bits_up_to(last: i64) -> u64 {
    u64::MAX >> (63 - last.min(63))
}

impl Store {
    #[inline]
    pub fn min(&self, variable: Variable) -> i64 {
        self.domains[variable.index()].min
    }

    #[inline]
    pub fn max(&self, variable: Variable) -> i64 {
        self.domains[variable.index()].max
    }

    #[inline]
    pub fn bounds(&self, variable: Variable) -> (i64, i64) {
        let domain = &self.domains[variable.index()];
        (domain.min, domain.max)
    }

    #[inline]
    pub fn is_fixed(&self, variable: Variable) -> bool {
        self.value(variable).is_some()
    }

    #[inline]
    pub fn value(&self, variable: Variable) -> Option<i64> {
        let (min, max) = self.bounds(variable);
        (min == max).then_some(min)
    }

    #[inline]
    pub fn is_bounded(&self, variable: Variable) -> bool {
        is_finite(self.min(variable)) && is_finite(self.max(variable))
    }

    #[inline]
    pub fn contains(&self, variable: Variable, value: i64) -> bool {
        let domain = &self.domains[variable.index()];
        (domain.min..=domain.max).contains(&value)
            && match domain.holes {
                Holes::None => true,
                Holes::Bits { first, base } => {
                    let (cell, bit) = locate(first, base, value);
                    self.cell(cell) >> bit & 1 != 0
                }
                Holes::Set(index) => self.sets[index as usize].contains(value),
            }
    }

    /// The least member that is at least `value`.
    #[inline]
    pub fn next(&self, variable: Variable, mut value: i64) -> Option<i64> {
        let domain = &self.domains[variable.index()];
        if value <= domain.min || value > domain.max {
            return (value <= domain.min).then_some(domain.min);
        }
        match domain.holes {
            Holes::None => Some(value),
            Holes::Bits { first, base } => loop {
                let (cell, bit) = locate(first, base, value);
                match self.cell(cell) as u64 >> bit {
                    0 => value += i64::from(64 - bit),
                    above => return Some(value + i64::from(above.trailing_zeros())),
                }
            },
            Holes::Set(index) => self.sets[index as usize].range_from(value).map(|(low, _)| low.max(value)),
        }
    }

    /// The greatest member that is at most `value`.
    #[inline]
    pub fn previous(&self, variable: Variable, mut value: i64) -> Option<i64> {
        let domain = &self.domains[variable.index()];
        if value >= domain.max || value < domain.min {
            return (value >= domain.max).then_some(domain.max);
        }
        match domain.holes {
            Holes::None => Some(value),
            Holes::Bits { first, base } => loop {
                let (cell, bit) = locate(first, base, value);
                match (self.cell(cell) as u64) << (63 - bit) {
                    0 => value -= i64::from(bit + 1),
                    below => return Some(value - i64::from(below.leading_zeros())),
                }
            },
            Holes::Set(index) => self.sets[index as usize].previous(value),
        }
    }

    /// The last of the consecutive members that start with this one.
    fn end_of_run(&self, variable: Variable, mut member: i64) -> i64 {
        let domain = &self.domains[variable.index()];
        let end = match domain.holes {
            Holes::None => domain.max,
            Holes::Bits { .. } => loop {
                let run = self.window(variable, member).trailing_ones();
                member += i64::from(run);
                if run < 64 {
                    break member - 1;
                }
            },
            Holes::Set(index) => self.sets[index as usize].range_from(member).map_or(member, |range| range.1),
        };
        end.min(domain.max)
    }

    /// A bit for each of the 64 values from `start` on, which is set for the members.
    #[inline]
    pub(crate) fn window(&self, variable: Variable, start: i64) -> u64 {
        let domain = &self.domains[variable.index()];
        let low = domain.min.max(start);
        if low > domain.max || low - start > 63 {
            return 0;
        }
        let from_low = match domain.holes {
            Holes::None => u64::MAX,
            Holes::Bits { first, base } => {
                let (cell, bit) = locate(first, base, low);
                self.cell(cell) as u64 >> bit | (self.cell(cell.offset(1)) as u64) << 1 << (63 - bit)
            }
            Holes::Set(_) => (0..64).map(|bit| u64::from(self.contains(variable, low + bit)) << bit).sum(),
        };
        (from_low & bits_up_to(domain.max - low)) << (low - start)
    }

    /// The number of members: `u64::MAX` if the domain is unbounded.
    #[inline]
    pub fn size(&self, variable: Variable) -> u64 {
        let Domain { min, max, holes, .. } = self.domains[variable.index()];
        let count = |start| u64::from(self.window(variable, start).count_ones());
        match holes {
            Holes::Bits { .. } if max - min < 64 => count(min),
            Holes::Bits { .. } => (min..=max).step_by(64).map(count).sum(),
            _ if !self.is_bounded(variable) => u64::MAX,
            Holes::None => max.abs_diff(min) + 1,
            Holes::Set(_) => self.ranges(variable).map(|(low, high)| high.abs_diff(low) + 1).sum(),
        }
    }

    /// The members in ascending order. The domain should be bounded.
    #[inline]
    pub fn values(&self, variable: Variable) -> impl Iterator<Item = i64> {
        let mut start = self.min(variable);
        let mut bits = self.window(variable, start);
        std::iter::from_fn(move || {
            if bits == 0 {
                start = self.next(variable, start + 64)?;
                bits = self.window(variable, start);
            }
            let value = start + i64::from(bits.trailing_zeros());
            bits &= bits - 1;
            Some(value)
        })
    }

    /// The runs of consecutive members, in ascending order.
    pub fn ranges(&self, variable: Variable) -> impl Iterator<Item = (i64, i64)> {
        let run_from =
            move |value| self.next(variable, value).map(|low| (low, self.end_of_run(variable, low)));
        std::iter::successors(run_from(self.min(variable)), move |(_, high)| run_from(high + 1))
    }

    pub fn domain(&self, variable: Variable) -> Set {
        Set::from_ranges(self.ranges(variable))
    }

    /// Whether some member lies in the range.
    #[inline]
    pub fn meets_range(&self, variable: Variable, low: i64, high: i64) -> bool {
        self.next(variable, low).is_some_and(|member| member <= high)
    }

    /// Whether some member is in the set.
    #[inline]
    pub fn meets_set(&self, variable: Variable, set: &Set) -> bool {
        set.ranges().iter().any(|&(low, high)| self.meets_range(variable, low, high))
    }

    /// Whether the domains have a member in common.
    pub fn meet(&self, left: Variable, right: Variable) -> bool {
        let mut candidate = self.min(left);
        loop {
            match self.next(right, candidate) {
                Some(member) if member == candidate => return true,
                member => match member.and_then(|member| self.next(left, member)) {
                    Some(next) => candidate = next,
                    None => return false,
                },
            }
        }
    }
}
