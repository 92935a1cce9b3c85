//! SQL on a PostgreSQL server. Values travel as text, which the server converts to and from every type.

use std::error::Error;

use bytes::BytesMut;
use postgres::fallible_iterator::FallibleIterator;
use postgres::types::{Format, IsNull, ToSql, Type, to_sql_checked};
use postgres::{Client, SimpleQueryMessage};

use super::server::{Selection, Server, Sink};
use super::table::{Column, Kind, Place, Table, quoted};
use super::value::{NULL, Row, Value};
use crate::fault::Fault;
use crate::postgresql::{Session, first_word};

/// The tables that a bare name reaches through the `search_path`, and their columns.
const COLUMNS: &str = "FROM pg_catalog.pg_class c
    JOIN pg_catalog.pg_namespace n ON n.oid = c.relnamespace
    JOIN pg_catalog.pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
    JOIN pg_catalog.pg_type t ON t.oid = a.atttypid
    WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND pg_table_is_visible(c.oid)
    AND (n.nspname = ANY (current_schemas(false)) OR n.oid = pg_my_temp_schema())
    AND has_column_privilege(c.oid, a.attnum, 'SELECT, INSERT, UPDATE, REFERENCES')";
/// A row's partition, its place there, and the transaction that made it, since a place is used again.
const IDENTITY: [(&str, &str); 3] = [("tableoid", "oid"), ("ctid", "tid"), ("xmin", "xid")];
const NEVER: &str = "1 = 0";

