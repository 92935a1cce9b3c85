//! SQL on an SQLite file.

use rusqlite::types::{ToSql, ToSqlOutput, ValueRef};
use rusqlite::{Connection, OptionalExtension, params_from_iter};

use super::server::{Selection, Server, Sink};
use super::table::{Column, Kind, Place, Table, names, quoted};
use super::value::{Row, Value};
use crate::fault::Fault;
use crate::sqlite::as_one;

/// The names of a table's row number, any of which a column may take for itself.
const ROW_NUMBERS: [&str; 3] = ["rowid", "_rowid_", "oid"];
const TABLES: &str = "SELECT name, type FROM main.sqlite_schema
    WHERE type IN ('table', 'view') AND name NOT GLOB 'sqlite_*' AND name NOT GLOB 'trilogue_*'";

impl ToSql for Value {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        Ok(ToSqlOutput::Borrowed(match self {
            Value::Null => ValueRef::Null,
            Value::Integer(value) => ValueRef::Integer(*value),
            Value::Big(digits) => ValueRef::Text(digits.as_bytes()),
            Value::Real(value) => ValueRef::Real(*value),
            Value::Text(bytes) => ValueRef::Text(bytes),
            Value::Blob(bytes) => ValueRef::Blob(bytes),
        }))
    }
}

fn value(stored: ValueRef) -> Value {
    match stored {
        ValueRef::Null => Value::Null,
        ValueRef::Integer(value) => Value::Integer(value),
        ValueRef::Real(value) => Value::Real(value),
        ValueRef::Text(bytes) => Value::Text(bytes.to_vec()),
        ValueRef::Blob(bytes) => Value::Blob(bytes.to_vec()),
    }
}

/// Gives whether the statement may have changed anything.
fn each_row(connection: &Connection, text: &str, parameters: &[Value], sink: Sink) -> Result<bool, Fault> {
    let mut statement = connection.prepare_cached(text)?;
    let may_change = !statement.readonly();
    let mut rows = statement.query(params_from_iter(parameters))?;
    while let Some(row) = rows.next()? {
        let columns = 0..row.as_ref().column_count();
        sink(columns.map(|column| row.get_ref(column).map(value)).collect::<Result<_, _>>()?)?;
    }
    Ok(may_change)
}

/// SQLite's own rules for the affinity of a declared type.
fn kind_of(declared: &str) -> Kind {
    let declared = declared.to_ascii_uppercase();
    let has = |words: &[&str]| words.iter().any(|word| declared.contains(word));
    match &*declared {
        "" | "ANY" => Kind::Any,
        _ if has(&["INT"]) => Kind::Integer,
        _ if has(&["CHAR", "CLOB", "TEXT"]) => Kind::Text,
        _ if has(&["BLOB"]) => Kind::Blob,
        _ if has(&["REAL", "FLOA", "DOUB"]) => Kind::Real,
        _ => Kind::Decimal,
    }
}

fn joined(places: &[Place]) -> String {
    places.iter().map(|place| &*place.sql).collect::<Vec<_>>().join(", ")
}

/// A value as a column keeps it. Bytes that are not UTF-8 are a blob in any column.
fn stored(column: &Column, value: &Value) -> Result<Value, Fault> {
    match value {
        Value::Big(digits) => Err(Fault::Refused(format!("the column {} cannot hold {digits}", column.name))),
        Value::Text(bytes) if column.kind == Kind::Blob || str::from_utf8(bytes).is_err() => {
            Ok(Value::Blob(bytes.clone()))
        }
        _ => Ok(value.clone()),
    }
}

impl Server for Connection {
    fn make_ready(&self) -> Result<(), Fault> {
        Ok(())
    }

    fn table_names(&self) -> Result<Vec<String>, Fault> {
        let mut query = self.prepare_cached(&format!("{TABLES} ORDER BY name"))?;
        Ok(query.query_map([], |row| row.get(0))?.collect::<Result<_, _>>()?)
    }

