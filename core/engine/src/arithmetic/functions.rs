//! The arithmetic functions that dialects share. Integers are exact.

use std::cmp::Ordering;

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{FromPrimitive, Signed, ToPrimitive, Zero};

use super::long::{Job, Operation};
use super::{Evaluable, Fault, Primitive};
use crate::Number::{self, BigInteger, Float, Integer};

pub type Value = Result<Number, Fault>;

/// No integer is made that has more bits than this.
pub const MAX_INTEGER_BITS: u64 = 1 << 30;

const UNDEFINED: Fault = Fault::Evaluation("undefined");
const ZERO_DIVISOR: Fault = Fault::Evaluation("zero_divisor");

/// The operators that every dialect has, with their ISO meanings.
pub const COMMON: &[Evaluable] = &[
    Evaluable::new("+", 2, add).like(Primitive::Add),
    Evaluable::new("-", 2, subtract).like(Primitive::Subtract),
    Evaluable::new("*", 2, multiply).like(Primitive::Multiply),
    Evaluable::new("/", 2, divide).like(Primitive::Divide),
    Evaluable::new("//", 2, divide_truncating).like(Primitive::IntegerDivide),
    Evaluable::new("mod", 2, modulo).like(Primitive::Modulo),
    Evaluable::new("/\\", 2, bit_and).like(Primitive::And),
    Evaluable::new("\\/", 2, bit_or).like(Primitive::Or),
    Evaluable::new("<<", 2, shift_left).like(Primitive::ShiftLeft),
    Evaluable::new(">>", 2, shift_right).like(Primitive::ShiftRight),
    Evaluable::new("**", 2, float_power),
    Evaluable::new("-", 1, negate).like(Primitive::Negate),
    Evaluable::new("+", 1, |operands| Ok(operands[0].clone())),
    Evaluable::new("\\", 1, complement),
];

/// The operand at `index` as a float. An integer too large for one is an overflow.
#[inline]
pub fn float(operands: &[Number], index: usize) -> Result<f64, Fault> {
    let value = operands[index].to_float();
    if value.is_finite() || operands[index].is_float() {
        Ok(value)
    } else {
        Err(Fault::Evaluation("float_overflow"))
    }
}

/// The operand at `index`, which must be an integer.
pub fn integer(operands: &[Number], index: usize) -> Result<BigInt, Fault> {
    operands[index].to_big().ok_or(Fault::Type("integer", index))
}

/// Applies a function of one float.
#[inline]
pub fn real(operands: &[Number], function: fn(f64) -> f64) -> Value {
    Ok(Float(function(float(operands, 0)?)))
}

/// An operation on two integers: in a machine word if the result fits there, and otherwise exactly.
#[inline]
fn exact(
    operands: &[Number],
    small: fn(i64, i64) -> Option<i64>,
    big: fn(&BigInt, &BigInt) -> BigInt,
) -> Value {
    match operands {
        [Integer(left), Integer(right)] if let Some(value) = small(*left, *right) => Ok(Integer(value)),
        [BigInteger(left), BigInteger(right)] => Ok(big(left, right).into()),
        [BigInteger(left), _] => Ok(big(left, &integer(operands, 1)?).into()),
        [_, BigInteger(right)] => Ok(big(&integer(operands, 0)?, right).into()),
        _ => Ok(big(&integer(operands, 0)?, &integer(operands, 1)?).into()),
    }
}

/// An operation that gives a float if either operand is one.
#[inline]
fn mixed(operands: &[Number], real: fn(f64, f64) -> f64, whole: impl FnOnce() -> Value) -> Value {
    if operands.iter().any(Number::is_float) {
        Ok(Float(real(float(operands, 0)?, float(operands, 1)?)))
    } else {
        whole()
    }
}

fn bits(number: &Number) -> u64 {
    match number {
        BigInteger(value) => value.bits(),
        Integer(value) => (64 - value.unsigned_abs().leading_zeros()).into(),
        Float(_) => 0,
    }
}

/// Leaves an operation for later if its operands are so large that it would take long.
#[inline]
fn put_off_if_long(operation: Operation, operands: &[Number]) -> Result<(), Fault> {
    if operation.is_long(bits(&operands[0]), bits(&operands[1])) {
        put_off(operation, operands).map(drop)
    } else {
        Ok(())
    }
}

#[cold]
fn put_off(operation: Operation, operands: &[Number]) -> Value {
    Err(Fault::Long(Box::new(Job { operation, operands: [integer(operands, 0)?, integer(operands, 1)?] })))
}

pub fn add(operands: &[Number]) -> Value {
    mixed(operands, |a, b| a + b, || exact(operands, i64::checked_add, |a, b| a + b))
}

pub fn subtract(operands: &[Number]) -> Value {
    mixed(operands, |a, b| a - b, || exact(operands, i64::checked_sub, |a, b| a - b))
}

pub fn multiply(operands: &[Number]) -> Value {
    if bits(&operands[0]) + bits(&operands[1]) > MAX_INTEGER_BITS {
        return Err(Fault::TooLarge);
    }
    put_off_if_long(Operation::Multiply, operands)?;
    mixed(operands, |a, b| a * b, || exact(operands, i64::checked_mul, |a, b| a * b))
}

/// Always a float.
pub fn divide(operands: &[Number]) -> Value {
    if operands[1].is_zero() {
        return Err(if operands[0] == Float(0.0) { UNDEFINED } else { ZERO_DIVISOR });
    }
    Ok(Float(float(operands, 0)? / float(operands, 1)?))
}

