//! The answers to a query.

use std::ops::Index;

use trilogue_engine::machine::Query;
use trilogue_engine::term::HeldAtom;
use trilogue_engine::{Machine, Scope, Term};

use crate::conversion::{Exporter, host_text};
use crate::{Error, Value, closures};

/// One solution of a query: the values of its named variables, as `answer["X"]`.
#[derive(Clone, PartialEq, Debug)]
pub struct Answer {
    bindings: Vec<(String, Value)>,
    is_constrained: bool,
}

impl Answer {
    /// The value of the variable of this name, if the query has one.
    pub fn get(&self, name: &str) -> Option<&Value> {
        self.bindings().find(|(own, _)| *own == name).map(|(_, value)| value)
    }

    /// Each variable with its value, in the order of the query.
    pub fn bindings(&self) -> impl Iterator<Item = (&str, &Value)> {
        self.bindings.iter().map(|(name, value)| (&**name, value))
    }

    /// Whether an unbound variable of the answer has a constraint, or a goal that is still waiting for it.
    pub fn is_constrained(&self) -> bool {
        self.is_constrained
    }
}

impl Index<&str> for Answer {
    type Output = Value;

    /// Panics if the query has no such variable.
    fn index(&self, name: &str) -> &Value {
        self.get(name).unwrap_or_else(|| panic!("the query has no variable {name}"))
    }
}

/// The answers to a query, each found when it is asked for. After an error there are no more.
///
/// Dropping this cuts the query, and frees its terms.
pub struct Answers<'a> {
    pub(crate) machine: &'a mut Machine,
    pub(crate) scope: Scope,
    pub(crate) variables: Vec<(HeldAtom, Term)>,
    /// `None` once the query is over.
    pub(crate) query: Option<Query>,
    /// Under the query's own terms.
    pub(crate) mark: Option<trilogue_engine::machine::Mark>,
}

impl Answers<'_> {
    fn answer(&self) -> Result<Answer, Error> {
        let mut exporter = Exporter::new(self.machine, self.scope);
        let mut bindings = Vec::new();
        for (name, term) in &self.variables {
            bindings.push((host_text(self.machine, self.scope, name.name()), exporter.value(*term)?));
        }
        let has_constraint =
            |variable: &Term| !variable.attributes().is_nil() || !variable.suspensions().is_empty();
        Ok(Answer { bindings, is_constrained: exporter.variables.keys().any(has_constraint) })
    }

    fn close(&mut self) {
        if let Some(query) = self.query.take() {
            // There is no one to tell of an exception in a cleanup goal.
            let _ = self.machine.close_query(query);
        }
        if let Some(mark) = self.mark.take() {
            self.machine.undo_to(mark);
        }
    }
}

impl Iterator for Answers<'_> {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = match self.machine.next_solution(self.query.as_mut()?) {
            Ok(true) => Some(self.answer()),
            Ok(false) => None,
            Err(stop) => Some(Err(Error::of(self.machine, stop, self.scope))),
        };
        if !matches!(found, Some(Ok(_))) {
            self.close();
        }
        let flushed = crate::engine::flush_standard_streams(self.machine);
        closures::resume_panic(self.machine);
        flushed.err().map(Err).or(found)
    }
}

impl Drop for Answers<'_> {
    fn drop(&mut self) {
        self.close();
    }
}
