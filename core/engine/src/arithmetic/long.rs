//! Operations on integers so large that they take a noticeable time. Each is divided into pieces that do not, with a
//! pause between them in which signals are handled.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, Signed, Zero};

use crate::Stop;

pub(crate) type Pause<'a> = &'a mut dyn FnMut() -> Result<(), Stop>;

/// The product of the operands' lengths in bits, up to which an operation is done in one piece.
const LARGEST_PRODUCT: u64 = if cfg!(test) { 1 << 16 } else { 1 << 40 };
const LARGEST_DIVISION: u64 = if cfg!(test) { 1 << 14 } else { 1 << 34 };

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Operation {
    Multiply,
    Power,
    DivideTruncating,
    DivideFlooring,
    Modulo,
    Remainder,
    GreatestCommonDivisor,
}

/// An operation that is yet to be done.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Job {
    pub(crate) operation: Operation,
    pub(crate) operands: [BigInt; 2],
}

impl Operation {
    /// Whether operands of these lengths in bits need a [`Job`]. Those of a power are the halves of its result.
    #[inline]
    pub(crate) fn is_long(self, left: u64, right: u64) -> bool {
        match self {
            Operation::Multiply | Operation::Power => left.saturating_mul(right) > LARGEST_PRODUCT,
            // The library's method takes a step for each bit of the larger operand.
            Operation::GreatestCommonDivisor => left.max(right).saturating_pow(2) > LARGEST_DIVISION / 4,
            _ => left.saturating_sub(right).saturating_mul(right) > LARGEST_DIVISION,
        }
    }
}

impl Job {
    pub(crate) fn run(&self, pause: Pause) -> Result<BigInt, Stop> {
        let [left, right] = &self.operands;
        match self.operation {
            Operation::Multiply => product(left, right, pause),
            Operation::Power => power(left, right.magnitude(), pause),
            Operation::GreatestCommonDivisor => common_divisor(left.abs(), right.abs(), pause),
            division => {
                let (quotient, remainder) = divide(&left.abs(), &right.abs(), pause)?;
                let signs_differ = left.is_negative() != right.is_negative();
                let quotient = if signs_differ { -quotient } else { quotient };
                let remainder = if left.is_negative() { -remainder } else { remainder };
                let rounds_down = signs_differ && !remainder.is_zero();
                Ok(match division {
                    Operation::DivideFlooring if rounds_down => quotient - 1,
                    Operation::DivideFlooring | Operation::DivideTruncating => quotient,
                    Operation::Modulo if rounds_down => remainder + right,
                    _ => remainder,
                })
            }
        }
    }
}

/// The part above the lowest `bits` bits, and those bits. Both have the sign of the whole.
fn split(value: &BigInt, bits: u64) -> (BigInt, BigInt) {
    let high = value.magnitude() >> bits;
    let low = value.magnitude() - (&high << bits);
    (BigInt::from_biguint(value.sign(), high), BigInt::from_biguint(value.sign(), low))
}

/// Toom-Cook multiplication in three parts, with Bodrato's interpolation.
fn product(left: &BigInt, right: &BigInt, pause: Pause) -> Result<BigInt, Stop> {
    pause()?;
    if !Operation::Multiply.is_long(left.bits(), right.bits()) {
        return Ok(left * right);
    }
    let (longer, shorter) = if left.bits() < right.bits() { (right, left) } else { (left, right) };
    if longer.bits() >= 2 * shorter.bits() {
        let half = longer.bits() / 2;
        let (high, low) = split(longer, half);
        return Ok((product(&high, shorter, pause)? << half) + product(&low, shorter, pause)?);
    }
    let third = longer.bits().div_ceil(3);
    // The values at 0, 1, -1, -2 and infinity of the polynomial whose coefficients are the parts.
    let values = |whole: &BigInt| {
        let (upper, low) = split(whole, third);
        let (high, middle) = split(&upper, third);
        let ends = &low + &high;
        let at_minus_one = &ends - &middle;
        let at_minus_two = ((&at_minus_one + &high) << 1u8) - &low;
        [low, ends + middle, at_minus_one, at_minus_two, high]
    };
    let mut products = values(longer);
    for (value, other) in products.iter_mut().zip(values(shorter)) {
        *value = product(value, &other, pause)?;
    }
    let [constant, at_one, at_minus_one, at_minus_two, quartic] = products;
    let odd: BigInt = (&at_one - &at_minus_one) >> 1u8;
    let alternating = at_minus_one - &constant;
    let cubic: BigInt = ((&alternating - (at_minus_two - at_one) / 3u8) >> 1u8) + (&quartic << 1u8);
    let quadratic = alternating + &odd - &quartic;
    let linear = odd - &cubic;
    Ok([cubic, quadratic, linear, constant].into_iter().fold(quartic, |sum, part| (sum << third) + part))
}

