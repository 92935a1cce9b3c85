//! The engine of `format/2`: control text with `~` directives, filled from a list of arguments.
//!
//! A dialect declares the builtin itself, and gives [`Formatter`] a [`Style`] and its own way with the
//! directives that write a term or run a goal.

mod columns;
pub mod numbers;

use std::iter::Peekable;
use std::str::Chars;

use columns::Columns;

use crate::{Machine, Number, Problem, Scope, Stop, Term};

/// No precision is this large.
const PRECISION_LIMIT: i64 = 100_000;

/// Where dialects differ in the directives that they share.
#[derive(Clone, Copy)]
pub struct Style {
    /// Whether a float always has a point and a digit after it, even in `~0f`.
    pub keeps_decimal: bool,
    /// Whether `~Ns` puts its padding in front of a short string, rather than after it.
    pub pads_strings_in_front: bool,
    /// What introduces a character whose code is the count, as in ``~`-t``.
    pub count_quotes: &'static str,
    /// Whether `~F`, `~h` and `~H` exist.
    pub has_precise_floats: bool,
    /// Whether the argument of `~d`, `~r` or `~c` may be an expression. That of a float directive always may.
    pub evaluates_integers: bool,
    /// The other directives that take an argument, such as `w`. The dialect's [`Printer`] handles them.
    pub term_directives: &'static str,
}

/// Appends what a term directive makes of its argument.
pub type Printer = fn(&mut Machine, Scope, char, Term, &mut String) -> Result<(), Stop>;

/// Why formatting stopped.
#[derive(Debug)]
pub enum Fault {
    TooFewArguments,
    TooManyArguments,
    /// The directive, or `None` if the control text ends after a `~`.
    UnknownDirective(Option<char>),
    /// An argument of the wrong kind, or whatever stopped the printer.
    Stop(Stop),
}

impl<Cause: Into<Stop>> From<Cause> for Fault {
    fn from(cause: Cause) -> Fault {
        Fault::Stop(cause.into())
    }
}

/// One use of `format/2`.
pub struct Formatter<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    style: &'a Style,
    printer: Printer,
    arguments: std::slice::Iter<'a, Term>,
    columns: Columns,
}

impl<'a> Formatter<'a> {
    /// `column` is how many characters the output's current line has already.
    pub fn new(
        machine: &'a mut Machine,
        scope: Scope,
        style: &'a Style,
        printer: Printer,
        column: usize,
    ) -> Self {
        Formatter { machine, scope, style, printer, arguments: [].iter(), columns: Columns::new(column) }
    }

    /// The text, as far as it got, and whether it got to the end.
    pub fn run(mut self, control: &str, arguments: &'a [Term]) -> (String, Result<(), Fault>) {
        self.arguments = arguments.iter();
        let result = self.follow(control);
        (self.columns.text, result)
    }

    fn follow(&mut self, control: &str) -> Result<(), Fault> {
        let mut control = control.chars().peekable();
        while let Some(character) = control.next() {
            if character == '~' {
                let count = self.count(&mut control)?;
                self.directive(control.next().ok_or(Fault::UnknownDirective(None))?, count)?;
            } else {
                self.columns.text.push(character);
            }
        }
        if self.arguments.len() == 0 { Ok(()) } else { Err(Fault::TooManyArguments) }
    }

    /// What stands between a `~` and its letter.
    fn count(&mut self, control: &mut Peekable<Chars>) -> Result<Option<i64>, Fault> {
        if control.next_if(|next| self.style.count_quotes.contains(*next)).is_some() {
            return Ok(control.next().map(|character| character as i64));
        }
        if control.next_if_eq(&'*').is_some() {
            return Ok(Some(self.float()? as i64));
        }
        let sign = if control.next_if_eq(&'-').is_some() { -1 } else { 1 };
        let digits =
            std::iter::from_fn(|| control.next_if(char::is_ascii_digit)?.to_digit(10).map(i64::from));
        Ok(digits
            .reduce(|count, digit| count.saturating_mul(10).saturating_add(digit))
            .map(|count| sign * count))
    }

