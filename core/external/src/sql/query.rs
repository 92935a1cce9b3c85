//! A conjunction of goals on tables, as one query. SQL narrows the rows down, and each is then matched exactly.

use std::collections::HashMap;

use trilogue_engine::{Call, Term};

use super::comparison;
use super::server::{Selection, Server, Sink};
use super::table::{Place, Table};
use super::value::{Row, Value};
use crate::fault::Fault;

/// These keep a query well within what every database takes.
pub(super) const MOST_TABLES: usize = 16;
const MOST_COLUMNS: usize = 1000;
const MOST_CONDITIONS: usize = 200;

/// What a column of a row must hold.
enum Demand {
    Nothing,
    OneOf(Vec<Value>),
    /// The same term as this column of the same goal.
    Identical(usize),
    /// What a call would find, given the value of this column of an earlier goal.
    Joined(usize),
}

pub(super) struct Query<'a> {
    server: &'a dyn Server,
    pub(super) selection: Selection,
    places: Vec<Place<'a>>,
    demands: Vec<Demand>,
    identity: Vec<Place<'a>>,
    /// Each variable, and the first column that it stands for.
    pub(super) variables: Vec<(Term, usize)>,
    first_columns: HashMap<u64, usize>,
}

/// The values that an argument asks for. The empty string is also the atom `[]`.
fn alternatives(call: &Call, argument: Term) -> Vec<Value> {
    let mut values = Vec::from_iter(Value::of(call, argument));
    if argument.is_nil() {
        values.push(Value::text("[]"));
    }
    values
}

impl<'a> Query<'a> {
    pub(super) fn new(server: &'a dyn Server) -> Query<'a> {
        Query {
            server,
            selection: Selection::default(),
            places: Vec::new(),
            demands: Vec::new(),
            identity: Vec::new(),
            variables: Vec::new(),
            first_columns: HashMap::new(),
        }
    }

    /// The query for the rows of a table that are the same terms as this one.
    pub(super) fn for_row(
        server: &'a dyn Server,
        table: &'a Table,
        row: &[Value],
    ) -> Result<Query<'a>, Fault> {
        let mut query = Query::new(server);
        query.selection = Selection::of(table);
        for (column, value) in table.columns.iter().zip(row) {
            query.add_given(column.at(0), vec![value.clone()])?;
        }
        Ok(query)
    }

    fn first_column(&self, term: Term) -> Option<usize> {
        self.first_columns.get(&term.identity()).copied().filter(|_| term.is_variable())
    }

    fn has_room(&self) -> bool {
        self.selection.conditions.len() < MOST_CONDITIONS
    }

    /// Adds a goal, unless it had better be left to a later query, which will know the values of this one.
    pub(super) fn add_goal(&mut self, call: &Call, table: &'a Table, goal: Term) -> Result<bool, Fault> {
        let number = self.selection.tables.len();
        let start = self.places.len();
        let can_join = |(argument, column): (Term, &super::table::Column)| {
            self.first_column(argument)
                .is_none_or(|first| self.server.join(&self.places[first], &column.at(number)).is_some())
        };
        let fits = self.has_room() && start + goal.arity() <= MOST_COLUMNS;
        if number > 0 && !(fits && goal.arguments().zip(&table.columns).all(can_join)) {
            return Ok(false);
        }
        self.selection.tables.push(table.name.clone());
        self.identity.extend(table.identity.iter().map(|column| column.at(number)));
        for (argument, column) in goal.arguments().zip(&table.columns) {
            let place = column.at(number);
            if !argument.is_variable() {
                self.add_given(place, alternatives(call, argument))?;
                continue;
            }
            let demand = match self.first_column(argument) {
                Some(first) => {
                    if let Some(condition) =
                        self.server.join(&self.places[first], &place).filter(|_| self.has_room())
                    {
                        self.selection.conditions.push(condition);
                    }
                    if first < start { Demand::Joined(first) } else { Demand::Identical(first) }
                }
                None => {
                    self.first_columns.insert(argument.identity(), self.places.len());
                    self.variables.push((argument, self.places.len()));
                    Demand::Nothing
                }
            };
            self.demands.push(demand);
            self.places.push(place);
        }
        Ok(true)
    }

    fn add_given(&mut self, place: Place<'a>, given: Vec<Value>) -> Result<(), Fault> {
        let mut values: Vec<Value> = given.iter().map(|value| place.column.kind.converted(value)).collect();
        if self.has_room() {
            let mut conditions = Vec::new();
            for value in &mut values {
                conditions.push(self.server.equality(&place, value, &mut self.selection)?);
            }
            self.selection.conditions.push(if values.is_empty() {
                "1 = 0".to_owned()
            } else {
                conditions.join(" OR ")
            });
        }
        self.demands.push(Demand::OneOf(values));
        self.places.push(place);
        Ok(())
    }

    /// Leaves out rows for which a test is sure to fail.
    pub(super) fn add_test(&mut self, call: &Call, test: Term) {
        if !self.has_room() {
            return;
        }
        let exact_bits = if call.options.legacy_integers { 31 } else { f64::MANTISSA_DIGITS };
        let place_of = |term: Term| {
            self.first_columns
                .get(&term.identity())
                .filter(|_| term.is_variable())
                .map(|first| &self.places[*first])
        };
        if let Some(condition) =
            comparison::condition(test, &place_of, exact_bits, self.server, &mut self.selection)
        {
            self.selection.conditions.push(condition);
        }
    }

    fn accepts(&self, row: &Row) -> bool {
        self.demands.iter().zip(&self.places).zip(row).all(|((demand, place), found)| {
            let kind = place.column.kind;
            match demand {
                Demand::Nothing => true,
                Demand::OneOf(values) => values.iter().any(|wanted| kind.matches(wanted, found)),
                Demand::Identical(first) => row[*first].is_same_term(found),
                Demand::Joined(first) => kind.matches(&kind.converted(&row[*first]), found),
            }
        })
    }

    pub(super) fn takes_every_row(&self) -> bool {
        self.demands.iter().all(|demand| matches!(demand, Demand::Nothing))
    }

    /// Gives each row that matches. That of a single table ends with its identity. The result is whether the
    /// selection had no other rows.
    pub(super) fn run(&self, sink: Sink) -> Result<bool, Fault> {
        let identity = self.identity.iter().filter(|_| self.selection.tables.len() == 1);
        let columns: Vec<Place> = self
            .places
            .iter()
            .chain(identity)
            .map(|place| Place { sql: place.sql.clone(), column: place.column })
            .collect();
        let mut is_exact = true;
        self.server.select(&columns, &self.selection, &self.identity, &mut |row| {
            if self.accepts(&row) {
                return sink(row);
            }
            is_exact = false;
            Ok(())
        })?;
        Ok(is_exact)
    }
}
