//! Tables, and what each kind of column makes of the values that it is given.

use super::value::Value;
use crate::fault::Fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Integer,
    Real,
    /// A float of 32 bits, which is known by its shortest decimal form.
    Single,
    Decimal,
    Text,
    Blob,
    /// It keeps whatever it is given.
    Any,
    /// Text that the server reads as a type of its own, and can compare: a date, for one.
    Typed,
    /// Any other type, which is known only by its text.
    Printed,
}

impl Kind {
    pub(super) fn is_numeric(self) -> bool {
        matches!(self, Kind::Integer | Kind::Real | Kind::Single | Kind::Decimal)
    }

    /// The value in the column's type, if that loses nothing, and otherwise as it is.
    pub(super) fn converted(self, given: &Value) -> Value {
        match given {
            Value::Text(bytes) | Value::Blob(bytes) if self.is_numeric() => {
                let number = str::from_utf8(bytes).ok().and_then(Value::number);
                let is_finite = |number: &Value| !matches!(number, Value::Real(real) if !real.is_finite());
                let number =
                    number.filter(|number| is_finite(number) && number.to_string().as_bytes() == bytes);
                number.unwrap_or_else(|| given.clone())
            }
            _ if given.is_number() && matches!(self, Kind::Text | Kind::Typed | Kind::Printed) => {
                Value::text(&given.to_string())
            }
            _ => given.clone(),
        }
    }

    /// Whether what was found in such a column is what a converted value asks for.
    pub(super) fn matches(self, wanted: &Value, found: &Value) -> bool {
        wanted.is_same_term(found) || (self.is_numeric() && wanted.integral().is_same_term(&found.integral()))
    }
}

pub(super) struct Column {
    /// In quotes.
    pub(super) name: String,
    pub(super) kind: Kind,
    /// The SQL for its type, and for that without its length or precision.
    pub(super) declared_type: String,
    pub(super) base_type: String,
    pub(super) is_nullable: bool,
}

impl Column {
    pub(super) fn new(name: &str, kind: Kind, declared_type: &str) -> Column {
        let base_type = declared_type.to_owned();
        Column { name: quoted(name), kind, declared_type: base_type.clone(), base_type, is_nullable: true }
    }

    /// The column of the query's table with this number.
    pub(super) fn at(&self, table: usize) -> Place<'_> {
        Place { sql: format!("t{table}.{}", self.name), column: self }
    }
}

/// A column in a query.
pub(super) struct Place<'a> {
    pub(super) sql: String,
    pub(super) column: &'a Column,
}

pub(super) struct Table {
    /// In quotes, with its schema.
    pub(super) name: String,
    pub(super) columns: Vec<Column>,
    /// The columns, most often hidden ones, that tell equal rows apart. A view has none.
    pub(super) identity: Vec<Column>,
}

impl Table {
    /// Refuses a row that the table would not give back as it is.
    pub(super) fn check_kept(&self, given: &[Value], kept: &[Value]) -> Result<(), Fault> {
        for ((column, given), kept) in self.columns.iter().zip(given).zip(kept) {
            if !column.kind.matches(given, kept) {
                return Err(Fault::Refused(format!(
                    "the column {} would change {given} to {kept}",
                    column.name
                )));
            }
        }
        Ok(())
    }

    pub(super) fn insertion(&self, parameters: &[String]) -> String {
        format!("INSERT INTO {} ({}) VALUES ({})", self.name, names(&self.columns), parameters.join(", "))
    }
}

pub(super) fn names(columns: &[Column]) -> String {
    columns.iter().map(|column| &*column.name).collect::<Vec<_>>().join(", ")
}

/// A name, so written that it cannot be taken for SQL.
pub(super) fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