    fn directive(&mut self, letter: char, count: Option<i64>) -> Result<(), Fault> {
        let text = match letter {
            '~' => "~".to_owned(),
            'a' => {
                let term = self.argument()?;
                term.as_name().ok_or_else(|| Problem::expected("atom", term))?.to_owned()
            }
            'c' => self.character()?.to_string().repeat(self.size(count, 1)?),
            'e' | 'E' | 'f' | 'g' | 'G' => self.real(letter, count)?,
            'F' | 'h' | 'H' if self.style.has_precise_floats => self.real(letter, count)?,
            'd' | 'D' => numbers::decimal(&self.integer_text(10)?, self.size(count, 0)?, letter == 'D'),
            'r' | 'R' => {
                let radix = self.radix(count)?;
                let text = self.integer_text(radix)?;
                if letter == 'R' { text.to_uppercase() } else { text }
            }
            's' => self.string(count)?,
            'i' => return self.argument().map(drop),
            'n' => "\n".repeat(self.size(count, 1)?),
            'N' => "\n".repeat(usize::from(self.columns.position() > 0)),
            't' | '|' | '+' => return self.column_directive(letter, count),
            _ if self.style.term_directives.contains(letter) => {
                let term = self.argument()?;
                return Ok((self.printer)(self.machine, self.scope, letter, term, &mut self.columns.text)?);
            }
            _ => return Err(Fault::UnknownDirective(Some(letter))),
        };
        self.columns.text.push_str(&text);
        Ok(())
    }

    fn column_directive(&mut self, letter: char, count: Option<i64>) -> Result<(), Fault> {
        if letter == 't' {
            let fill = count.map_or(Some(' '), |code| char::from_u32(u32::try_from(code).ok()?));
            self.columns.mark_fill(fill.ok_or(Problem::Representation("character_code"))?);
        } else {
            let position = self.columns.position();
            let previous = self.columns.previous_stop();
            let stop =
                if letter == '|' { self.size(count, position)? } else { previous + self.size(count, 8)? };
            self.columns.stop_at(stop);
        }
        Ok(())
    }

    fn argument(&mut self) -> Result<Term, Fault> {
        self.arguments.next().map(|term| term.dereference()).ok_or(Fault::TooFewArguments)
    }

    /// A count of characters. A negative one is none.
    fn size(&self, count: Option<i64>, default: usize) -> Result<usize, Stop> {
        let size = count.map_or(default, |count| count.max(0) as usize);
        self.machine.afford(size.saturating_mul(size_of::<char>())).map(|()| size)
    }

    fn radix(&mut self, count: Option<i64>) -> Result<u32, Stop> {
        match count.unwrap_or(8) {
            radix @ 2..=36 => Ok(radix as u32),
            radix => Err(Problem::Domain("radix", self.machine.integer_term(radix)).into()),
        }
    }

    fn float(&mut self) -> Result<f64, Fault> {
        let term = self.argument()?;
        Ok(self.machine.evaluate(term, self.scope)?.to_float())
    }

    fn integer_text(&mut self, radix: u32) -> Result<String, Fault> {
        let value = self.integer()?;
        if radix == 10
            && let Ok(small) = i64::try_from(&value)
        {
            return Ok(small.to_string());
        }
        let sign = if value.sign() == num_bigint::Sign::Minus { "-" } else { "" };
        Ok(sign.to_owned() + &self.machine.digits(&value, radix, self.scope)?)
    }

    fn integer(&mut self) -> Result<num_bigint::BigInt, Fault> {
        let term = self.argument()?;
        let number = if self.style.evaluates_integers {
            Some(self.machine.evaluate(term, self.scope)?)
        } else {
            term.as_number()
        };
        Ok(number.as_ref().and_then(Number::to_big).ok_or_else(|| Problem::expected("integer", term))?)
    }

    fn character(&mut self) -> Result<char, Fault> {
        let code = u32::try_from(self.integer()?).ok();
        Ok(code.and_then(char::from_u32).ok_or(Problem::Representation("character_code"))?)
    }

    fn real(&mut self, letter: char, count: Option<i64>) -> Result<String, Fault> {
        if let Some(count) = count.filter(|count| count.saturating_abs() >= PRECISION_LIMIT) {
            return Err(Problem::Domain("precision", self.machine.integer_term(count)).into());
        }
        let notation = numbers::float_format(letter, count).ok_or(Fault::UnknownDirective(Some(letter)))?;
        let text = notation.format(self.float()?, letter.is_uppercase());
        Ok(if self.style.keeps_decimal { numbers::with_decimal(text) } else { text })
    }

    fn string(&mut self, count: Option<i64>) -> Result<String, Fault> {
        let term = self.argument()?;
        let text = text_of_list(term).ok_or_else(|| match term.first_variable() {
            Some(variable) => Problem::unbound(variable),
            None => Problem::Type("list", term),
        })?;
        let width = self.size(count, text.chars().count())?;
        let kept: String = text.chars().take(width).collect();
        let padding = " ".repeat(width - kept.chars().count());
        Ok(if self.style.pads_strings_in_front { padding + &kept } else { kept + &padding })
    }
}

/// The text of a proper list of codes or of characters.
pub fn text_of_list(list: Term) -> Option<String> {
    list.as_code_list()
        .or_else(|| list.as_list()?.into_iter().map(|element| element.as_atom()?.as_char()).collect())
}
