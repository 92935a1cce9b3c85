//! What each kind of database does in its own way.

use super::table::{Place, Table};
use super::value::{Row, Value};
use crate::fault::Fault;

/// Takes the rows of a query as they come.
pub(super) type Sink<'a> = &'a mut dyn FnMut(Row) -> Result<(), Fault>;

/// The part of a statement from `FROM` on. Its tables are called `t0`, `t1` and so on.
#[derive(Default)]
pub(super) struct Selection {
    pub(super) tables: Vec<String>,
    pub(super) conditions: Vec<String>,
    pub(super) parameters: Vec<Value>,
}

impl Selection {
    pub(super) fn of(table: &Table) -> Selection {
        Selection { tables: vec![table.name.clone()], ..Selection::default() }
    }

    /// Adds a parameter, and gives its number.
    pub(super) fn parameter(&mut self, value: Value) -> usize {
        self.parameters.push(value);
        self.parameters.len()
    }

    pub(super) fn sql(&self) -> String {
        let tables: Vec<String> =
            self.tables.iter().enumerate().map(|(number, name)| format!("{name} AS t{number}")).collect();
        let conditions =
            if self.conditions.is_empty() { "1 = 1".to_owned() } else { self.conditions.join(") AND (") };
        format!("FROM {} WHERE ({conditions})", tables.join(", "))
    }
}

/// A condition may let through more rows than it is asked for, but never fewer.
pub(super) trait Server {
    /// Comes before each piece of work, but for those that are given as text.
    fn make_ready(&self) -> Result<(), Fault>;
    fn table_names(&self) -> Result<Vec<String>, Fault>;
    fn describe(&self, name: &str) -> Result<Option<Table>, Fault>;
    /// Runs a statement of the program's, once. Gives whether it may have changed anything.
    fn query_text(&self, text: &str, sink: Sink) -> Result<bool, Fault>;
    /// Gives the columns of each row. Where rows have an order, they come in that of the columns `order`.
    fn select(
        &self,
        columns: &[Place],
        selection: &Selection,
        order: &[Place],
        sink: Sink,
    ) -> Result<(), Fault>;
    /// Gives the new row's identity, if an erased row may have had it.
    fn insert(&self, table: &Table, row: &[Value]) -> Result<Option<Row>, Fault>;
    /// Gives how many rows it removed from the table itself.
    fn delete(&self, selection: &Selection) -> Result<usize, Fault>;
    /// Does work during which no other process changes what it has read, as far as the database can ensure that.
    fn exclusively(&self, work: &mut dyn FnMut() -> Result<bool, Fault>) -> Result<bool, Fault>;

    /// The condition that a column has a value, which this may put in the column's own form.
    fn equality(&self, place: &Place, value: &mut Value, selection: &mut Selection) -> Result<String, Fault>;
    /// The condition that a column of the identity has exactly the value that was read from it.
    fn identification(&self, place: &Place, value: &Value, selection: &mut Selection) -> String;
    /// The condition that the later column matches the value of the earlier, if SQL can say that.
    fn join(&self, earlier: &Place, later: &Place) -> Option<String>;
    /// A column as a side of a comparison, or as an operand within one, if SQL then does as Prolog does.
    fn operand(&self, place: &Place, is_in_operation: bool) -> Option<String>;
    /// The same for a number.
    fn constant(&self, value: &Value, is_in_operation: bool, selection: &mut Selection) -> Option<String>;
}
