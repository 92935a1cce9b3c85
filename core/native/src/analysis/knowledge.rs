//! What is known of the machine at a point in native code.

use trilogue_engine::Term;
use trilogue_engine::native::layout::INTEGER;
use trilogue_engine::native::{Slot, Source};

use super::shallow::ShallowChoice;

/// What a slot is sure to hold, with no reference in between.
#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) enum Fact {
    #[default]
    Nothing,
    Small,
    /// A term of this indexing key: that very constant, or a compound term of that functor.
    Key(u64),
}

impl Fact {
    pub(crate) fn of(constant: Term) -> Fact {
        Fact::Key(constant.bits())
    }

    pub(crate) fn is_small(self) -> bool {
        matches!(self, Fact::Small) || matches!(self, Fact::Key(key) if key & 7 == INTEGER)
    }

    /// The most that follows from either.
    fn common(self, other: Fact) -> Fact {
        match self {
            _ if self == other => self,
            _ if self.is_small() && other.is_small() => Fact::Small,
            _ => Fact::Nothing,
        }
    }
}

/// Facts are kept for this many registers, and for half as many slots of the frame.
const REGISTERS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Default)]
pub(crate) struct Facts([Fact; REGISTERS + REGISTERS / 2]);

impl Facts {
    fn index(slot: Slot) -> usize {
        match slot {
            Slot::X(register) if usize::from(register) < REGISTERS => register.into(),
            Slot::X(_) => usize::MAX,
            Slot::Y(slot) => REGISTERS + slot as usize,
        }
    }

    pub(crate) fn common(&self, other: &Facts) -> Facts {
        Facts(std::array::from_fn(|index| self.0[index].common(other.0[index])))
    }

    pub(crate) fn imply(&self, other: &Facts) -> bool {
        self.common(other) == *other
    }
}

/// What has become of the choice points since the procedure was called.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Default)]
pub(crate) enum Choices {
    /// Anything. The machine has the cut level.
    #[default]
    Changed,
    /// Nothing, so a cut has nothing to do. The machine may not have been told the cut level.
    Unchanged,
    /// The same, but there are more clauses to try.
    Shallow(ShallowChoice),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Knowledge {
    pub(crate) facts: Facts,
    pub(crate) choices: Choices,
    /// A mask of the registers that probably hold unbound variables. Only speed depends on it.
    unbound: u64,
}

impl Knowledge {
    pub(crate) fn fact(&self, source: impl Into<Source>) -> Fact {
        match source.into() {
            Source::Constant(constant) => Fact::of(constant),
            Source::Slot(slot) => self.facts.0.get(Facts::index(slot)).copied().unwrap_or_default(),
        }
    }

    pub(crate) fn learn(&mut self, slot: Slot, fact: Fact) {
        if let Some(known) = self.facts.0.get_mut(Facts::index(slot)) {
            *known = fact;
        }
        self.expect_unbound(slot, false);
    }

    pub(crate) fn expect_unbound(&mut self, slot: Slot, is_unbound: bool) {
        if let Slot::X(register @ 0..64) = slot {
            self.unbound = self.unbound & !(1 << register) | u64::from(is_unbound) << register;
        }
    }

    pub(crate) fn seems_unbound(&self, slot: Slot) -> bool {
        matches!(slot, Slot::X(register @ 0..64) if self.unbound >> register & 1 != 0)
    }
}
