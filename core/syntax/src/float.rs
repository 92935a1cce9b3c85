//! Floats as text, in the forms of C's `printf` and in the shortest form that reads back.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum FloatFormat {
    /// `%.Nf`.
    Fixed(usize),
    /// `%.Ne`.
    Exponent(usize),
    /// `%.Ng`.
    General(usize),
    /// `%.Ng`, with `.0` added if that would look like an integer.
    Marked(usize),
    /// As few digits as give the same float back. There is an exponent if more than this many zeros would
    /// stand next to the point, and always if this is negative.
    Shortest(i32),
}

/// More digits than this are all zeros, and more than Rust's formatting accepts.
const MOST_DIGITS: usize = 1100;

impl FloatFormat {
    /// The text, with an `E` in place of the `e` if `capital`.
    pub fn format(self, value: f64, capital: bool) -> String {
        let mut text = match self {
            _ if value.is_nan() => "nan".to_owned(),
            _ if value.is_infinite() => value.to_string(),
            Self::Fixed(decimals) => {
                format!("{value:.*}", decimals.min(MOST_DIGITS))
                    + &"0".repeat(decimals.saturating_sub(MOST_DIGITS))
            }
            Self::Exponent(decimals) => {
                let (mantissa, exponent) = split(&format!("{value:.*e}", decimals.min(MOST_DIGITS)));
                with_exponent(&mantissa, exponent)
            }
            Self::General(digits) => general(value, digits),
            Self::Marked(digits) => {
                let text = general(value, digits);
                if text.contains(['.', 'e']) { text } else { text + ".0" }
            }
            Self::Shortest(zeros) => shortest(value, zeros),
        };
        if capital && value.is_finite() {
            text.make_ascii_uppercase();
        }
        text
    }
}

/// Takes apart what Rust's `{:e}` gave.
fn split(text: &str) -> (String, i32) {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    (mantissa.to_owned(), exponent.parse().unwrap_or_default())
}

fn with_exponent(mantissa: &str, exponent: i32) -> String {
    format!("{mantissa}e{exponent:+03}")
}

fn without_final_zeros(text: &str) -> &str {
    if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }
}

fn general(value: f64, digits: usize) -> String {
    let decimals = digits.clamp(1, MOST_DIGITS) - 1;
    match split(&format!("{value:.decimals$e}")) {
        (_, exponent) if (-4..=decimals as i32).contains(&exponent) => {
            without_final_zeros(&format!("{value:.*}", (decimals as i32 - exponent) as usize)).to_owned()
        }
        (mantissa, exponent) => with_exponent(without_final_zeros(&mantissa), exponent),
    }
}

fn shortest(value: f64, zeros: i32) -> String {
    let with_point = |text: String| if text.contains('.') { text } else { text + ".0" };
    let (mantissa, exponent) = split(&format!("{value:e}"));
    let digits = mantissa.bytes().filter(u8::is_ascii_digit).count() as i32;
    if zeros >= 0 && (-zeros - 1..zeros.saturating_add(digits)).contains(&exponent) {
        with_point(value.to_string())
    } else {
        with_exponent(&with_point(mantissa), exponent)
    }
}
