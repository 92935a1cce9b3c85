//! Prolog terms as values that Rust owns.

use num_bigint::BigInt;

/// A copy of a Prolog term. It owes nothing to the engine that it came from.
#[derive(Clone, PartialEq, Debug)]
pub enum Value {
    /// An unbound variable. Within one answer, query or call, equal numbers mean the same variable.
    Variable(usize),
    /// An atom other than `[]`. In NU-Prolog and ALS, whose text is bytes, it is taken as UTF-8 if it can be, and
    /// otherwise as Latin-1.
    Atom(String),
    /// An integer that fits.
    Integer(i64),
    /// Any other integer.
    BigInteger(BigInt),
    /// A float.
    Float(f64),
    /// A proper list, which may be empty. A string is a list of character codes.
    List(Vec<Value>),
    /// Any other compound term, by name and arguments. The cells of a list that does not end in `[]` are named `.`.
    Compound(String, Vec<Value>),
}

impl Value {
    /// The atom of this name, whatever characters it has.
    pub fn atom(name: impl Into<String>) -> Value {
        Value::Atom(name.into())
    }

    /// A compound term. With no arguments it stands for the atom.
    ///
    /// ```
    /// use trilogue::Value;
    ///
    /// let point = Value::compound("point", [Value::from(1), Value::from(2.5)]);
    /// assert_eq!(point, Value::Compound("point".to_owned(), vec![Value::Integer(1), Value::Float(2.5)]));
    /// ```
    pub fn compound(name: impl Into<String>, arguments: impl IntoIterator<Item = Value>) -> Value {
        Value::Compound(name.into(), arguments.into_iter().collect())
    }

    /// The name, if this is an atom.
    pub fn as_atom(&self) -> Option<&str> {
        if let Value::Atom(name) = self { Some(name) } else { None }
    }

    /// The number, if this is an integer that fits.
    pub fn as_integer(&self) -> Option<i64> {
        if let Value::Integer(value) = self { Some(*value) } else { None }
    }

    /// The elements, if this is a proper list.
    pub fn as_list(&self) -> Option<&[Value]> {
        if let Value::List(elements) = self { Some(elements) } else { None }
    }
}

impl From<i64> for Value {
    fn from(value: i64) -> Value {
        Value::Integer(value)
    }
}

impl From<f64> for Value {
    fn from(value: f64) -> Value {
        Value::Float(value)
    }
}

impl From<BigInt> for Value {
    fn from(value: BigInt) -> Value {
        i64::try_from(&value).map_or(Value::BigInteger(value), Value::Integer)
    }
}

impl From<Vec<Value>> for Value {
    fn from(elements: Vec<Value>) -> Value {
        Value::List(elements)
    }
}
