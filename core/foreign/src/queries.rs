//! Queries whose solutions C asks for one at a time. C knows each by its place among the open ones, counted from 1.

use trilogue_engine::machine::{Mark, Query};
use trilogue_engine::{Outcome, Stop, Term};

use crate::session::Session;

pub(crate) struct OpenQuery {
    /// Under the query, for undoing its bindings.
    mark: Mark,
    query: Query,
    /// What the references held when it was opened. Backtracking frees any term that they have been given since.
    references: Vec<Term>,
}

impl Session<'_> {
    pub(crate) fn open_query(&mut self, goal: Term) -> Option<i32> {
        let mark = self.machine.mark();
        let Ok(query) = self.machine.open_query(goal, self.scope) else {
            self.machine.undo_to(mark);
            return None;
        };
        self.queries.push(OpenQuery { mark, query, references: self.terms.clone() });
        i32::try_from(self.queries.len()).ok()
    }

    /// `None` if no open query has this number.
    pub(crate) fn next_solution(&mut self, number: i32) -> Option<Outcome> {
        let count = self.count_up_to(number)?;
        if let Err(stop) = self.cut_queries_after(count) {
            return Some(Err(stop));
        }
        let open = self.queries.last_mut()?;
        self.terms.clone_from(&open.references);
        self.stopped = None;
        Some(self.machine.next_solution(&mut open.query))
    }

    /// `None` if no open query has this number.
    pub(crate) fn end_query(&mut self, number: i32, keeps_bindings: bool) -> Option<Outcome> {
        let count = self.count_up_to(number)?;
        let inner = self.cut_queries_after(count);
        let OpenQuery { mark, query, references } = self.queries.pop()?;
        let closed = inner.and(self.machine.close_query(query));
        // An exception that C has still to see is a term that undoing would free.
        let has_exception = closed.is_err() || self.stopped.is_some() || matches!(self.ending, Some(Err(_)));
        if keeps_bindings || has_exception {
            self.machine.drop_mark(mark);
        } else {
            self.machine.undo_to(mark);
            self.terms = references;
        }
        Some(closed.map(|()| true))
    }

    /// Cuts all the open queries but the first `count`.
    pub(crate) fn cut_queries_after(&mut self, count: usize) -> Result<(), Stop> {
        let mut result = Ok(());
        for open in self.queries.drain(count..).rev() {
            result = result.and(self.machine.close_query(open.query));
            self.machine.drop_mark(open.mark);
        }
        result
    }

    fn count_up_to(&self, number: i32) -> Option<usize> {
        usize::try_from(number).ok().filter(|count| (1..=self.queries.len()).contains(count))
    }
}
