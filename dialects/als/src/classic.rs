//! What `als-classic` replaces, to take the reference manual's side where release 3.5 differs.
//! The smaller differences are in [`crate::edition`].

use trilogue_engine::Number::{self, Float, Integer};
use trilogue_engine::arithmetic::functions::{self, Value};
use trilogue_engine::arithmetic::{Arithmetic, Evaluable};
use trilogue_engine::builtins::operators;
use trilogue_engine::{Call, Outcome, builtins};

use crate::arithmetic::{self, MAX_INTEGER, MIN_INTEGER};
use crate::text;

pub const ARITHMETIC: Arithmetic = Arithmetic {
    evaluables: &[functions::COMMON, arithmetic::EVALUABLES, WHOLE_OPERANDS],
    ..arithmetic::ARITHMETIC
};

/// The functions of integers, which must take a whole float from an inner expression as an integer.
const WHOLE_OPERANDS: &[Evaluable] = &[
    Evaluable::new("//", 2, |operands| on_whole(operands, functions::divide_truncating)),
    Evaluable::new("div", 2, |operands| on_whole(operands, functions::divide_truncating)),
    Evaluable::new("mod", 2, |operands| on_whole(operands, functions::modulo)),
    Evaluable::new("rem", 2, |operands| on_whole(operands, functions::remainder)),
    Evaluable::new("/\\", 2, |operands| on_whole(operands, functions::bit_and)),
    Evaluable::new("\\/", 2, |operands| on_whole(operands, functions::bit_or)),
    Evaluable::new("xor", 2, |operands| on_whole(operands, functions::bit_xor)),
    Evaluable::new("<<", 2, |operands| on_whole(operands, functions::shift_left)),
    Evaluable::new(">>", 2, |operands| on_whole(operands, functions::shift_right)),
    Evaluable::new("\\", 1, |operands| on_whole(operands, functions::complement)),
    Evaluable::new("not", 1, |operands| on_whole(operands, functions::complement)),
];

/// A whole float within the range of the original's integers is one of them.
fn simplest(number: Number) -> Number {
    match number {
        Float(value) if value.fract() == 0.0 && (MIN_INTEGER..=MAX_INTEGER).contains(&(value as i64)) => {
            Integer(value as i64)
        }
        other => other,
    }
}

fn on_whole(operands: &[Number], function: fn(&[Number]) -> Value) -> Value {
    if operands.iter().any(Number::is_float) {
        function(&operands.iter().cloned().map(simplest).collect::<Vec<_>>())
    } else {
        function(operands)
    }
}

builtins!(
    /// `is(?Value, +Expression)`: Expression evaluates to Value, which is evaluated too if it is bound.
    #[logical]
    fn is(call: &mut Call) -> Outcome {
        let value = simplest(call.evaluated(1)?);
        if call.term(0).is_variable() {
            call.unify_number(0, &value)
        } else {
            Ok(simplest(call.evaluated(0)?) == value)
        }
    }

    /// `op(?Priority:integer, +Kind:atom, +Names)`: Makes an atom, or each of a list, an operator. An unbound
    /// Priority is given that of the operator as it stands.
    fn op(call: &mut Call) -> Outcome {
        if call.term(0).is_variable() { operators::current_op(call) } else { operators::op(call) }
    }

    /// `bufread(+Codes, -Result)`: Result is the first term of Codes in front of the names of its variables, or
    /// else `[Message|Column]`.
    fn bufread(call: &mut Call) -> Outcome {
        text::bufread_with_names(call)
    }
);
