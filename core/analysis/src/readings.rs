//! The ways in which a program may have its text read, whatever the order in which its goals run.

use rustc_hash::FxHashSet;
use trilogue_syntax::{Operators, SyntaxError};

use crate::{Rules, Term, operators_of};

pub struct Readings {
    /// Every operator that the text so far may declare. A clause that cannot be read is tried again with these.
    pub operators: Operators,
    /// The same without the dialect's own.
    declared: Operators,
    /// The operators that are declared in more than one way.
    contested: FxHashSet<&'static str>,
    /// The operators that some goal may declare at any time, and not only as it is loaded.
    latent: FxHashSet<&'static str>,
    /// Whether a backslash in quotes may be a plain character.
    may_lack_escapes: bool,
}

impl Readings {
    pub fn new(operators: Operators) -> Readings {
        Readings {
            operators,
            declared: Operators::default(),
            contested: FxHashSet::default(),
            latent: FxHashSet::default(),
            may_lack_escapes: false,
        }
    }

    /// Remembers what a term would change if it ran. `is_latent` is false if it surely runs now, and only now.
    pub fn note(&mut self, term: Term, is_latent: bool, rules: &Rules) {
        self.may_lack_escapes |= rules.escape_flag.is_some_and(|flag| term.atom() == Some(flag));
        for (priority, kind, name) in operators_of(term) {
            if priority == 0 {
                if !is_latent && !self.latent.contains(name) {
                    self.operators.define(0, kind, name);
                }
                continue;
            }
            if is_latent {
                self.latent.insert(name);
            }
            let before = self.declared.definitions(name);
            self.declared.define(priority, kind, name);
            self.operators.define(priority, kind, name);
            let mut pairs = before.into_iter().zip(self.declared.definitions(name));
            if pairs.any(|(old, new)| old.is_some() && old != new) {
                self.contested.insert(name);
            }
        }
    }

    /// Whether a sentence with this error might be sound in a reading that has not been tried.
    pub fn may_excuse(&self, error: &SyntaxError, text: &str) -> bool {
        self.may_lack_escapes && text.contains('\\')
            || error.before.iter().chain(&error.after).any(|word| self.contested.contains(word.as_str()))
    }
}
