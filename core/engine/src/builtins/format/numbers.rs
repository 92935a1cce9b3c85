//! Numbers in the notations of `format/2`.

use trilogue_syntax::float::FloatFormat;

/// The integer with a point before its last `places` digits, and if `grouped`, commas between thousands.
pub fn decimal(integer: &str, places: usize, grouped: bool) -> String {
    if places == 0 && !grouped {
        return integer.to_owned();
    }
    let digits = integer.trim_start_matches('-');
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut text = String::from(if integer.starts_with('-') { "-" } else { "" });
    for (index, digit) in whole.chars().enumerate() {
        if grouped && index > 0 && (whole.len() - index).is_multiple_of(3) {
            text.push(',');
        }
        text.push(digit);
    }
    if places > 0 { text + "." + fraction } else { text }
}

/// The notation of the directive `e`, `f`, `g` or `h`, in either case, with this count.
pub fn float_format(letter: char, count: Option<i64>) -> Option<FloatFormat> {
    let precision = count.unwrap_or(6).max(0) as usize;
    match letter.to_ascii_lowercase() {
        'e' => Some(FloatFormat::Exponent(precision)),
        'f' => Some(FloatFormat::Fixed(precision)),
        'g' => Some(FloatFormat::General(precision)),
        'h' => Some(FloatFormat::Shortest(count.unwrap_or(3).try_into().ok()?)),
        _ => None,
    }
}

/// The text of a float, with a point and a digit after it if it has none.
pub(super) fn with_decimal(mut text: String) -> String {
    if !text.contains('.') && text.ends_with(|last: char| last.is_ascii_digit()) {
        text.insert_str(text.find(['e', 'E']).unwrap_or(text.len()), ".0");
    }
    text
}

#[cfg(test)]
mod tests {
    use super::{decimal, with_decimal};

    #[test]
    fn a_small_integer_gets_zeros_before_its_places() {
        assert_eq!(decimal("-5", 2, false), "-0.05");
        assert_eq!(decimal("1234567", 2, true), "12,345.67");
    }

    #[test]
    fn the_decimal_goes_before_the_exponent() {
        assert_eq!(with_decimal("3E+00".to_owned()), "3.0E+00");
        assert_eq!(with_decimal("inf".to_owned()), "inf");
    }
}
