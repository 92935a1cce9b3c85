//! How handlers reach their operands. The frequent ones are specialised for each kind of operand.

use super::Heap;
use crate::machine::stack::Frame;
use crate::term::cell::REFERENCE;
use crate::{Machine, Term};

/// The kinds of operand, as constants that handlers are generic over.
pub(super) type Kind = u8;
pub(super) const X: Kind = 0;
pub(super) const Y: Kind = 1;
pub(super) const CONSTANT: Kind = 2;
pub(super) const NEW_X: Kind = 3;
pub(super) const NEW_Y: Kind = 4;
pub(super) const ABSENT: Kind = 5;
/// A register or a frame slot, told apart when it runs.
pub(super) const SLOT: Kind = 6;

#[inline(always)]
fn cell<const KIND: Kind>(m: &mut Machine, e: Frame, operand: i32) -> *mut Term {
    let in_frame = if KIND == SLOT { operand < 0 } else { KIND == Y || KIND == NEW_Y };
    let base = if in_frame { e.0 } else { m.x.as_mut_ptr() };
    base.wrapping_byte_offset(operand as isize)
}

#[inline(always)]
pub(super) fn load<const KIND: Kind>(m: &mut Machine, e: Frame, operand: i32) -> Term {
    if KIND == CONSTANT {
        return Term::from_bits(i64::from(operand) as u64);
    }
    // SAFETY: the compiler names only registers that exist, and slots that the frame has.
    unsafe { *cell::<KIND>(m, e, operand) }
}

/// The operand with its bound variables looked through.
#[inline(always)]
pub(super) fn value<const KIND: Kind>(m: &mut Machine, e: Frame, operand: i32) -> Term {
    let term = load::<KIND>(m, e, operand);
    if KIND == CONSTANT { term } else { term.dereference() }
}

#[inline(always)]
pub(super) fn store<const KIND: Kind>(m: &mut Machine, e: Frame, operand: i32, term: Term) {
    // SAFETY: as for `load`.
    unsafe { *cell::<KIND>(m, e, operand) = term };
}

/// Adds one argument to the term being built.
#[inline(always)]
pub(super) fn write_argument<const KIND: Kind>(m: &mut Machine, h: &mut Heap, e: Frame, operand: i32) {
    match KIND {
        ABSENT => {}
        NEW_X | NEW_Y => {
            let variable = h.pointer(REFERENCE);
            h.push(variable);
            store::<KIND>(m, e, operand, variable);
        }
        _ => h.push(load::<KIND>(m, e, operand)),
    }
}

/// Matches one argument of the term being read. Unless `DEEP`, gives `None` where it would have to look
/// inside two terms, so that the usual handler calls nothing.
#[inline(always)]
pub(super) fn read_argument<const KIND: Kind, const DEEP: bool>(
    m: &mut Machine,
    e: Frame,
    operand: i32,
    argument: *const Term,
) -> Option<bool> {
    if KIND == ABSENT {
        return Some(true);
    }
    // SAFETY: there are as many operands as the term has arguments.
    let argument = unsafe { *argument };
    match KIND {
        NEW_X | NEW_Y => {
            store::<KIND>(m, e, operand, argument);
            Some(true)
        }
        CONSTANT => {
            let constant = load::<CONSTANT>(m, e, operand);
            Some(match_constant(m, argument, constant))
        }
        _ => {
            let left = argument.dereference();
            let right = value::<KIND>(m, e, operand);
            m.unify_shallow(left, right).or_else(|| DEEP.then(|| m.unify_deep(left, right)))
        }
    }
}

#[inline(always)]
pub(super) fn match_constant(m: &mut Machine, term: Term, constant: Term) -> bool {
    let term = term.dereference();
    if term.is_reference() {
        m.bind(term, constant);
        return true;
    }
    term == constant
}
