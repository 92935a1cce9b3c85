//! One conversion of C's `printf`, such as `%-8.3f`: reading it, and applying it to a value.

use std::convert::Infallible;

use num_bigint::{BigInt, Sign};

use crate::float::FloatFormat;

/// What follows a `%`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Conversion<'a> {
    /// Any of `-+ #0`.
    flags: &'a str,
    pub width: usize,
    pub precision: Option<usize>,
    pub letter: char,
}

/// The number that the text starts with, and the rest. No digits give 0.
fn leading_count(text: &str) -> Option<(usize, &str)> {
    let rest = text.trim_start_matches(|character: char| character.is_ascii_digit());
    let digits = &text[..text.len() - rest.len()];
    Some((if digits.is_empty() { 0 } else { digits.parse::<u32>().ok()? as usize }, rest))
}

impl<'a> Conversion<'a> {
    /// Reads a conversion from the text after its `%`, and gives the text after it too.
    pub fn parse(text: &'a str) -> Option<(Conversion<'a>, &'a str)> {
        let rest = text.trim_start_matches(['-', '+', ' ', '#', '0']);
        let flags = &text[..text.len() - rest.len()];
        let (width, rest) = leading_count(rest)?;
        let (precision, rest) = match rest.strip_prefix('.') {
            Some(rest) => leading_count(rest).map(|(precision, rest)| (Some(precision), rest))?,
            None => (None, rest),
        };
        let mut characters = rest.trim_start_matches(['l', 'h', 'L']).chars();
        Some((Conversion { flags, width, precision, letter: characters.next()? }, characters.as_str()))
    }

    /// `%s`.
    pub fn text(&self, text: &str) -> String {
        let shown: String = text.chars().take(self.precision.unwrap_or(usize::MAX)).collect();
        self.padded("", &shown, false)
    }

    /// `%d`, `%o`, `%x` or `%X`.
    pub fn integer(&self, value: &BigInt) -> String {
        self.integer_with(value, |radix| Ok::<_, Infallible>(value.magnitude().to_str_radix(radix)))
            .unwrap_or_default()
    }

    /// The same, with a way of finding the digits for a radix.
    pub fn integer_with<E>(
        &self,
        value: &BigInt,
        digits: impl FnOnce(u32) -> Result<String, E>,
    ) -> Result<String, E> {
        let (radix, mark) = match self.letter {
            'o' => (8, "0"),
            'x' | 'X' => (16, "0x"),
            _ => (10, ""),
        };
        let digits = digits(radix)?;
        let zeros = "0".repeat(self.precision.unwrap_or(0).saturating_sub(digits.len()));
        let mark = if self.flags.contains('#') && value.sign() != Sign::NoSign { mark } else { "" };
        let prefix = [self.sign(value.sign() == Sign::Minus), mark].concat();
        let text = self.padded(&prefix, &(zeros + &digits), self.precision.is_none());
        Ok(if self.letter == 'X' { text.to_ascii_uppercase() } else { text })
    }

    /// `%f`, `%e`, `%E`, `%g` or `%G`.
    pub fn float(&self, value: f64) -> String {
        let precision = self.precision.unwrap_or(6);
        let format = match self.letter {
            'e' | 'E' => FloatFormat::Exponent(precision),
            'g' | 'G' => FloatFormat::General(precision),
            _ => FloatFormat::Fixed(precision),
        };
        let digits = format.format(value.abs(), self.letter.is_ascii_uppercase());
        self.padded(self.sign(value.is_sign_negative() && !value.is_nan()), &digits, value.is_finite())
    }

    fn sign(&self, is_negative: bool) -> &'static str {
        if is_negative {
            "-"
        } else {
            ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or("")
        }
    }

    fn padded(&self, prefix: &str, body: &str, takes_zeros: bool) -> String {
        let missing = self.width.saturating_sub(prefix.len() + body.chars().count());
        if self.flags.contains('-') {
            [prefix, body, &" ".repeat(missing)].concat()
        } else if takes_zeros && self.flags.contains('0') {
            [prefix, &"0".repeat(missing), body].concat()
        } else {
            [&" ".repeat(missing), prefix, body].concat()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Conversion;

    fn parsed(text: &str) -> Conversion<'_> {
        Conversion::parse(text).unwrap().0
    }

    #[test]
    fn zeros_go_between_the_sign_and_the_digits() {
        assert_eq!(parsed("06d").integer(&(-42).into()), "-00042");
        assert_eq!(parsed("+08.2lf").float(1.5), "+0001.50");
        assert_eq!(parsed("#06X").integer(&255.into()), "0X00FF");
    }

    #[test]
    fn a_precision_clips_text() {
        assert_eq!(parsed("-5.3s").text("abcdef"), "abc  ");
    }

    #[test]
    fn a_conversion_needs_its_letter() {
        assert_eq!(Conversion::parse("5.2"), None);
    }
}
