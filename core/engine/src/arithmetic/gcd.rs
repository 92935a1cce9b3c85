//! The greatest common divisor of big integers, by Lehmer's method: many steps of Euclid's are made on the leading
//! bits alone, and then applied to the whole numbers at once.

use num_bigint::{BigInt, BigUint};
use num_traits::{ToPrimitive, Zero};

/// How many leading bits are used. The cofactors then fit in a word, with their signs.
const LEADING_BITS: u64 = 62;

/// Makes some steps of Euclid's method, on numbers of which the first is the larger and the second is not 0.
fn reduce(large: &mut BigUint, small: &mut BigUint) {
    let shift = large.bits().saturating_sub(LEADING_BITS);
    let [mut high, mut low] = [&*large, &*small].map(|value| (value >> shift).to_i64().unwrap_or(0));
    let [mut a, mut b, mut c, mut d]: [i64; 4] = [1, 0, 0, 1];
    // The true quotient lies between these two, so it is known while they agree.
    while low + c > 0 && low + d > 0 && (high + a) / (low + c) == (high + b) / (low + d) {
        let quotient = (high + a) / (low + c);
        (a, c) = (c, a - quotient * c);
        (b, d) = (d, b - quotient * d);
        (high, low) = (low, high - quotient * low);
    }
    if b == 0 {
        *large %= &*small;
        std::mem::swap(large, small);
    } else {
        [*large, *small] = [(a, b), (c, d)].map(|(first, second)| combination(large, first, small, second));
    }
}

/// The sum of two products whose factors differ in sign. It is not negative.
fn combination(left: &BigUint, left_factor: i64, right: &BigUint, right_factor: i64) -> BigUint {
    let left = left * left_factor.unsigned_abs();
    let right = right * right_factor.unsigned_abs();
    if right_factor <= 0 { left - right } else { right - left }
}

/// Calls `between_steps` often, and gives up if that does.
pub(super) fn gcd_with<E>(
    left: &BigInt,
    right: &BigInt,
    mut between_steps: impl FnMut() -> Result<(), E>,
) -> Result<BigInt, E> {
    let mut large = left.magnitude().max(right.magnitude()).clone();
    let mut small = left.magnitude().min(right.magnitude()).clone();
    while !small.is_zero() {
        between_steps()?;
        reduce(&mut large, &mut small);
    }
    Ok(large.into())
}

pub(super) fn gcd(left: &BigInt, right: &BigInt) -> BigInt {
    let Ok(divisor) = gcd_with::<std::convert::Infallible>(left, right, || Ok(()));
    divisor
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;
    use num_integer::Integer;

    #[test]
    fn it_agrees_with_the_binary_method() {
        let powers =
            |base: i32| [0, 1, 20, 39, 41, 150, 700].map(|exponent| BigInt::from(base).pow(exponent));
        for common in powers(7) {
            for (left, right) in powers(-3)
                .iter()
                .flat_map(|left| powers(10).map(|right| (left * &common, (right - 1) * &common)))
            {
                assert_eq!(super::gcd(&left, &right), left.gcd(&right));
            }
        }
    }
}
