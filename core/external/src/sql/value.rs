//! The values of SQL, and the terms that stand for them.

use std::fmt;

use num_bigint::BigInt;
use serde::{Deserialize, Serialize};
use trilogue_engine::{Atom, Call, Number, Term};
use trilogue_stream::bytes::{bytes_of, text_of_bytes};
use trilogue_syntax::decode::TextModel;

/// The atom that stands for SQL's null.
pub(super) const NULL: &str = "$null";

#[derive(Clone, PartialEq, Debug, Serialize, Deserialize)]
pub(super) enum Value {
    Null,
    Integer(i64),
    /// The digits of an integer that does not fit in 64 bits.
    Big(String),
    Real(f64),
    Text(Vec<u8>),
    Blob(Vec<u8>),
}

pub(super) type Row = Vec<Value>;

/// The bytes of a string or an atom.
pub(super) fn bytes_in(call: &Call, term: Term) -> Option<Vec<u8>> {
    let text = term.as_code_list().or_else(|| Some(term.as_name()?.to_owned()))?;
    Some(if call.profile().source.text_model == TextModel::Bytes {
        bytes_of(&text)
    } else {
        text.into_bytes()
    })
}

impl Value {
    pub(super) fn of(call: &Call, term: Term) -> Option<Value> {
        Some(match (term.as_number(), term.as_name()) {
            (Some(Number::Integer(value)), _) => Value::Integer(value),
            (Some(Number::Float(value)), _) => Value::Real(value),
            (Some(Number::BigInteger(value)), _) => Value::Big(value.to_string()),
            (_, Some(NULL)) => Value::Null,
            _ => Value::Text(bytes_in(call, term)?),
        })
    }

    pub(super) fn text(text: &str) -> Value {
        Value::Text(text.as_bytes().to_vec())
    }

    /// The number that is written in this way.
    pub(super) fn number(text: &str) -> Option<Value> {
        if let Ok(integer) = text.parse() {
            Some(Value::Integer(integer))
        } else if let Ok(integer) = text.parse::<BigInt>() {
            Some(Value::Big(integer.to_string()))
        } else {
            text.parse().ok().map(Value::Real)
        }
    }

    pub(super) fn to_term(&self, call: &mut Call) -> Term {
        match self {
            Value::Null => Term::atom(NULL),
            Value::Integer(value) => call.integer_term(*value),
            Value::Big(digits) => call.number_term(&digits.parse::<BigInt>().unwrap_or_default().into()),
            Value::Real(value) => call.float_term(*value),
            Value::Text(bytes) | Value::Blob(bytes) => {
                match (call.profile().source.text_model, str::from_utf8(bytes)) {
                    (TextModel::Utf8OrLatin1, Ok(text)) => Atom::transient(text).into(),
                    _ => Atom::transient(&text_of_bytes(bytes)).into(),
                }
            }
        }
    }

    /// The name of the atom that stands for the value, unless it is a number.
    pub(super) fn atom_name(&self) -> Option<&[u8]> {
        match self {
            Value::Null => Some(NULL.as_bytes()),
            Value::Text(bytes) | Value::Blob(bytes) => Some(bytes),
            _ => None,
        }
    }

    pub(super) fn is_number(&self) -> bool {
        self.atom_name().is_none()
    }

    /// Whether one term stands for both.
    pub(super) fn is_same_term(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Real(first), Value::Real(second)) => first.to_bits() == second.to_bits(),
            _ if self.is_number() => self == other,
            _ => self.atom_name() == other.atom_name(),
        }
    }

    /// The integer that a float equals exactly, or else the value itself.
    pub(super) fn integral(&self) -> Value {
        match self {
            Value::Real(real) if real.fract() == 0.0 => {
                Value::number(&format!("{real:.0}")).unwrap_or(Value::Null)
            }
            _ => self.clone(),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Value::Null => out.write_str(NULL),
            Value::Integer(value) => write!(out, "{value}"),
            Value::Big(digits) => out.write_str(digits),
            Value::Real(value) => write!(out, "{value:?}"),
            Value::Text(bytes) | Value::Blob(bytes) => out.write_str(&String::from_utf8_lossy(bytes)),
        }
    }
}
