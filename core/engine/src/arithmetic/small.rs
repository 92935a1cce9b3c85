//! Arithmetic on small integers, which is most arithmetic. It allocates nothing and raises no errors.

use super::Primitive;
use crate::builtins::Orders;
use crate::term::cell::{INTEGER, STRUCTURE, TAG_MASK};
use crate::{Functor, Machine, Scope, Term};

/// How deep an expression may be for this evaluator, which recurses.
const DEEPEST: u32 = 6;

#[inline(always)]
pub(crate) fn both_small(left: Term, right: Term) -> bool {
    ((left.0 ^ INTEGER) | (right.0 ^ INTEGER)) & TAG_MASK == 0
}

/// The result for two small integers, if it is one too. Most of this works on the cells as they are.
#[inline(always)]
pub(crate) fn on_small(primitive: Primitive, left: Term, right: Term) -> Option<Term> {
    let a = left.0 as i64;
    let b = right.0 as i64;
    let tag = INTEGER as i64;
    let x = left.small_value();
    let y = right.small_value();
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
    Some(Term::from_bits(cell as u64))
}

impl Machine {
    /// The value of an expression, if only primitives and small integers occur in it. Otherwise the first
    /// part that stood in the way.
    #[inline]
    pub(crate) fn small_value(&self, expression: Term, scope: Scope) -> Result<Term, Term> {
        self.small_operand(expression, scope, DEEPEST)
    }

    /// The same for a comparison of two expressions.
    #[inline]
    pub(crate) fn compare_small(&self, sides: [Term; 2], orders: Orders, scope: Scope) -> Result<bool, Term> {
        let left = self.small_value(sides[0], scope)?;
        let right = self.small_value(sides[1], scope)?;
        Ok(orders.contains(left.small_value().cmp(&right.small_value())))
    }

    #[inline(always)]
    fn small_operand(&self, term: Term, scope: Scope, depth: u32) -> Result<Term, Term> {
        let term = term.dereference();
        match term.tag() {
            INTEGER => Ok(term),
            STRUCTURE if depth > 0 => self.small_operation(term, scope, depth - 1),
            _ => Err(term),
        }
    }

    fn small_operation(&self, term: Term, scope: Scope, depth: u32) -> Result<Term, Term> {
        let functor = Functor::from_bits(term.cell(0).0);
        let named = self.dialect(scope).primitives.get(functor.name().0 as usize);
        let primitive = named.and_then(|by_arity| *by_arity.get(functor.arity() - 1)?).ok_or(term)?;
        let left = self.small_operand(term.cell(1), scope, depth)?;
        let right = if functor.arity() == 2 { self.small_operand(term.cell(2), scope, depth)? } else { left };
        on_small(primitive, left, right).ok_or(term)
    }
}
