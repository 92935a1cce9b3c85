//! How constants and functors are spelt. No operator or flag has a say in it.

use num_bigint::BigInt;
use trilogue_engine::{Atom, Functor, Machine, Number, Term};

fn is_plain(name: &str) -> bool {
    let is_word = name.starts_with(|first: char| first.is_ascii_lowercase())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    is_word || name == "[]"
}

fn name_text(atom: Atom) -> String {
    if is_plain(atom.name()) {
        return atom.name().to_owned();
    }
    let escaped = atom.name().chars().map(|character| match character {
        ' '..='~' if !matches!(character, '\\' | '\'') => character.to_string(),
        _ => format!("\\x{:x}\\", u32::from(character)),
    });
    format!("'{}'", escaped.collect::<String>())
}

fn name(text: &str) -> Option<Atom> {
    if is_plain(text) {
        return Some(Atom::new(text));
    }
    let mut rest = text.strip_prefix('\'')?.strip_suffix('\'')?;
    let mut name = String::new();
    while let Some((before, escape)) = rest.split_once('\\') {
        let (code, after) = escape.strip_prefix('x')?.split_once('\\')?;
        name.push_str(before);
        name.push(char::from_u32(u32::from_str_radix(code, 16).ok()?)?);
        rest = after;
    }
    Some(Atom::new(&(name + rest)))
}

pub(super) fn functor_text(functor: Functor) -> String {
    format!("{}/{}", name_text(functor.name()), functor.arity())
}

pub(super) fn functor(text: &str) -> Option<Functor> {
    let (text, arity) = text.rsplit_once('/')?;
    Some(Functor::new(name(text)?, arity.parse().ok().filter(|arity| *arity <= Functor::MAX_ARITY)?))
}

/// `None` unless the term is atomic. A float has a sign, which tells `+inf` from an atom.
pub(super) fn constant_text(term: Term) -> Option<String> {
    term.as_atom().map(name_text).or_else(|| {
        Some(match term.as_number()? {
            Number::Integer(value) => value.to_string(),
            Number::BigInteger(value) => value.to_string(),
            Number::Float(value) => format!("{value:+?}"),
        })
    })
}

pub(super) fn constant(machine: &mut Machine, text: &str) -> Option<Term> {
    name(text).map(Term::from).or_else(|| {
        let number =
            text.parse::<BigInt>().map(Number::from).or_else(|_| text.parse().map(Number::Float)).ok()?;
        Some(machine.number_term(&number))
    })
}
