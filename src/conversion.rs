//! Between terms on the heap and [`Value`]s.

use std::collections::HashMap;

use trilogue_engine::{Atom, Functor, Machine, Number, Scope, Term};
use trilogue_stream::bytes::{bytes_of, text_of_bytes};
use trilogue_syntax::decode::TextModel;

use crate::{Error, Value};

/// Values are copied, compared and dropped by recursion, which this keeps within any thread's stack.
const DEEPEST: usize = 500;

fn has_bytes(machine: &Machine, scope: Scope) -> bool {
    machine.profile_of(scope).source.text_model == TextModel::Bytes
}

/// Rust's text as the dialect holds it.
pub(crate) fn dialect_text(machine: &Machine, scope: Scope, text: &str) -> String {
    if has_bytes(machine, scope) { text_of_bytes(text.as_bytes()) } else { text.to_owned() }
}

/// The reverse of [`dialect_text`].
pub(crate) fn host_text(machine: &Machine, scope: Scope, text: &str) -> String {
    let decoded = has_bytes(machine, scope).then(|| String::from_utf8(bytes_of(text)).ok());
    decoded.flatten().unwrap_or_else(|| text.to_owned())
}

/// Copies terms that share their variables.
pub(crate) struct Exporter<'a> {
    machine: &'a Machine,
    scope: Scope,
    /// The variables that have been met, each with its number.
    pub(crate) variables: HashMap<Term, usize>,
    /// About what the copies take. A term that shares its parts may be far larger as a tree.
    bytes: usize,
}

impl<'a> Exporter<'a> {
    pub(crate) fn new(machine: &'a Machine, scope: Scope) -> Self {
        Exporter { machine, scope, variables: HashMap::new(), bytes: 0 }
    }

    pub(crate) fn value(&mut self, term: Term) -> Result<Value, Error> {
        self.copy(term.dereference(), 0)
    }

    fn copy(&mut self, term: Term, depth: usize) -> Result<Value, Error> {
        self.bytes += size_of::<Value>() + term.parts().map_or(0, |(name, _)| name.len());
        if depth > DEEPEST || self.machine.afford(self.bytes).is_err() {
            return Err(Error::TooLarge);
        }
        if let Some(elements) = term.as_list() {
            return Ok(Value::List(self.copy_all(elements, depth + 1)?));
        }
        Ok(match (term.parts(), term.as_number()) {
            (Some((name, 0)), _) => Value::Atom(host_text(self.machine, self.scope, name)),
            (Some((name, _)), _) => {
                let arguments = self.copy_all(term.arguments().collect(), depth + 1)?;
                Value::Compound(host_text(self.machine, self.scope, name), arguments)
            }
            (_, Some(Number::Integer(value))) => Value::Integer(value),
            (_, Some(Number::BigInteger(value))) => Value::BigInteger(value),
            (_, Some(Number::Float(value))) => Value::Float(value),
            (None, None) => {
                let next = self.variables.len();
                Value::Variable(*self.variables.entry(term).or_insert(next))
            }
        })
    }

    fn copy_all(&mut self, terms: Vec<Term>, depth: usize) -> Result<Vec<Value>, Error> {
        let mut values = Vec::with_capacity(terms.len());
        for term in terms {
            values.push(self.copy(term, depth)?);
        }
        Ok(values)
    }
}

/// Builds values that share their variables.
pub(crate) struct Importer<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    /// The variable that each number stands for.
    pub(crate) variables: HashMap<usize, Term>,
}

impl<'a> Importer<'a> {
    pub(crate) fn new(machine: &'a mut Machine, scope: Scope) -> Self {
        Importer { machine, scope, variables: HashMap::new() }
    }

    pub(crate) fn term(&mut self, value: &Value) -> Result<Term, Error> {
        self.build(value, 0)
    }

    fn build(&mut self, value: &Value, depth: usize) -> Result<Term, Error> {
        Ok(match value {
            _ if depth > DEEPEST => return Err(Error::TooLarge),
            Value::Variable(number) => {
                *self.variables.entry(*number).or_insert_with(|| self.machine.variable())
            }
            Value::Atom(name) => self.atom(name).into(),
            Value::Integer(value) => self.machine.integer_term(*value),
            Value::BigInteger(value) => self.machine.number_term(&value.clone().into()),
            Value::Float(value) => self.machine.float_term(*value),
            Value::List(elements) => {
                let elements = self.build_all(elements, depth + 1)?;
                self.machine.list_of(&elements)
            }
            Value::Compound(_, arguments) if arguments.len() > Functor::MAX_ARITY => {
                return Err(Error::TooLarge);
            }
            Value::Compound(name, arguments) => {
                let arguments = self.build_all(arguments, depth + 1)?;
                self.machine.compound(self.atom(name), &arguments)
            }
        })
    }

    fn build_all(&mut self, values: &[Value], depth: usize) -> Result<Vec<Term>, Error> {
        self.machine.reserve(2 * values.len()).map_err(|_| Error::TooLarge)?;
        let mut terms = Vec::with_capacity(values.len());
        for value in values {
            terms.push(self.build(value, depth)?);
        }
        Ok(terms)
    }

    fn atom(&self, name: &str) -> Atom {
        Atom::transient(&dialect_text(self.machine, self.scope, name))
    }
}
