//! Where a program stands in the answers of a query. One on a single table passes over the rows that this process
//! has erased since, as a call of a dynamic predicate does.

use std::collections::HashSet;
use std::rc::Rc;

use super::answers::Answers;
use super::table::Table;
use super::value::{Row, Value};

pub(super) struct Cursor {
    pub(super) answers: Answers,
    /// The columns that the program is given, if not all.
    pub(super) shown: Option<Vec<usize>>,
    pub(super) source: Option<Source>,
    pub(super) current: Row,
}

/// The one table that a cursor's rows are from.
pub(super) struct Source {
    pub(super) database: String,
    pub(super) table: Rc<Table>,
    /// The count of erasures when the query ran.
    pub(super) erasures: usize,
    /// The identities that new rows have been given since an erasure.
    pub(super) reused: HashSet<String>,
}

impl Source {
    pub(super) fn note_new_row(&mut self, identity: &[Value]) {
        self.reused.insert(format!("{identity:?}"));
    }

    /// Whether a later row has this one's identity.
    pub(super) fn has_replaced(&self, row: &[Value]) -> bool {
        !self.reused.is_empty() && self.reused.contains(&format!("{:?}", &row[self.table.columns.len()..]))
    }
}