impl ToSql for Value {
    fn to_sql(&self, _: &Type, out: &mut BytesMut) -> Result<IsNull, Box<dyn Error + Sync + Send>> {
        match self {
            Value::Null => return Ok(IsNull::Yes),
            // With its point, a whole float stays a float in a column of type numeric.
            Value::Real(value) if value.fract() == 0.0 => out.extend(format!("{value}.0").bytes()),
            Value::Integer(_) | Value::Big(_) | Value::Real(_) => out.extend(self.to_string().bytes()),
            Value::Text(bytes) => out.extend(bytes),
            Value::Blob(bytes) => {
                out.extend(b"\\x");
                out.extend(bytes.iter().flat_map(|byte| format!("{byte:02x}").into_bytes()));
            }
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

/// Each parameter takes the type of its place.
fn untyped(parameters: &[Value]) -> Vec<(&(dyn ToSql + Sync), Type)> {
    parameters.iter().map(|value| (value as _, Type::UNKNOWN)).collect()
}

fn kind_of(base_type: u32, category: &str) -> Kind {
    match Type::from_oid(base_type) {
        Some(Type::INT2 | Type::INT4 | Type::INT8) => Kind::Integer,
        Some(Type::FLOAT8) => Kind::Real,
        Some(Type::FLOAT4) => Kind::Single,
        Some(Type::NUMERIC) => Kind::Decimal,
        Some(Type::TEXT | Type::VARCHAR) => Kind::Text,
        Some(Type::BYTEA) => Kind::Blob,
        Some(Type::UUID) => Kind::Typed,
        // Booleans, dates, enumerations, network addresses, other strings, and intervals.
        _ if "BDEIST".contains(category) => Kind::Typed,
        _ => Kind::Printed,
    }
}

/// The SQL for what [`value`] reads.
fn fetched(sql: &str, kind: Kind) -> String {
    format!("CAST({sql} AS {})", if kind == Kind::Blob { "bytea" } else { "text" })
}

/// A decimal that no float stands for stays text, so that none of its digits is lost.
fn decimal(text: &str) -> Value {
    let digits = text.trim_end_matches('0').trim_end_matches('.');
    match Value::number(text) {
        Some(Value::Real(real)) if text.contains('.') && real.to_string() != digits => Value::text(text),
        number => number.unwrap_or_else(|| Value::text(text)),
    }
}

fn parsed(text: Option<&str>, kind: Kind) -> Value {
    let Some(text) = text else { return Value::Null };
    let number = match kind {
        Kind::Integer => Value::number(text),
        Kind::Real | Kind::Single => text.parse().ok().map(Value::Real),
        Kind::Decimal => Some(decimal(text)),
        _ => None,
    };
    number.unwrap_or_else(|| Value::text(text))
}

fn value(row: &postgres::Row, column: usize, kind: Kind) -> Result<Value, postgres::Error> {
    Ok(match kind {
        Kind::Blob => row.try_get::<_, Option<Vec<u8>>>(column)?.map_or(Value::Null, Value::Blob),
        _ => parsed(row.try_get(column)?, kind),
    })
}

/// Runs `SELECT columns rest`, after `start`.
fn each_row(
    client: &mut Client,
    [start, rest]: [&str; 2],
    columns: &[(String, Kind)],
    parameters: &[Value],
    sink: Sink,
) -> Result<(), Fault> {
    let list: Vec<String> = columns.iter().map(|(sql, kind)| fetched(sql, *kind)).collect();
    let text = format!("{start} SELECT {} {rest}", list.join(", "));
    let mut rows = client.query_typed_raw(&text, parameters.iter().map(|value| (value, Type::UNKNOWN)))?;
    while let Some(row) = rows.next()? {
        sink(
            columns
                .iter()
                .enumerate()
                .map(|(index, (_, kind))| value(&row, index, *kind))
                .collect::<Result<_, _>>()?,
        )?;
    }
    Ok(())
}

/// Runs a statement of the program's.
fn answer(client: &mut Client, text: &str, sink: Sink) -> Result<(), Fault> {
    let mut columns = Vec::new();
    for (index, column) in client.prepare(text)?.columns().iter().enumerate() {
        let kind = match kind_of(column.type_().oid(), "X") {
            // A decimal that is computed, as an average is, is wanted as the nearest number.
            Kind::Decimal if column.table_oid().is_none() => Kind::Integer,
            kind => kind,
        };
        columns.push((format!("c{index}"), kind));
    }
    let can_nest =
        ["select", "with", "values", "table", "insert", "update", "delete"].contains(&&*first_word(text));
    if can_nest && !columns.is_empty() {
        let names: Vec<&str> = columns.iter().map(|(name, _)| &**name).collect();
        let start = format!("WITH trilogue_answers ({}) AS ({text})", names.join(", "));
        return each_row(client, [&start, "FROM trilogue_answers"], &columns, &[], sink);
    }
    for message in client.simple_query(text)? {
        if let SimpleQueryMessage::Row(row) = message {
            sink(
                columns.iter().enumerate().map(|(index, (_, kind))| parsed(row.get(index), *kind)).collect(),
            )?;
        }
    }
    Ok(())
}

/// A column, in the form in which SQL compares it as we do.
fn comparable(place: &Place) -> String {
    match place.column.kind {
        Kind::Single => format!("CAST(CAST({} AS text) AS float8)", place.sql),
        Kind::Printed => format!("CAST({} AS text)", place.sql),
        _ => place.sql.clone(),
    }
}

fn cast(value: Value, name: &str, selection: &mut Selection) -> String {
    format!("CAST(${} AS {name})", selection.parameter(value))
}

fn is_text(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok() && !bytes.contains(&0)
}

impl Session {
    /// The text that the server prints for a value of a type, unless the type has no such value.
    fn canonical(&self, value: &Value, type_name: &str) -> Result<Option<Value>, Fault> {
        let query = format!("SELECT CAST(CAST($1 AS {type_name}) AS text)");
        self.attempt(|client| {
            Ok(parsed(client.query_typed_one(&query, &[(value, Type::UNKNOWN)])?.try_get(0)?, Kind::Text))
        })
    }
}

impl Server for Session {
    fn make_ready(&self) -> Result<(), Fault> {
        self.revive()
    }

    fn table_names(&self) -> Result<Vec<String>, Fault> {
        let query = format!("SELECT DISTINCT c.relname {COLUMNS} ORDER BY 1");
        self.with_client(|client| Ok(client.query_typed(&query, &[])?.iter().map(|row| row.get(0)).collect()))
    }

    fn describe(&self, name: &str) -> Result<Option<Table>, Fault> {
        let base = "COALESCE(NULLIF(t.typbasetype, 0), t.oid)";
        let query = format!(
            "SELECT n.nspname, c.relkind IN ('r', 'p') AND has_table_privilege(c.oid, 'SELECT'), a.attname, {base},
             CAST(t.typcategory AS text), format_type(t.oid, a.atttypmod), format_type({base}, -1), a.attnotnull
             {COLUMNS} AND c.relname = $1 ORDER BY a.attnum"
        );
        let rows = self.with_client(|client| Ok(client.query_typed(&query, &[(&name, Type::TEXT)])?))?;
        let Some(first) = rows.first() else { return Ok(None) };
        let column = |row: &postgres::Row| Column {
            base_type: row.get(6),
            is_nullable: !row.get::<_, bool>(7),
            ..Column::new(row.get(2), kind_of(row.get(3), row.get(4)), row.get(5))
        };
        let identity = IDENTITY.iter().filter(|_| first.get(1));
        Ok(Some(Table {
            name: format!("{}.{}", quoted(first.get(0)), quoted(name)),
            columns: rows.iter().map(column).collect(),
            identity: identity.map(|(name, type_name)| Column::new(name, Kind::Typed, type_name)).collect(),
        }))
    }

    fn query_text(&self, text: &str, sink: Sink) -> Result<bool, Fault> {
        self.run_with(text, |client| answer(client, text, sink))?;
        Ok(first_word(text) != "select")
    }

    fn select(&self, columns: &[Place], selection: &Selection, _: &[Place], sink: Sink) -> Result<(), Fault> {
        let columns: Vec<_> = columns.iter().map(|place| (place.sql.clone(), place.column.kind)).collect();
        self.with_client(|client| {
            each_row(client, ["", &selection.sql()], &columns, &selection.parameters, sink)
        })
    }

    fn insert(&self, table: &Table, row: &[Value]) -> Result<Option<Row>, Fault> {
        let mut values = Vec::new();
        let mut places = Vec::new();
        let mut casts = Vec::new();
        for (column, value) in table.columns.iter().zip(row) {
            values.push(match (column.kind, value) {
                (Kind::Blob, Value::Text(bytes)) => Value::Blob(bytes.clone()),
                (Kind::Integer, _) => value.integral(),
                _ => value.clone(),
            });
            places.push(format!("${}", values.len()));
            casts.push((format!("CAST(${} AS {})", values.len(), column.declared_type), column.kind));
        }
        self.with_client(|client| {
            each_row(client, ["", ""], &casts, &values, &mut |kept| table.check_kept(row, &kept))?;
            client.execute_typed(&table.insertion(&places), &untyped(&values))?;
            Ok(None)
        })
    }

    fn delete(&self, selection: &Selection) -> Result<usize, Fault> {
        let text = format!("DELETE {}", selection.sql());
        self.with_client(|client| Ok(client.execute_typed(&text, &untyped(&selection.parameters))? as usize))
    }

    /// A row that another process changes gets a new identity, so no lock is needed.
    fn exclusively(&self, work: &mut dyn FnMut() -> Result<bool, Fault>) -> Result<bool, Fault> {
        work()
    }

    fn equality(&self, place: &Place, value: &mut Value, selection: &mut Selection) -> Result<String, Fault> {
        let column = comparable(place);
        let base_type = &place.column.base_type;
        let (wanted, type_name) = match (place.column.kind, &*value) {
            (Kind::Text, null) if null.is_same_term(&Value::Null) => {
                return Ok(format!("{column} IS NULL OR {column} = '{NULL}'"));
            }
            (_, Value::Null) => return Ok(format!("{column} IS NULL")),
            (Kind::Blob, Value::Text(bytes) | Value::Blob(bytes)) => {
                (Some(Value::Blob(bytes.clone())), "bytea")
            }
            (_, Value::Text(bytes)) if !is_text(bytes) => (None, "text"),
            (Kind::Integer, number) => {
                (Some(number.integral()).filter(|it| matches!(it, Value::Integer(_))), "bigint")
            }
            (Kind::Real | Kind::Single, number) if number.is_number() => {
                (number.to_string().parse().ok().map(Value::Real), "float8")
            }
            (Kind::Decimal, number) if number.is_number() => (Some(number.clone()), "numeric"),
            (Kind::Text | Kind::Printed, text) => (Some(text.clone()), "text"),
            (Kind::Decimal, text) => (self.canonical(text, base_type)?, "numeric"),
            (Kind::Typed, text) => {
                let canonical = self.canonical(text, base_type)?;
                *value = canonical.clone().unwrap_or_else(|| text.clone());
                (canonical, &**base_type)
            }
            _ => (None, "text"),
        };
        Ok(wanted
            .map_or(NEVER.to_owned(), |wanted| format!("{column} = {}", cast(wanted, type_name, selection))))
    }

    fn identification(&self, place: &Place, value: &Value, selection: &mut Selection) -> String {
        format!("{} = {}", place.sql, cast(value.clone(), &place.column.base_type, selection))
    }

    fn join(&self, earlier: &Place, later: &Place) -> Option<String> {
        let kind = later.column.kind;
        let is_same_type = earlier.column.kind == kind
            && (kind != Kind::Typed || earlier.column.base_type == later.column.base_type);
        let are_numbers = kind.is_numeric() && earlier.column.kind.is_numeric();
        if !is_same_type && !are_numbers {
            return None;
        }
        // The server cannot hash IS NOT DISTINCT FROM, so a null stands in as some value.
        let [left, right] = [earlier, later].map(|place| match comparable(place) {
            column if !(earlier.column.is_nullable && later.column.is_nullable) => column,
            column if kind.is_numeric() => format!("COALESCE({column}, 0)"),
            column => format!("COALESCE(CAST({column} AS text), '{NULL}')"),
        });
        Some(format!("{left} = {right}"))
    }

    /// The server's floats overflow with an error, and its decimals are more exact than ours: only integers compute alike.
    fn operand(&self, place: &Place, is_in_operation: bool) -> Option<String> {
        match place.column.kind {
            Kind::Integer if is_in_operation => Some(format!("CAST({} AS numeric)", place.sql)),
            kind if kind.is_numeric() && !is_in_operation => Some(comparable(place)),
            _ => None,
        }
    }

    fn constant(&self, value: &Value, is_in_operation: bool, selection: &mut Selection) -> Option<String> {
        match (value, is_in_operation) {
            (Value::Integer(_), false) => Some(cast(value.clone(), "bigint", selection)),
            (Value::Real(_), true) => None,
            _ => Some(cast(value.clone(), "numeric", selection)),
        }
    }
}
