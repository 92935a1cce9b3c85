//! Operator tables.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum OperatorKind {
    Xfx,
    Xfy,
    Yfx,
    Yfy,
    Fy,
    Fx,
    Xf,
    Yf,
    // Prefix operators with two operands.
    Fxx,
    Fxy,
    Fyx,
    Fyy,
}

/// Each name has at most one definition for each of these.
#[derive(Clone, Copy)]
enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

impl OperatorKind {
    const ALL: [OperatorKind; 12] = {
        use OperatorKind::*;
        [Xfx, Xfy, Yfx, Yfy, Fy, Fx, Xf, Yf, Fxx, Fxy, Fyx, Fyy]
    };

    pub fn name(self) -> &'static str {
        ["xfx", "xfy", "yfx", "yfy", "fy", "fx", "xf", "yf", "fxx", "fxy", "fyx", "fyy"][self as usize]
    }

    pub fn from_name(name: &str) -> Option<OperatorKind> {
        OperatorKind::ALL.into_iter().find(|kind| kind.name() == name)
    }

    /// Whether ISO Prolog has this kind.
    pub fn is_standard(self) -> bool {
        self != OperatorKind::Yfy && !self.is_binary_prefix()
    }

    pub fn is_binary_prefix(self) -> bool {
        self as usize >= OperatorKind::Fxx as usize
    }

    fn fixity(self) -> Fixity {
        match self.name().find('f') {
            Some(0) => Fixity::Prefix,
            _ if self.name().len() == 3 => Fixity::Infix,
            _ => Fixity::Postfix,
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Operator {
    pub priority: u16,
    pub kind: OperatorKind,
}

impl Operator {
    /// The highest priority that the first operand may have.
    #[inline]
    pub fn first(self) -> u16 {
        use OperatorKind::{Fy, Fyx, Fyy, Yf, Yfx, Yfy};
        self.priority - u16::from(!matches!(self.kind, Yfx | Yfy | Fy | Yf | Fyx | Fyy))
    }

    /// The highest priority that the last operand may have.
    #[inline]
    pub fn last(self) -> u16 {
        use OperatorKind::{Fxy, Fy, Fyy, Xfy, Yf, Yfy};
        self.priority - u16::from(!matches!(self.kind, Xfy | Yfy | Fy | Yf | Fxy | Fyy))
    }
}

#[derive(Clone, Default, Debug)]
pub struct Operators {
    by_name: FxHashMap<Box<str>, [Option<Operator>; 3]>,
    /// Has the [bit](filter_bit) of each name. Most names are no operators, and this says so without hashing them.
    filter: [u64; 32],
}

/// A word of the filter, and a bit in it.
#[inline]
fn filter_bit(name: &str) -> (usize, u64) {
    let (first, last) = name.as_bytes().first().zip(name.as_bytes().last()).unwrap_or((&0, &0));
    let mixed = usize::from(*first) * 67 + usize::from(*last) * 5 + name.len() * 389;
    (mixed / 64 % 32, 1 << (mixed % 64))
}

impl Operators {
    pub fn from_table(table: &[(u16, OperatorKind, &[&str])]) -> Operators {
        let mut operators = Operators::default();
        for &(priority, kind, names) in table {
            for name in names.iter() {
                operators.define(priority, kind, name);
            }
        }
        operators
    }

    /// Replaces the name's prefix, infix or postfix definition. Priority 0 removes it.
    pub fn define(&mut self, priority: u16, kind: OperatorKind, name: &str) {
        let (word, bit) = filter_bit(name);
        self.filter[word] |= bit;
        let definitions = self.by_name.entry(name.into()).or_default();
        definitions[kind.fixity() as usize] = (priority > 0).then_some(Operator { priority, kind });
    }

    /// The name's prefix, infix and postfix definitions.
    #[inline]
    pub fn definitions(&self, name: &str) -> [Option<Operator>; 3] {
        let (word, bit) = filter_bit(name);
        if self.filter[word] & bit == 0 {
            return [None; 3];
        }
        self.by_name.get(name).copied().unwrap_or_default()
    }

    #[inline]
    pub fn prefix(&self, name: &str) -> Option<Operator> {
        self.definitions(name)[Fixity::Prefix as usize]
    }

    #[inline]
    pub fn infix(&self, name: &str) -> Option<Operator> {
        self.definitions(name)[Fixity::Infix as usize]
    }

    #[inline]
    pub fn postfix(&self, name: &str) -> Option<Operator> {
        self.definitions(name)[Fixity::Postfix as usize]
    }

    /// The highest priority of the name as any kind of operator.
    pub fn priority(&self, name: &str) -> Option<u16> {
        self.definitions(name).into_iter().flatten().map(|operator| operator.priority).max()
    }

    /// Every definition, in order of name.
    pub fn iter(&self) -> impl Iterator<Item = (&str, Operator)> {
        self.named(None)
    }

    /// The definitions of one name, or of all.
    pub fn named<'a>(&'a self, name: Option<&'a str>) -> impl Iterator<Item = (&'a str, Operator)> {
        let sorted: BTreeMap<&str, _> = match name {
            Some(name) => [(name, self.definitions(name))].into(),
            None => self.by_name.iter().map(|(name, definitions)| (&**name, *definitions)).collect(),
        };
        sorted.into_iter().flat_map(|(name, definitions)| {
            definitions.into_iter().flatten().map(move |operator| (name, operator))
        })
    }
}
