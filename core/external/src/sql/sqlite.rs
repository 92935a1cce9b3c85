//! SQL on an SQLite file.

use rusqlite::types::{ToSql, ToSqlOutput, ValueRef};
use rusqlite::{Connection, params_from_iter};

use super::statement::{Statement, Value};
use super::{Row, Server};
use crate::fault::Fault;

impl ToSql for Value {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(ToSqlOutput::Borrowed(match self {
            Value::Null => ValueRef::Null,
            Value::Integer(value) => ValueRef::Integer(*value),
            Value::Real(value) => ValueRef::Real(*value),
            Value::Text(text) => ValueRef::Text(text.as_bytes()),
        }))
    }
}

fn value(stored: ValueRef) -> Value {
    match stored {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(value) => Value::Integer(value),
        ValueRef::Real(value) => Value::Real(value),
        ValueRef::Text(bytes) | ValueRef::Blob(bytes) => Value::Text(
            String::from_utf8(bytes.to_vec())
                .unwrap_or_else(|_| trilogue_stream::bytes::text_of_bytes(bytes)),
        ),
    }
}

impl Server for Connection {
    fn columns(&self) -> Result<Vec<Row>, Fault> {
        let query = "SELECT t.name, c.name FROM sqlite_schema t, pragma_table_info(t.name) c
             WHERE t.type IN ('table', 'view') AND t.name NOT GLOB 'sqlite_*' AND t.name NOT GLOB 'trilogue_*'
             ORDER BY t.name, c.cid";
        self.first_rows(&Statement::plain(query), usize::MAX)
    }

    fn row_identity(&self) -> &'static str {
        "rowid"
    }

    fn modify(&self, statement: &Statement) -> Result<usize, Fault> {
        let before = self.total_changes();
        match statement.values.is_empty() {
            true => self.execute_batch(&statement.text)?,
            false => {
                _ = self.prepare_cached(&statement.text)?.execute(params_from_iter(&statement.values))?
            }
        }
        Ok((self.total_changes() - before) as usize)
    }

    fn first_rows(&self, query: &Statement, most: usize) -> Result<Vec<Row>, Fault> {
        let mut prepared = self.prepare_cached(&query.text)?;
        let width = prepared.column_count();
        let read = |row: &rusqlite::Row| (0..width).map(|column| row.get_ref(column).map(value)).collect();
        Ok(prepared.query_map(params_from_iter(&query.values), read)?.take(most).collect::<Result<_, _>>()?)
    }

    /// The answers go into a temporary table, so that no statement stays open while the program runs.
    fn open_cursor(&self, cursor: &str, query: &Statement) -> Result<(), Fault> {
        self.modify(&query.within(format!("CREATE TEMP TABLE {cursor} AS {}", query.text))).map(drop)
    }

    fn fetch(&self, cursor: &str, fetched: usize, most: usize) -> Result<Vec<Row>, Fault> {
        let text = format!("SELECT * FROM {cursor} WHERE _rowid_ > $1 ORDER BY _rowid_");
        self.first_rows(&Statement { text, values: vec![Value::Integer(fetched as i64)] }, most)
    }

    fn close_cursor(&self, cursor: &str) -> Result<(), Fault> {
        Ok(self.execute_batch(&format!("DROP TABLE IF EXISTS {cursor}"))?)
    }
}
