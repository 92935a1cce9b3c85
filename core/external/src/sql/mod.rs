//! Queries and changes in SQL. A statement is a term that [`Statement::of`] reads, and a row is a list.

mod postgres;
mod sqlite;
mod statement;

use std::path::Path;

use trilogue_engine::{Atom, Call, Outcome, Stop, Term, builtins};

use crate::connections::{Connection, open_file, to_change, to_read};
use crate::fault::Fault;
use statement::{Statement, Value};

/// How many rows are fetched at a time. A query with fewer needs no cursor.
const BATCH: usize = 256;

type Row = Vec<Value>;

/// What each kind of database does in its own way.
trait Server {
    /// A row of the table's name and the column's, for each column in order.
    fn columns(&self) -> Result<Vec<Row>, Fault>;
    /// The hidden column that tells equal rows apart.
    fn row_identity(&self) -> &'static str;
    /// Gives how many rows it changed.
    fn modify(&self, statement: &Statement) -> Result<usize, Fault>;
    fn first_rows(&self, query: &Statement, most: usize) -> Result<Vec<Row>, Fault>;
    fn open_cursor(&self, cursor: &str, query: &Statement) -> Result<(), Fault>;
    fn fetch(&self, cursor: &str, fetched: usize, most: usize) -> Result<Vec<Row>, Fault>;
    fn close_cursor(&self, cursor: &str) -> Result<(), Fault>;
}

impl Connection {
    fn server(&self) -> &dyn Server {
        match self {
            Connection::Sqlite(connection) => connection,
            Connection::Postgres(client) => &**client,
        }
    }
}

/// The name and width of each table of a database. A file is made if there is none.
pub fn create_and_list(database: &str) -> Result<Vec<(String, usize)>, String> {
    tables(Connection::open(database, true))
}

/// The same for a file that must exist.
pub fn list(file: &Path) -> Result<Vec<(String, usize)>, String> {
    tables(open_file(file, false).map(Connection::Sqlite))
}

fn tables(connection: Result<Connection, Fault>) -> Result<Vec<(String, usize)>, String> {
    let columns = connection.and_then(|connection| connection.server().columns());
    let columns = columns.map_err(|fault| fault.to_string())?;
    let entry = |table: &[Row]| match &table[0][0] {
        Value::Text(name) => Some((name.clone(), table.len())),
        _ => None,
    };
    Ok(columns.chunk_by(|first, second| first[0] == second[0]).filter_map(entry).collect())
}

#[derive(Default)]
struct CursorsMade(usize);

fn cursor_name(number: usize) -> String {
    format!("trilogue_cursor_{number}")
}

fn list_of_rows(call: &mut Call, rows: Vec<Row>) -> Result<Term, Stop> {
    call.reserve(rows.iter().map(|row| 4 * row.len() + 2).sum())?;
    let mut lists = Vec::new();
    for row in rows {
        let values: Vec<Term> = row.into_iter().map(|value| value.into_term(call)).collect();
        lists.push(call.list_of(&values));
    }
    Ok(call.list_of(&lists))
}

/// The goal that unifies the last argument with each row.
fn each_row(call: &mut Call, rows: Vec<Row>) -> Result<Term, Stop> {
    let (row, rows) = (call.term(call.arity() - 1), list_of_rows(call, rows)?);
    Ok(call.structure("$member", &[row, rows]))
}

builtins!(
    /// `'$sql_columns'(+Database, -Columns, -Identity)`: Columns has `[Table, Column]` for each column, in order.
    /// Identity is the SQL that tells a row from an equal one.
    fn columns(call: &mut Call) -> Outcome {
        let connection = to_read(call)?;
        let columns = list_of_rows(call, connection.server().columns()?)?;
        Ok(call.unify(1, columns)? && call.unify_name(2, connection.server().row_identity())?)
    }

    /// `'$sql_modify'(+Database, +Statement, -Count)`: Runs a statement, which changed so many rows.
    fn modify(call: &mut Call) -> Outcome {
        let statement = Statement::of(call, call.term(1))?;
        let count = to_change(call)?.server().modify(&statement)?;
        call.unify_count(2, count)
    }

    /// `'$sql_row'(+Database, +Query, ?Row)`: Row is each answer of the query in turn.
    fn row(call: &mut Call) -> Outcome {
        let (connection, query) = (to_read(call)?, Statement::of(call, call.term(1))?);
        let rows = connection.server().first_rows(&query, BATCH)?;
        let goal = if rows.len() < BATCH {
            each_row(call, rows)?
        } else {
            call.state::<CursorsMade>().0 += 1;
            let (number, database, row) = (call.state::<CursorsMade>().0, call.term(0), call.term(2));
            connection.server().open_cursor(&cursor_name(number), &query)?;
            let fetch = call.structure("$sql_fetch", &[database, Term::count(number), Term::count(0), row]);
            let close = call.structure("$sql_close", &[database, Term::count(number)]);
            call.structure("$call_cleanup", &[fetch, close])
        };
        call.then_in(goal, call.system_scope(call.scope()))
    }

    /// `'$sql_fetch'(+Database, +Cursor, +Fetched, ?Row)`: Row is each answer after the first so many.
    fn fetch(call: &mut Call) -> Outcome {
        let (cursor, fetched) = (cursor_name(call.count(1)?), call.count(2)?);
        let rows = to_read(call)?.server().fetch(&cursor, fetched, BATCH)?;
        let (is_last, mut goal) = (rows.len() < BATCH, each_row(call, rows)?);
        if !is_last {
            let arguments = [call.term(0), call.term(1), Term::count(fetched + BATCH), call.term(3)];
            let later = call.structure("$sql_fetch", &arguments);
            goal = call.compound(Atom::SEMICOLON, &[goal, later]);
        }
        call.then(goal)
    }

    /// `'$sql_close'(+Database, +Cursor)`: Frees a cursor.
    fn close(call: &mut Call) -> Outcome {
        to_read(call)?.server().close_cursor(&cursor_name(call.count(1)?))?;
        Ok(true)
    }
);
