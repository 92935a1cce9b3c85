//! SQL on a PostgreSQL server. Values travel as text, which the server converts to and from every type.

use std::cell::RefCell;
use std::error::Error;

use bytes::BytesMut;
use postgres::error::SqlState;
use postgres::types::{Format, IsNull, ToSql, Type, to_sql_checked};
use postgres::{Client, SimpleQueryMessage};

use super::statement::{Statement, Value};
use super::{Row, Server};
use crate::fault::Fault;

impl ToSql for Value {
    fn to_sql(&self, _: &Type, out: &mut BytesMut) -> Result<IsNull, Box<dyn Error + Sync + Send>> {
        match self {
            Value::Null => return Ok(IsNull::Yes),
            Value::Integer(value) => out.extend(value.to_string().bytes()),
            Value::Real(value) => out.extend(value.to_string().bytes()),
            Value::Text(text) => out.extend(text.bytes()),
        }
        Ok(IsNull::No)
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    fn encode_format(&self, _: &Type) -> Format {
        Format::Text
    }

    to_sql_checked!();
}

fn parameters(statement: &Statement) -> Vec<&(dyn ToSql + Sync)> {
    statement.values.iter().map(|value| value as _).collect()
}

/// A value from its text, which starts with a letter for the kind of its column.
fn value(marked: Option<&str>) -> Value {
    let Some((kind, text)) = marked.and_then(|marked| marked.split_at_checked(1)) else { return Value::Null };
    match (kind, text.parse(), text.parse()) {
        ("n", Ok(integer), _) => Value::Integer(integer),
        ("n" | "f", _, Ok(real)) => Value::Real(real),
        _ => Value::Text(text.to_owned()),
    }
}

/// The query, with each column made into the text that [`value`] reads.
fn as_text(client: &mut Client, query: &Statement) -> Result<String, Fault> {
    let (mut names, mut texts) = (Vec::new(), Vec::new());
    for (index, column) in client.prepare(&query.text)?.columns().iter().enumerate() {
        let kind = match *column.type_() {
            Type::INT2 | Type::INT4 | Type::INT8 | Type::NUMERIC => 'n',
            Type::FLOAT4 | Type::FLOAT8 => 'f',
            _ => 't',
        };
        names.push(format!("c{index}"));
        texts.push(format!("'{kind}' || c{index}::text"));
    }
    Ok(format!("SELECT {} FROM ({}) AS answers ({})", texts.join(", "), query.text, names.join(", ")))
}

fn rows(found: Vec<postgres::Row>) -> Vec<Row> {
    found.iter().map(|row| (0..row.len()).map(|column| value(row.get(column))).collect()).collect()
}

/// Whether the server refused a value that no column of its place's type could hold.
fn is_mismatch(error: &postgres::Error) -> bool {
    let mismatches = [
        SqlState::INVALID_TEXT_REPRESENTATION,
        SqlState::INVALID_DATETIME_FORMAT,
        SqlState::NUMERIC_VALUE_OUT_OF_RANGE,
    ];
    let is_in_parameter =
        |refusal: &postgres::error::DbError| refusal.where_().is_some_and(|it| it.contains('$'));
    error.as_db_error().is_some_and(|refusal| mismatches.contains(refusal.code()) && is_in_parameter(refusal))
}

impl Server for RefCell<Client> {
    fn columns(&self) -> Result<Vec<Row>, Fault> {
        let query = "SELECT table_name, column_name FROM information_schema.columns
             WHERE table_schema = current_schema() ORDER BY table_name, ordinal_position";
        self.first_rows(&Statement::plain(query), i32::MAX as usize)
    }

    fn row_identity(&self) -> &'static str {
        "ctid"
    }

    fn modify(&self, statement: &Statement) -> Result<usize, Fault> {
        let mut client = self.borrow_mut();
        if !statement.values.is_empty() {
            return Ok(client.execute(&statement.text, &parameters(statement))? as usize);
        }
        let count =
            |message| if let SimpleQueryMessage::CommandComplete(rows) = message { rows as usize } else { 0 };
        Ok(client.simple_query(&statement.text)?.into_iter().map(count).sum())
    }

    fn first_rows(&self, query: &Statement, most: usize) -> Result<Vec<Row>, Fault> {
        let mut client = self.borrow_mut();
        let text = format!("{} LIMIT {most}", as_text(&mut client, query)?);
        match client.query(&text, &parameters(query)) {
            Err(error) if is_mismatch(&error) => Ok(Vec::new()),
            found => Ok(rows(found?)),
        }
    }

    fn open_cursor(&self, cursor: &str, query: &Statement) -> Result<(), Fault> {
        let text = as_text(&mut self.borrow_mut(), query)?;
        self.modify(&query.within(format!("DECLARE {cursor} CURSOR WITH HOLD FOR {text}"))).map(drop)
    }

    fn fetch(&self, cursor: &str, _: usize, most: usize) -> Result<Vec<Row>, Fault> {
        Ok(rows(self.borrow_mut().query(&format!("FETCH {most} FROM {cursor}"), &[])?))
    }

    fn close_cursor(&self, cursor: &str) -> Result<(), Fault> {
        Ok(self.borrow_mut().batch_execute(&format!("CLOSE {cursor}"))?)
    }
}
