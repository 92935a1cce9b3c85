//! Handlers for arithmetic: small integers and floats directly, and other numbers through the evaluable.

use std::cmp::Ordering;

use super::access::{Kind, SLOT, store, value};
use super::inspection::branch;
use super::terms::push_float;
use super::{Exit, Heap, Pc, go, outside};
use crate::arithmetic::{Evaluable, Primitive};
use crate::builtins::Orders;
use crate::compile::instruction::OPERANDS;
use crate::machine::stack::Frame;
use crate::term::cell::{BOXED, FLOAT_HEADER, INTEGER, TAG_MASK};
use crate::{Machine, Number, Scope, Term};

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
fn both_small(left: Term, right: Term) -> bool {
    ((left.0 ^ INTEGER) | (right.0 ^ INTEGER)) & TAG_MASK == 0
}

/// The result for two small integers, if it is one too. Most of this works on the cells as they are.
#[inline(always)]
fn on_small(primitive: Primitive, left: Term, right: Term) -> Option<Term> {
    let (a, b) = (left.0 as i64, right.0 as i64);
    let (tag, x, y) = (INTEGER as i64, left.small_value(), right.small_value());
    let cell = match primitive {
        Primitive::Add => a.checked_add(b - tag)?,
        Primitive::Subtract => a.checked_sub(b - tag)?,
        Primitive::Multiply => (a - tag).checked_mul(y)? + tag,
        Primitive::IntegerDivide if y > 0 => (x / y) << 3 | tag,
        Primitive::Modulo if y > 0 && x >= 0 => (x % y) << 3 | tag,
        Primitive::And => a & b,
        Primitive::Or => a | b,
        Primitive::Xor => a ^ b | tag,
        Primitive::ShiftLeft if (0..60).contains(&y) => (a - tag).checked_mul(1 << y)? + tag,
        Primitive::ShiftRight if (0..64).contains(&y) => (x >> y) << 3 | tag,
        Primitive::Minimum => a.min(b),
        Primitive::Maximum => a.max(b),
        Primitive::Negate => (a - tag).checked_neg()? + tag,
        Primitive::Absolute => (a - tag).checked_abs()? + tag,
        _ => return None,
    };
    Some(Term(cell as u64))
}

#[inline(always)]
fn as_float(term: Term) -> Option<f64> {
    (term.tag() == BOXED && term.cell(0).0 == FLOAT_HEADER).then(|| f64::from_bits(term.cell(1).0))
}

/// The result in floats, if the operation gives a float for these operands and it is finite.
#[inline(always)]
fn on_floats(primitive: Primitive, left: Term, right: Term) -> Option<f64> {
    let real =
        |term: Term| if term.tag() == INTEGER { Some(term.small_value() as f64) } else { as_float(term) };
    let result = match primitive {
        Primitive::Divide => real(left)? / real(right)?,
        _ if both_small(left, right) => return None,
        Primitive::Negate => -real(left)?,
        Primitive::Absolute => real(left)?.abs(),
        Primitive::Add => real(left)? + real(right)?,
        Primitive::Subtract => real(left)? - real(right)?,
        Primitive::Multiply => real(left)? * real(right)?,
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
    let (left, right) = (value::<B>(m, e, pc.b), value::<C>(m, e, pc.c));
    if both_small(left, right)
        && let Some(result) = on_small(PRIMITIVES[OPERATION], left, right)
    {
        store::<A>(m, e, pc.a, result);
        return go(m, pc.next(), h, e);
    }
    if let Some(result) = on_floats(PRIMITIVES[OPERATION], left, right) {
        store::<A>(m, e, pc.a, push_float(&mut h, result.to_bits()));
        return go(m, pc.next(), h, e);
    }
    (m.x[OPERANDS], m.x[OPERANDS + 1]) = (left, right);
    apply(m, pc, h, e)
}

/// A function with no instruction of its own. An operand that it lacks is given as a constant.
pub(super) extern "C" fn function<const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    (m.x[OPERANDS], m.x[OPERANDS + 1]) = (value::<B>(m, e, pc.b), value::<C>(m, e, pc.c));
    apply(m, pc, h, e)
}

#[inline(always)]
fn operands(m: &Machine) -> Option<[Number; 2]> {
    Some([m.x[OPERANDS].as_number()?, m.x[OPERANDS + 1].as_number()?])
}

#[inline(never)]
extern "C" fn apply(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let &(evaluable, scope) = pc.attachment::<Calculation>();
        match operands(m).map(|operands| m.apply(evaluable, &operands[..evaluable.arity], scope)) {
            Some(Ok(result)) => {
                let result = m.number_term(&result);
                store::<SLOT>(m, m.e, pc.a, result);
                pc.next()
            }
            _ => pc.jump(pc.d),
        }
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
    let (left, right) = (value::<B>(m, e, pc.b), value::<C>(m, e, pc.c));
    if both_small(left, right) {
        return branch(m, pc, h, e, holds(Orders(ORDERS), left.0 as i64, right.0 as i64));
    }
    if let (Some(left), Some(right)) = (as_float(left), as_float(right)) {
        return branch(m, pc, h, e, holds(Orders(ORDERS), left, right));
    }
    (m.x[OPERANDS], m.x[OPERANDS + 1]) = (left, right);
    compare_numbers(m, pc, h, e)
}

#[inline(never)]
extern "C" fn compare_numbers(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let order: Option<Ordering> = operands(m).and_then(|[left, right]| left.compare(&right));
        match order {
            Some(order) if Orders(pc.wide as u8).contains(order) => pc.next(),
            Some(_) => pc.jump(pc.d),
            None => pc.jump(pc.a),
        }
    })
}
