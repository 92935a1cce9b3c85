//! Writing names and terms as a dialect reads them.

use std::marker::PhantomData;

use rustc_hash::FxHashMap;
use trilogue_syntax::float::FloatFormat;
use trilogue_syntax::{Operators, TermView, View, WriteOptions, quoted_atom, write_term};

use crate::{Shape, Symbol, System, Term};

/// `A` to `Z`, then `A1` and so on.
pub fn letter(number: usize) -> String {
    let letter = char::from(b'A' + (number % 26) as u8);
    if number < 26 { letter.to_string() } else { format!("{letter}{}", number / 26) }
}

pub fn atom(system: &System, name: &str) -> String {
    quoted_atom(name, &system.profile.write_style, &system.profile.source.syntax).into_owned()
}

/// A term in functional notation, from a name that is spelled already.
pub fn compound(name: &str, arguments: impl IntoIterator<Item = String>) -> String {
    let arguments: Vec<_> = arguments.into_iter().collect();
    if arguments.is_empty() { name.to_owned() } else { format!("{name}({})", arguments.join(", ")) }
}

/// Writes the terms of one sentence, with letters for its variables.
pub struct Speller<'a> {
    pub(crate) system: &'a System,
    operators: &'a Operators,
    pub options: WriteOptions,
    pub first_letter: usize,
    /// Whether variables keep their own names instead.
    pub keeps_names: bool,
}

impl<'a> Speller<'a> {
    /// One whose terms read back as themselves.
    pub fn exact(system: &'a System, operators: &'a Operators) -> Speller<'a> {
        let floats = Some((FloatFormat::Shortest(3), false));
        let options = WriteOptions { quoted: true, strings: true, floats, ..WriteOptions::BARE };
        Speller { system, operators, options, first_letter: 0, keeps_names: false }
    }

    pub fn term(&self, term: Term, priority: u16) -> String {
        let profile = self.system.profile;
        let mut text = String::new();
        let options = WriteOptions { priority, ..self.options.clone() };
        let name = |variable: usize| match self.keeps_names {
            true => term.sentence.variables[variable].to_owned(),
            false => letter(self.first_letter + variable),
        };
        let names = term.subterms().filter_map(Term::variable).map(|variable| (variable, name(variable)));
        let mut view = Lettered(names.collect(), PhantomData);
        write_term(
            &mut view,
            term.into(),
            &options,
            &profile.write_style,
            &profile.source.syntax,
            self.operators,
            &mut text,
        );
        text
    }
}

struct Lettered<'a>(FxHashMap<usize, String>, PhantomData<Term<'a>>);

impl<'a> TermView for Lettered<'a> {
    type Term = Shape<'a>;

    fn view(&self, term: Shape) -> View<'_> {
        match term.symbol() {
            None => View::Variable(0),
            Some(Symbol::Named(name, 0)) => View::Atom(name),
            Some(Symbol::Named(name, arity)) => View::Compound(name, arity),
            Some(Symbol::Integer(value)) => View::Integer(value),
            Some(Symbol::BigInteger(digits)) => View::BigInteger(digits.parse().unwrap_or_default()),
            Some(Symbol::Float(bits)) => View::Float(f64::from_bits(bits)),
        }
    }

    fn argument(&self, term: Shape<'a>, index: usize) -> Shape<'a> {
        term.argument(index)
    }

    fn identity(&self, term: Shape) -> u64 {
        match term {
            Shape::Written(term, skipped) => u64::from(term.id) << 32 | skipped as u64,
            Shape::Code(_) => u64::MAX,
        }
    }

    fn variable_name(&self, term: Shape) -> Option<&str> {
        self.0.get(&term.variable()?).map(String::as_str)
    }
}
