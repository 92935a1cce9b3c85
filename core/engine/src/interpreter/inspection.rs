//! Handlers for the builtins that look at terms: type tests, comparison, `arg/3` and `functor/3`.

use super::access::{CONSTANT, Kind, SLOT, store, value};
use super::control::wake;
use super::{Exit, Heap, Op, Pc, go, outside};
use crate::builtins::comparison::order_atom;
use crate::builtins::{Kinds, Orders};
use crate::machine::stack::Frame;
use crate::term::NumberOrder;
use crate::term::cell::{INTEGER, LIST};
use crate::{Machine, Term};

/// Goes on if the test holds, and otherwise jumps.
#[inline(always)]
pub(super) fn branch(m: &mut Machine, pc: Pc, h: Heap, e: Frame, holds: bool) -> Exit {
    if holds {
        go(m, pc.next(), h, e)
    } else {
        // Keeps this a branch. As a conditional move it would put the test on the path to the next jump.
        std::hint::cold_path();
        go(m, pc.jump(pc.d), h, e)
    }
}

fn destination(pc: Pc, holds: bool) -> *const Op {
    if holds { pc.next() } else { pc.jump(pc.d) }
}

pub(super) extern "C" fn kind(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    if !m.woken.is_null() {
        return wake(m, pc, h, e);
    }
    let holds = Kinds(pc.b as u16).contains(value::<SLOT>(m, e, pc.a));
    branch(m, pc, h, e, holds)
}

pub(super) extern "C" fn key(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let key = value::<SLOT>(m, e, pc.a).key();
    branch(m, pc, h, e, key == pc.wide || key == 0)
}

pub(super) extern "C" fn identical<const EXPECTED: bool, const B: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    if !m.woken.is_null() {
        return wake(m, pc, h, e);
    }
    let left = value::<SLOT>(m, e, pc.a);
    let right = value::<B>(m, e, pc.b);
    if B != CONSTANT && left != right && left.tag() == right.tag() && left.tag() >= LIST {
        return identical_deeply::<EXPECTED>(m, pc, h, e);
    }
    branch(m, pc, h, e, (left == right) == EXPECTED)
}

#[inline(never)]
extern "C" fn identical_deeply<const EXPECTED: bool>(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let left = value::<SLOT>(m, m.e, pc.a);
        let right = value::<SLOT>(m, m.e, pc.b);
        destination(pc, left.is_identical(right) == EXPECTED)
    })
}

/// How `c` holds the order of numbers, beside the orders for which a test holds.
pub(super) const BY_VALUE: i32 = 1 << 8;

fn number_order(bits: i32) -> NumberOrder {
    if bits & BY_VALUE != 0 { NumberOrder::ByValue } else { NumberOrder::FloatsFirst }
}

pub(super) extern "C" fn order(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    if !m.woken.is_null() {
        return wake(m, pc, h, e);
    }
    let left = value::<SLOT>(m, e, pc.a);
    let right = value::<SLOT>(m, e, pc.b);
    if left.tag() != INTEGER || right.tag() != INTEGER {
        return order_deeply(m, pc, h, e);
    }
    branch(m, pc, h, e, Orders(pc.c as u8).contains((left.0 as i64).cmp(&(right.0 as i64))))
}

#[inline(never)]
extern "C" fn order_deeply(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let left = value::<SLOT>(m, m.e, pc.a);
        let right = value::<SLOT>(m, m.e, pc.b);
        destination(pc, Orders(pc.c as u8).contains(left.compare(right, number_order(pc.c))))
    })
}

pub(super) extern "C" fn three_way(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        if m.woken.is_null() {
            let left = value::<SLOT>(m, m.e, pc.b);
            let right = value::<SLOT>(m, m.e, pc.c);
            store::<SLOT>(m, m.e, pc.a, order_atom(left.compare(right, number_order(pc.wide as i32))).into());
        }
        destination(pc, m.woken.is_null())
    })
}

pub(super) extern "C" fn argument<const B: Kind>(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let position = value::<B>(m, e, pc.b);
    let term = value::<SLOT>(m, e, pc.c);
    let index = position.small_value().wrapping_sub(1) as usize;
    let argument = term.argument_cells().get(index).filter(|_| position.tag() == INTEGER);
    if let Some(argument) = argument {
        store::<SLOT>(m, e, pc.a, *argument);
    }
    branch(m, pc, h, e, argument.is_some())
}

pub(super) extern "C" fn functor(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let term = value::<SLOT>(m, e, pc.c);
    if !term.is_reference() {
        let (name, arity) =
            term.functor().map_or((term, 0), |functor| (functor.name().into(), functor.arity()));
        store::<SLOT>(m, e, pc.a, name);
        store::<SLOT>(m, e, pc.b, Term::count(arity));
    }
    branch(m, pc, h, e, !term.is_reference())
}
