//! Converting between terms and the values of C, each of which fits in a word.

use std::ffi::c_char;

#[cfg(feature = "calls")]
use libffi::middle::Type;
use num_bigint::BigInt;
use trilogue_engine::{Atom, Number, Problem, Term};

use crate::session::{Session, numbered_atom};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub(crate) enum Kind {
    /// With its number of bytes.
    Signed(usize),
    Unsigned(usize),
    Double,
    Single,
    Atom(usize),
    /// An atom, as its text.
    Name,
    Codes,
    Reference,
    /// A reference too, but one that C hands back as it would any other value.
    Handle,
}

impl Kind {
    /// Reads `signed(Bytes)`, `unsigned(Bytes)`, `atom(Bytes)`, `double`, `single`, `name`, `codes`, `term` or
    /// `handle`.
    pub(crate) fn of(term: Term) -> Option<Kind> {
        let size =
            term.arguments().next().and_then(Term::as_integer).filter(|size| matches!(size, 1 | 2 | 4 | 8));
        Some(match (term.functor()?.name_text(), size.map(|size| size as usize)) {
            ("signed", Some(size)) => Kind::Signed(size),
            ("unsigned", Some(size)) => Kind::Unsigned(size),
            ("atom", Some(size)) => Kind::Atom(size),
            ("double", None) => Kind::Double,
            ("single", None) => Kind::Single,
            ("name", None) => Kind::Name,
            ("codes", None) => Kind::Codes,
            ("term", None) => Kind::Reference,
            ("handle", None) => Kind::Handle,
            _ => return None,
        })
    }

    pub(crate) fn size(self) -> usize {
        match self {
            Kind::Signed(size) | Kind::Unsigned(size) | Kind::Atom(size) => size,
            Kind::Single | Kind::Reference | Kind::Handle => 4,
            Kind::Double | Kind::Name | Kind::Codes => 8,
        }
    }

    #[cfg(feature = "calls")]
    pub(crate) fn c_type(self) -> Type {
        match (self, self.size()) {
            (Kind::Double, _) => Type::f64(),
            (Kind::Single, _) => Type::f32(),
            (Kind::Signed(_), 1) => Type::i8(),
            (Kind::Signed(_), 2) => Type::i16(),
            (Kind::Signed(_), 4) => Type::i32(),
            (_, 1) => Type::u8(),
            (_, 2) => Type::u16(),
            (_, 4) => Type::u32(),
            _ => Type::u64(),
        }
    }
}

/// The whole part of a number.
pub(crate) fn whole(number: &Number) -> Option<BigInt> {
    let truncated = trilogue_engine::arithmetic::functions::rounded(std::slice::from_ref(number), f64::trunc);
    truncated.ok()?.to_big()
}

impl Session<'_> {
    /// The value for C, in the low bytes of a word.
    pub(crate) fn value_for(&mut self, kind: Kind, term: Term) -> Result<u64, Problem> {
        let number = || term.as_number().ok_or_else(|| Problem::expected("number", term));
        let atom = || term.as_atom().ok_or_else(|| Problem::expected("atom", term));
        Ok(match kind {
            Kind::Signed(size) | Kind::Unsigned(size) => {
                let lowest = if kind == Kind::Signed(size) { -1 << (8 * size - 1) } else { 0 };
                let value = whole(&number()?).and_then(|value| i128::try_from(value).ok());
                let value = value.filter(|value| (lowest..lowest + (1 << (8 * size))).contains(value));
                value.ok_or(Problem::Representation("integer"))? as u64
            }
            Kind::Double if number()?.is_float() || number()?.to_float().is_finite() => {
                number()?.to_float().to_bits()
            }
            Kind::Double => return Err(Problem::Representation("float")),
            Kind::Single => (number()?.to_float() as f32).to_bits().into(),
            Kind::Atom(_) => self.number_of(atom()?) as u64,
            Kind::Name => numbered_atom(self.number_of(atom()?)).map_or(0, |(_, name)| name as u64),
            Kind::Codes => {
                let fault = || term.first_variable().map_or(Problem::Type("codes", term), Problem::unbound);
                self.lend(&term.as_code_list().ok_or_else(fault)?) as u64
            }
            Kind::Reference | Kind::Handle => self.new_reference(term) as u64,
        })
    }

    /// The term for a value of C's in the low bytes of a word.
    ///
    /// # Safety
    /// A value that is text must be null, or point at text that ends in a zero.
    pub(crate) unsafe fn term_of(&mut self, kind: Kind, word: u64) -> Result<Term, Problem> {
        let unused = 64 - 8 * kind.size();
        let signed = (word << unused) as i64 >> unused;
        let unsigned = word << unused >> unused;
        let unsound = || Problem::Representation("foreign_value");
        Ok(match kind {
            Kind::Signed(_) => self.machine.integer_term(signed),
            Kind::Unsigned(_) => self.machine.number_term(&BigInt::from(unsigned).into()),
            Kind::Double | Kind::Single => {
                let value = if kind == Kind::Double {
                    f64::from_bits(word)
                } else {
                    f32::from_bits(word as u32).into()
                };
                if !value.is_finite() && self.machine.profile_of(self.scope).arithmetic.checks_floats {
                    return Err(Problem::Representation("float"));
                }
                self.machine.float_term(value)
            }
            Kind::Atom(_) => numbered_atom(unsigned as usize).ok_or_else(unsound)?.0.into(),
            Kind::Name | Kind::Codes => {
                // SAFETY: the caller's promise.
                let text = unsafe { self.text_at(word as *const c_char) }.ok_or_else(unsound)?;
                if kind == Kind::Name { Atom::transient(&text).into() } else { self.machine.code_list(&text) }
            }
            Kind::Reference | Kind::Handle => self.term(signed as i32).ok_or_else(unsound)?,
        })
    }
}
