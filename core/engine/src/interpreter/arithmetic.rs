//! Handlers for arithmetic: small integers and floats directly, and other numbers through the evaluable.

use std::num::NonZeroU64;

use super::access::{Kind, SLOT, store, value};
use super::inspection::branch;
use super::terms::push_float;
use super::{Exit, Heap, Pc, go, outside};
use crate::arithmetic::small::{both_small, on_small};
use crate::arithmetic::{Evaluable, Primitive};
use crate::builtins::Orders;
use crate::compile::instruction::OPERANDS;
use crate::machine::stack::Frame;
use crate::term::cell::{BOXED, FLOAT_HEADER, INTEGER};
use crate::{Machine, Scope, Term};

pub(super) type Calculation = (&'static Evaluable, Scope);

/// The primitives by number, since a handler cannot be generic over an enum.
pub(super) const PRIMITIVES: [Primitive; 15] = {
    use Primitive::*;
    [
        Add,
        Subtract,
        Multiply,
        Divide,
        IntegerDivide,
        Modulo,
        And,
        Or,
        Xor,
        ShiftLeft,
        ShiftRight,
        Minimum,
        Maximum,
        Negate,
        Absolute,
    ]
};

#[inline(always)]
fn as_float(term: Term) -> Option<f64> {
    (term.tag() == BOXED && term.cell(0).0 == FLOAT_HEADER).then(|| f64::from_bits(term.cell(1).0))
}

/// A float, or a small integer as one.
#[inline(always)]
fn as_real(term: Term) -> Option<f64> {
    if term.tag() == INTEGER { Some(term.small_value() as f64) } else { as_float(term) }
}

/// The result in floats, if the operation gives a float for these operands and it is finite.
#[inline(always)]
fn on_floats(primitive: Primitive, left: Term, right: Term) -> Option<f64> {
    let result = match primitive {
        Primitive::Divide => as_real(left)? / as_real(right)?,
        _ if both_small(left, right) => return None,
        Primitive::Negate => -as_real(left)?,
        Primitive::Absolute => as_real(left)?.abs(),
        Primitive::Add => as_real(left)? + as_real(right)?,
        Primitive::Subtract => as_real(left)? - as_real(right)?,
        Primitive::Multiply => as_real(left)? * as_real(right)?,
        _ => return None,
    };
    result.is_finite().then_some(result)
}

pub(super) extern "C" fn primitive<const OPERATION: usize, const A: Kind, const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    mut h: Heap,
    e: Frame,
) -> Exit {
    let left = value::<B>(m, e, pc.b);
    let right = value::<C>(m, e, pc.c);
    if both_small(left, right)
        && let Some(result) = on_small(PRIMITIVES[OPERATION], left, right)
    {
        store::<A>(m, e, pc.a, result);
        return go(m, pc.next(), h, e);
    }
    if let Some(result) = on_floats(PRIMITIVES[OPERATION], left, right) {
        m.native.note_floats(pc.0 as u64);
        store::<A>(m, e, pc.a, push_float(&mut h, result.to_bits()));
        return go(m, pc.next(), h, e);
    }
    if left.is_reference() || right.is_reference() {
        return go(m, pc.jump(pc.d), h, e);
    }
    m.x[OPERANDS] = left;
    m.x[OPERANDS + 1] = right;
    apply(m, pc, h, e)
}

/// A function with no instruction of its own. An operand that it lacks is given as a constant.
pub(super) extern "C" fn function<const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    let left = value::<B>(m, e, pc.b);
    let right = value::<C>(m, e, pc.c);
    m.x[OPERANDS] = left;
    m.x[OPERANDS + 1] = right;
    apply(m, pc, h, e)
}

/// Applies the function of a cell to two terms, unless that needs its slow path. An operand that the function
/// lacks may be any number.
pub(crate) extern "C" fn calculate(m: &mut Machine, left: Term, right: Term, pc: Pc) -> Option<NonZeroU64> {
    let &(evaluable, scope) = pc.attachment::<Calculation>();
    let real = evaluable.real.and_then(|function| Some(function(as_real(left.dereference())?)));
    if let Some(result) = real.filter(|result| result.is_finite()) {
        return NonZeroU64::new(m.float_term(result).0);
    }
    if let Some(primitive) = evaluable.primitive.filter(|_| !m.options.legacy_integers)
        && let Some(result) = m.on_words(primitive, left.dereference(), right.dereference())
    {
        return NonZeroU64::new(result.0);
    }
    let operands = [left.as_number()?, right.as_number()?];
    let result = m.apply(evaluable, &operands[..evaluable.arity], scope).ok()?;
    NonZeroU64::new(m.number_term(&result).0)
}

#[inline(never)]
extern "C" fn apply(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| match calculate(m, m.x[OPERANDS], m.x[OPERANDS + 1], pc) {
        Some(result) => {
            store::<SLOT>(m, m.e, pc.a, Term::from_bits(result.get()));
            pc.next()
        }
        None => pc.jump(pc.d),
    })
}

#[inline(always)]
fn holds<T: PartialOrd>(orders: Orders, left: T, right: T) -> bool {
    match orders {
        Orders::LESS => left < right,
        Orders::EQUAL => left == right,
        Orders::LESS_OR_EQUAL => left <= right,
        Orders::GREATER => left > right,
        Orders::UNEQUAL => left != right,
        _ => left >= right,
    }
}

/// `d` is where to go if the comparison is false, and `a` the slow path.
pub(super) extern "C" fn compare<const ORDERS: u8, const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    let left = value::<B>(m, e, pc.b);
    let right = value::<C>(m, e, pc.c);
    if both_small(left, right) {
        return branch(m, pc, h, e, holds(Orders(ORDERS), left.0 as i64, right.0 as i64));
    }
    if let (Some(left), Some(right)) = (as_float(left), as_float(right)) {
        m.native.note_floats(pc.0 as u64);
        return branch(m, pc, h, e, holds(Orders(ORDERS), left, right));
    }
    if left.is_reference() || right.is_reference() {
        return go(m, pc.jump(pc.a), h, e);
    }
    m.x[OPERANDS] = left;
    m.x[OPERANDS + 1] = right;
    compare_numbers(m, pc, h, e)
}

#[inline(never)]
extern "C" fn compare_numbers(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let left = m.x[OPERANDS];
        let right = m.x[OPERANDS + 1];
        if left.is_float() || right.is_float() {
            m.native.note_floats(pc.0 as u64);
        }
        let as_numbers = || left.as_number()?.compare(&right.as_number()?);
        match crate::arithmetic::words::compare(left.dereference(), right.dereference()).or_else(as_numbers) {
            Some(order) if Orders(pc.wide as u8).contains(order) => pc.next(),
            Some(_) => pc.jump(pc.d),
            None => pc.jump(pc.a),
        }
    })
}
