//! The ways in which a program may have its text read, whatever the order in which its goals run.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_syntax::{OperatorKind, Operators, SyntaxError};

use crate::{Term, operators_of};

pub struct Readings {
    /// Every operator that the text so far may declare. A clause that cannot be read is tried again with these.
    pub operators: Operators,
    priorities: FxHashMap<(&'static str, OperatorKind), u16>,
    /// The operators that are declared with more than one priority.
    contested: FxHashSet<&'static str>,
    /// Whether a backslash in quotes may be a plain character.
    may_lack_escapes: bool,
}

impl Readings {
    pub fn new(operators: Operators) -> Readings {
        let (priorities, contested) = Default::default();
        Readings { operators, priorities, contested, may_lack_escapes: false }
    }

    /// Remembers what a term would change if it ran.
    pub fn note(&mut self, term: Term) {
        self.may_lack_escapes |= term.atom() == Some("character_escapes");
        for (priority, kind, name) in operators_of(term).into_iter().filter(|(priority, ..)| *priority > 0) {
            self.operators.define(priority, kind, name);
            if self.priorities.insert((name, kind), priority).is_some_and(|earlier| earlier != priority) {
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
