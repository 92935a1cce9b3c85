//! Conditions, decided as far as they can be without running anything.

use crate::{Conditionals, Subterm};

/// Deeper conditions are left undecided.
const MAX_DEPTH: usize = 64;

/// Ordered so that the least of two is their conjunction.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Truth {
    No,
    Maybe,
    Yes,
}

impl Truth {
    pub fn of(holds: bool) -> Truth {
        if holds { Truth::Yes } else { Truth::No }
    }

    pub(crate) fn negated(self) -> Truth {
        if self == Truth::Maybe { self } else { Truth::of(self == Truth::No) }
    }
}

/// What conditions can ask about.
pub struct Facts<'a> {
    pub dialect: &'a str,
    /// The atoms for which [`Conditionals::option_test`] holds.
    pub options: &'a [String],
    pub conditionals: Option<Conditionals>,
}

impl Facts<'_> {
    pub fn decide<'t>(&self, goal: impl Subterm<'t>) -> Truth {
        self.decide_at(goal, 0)
    }

    fn decide_at<'t>(&self, goal: impl Subterm<'t>, depth: usize) -> Truth {
        let Some(Conditionals { truths, negations, option_test, .. }) = self.conditionals else {
            return Truth::Maybe;
        };
        let part = |index| self.decide_at(goal.argument(index), depth + 1);
        let atom = |index| goal.argument(index).atom();
        let known = match goal.parts().filter(|_| depth < MAX_DEPTH) {
            Some(("true", 0)) => Some(true),
            Some(("fail" | "false", 0)) => Some(false),
            Some((name, 1)) if name == "\\+" || negations.contains(&name) => return part(0).negated(),
            Some((",", 2)) => return part(0).min(part(1)),
            Some((";", 2)) => return part(0).max(part(1)),
            Some((name, 1)) if option_test == Some(name) => {
                atom(0).map(|name| self.options.iter().any(|option| option == name))
            }
            Some(("current_prolog_flag", 2)) if atom(0) == Some("dialect") => {
                atom(1).map(|name| self.dialect.starts_with(name))
            }
            Some((name, 0)) => truths.iter().find(|known| known.0 == name).map(|known| known.1),
            _ => None,
        };
        known.map_or(Truth::Maybe, Truth::of)
    }
}
