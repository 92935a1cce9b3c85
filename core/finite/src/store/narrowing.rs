//! Taking values out of domains. Each change is logged, and wakes the propagators that watch for it.

use super::domains::{Holes, bits_up_to, locate};
use super::wide::WideSet;
use super::{Change, Event, Store, Variable};
use crate::{Conflict, Fallible, GREATEST, LEAST, Set, is_finite};

/// The widest domain that gets a bit set.
const WIDEST_BIT_SET: i64 = 4096;

impl Store {
    /// Both bounds are members, and at least one is new.
    fn move_bounds(&mut self, variable: Variable, min: i64, max: i64) -> Fallible {
        if min > GREATEST || max < LEAST {
            return Err(self.overflow());
        }
        let domain = &mut self.domains[variable.index()];
        let old_min = domain.min;
        let old_max = domain.max;
        if domain.logged_in != self.epoch {
            domain.logged_in = self.epoch;
            self.log.push(Change::Bounds(variable, old_min, old_max));
        }
        domain.min = min;
        domain.max = max;
        if min == max {
            self.agenda.notify(variable, Event::Fixed);
        }
        if min != old_min {
            self.agenda.notify(variable, Event::Min);
        }
        if max != old_max {
            self.agenda.notify(variable, Event::Max);
        }
        self.agenda.notify(variable, Event::Bounds);
        self.note_pruning(variable);
        Ok(())
    }

    #[inline]
    fn note_pruning(&mut self, variable: Variable) {
        self.statistics.prunings += 1;
        self.agenda.notify(variable, Event::Domain);
    }

    #[inline]
    pub fn set_min(&mut self, variable: Variable, bound: i64) -> Fallible {
        if bound <= self.min(variable) || bound < LEAST { Ok(()) } else { self.raise_min(variable, bound) }
    }

    fn raise_min(&mut self, variable: Variable, bound: i64) -> Fallible {
        let min = self.next(variable, bound.min(GREATEST + 1)).ok_or(Conflict)?;
        self.move_bounds(variable, min, self.max(variable))
    }

    #[inline]
    pub fn set_max(&mut self, variable: Variable, bound: i64) -> Fallible {
        if bound >= self.max(variable) || bound > GREATEST { Ok(()) } else { self.lower_max(variable, bound) }
    }

    fn lower_max(&mut self, variable: Variable, bound: i64) -> Fallible {
        let max = self.previous(variable, bound.max(LEAST - 1)).ok_or(Conflict)?;
        self.move_bounds(variable, self.min(variable), max)
    }

    #[inline]
    pub fn set_bounds(&mut self, variable: Variable, min: i64, max: i64) -> Fallible {
        self.set_min(variable, min)?;
        self.set_max(variable, max)
    }

    #[inline]
    pub fn assign(&mut self, variable: Variable, value: i64) -> Fallible {
        match self.contains(variable, value) {
            false => Err(Conflict),
            true if self.is_fixed(variable) => Ok(()),
            true => self.move_bounds(variable, value, value),
        }
    }

    #[inline]
    pub fn remove(&mut self, variable: Variable, value: i64) -> Fallible {
        if self.contains(variable, value) { self.remove_member(variable, value) } else { Ok(()) }
    }

    fn remove_member(&mut self, variable: Variable, value: i64) -> Fallible {
        let domain = &self.domains[variable.index()];
        match domain.holes {
            Holes::Bits { first, base } if domain.min < value && value < domain.max => {
                let (cell, bit) = locate(first, base, value);
                self.set_cell(cell, self.cell(cell) & !(1 << bit));
                self.note_pruning(variable);
                Ok(())
            }
            _ => self.remove_range(variable, value, value),
        }
    }

    pub fn remove_range(&mut self, variable: Variable, low: i64, high: i64) -> Fallible {
        let (min, max) = self.bounds(variable);
        if low > high || high < min || low > max {
            Ok(())
        } else if low <= min && high >= max {
            Err(Conflict)
        } else if low <= min {
            self.set_min(variable, high + 1)
        } else if high >= max {
            self.set_max(variable, low - 1)
        } else {
            if is_finite(low) && is_finite(high) && self.meets_range(variable, low, high) {
                self.make_hole(variable, low, high);
            }
            Ok(())
        }
    }

    /// The range lies strictly between the bounds.
    fn make_hole(&mut self, variable: Variable, mut low: i64, high: i64) {
        if self.max(variable) - self.min(variable) >= WIDEST_BIT_SET {
            return self.make_wide_hole(variable, low, high);
        }
        let (first, base) = self.bit_set(variable);
        while low <= high {
            let (cell, bit) = locate(first, base, low);
            self.set_cell(cell, self.cell(cell) & !(bits_up_to(high - low) << bit) as i64);
            low += i64::from(64 - bit);
        }
        self.note_pruning(variable);
    }