    fn describe(&self, name: &str) -> Result<Option<Table>, Fault> {
        let mut query = self.prepare_cached(&format!("{TABLES} AND name = ?"))?;
        let Some(sort) = query.query_row([name], |row| row.get::<_, String>(1)).optional()? else {
            return Ok(None);
        };
        let mut query =
            self.prepare_cached("SELECT name, type, pk > 0, hidden > 0 FROM pragma_table_xinfo(?, 'main')")?;
        let entries: Vec<(String, String, bool, bool)> =
            query.query_map([name], |row| row.try_into())?.collect::<Result<_, _>>()?;
        let mut table =
            Table { name: format!("main.{}", quoted(name)), columns: Vec::new(), identity: Vec::new() };
        for (name, declared, is_key, is_hidden) in &entries {
            if !is_hidden {
                table.columns.push(Column::new(name, kind_of(declared), declared));
            }
            if *is_key {
                table.identity.push(Column::new(name, kind_of(declared), declared));
            }
        }
        let is_free = |number: &&str| !entries.iter().any(|(name, ..)| name.eq_ignore_ascii_case(number));
        // A table WITHOUT ROWID refuses this query, and its key is its identity.
        let is_known = |number: &&str| self.prepare(&format!("SELECT {number} FROM {}", table.name)).is_ok();
        if let Some(number) =
            ROW_NUMBERS.into_iter().find(is_free).filter(|number| sort == "table" && is_known(number))
        {
            table.identity = vec![Column::new(number, Kind::Integer, "INTEGER")];
        }
        Ok(Some(table))
    }

    fn query_text(&self, text: &str, sink: Sink) -> Result<bool, Fault> {
        each_row(self, text, &[], sink)
    }

    fn select(
        &self,
        columns: &[Place],
        selection: &Selection,
        order: &[Place],
        sink: Sink,
    ) -> Result<(), Fault> {
        let mut text = format!("SELECT {} {}", joined(columns), selection.sql());
        if !order.is_empty() {
            text += &format!(" ORDER BY {}", joined(order));
        }
        each_row(self, &text, &selection.parameters, sink).map(drop)
    }

    fn insert(&self, table: &Table, row: &[Value]) -> Result<Option<Row>, Fault> {
        let values: Row = table
            .columns
            .iter()
            .zip(row)
            .map(|(column, value)| stored(column, value))
            .collect::<Result<_, _>>()?;
        let mut text = format!(
            "{} RETURNING {}",
            table.insertion(&vec!["?".to_owned(); row.len()]),
            names(&table.columns)
        );
        if !table.identity.is_empty() {
            text += &format!(", {}", names(&table.identity));
        }
        let mut identity = None;
        as_one(self, || {
            each_row(self, &text, &values, &mut |kept| {
                identity = Some(kept[row.len()..].to_vec()).filter(|identity| !identity.is_empty());
                table.check_kept(row, &kept)
            })
        })?;
        Ok(identity)
    }

    fn delete(&self, selection: &Selection) -> Result<usize, Fault> {
        let mut statement = self.prepare_cached(&format!("DELETE {}", selection.sql()))?;
        Ok(statement.execute(params_from_iter(&selection.parameters))?)
    }

    fn exclusively(&self, work: &mut dyn FnMut() -> Result<bool, Fault>) -> Result<bool, Fault> {
        as_one(self, work)
    }

    fn equality(&self, place: &Place, value: &mut Value, selection: &mut Selection) -> Result<String, Fault> {
        let column = &place.sql;
        let Some(name) = value.atom_name() else {
            return Ok(format!("{column} = ?{}", selection.parameter(value.clone())));
        };
        let text = selection.parameter(Value::Text(name.to_vec()));
        let blob = selection.parameter(Value::Blob(name.to_vec()));
        let null =
            if value.is_same_term(&Value::Null) { format!(" OR {column} IS NULL") } else { String::new() };
        Ok(format!("{column} IN (?{text}, ?{blob}){null}"))
    }

    fn identification(&self, place: &Place, value: &Value, selection: &mut Selection) -> String {
        // The first test can use an index, and the second is exact.
        format!("{0} IS ?{1} AND {0} IS ?{1} COLLATE BINARY", place.sql, selection.parameter(value.clone()))
    }

    fn join(&self, earlier: &Place, later: &Place) -> Option<String> {
        let agree = match (earlier.column.kind, later.column.kind) {
            (Kind::Blob, _) | (_, Kind::Blob) => false,
            (first, Kind::Text) => first == Kind::Text,
            _ => true,
        };
        agree.then(|| format!("{} IS {}", later.sql, earlier.sql))
    }

    fn operand(&self, place: &Place, _: bool) -> Option<String> {
        // The plus keeps a number from being compared as text. Text is then larger than any number.
        Some(if place.column.kind.is_numeric() { place.sql.clone() } else { format!("+{}", place.sql) })
    }

    fn constant(&self, value: &Value, _: bool, selection: &mut Selection) -> Option<String> {
        Some(format!("?{}", selection.parameter(value.clone())))
    }
}
