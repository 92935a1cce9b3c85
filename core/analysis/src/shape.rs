//! Terms as a running program sees them, in which lists and strings are made of cells.

use crate::{Term, Value};

/// What stands at the top of a term that is no variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Symbol {
    Named(&'static str, usize),
    Integer(i64),
    BigInteger(&'static str),
    /// The bits of a float.
    Float(u64),
}

impl Symbol {
    pub const CELL: Symbol = Symbol::Named(".", 2);
    pub const NIL: Symbol = Symbol::Named("[]", 0);

    pub fn arity(self) -> usize {
        if let Symbol::Named(_, arity) = self { arity } else { 0 }
    }
}

#[derive(Clone, Copy)]
pub enum Shape<'a> {
    /// A term, without so many elements of a list or bytes of a string.
    Written(Term<'a>, usize),
    Code(char),
}

impl<'a> From<Term<'a>> for Shape<'a> {
    fn from(term: Term<'a>) -> Shape<'a> {
        Shape::Written(term, 0)
    }
}

impl<'a> Shape<'a> {
    pub fn variable(self) -> Option<usize> {
        if let Shape::Written(term, _) = self { term.variable() } else { None }
    }

    pub fn symbol(self) -> Option<Symbol> {
        let (term, skipped) = match self {
            Shape::Code(code) => return Some(Symbol::Integer(u32::from(code).into())),
            Shape::Written(term, skipped) => (term, skipped),
        };
        let list = |length| if skipped < length { Symbol::CELL } else { Symbol::NIL };
        Some(match term.value() {
            Value::Variable(_) => return None,
            Value::Named(name) => Symbol::Named(name, term.arguments().len()),
            Value::Integer(value) => Symbol::Integer(value),
            Value::BigInteger(digits) => Symbol::BigInteger(digits),
            Value::Float(value) => Symbol::Float(value.to_bits()),
            Value::Text(text) => list(text.len()),
            Value::List { .. } => list(term.arguments().len()),
        })
    }

    /// The index must be below the arity of [`Shape::symbol`].
    pub fn argument(self, index: usize) -> Shape<'a> {
        let Shape::Written(term, skipped) = self else { return self };
        match term.value() {
            Value::Text(text) => {
                let first = text[skipped..].chars().next().unwrap_or_default();
                if index == 0 { Shape::Code(first) } else { Shape::Written(term, skipped + first.len_utf8()) }
            }
            Value::List { has_tail }
                if index == 1 && !(has_tail && skipped + 2 == term.arguments().len()) =>
            {
                Shape::Written(term, skipped + 1)
            }
            _ => term.argument(skipped + index).into(),
        }
    }

    pub fn arguments(self) -> impl DoubleEndedIterator<Item = Shape<'a>> + ExactSizeIterator {
        (0..self.symbol().map_or(0, Symbol::arity)).map(move |index| self.argument(index))
    }

    /// The term and all within it, from left to right.
    pub fn parts(self) -> impl Iterator<Item = Shape<'a>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            pending.extend(part.arguments().rev());
            Some(part)
        })
    }

    /// Whether two terms of one sentence are the same.
    pub fn is_identical(self, other: Shape) -> bool {
        let top = |part: Shape| (part.symbol(), part.variable());
        self.parts().map(top).eq(other.parts().map(top))
    }

    /// Whether two terms have different symbols at some place, and so cannot unify.
    pub fn clashes(self, other: Shape) -> bool {
        let mut pending = vec![(self, other)];
        while let Some((left, right)) = pending.pop() {
            match left.symbol().zip(right.symbol()) {
                Some((one, other)) if one != other => return true,
                _ => pending.extend(left.arguments().zip(right.arguments())),
            }
        }
        false
    }
}