    fn make_wide_hole(&mut self, variable: Variable, low: i64, high: i64) {
        let Holes::Set(set) = self.domains[variable.index()].holes else {
            let remaining = self.domain(variable).intersection(&Set::range(low, high).complement());
            return self.replace_set(variable, remaining);
        };
        while let Some((start, end)) =
            self.sets[set as usize].range_from(low).filter(|(start, _)| *start <= high)
        {
            self.set_run(set, end, (end > high).then_some(high + 1));
            if start < low {
                self.set_run(set, low - 1, Some(start));
            }
        }
        self.note_pruning(variable);
    }

    fn set_run(&mut self, set: u32, high: i64, low: Option<i64>) {
        let old = self.sets[set as usize].set_run(high, low);
        self.log.push(old.map_or(Change::NewRun(set, high), |low| Change::Run(set, high, low)));
    }

    /// The bit set of a narrow domain, which is made if there is none.
    fn bit_set(&mut self, variable: Variable) -> (super::Cell, i64) {
        if let Holes::Bits { first, base } = self.domains[variable.index()].holes {
            return (first, base);
        }
        let (base, max) = self.bounds(variable);
        let first = self.new_cells((base..=max + 64).step_by(64).map(|_| 0));
        for (index, start) in (base..=max).step_by(64).enumerate() {
            self.cells[first.offset(index).0 as usize] = self.window(variable, start) as i64;
        }
        self.set_holes(variable, Holes::Bits { first, base });
        (first, base)
    }

    /// The set has the same bounds as the domain, and fewer members.
    fn replace_set(&mut self, variable: Variable, set: Set) {
        self.sets.push(WideSet::of(&set));
        self.set_holes(variable, Holes::Set(self.sets.len() as u32 - 1));
        self.note_pruning(variable);
    }

    fn set_holes(&mut self, variable: Variable, holes: Holes) {
        let old = std::mem::replace(&mut self.domains[variable.index()].holes, holes);
        self.log.push(Change::Holes(variable, old));
    }

    /// Keeps the members that are in the set.
    pub fn restrict(&mut self, variable: Variable, set: &Set) -> Fallible {
        if set.ranges().len() > 2 && self.max(variable) - self.min(variable) >= WIDEST_BIT_SET {
            let remaining = self.domain(variable).intersection(set);
            let (min, max) = remaining.bounds().ok_or(Conflict)?;
            self.set_bounds(variable, min, max)?;
            if max - min >= WIDEST_BIT_SET {
                if !self.ranges(variable).eq(remaining.ranges().iter().copied()) {
                    self.replace_set(variable, remaining);
                }
                return Ok(());
            }
        }
        let (min, max) = set.bounds().ok_or(Conflict)?;
        self.set_bounds(variable, min, max)?;
        set.ranges().windows(2).try_for_each(|pair| self.remove_range(variable, pair[0].1 + 1, pair[1].0 - 1))
    }

    /// Keeps the members whose bits are set in a [`Store::window`] that covers the domain.
    pub(crate) fn restrict_to_window(&mut self, variable: Variable, start: i64, kept: u64) -> Fallible {
        let mut unwanted = self.window(variable, start) & !kept;
        while unwanted != 0 {
            self.remove(variable, start + i64::from(unwanted.trailing_zeros()))?;
            unwanted &= unwanted - 1;
        }
        Ok(())
    }

    /// Keeps the members that the other variable has too.
    pub(crate) fn restrict_to(&mut self, variable: Variable, other: Variable) -> Fallible {
        self.set_bounds(variable, self.min(other), self.max(other))?;
        let (min, max) = self.bounds(variable);
        match self.domains[other.index()].holes {
            Holes::None => Ok(()),
            _ if max - min < 64 => self.restrict_to_window(variable, min, self.window(other, min)),
            _ => self.restrict(variable, &self.domain(other)),
        }
    }

    /// Keeps the members of a bounded domain that pass a test.
    #[inline]
    pub(crate) fn retain(
        &mut self,
        variable: Variable,
        mut keeps: impl FnMut(&Store, i64) -> bool,
    ) -> Fallible {
        let mut next = Some(self.min(variable));
        while let Some(value) = next {
            if !keeps(self, value) {
                self.remove(variable, value)?;
            }
            next = self.next(variable, value + 1);
        }
        Ok(())
    }
}
