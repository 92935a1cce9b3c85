//! Numbers as values outside the heap.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Signed, ToPrimitive};

/// A number. `BigInteger` holds only what `Integer` cannot: make one with `Number::from`.
#[derive(Clone, PartialEq, Debug)]
pub enum Number {
    Integer(i64),
    BigInteger(BigInt),
    Float(f64),
}

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Number {
        value.to_i64().map_or(Number::BigInteger(value), Number::Integer)
    }
}

impl From<trilogue_syntax::Number> for Number {
    fn from(number: trilogue_syntax::Number) -> Number {
        match number {
            trilogue_syntax::Number::Integer(value) => Number::Integer(value),
            trilogue_syntax::Number::BigInteger(value) => value.into(),
            trilogue_syntax::Number::Float(value) => Number::Float(value),
        }
    }
}

impl Number {
    /// The nearest float, which is infinite for an integer beyond their range.
    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Number::Integer(value) => *value as f64,
            Number::BigInteger(value) => value.to_f64().unwrap_or(f64::NAN),
            Number::Float(value) => *value,
        }
    }

    /// The value of an integer of either size.
    pub fn to_big(&self) -> Option<BigInt> {
        match self {
            Number::Integer(value) => Some((*value).into()),
            Number::BigInteger(value) => Some(value.clone()),
            Number::Float(_) => None,
        }
    }

    #[inline]
    pub fn is_float(&self) -> bool {
        matches!(self, Number::Float(_))
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Number::Integer(0) | Number::Float(0.0))
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Number::Integer(value) => *value < 0,
            Number::BigInteger(value) => value.is_negative(),
            Number::Float(value) => *value < 0.0,
        }
    }

    /// Compares exact values. A NaN has no order.
    pub fn compare(&self, other: &Number) -> Option<Ordering> {
        match (self, other) {
            (Number::Integer(left), Number::Integer(right)) => Some(left.cmp(right)),
            (Number::BigInteger(left), Number::BigInteger(right)) => Some(left.cmp(right)),
            (Number::Float(left), Number::Float(right)) => left.partial_cmp(right),
            (Number::Float(_), _) => other.compare(self).map(Ordering::reverse),
            (_, Number::Float(right)) => match self.to_float().partial_cmp(right)? {
                // Rounding may have hidden a difference.
                Ordering::Equal if right.abs() >= 2f64.powi(53) => match BigInt::from_f64(*right) {
                    Some(right) => Some(self.to_big()?.cmp(&right)),
                    None => 0f64.partial_cmp(right),
                },
                order => Some(order),
            },
            _ => Some(self.to_big()?.cmp(&other.to_big()?)),
        }
    }
}