fn division(
    operation: Operation,
    operands: &[Number],
    small: fn(i64, i64) -> Option<i64>,
    big: fn(&BigInt, &BigInt) -> BigInt,
) -> Value {
    if operands[1] == Integer(0) && !operands[0].is_float() {
        Err(ZERO_DIVISOR)
    } else {
        put_off_if_long(operation, operands)?;
        exact(operands, small, big)
    }
}

pub fn divide_truncating(operands: &[Number]) -> Value {
    division(Operation::DivideTruncating, operands, i64::checked_div, |a, b| a / b)
}

pub fn divide_flooring(operands: &[Number]) -> Value {
    division(
        Operation::DivideFlooring,
        operands,
        |a, b| a.checked_div(b).map(|_| num_integer::div_floor(a, b)),
        BigInt::div_floor,
    )
}

/// Has the sign of the divisor.
pub fn modulo(operands: &[Number]) -> Value {
    division(Operation::Modulo, operands, |a, b| a.checked_rem(b).map(|_| a.mod_floor(&b)), BigInt::mod_floor)
}

/// Has the sign of the dividend.
pub fn remainder(operands: &[Number]) -> Value {
    division(Operation::Remainder, operands, i64::checked_rem, |a, b| a % b)
}

pub fn greatest_common_divisor(operands: &[Number]) -> Value {
    put_off_if_long(Operation::GreatestCommonDivisor, operands)?;
    exact(operands, |a, b| a.unsigned_abs().gcd(&b.unsigned_abs()).to_i64(), super::gcd::gcd)
}

pub fn bit_and(operands: &[Number]) -> Value {
    exact(operands, |a, b| Some(a & b), |a, b| a & b)
}

pub fn bit_or(operands: &[Number]) -> Value {
    exact(operands, |a, b| Some(a | b), |a, b| a | b)
}

pub fn bit_xor(operands: &[Number]) -> Value {
    exact(operands, |a, b| Some(a ^ b), |a, b| a ^ b)
}

pub fn complement(operands: &[Number]) -> Value {
    match operands[0] {
        Integer(value) => Ok(Integer(!value)),
        _ => Ok((!integer(operands, 0)?).into()),
    }
}

pub fn shift_left(operands: &[Number]) -> Value {
    shift(integer(operands, 0)?, &integer(operands, 1)?)
}

pub fn shift_right(operands: &[Number]) -> Value {
    shift(integer(operands, 0)?, &-integer(operands, 1)?)
}

fn shift(value: BigInt, left: &BigInt) -> Value {
    let distance = left.magnitude().to_u64().unwrap_or(u64::MAX);
    if left.is_negative() || value.is_zero() {
        let distance = distance.min(value.bits());
        Ok((value >> distance).into())
    } else if distance > MAX_INTEGER_BITS.saturating_sub(value.bits()) {
        Err(Fault::TooLarge)
    } else {
        Ok((value << distance).into())
    }
}

pub fn negate(operands: &[Number]) -> Value {
    match operands[0] {
        Float(value) => Ok(Float(-value)),
        Integer(value) if value != i64::MIN => Ok(Integer(-value)),
        _ => Ok((-integer(operands, 0)?).into()),
    }
}

pub fn absolute(operands: &[Number]) -> Value {
    match &operands[0] {
        Float(value) => Ok(Float(value.abs())),
        number if number.is_negative() => negate(operands),
        number => Ok(number.clone()),
    }
}

pub fn sign(operands: &[Number]) -> Value {
    Ok(match &operands[0] {
        number if number.is_zero() => number.clone(),
        Float(value) => Float(value.signum()),
        number => Integer(if number.is_negative() { -1 } else { 1 }),
    })
}

pub fn minimum(operands: &[Number]) -> Value {
    Ok(operands[usize::from(operands[0].compare(&operands[1]) == Some(Ordering::Greater))].clone())
}

pub fn maximum(operands: &[Number]) -> Value {
    Ok(operands[usize::from(operands[0].compare(&operands[1]) == Some(Ordering::Less))].clone())
}

/// The integer that `round` makes of a float. An integer stays as it is.
pub fn rounded(operands: &[Number], round: fn(f64) -> f64) -> Value {
    let Float(value) = operands[0] else { return Ok(operands[0].clone()) };
    let whole = round(value);
    whole.to_i64().map(Integer).or_else(|| BigInt::from_f64(whole).map(Number::from)).ok_or(UNDEFINED)
}

/// Always a float.
pub fn float_power(operands: &[Number]) -> Value {
    if operands[0].is_zero() && operands[1].is_negative() {
        return Err(UNDEFINED);
    }
    Ok(Float(float(operands, 0)?.powf(float(operands, 1)?)))
}

/// An integer if both operands are.
pub fn power(operands: &[Number]) -> Value {
    if operands.iter().any(Number::is_float) {
        return float_power(operands);
    }
    let base = integer(operands, 0)?;
    let exponent = integer(operands, 1)?;
    match base.to_i8() {
        Some(1) => Ok(Integer(1)),
        Some(-1) => Ok(Integer(if exponent.is_even() { 1 } else { -1 })),
        Some(0) if exponent.is_negative() => Err(UNDEFINED),
        Some(0) => Ok(Integer(exponent.is_zero().into())),
        _ if exponent.is_negative() => Err(Fault::Type("float", 0)),
        _ => match exponent.to_u32() {
            Some(exponent) if (base.bits() - 1) * u64::from(exponent) <= MAX_INTEGER_BITS => {
                let half = base.bits() * u64::from(exponent) / 2;
                if Operation::Power.is_long(half, half) {
                    put_off(Operation::Power, operands)
                } else {
                    Ok(base.pow(exponent).into())
                }
            }
            _ => Err(Fault::TooLarge),
        },
    }
}
