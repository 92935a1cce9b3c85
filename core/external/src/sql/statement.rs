//! SQL statements, built so that no name or value can be taken for SQL.

use trilogue_engine::{Atom, Call, Number, Problem, Term};

use crate::connections::{inward, outward};

/// The atom that stands for SQL's null.
const NULL: &str = "$null";

#[derive(Clone, PartialEq, Debug)]
pub(super) enum Value {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
}

impl Value {
    fn of(call: &Call, term: Term) -> Option<Value> {
        Some(match (term.as_number(), term.as_name()) {
            (Some(Number::Integer(value)), _) => Value::Integer(value),
            (Some(Number::Float(value)), _) => Value::Real(value),
            (Some(Number::BigInteger(value)), _) => Value::Text(value.to_string()),
            (_, Some(NULL)) => Value::Null,
            _ => Value::Text(text_of(call, term)?),
        })
    }

    pub(super) fn into_term(self, call: &mut Call) -> Term {
        match self {
            Value::Null => Term::atom(NULL),
            Value::Integer(value) => call.integer_term(value),
            Value::Real(value) => call.float_term(value),
            Value::Text(text) => Atom::transient(&inward(call, text)).into(),
        }
    }
}

/// The text of a code list or an atom.
fn text_of(call: &Call, term: Term) -> Option<String> {
    Some(outward(call, &term.as_code_list().or_else(|| Some(term.as_name()?.to_owned()))?))
}

#[derive(Default)]
pub(super) struct Statement {
    /// With `$1`, `$2` and so on for the values.
    pub(super) text: String,
    pub(super) values: Vec<Value>,
}

impl Statement {
    pub(super) fn plain(text: impl Into<String>) -> Statement {
        Statement { text: text.into(), values: Vec::new() }
    }

    /// Joins a nest of lists. In it, `sql(Text)` is SQL as it stands, and so is an atom. `name(Atom)` is quoted.
    /// `value(Term)` is a parameter that takes the type of its place, and `number(Number)` one with its own type.
    pub(super) fn of(call: &Call, parts: Term) -> Result<Statement, Problem> {
        let (mut statement, mut pending) = (Statement::default(), vec![parts]);
        while let Some(part) = pending.pop() {
            let text = |term: Term| text_of(call, term).ok_or_else(|| Problem::expected("string", term));
            let piece = match part.functor().map(|functor| functor.parts()) {
                Some(("[]", 0)) => continue,
                Some((".", 2)) => {
                    pending.extend(part.arguments().rev());
                    continue;
                }
                Some((word, 0)) => word.to_owned(),
                Some(("sql", 1)) => {
                    text(part.argument(0))?.trim_end_matches([';', '/', ' ', '\n']).to_owned() + "\n"
                }
                Some(("name", 1)) => format!("\"{}\"", text(part.argument(0))?.replace('"', "\"\"")),
                Some((kind @ ("value" | "number"), 1)) => {
                    let value = Value::of(call, part.argument(0));
                    statement
                        .parameter(value.ok_or_else(|| Problem::expected("atomic", part.argument(0)))?, kind)
                }
                _ => return Err(Problem::expected("sql", part)),
            };
            statement.text.extend([&piece, " "]);
        }
        Ok(statement)
    }

    fn parameter(&mut self, value: Value, kind: &str) -> String {
        let place = self.values.len() + 1;
        let text = match (kind, &value) {
            ("value", _) => format!("${place}"),
            (_, Value::Integer(_)) => format!("CAST(${place} AS BIGINT)"),
            _ => format!("CAST(${place} AS DOUBLE PRECISION)"),
        };
        self.values.push(value);
        text
    }

    /// The same values, for a text that includes this one's.
    pub(super) fn within(&self, text: String) -> Statement {
        Statement { text, values: self.values.clone() }
    }
}