fn power(base: &BigInt, exponent: &BigUint, pause: Pause) -> Result<BigInt, Stop> {
    // Factors of two come back at the end, as a shift.
    let twos = base.trailing_zeros().unwrap_or(0);
    let odd = base >> twos;
    let mut result = BigInt::one();
    let mut shift = 0;
    for bit in (0..exponent.bits()).rev() {
        result = product(&result, &result, pause)?;
        shift *= 2;
        if exponent.bit(bit) {
            result = product(&result, &odd, pause)?;
            shift += twos;
        }
    }
    Ok(result << shift)
}

/// The quotient and the remainder of positive operands, by halving the quotient.
fn divide(dividend: &BigInt, divisor: &BigInt, pause: Pause) -> Result<(BigInt, BigInt), Stop> {
    /// With this many bits of the divisor beyond the length of the quotient, an estimate is at most 1 too large.
    const GUARD: u64 = 8;
    pause()?;
    if !Operation::Remainder.is_long(dividend.bits(), divisor.bits()) {
        return Ok(dividend.div_rem(divisor));
    }
    let length = dividend.bits() - divisor.bits();
    if divisor.bits() > length + GUARD {
        let excess = divisor.bits() - length - GUARD;
        let (estimate, _) = divide(&(dividend >> excess), &(divisor >> excess), pause)?;
        let remainder = dividend - product(&estimate, divisor, pause)?;
        return Ok(if remainder.is_negative() {
            (estimate - 1, remainder + divisor)
        } else {
            (estimate, remainder)
        });
    }
    let half = length / 2;
    let (high, low) = split(dividend, half);
    let (upper, carried) = divide(&high, divisor, pause)?;
    let (lower, remainder) = divide(&((carried << half) + low), divisor, pause)?;
    Ok(((upper << half) + lower, remainder))
}

/// Plain division brings the operands to about the same length first, since it can pause.
fn common_divisor(mut left: BigInt, mut right: BigInt, pause: Pause) -> Result<BigInt, Stop> {
    while !right.is_zero() && left.bits().abs_diff(right.bits()) > 64 {
        let (_, remainder) = divide(&left, &right, pause)?;
        left = std::mem::replace(&mut right, remainder);
    }
    super::gcd::gcd_with(&left, &right, pause)
}

/// The digits of an integer, by dividing it into halves.
pub(crate) fn digits(value: &BigUint, radix: u32, pause: Pause) -> Result<String, Stop> {
    /// How many digits are found in one piece.
    const PIECE: usize = if cfg!(test) { 20 } else { 20_000 };
    if radix.is_power_of_two() || value.bits() <= 4 * PIECE as u64 {
        return Ok(value.to_str_radix(radix));
    }
    // Each is the square of the one before, and the square of the last is above the value.
    let mut scales = vec![BigInt::from(radix).pow(PIECE as u32)];
    while let Some(last) = scales.last().filter(|last| 2 * (last.bits() - 1) < value.bits()) {
        scales.push(product(last, last, pause)?);
    }
    let mut text = String::new();
    let mut parts = vec![(BigInt::from(value.clone()), scales.len())];
    while let Some((part, level)) = parts.pop() {
        if level > 0 {
            let (high, low) = divide(&part, &scales[level - 1], pause)?;
            parts.extend([(low, level - 1), (high, level - 1)]);
        } else if !text.is_empty() {
            let piece = part.to_str_radix(radix);
            text.extend(std::iter::repeat_n('0', PIECE - piece.len()));
            text.push_str(&piece);
        } else if !part.is_zero() {
            text = part.to_str_radix(radix);
        }
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers of many lengths and both signs, with those next to powers, at which carries and estimates go wrong.
    fn samples() -> Vec<BigInt> {
        let powers =
            [(2, 1), (2, 640), (2, 2000), (3, 90), (3, 700), (7, 260), (7, 1500), (10, 160), (10, 640)];
        let near = |(base, exponent)| [-1, 0, 1].map(|step| BigInt::from(base).pow(exponent) + step);
        powers.into_iter().flat_map(near).flat_map(|value: BigInt| [-&value, value]).collect()
    }

    fn run(operation: Operation, left: &BigInt, right: &BigInt) -> BigInt {
        Job { operation, operands: [left.clone(), right.clone()] }.run(&mut || Ok(())).unwrap()
    }

    #[test]
    fn work_in_pieces_gives_what_the_library_does() {
        for left in &samples() {
            for right in &samples() {
                assert_eq!(run(Operation::Multiply, left, right), left * right);
                assert_eq!(run(Operation::DivideTruncating, left, right), left / right);
                assert_eq!(run(Operation::Remainder, left, right), left % right);
                assert_eq!(run(Operation::DivideFlooring, left, right), left.div_floor(right));
                assert_eq!(run(Operation::Modulo, left, right), left.mod_floor(right));
                assert_eq!(run(Operation::GreatestCommonDivisor, left, right), left.gcd(right));
            }
            for exponent in [0u32, 1, 6, 13] {
                assert_eq!(run(Operation::Power, left, &exponent.into()), left.pow(exponent));
            }
            for radix in [3, 10, 16, 36] {
                let value = left.magnitude();
                assert_eq!(digits(value, radix, &mut || Ok(())).unwrap(), value.to_str_radix(radix));
            }
        }
    }
}
