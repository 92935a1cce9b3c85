//! Handlers that match terms and build them.

use super::access::{Kind, SLOT, X, load, match_constant, read_argument, store, value, write_argument};
use super::{Exit, Heap, Pc, fail, go, outside};
use crate::compile::instruction::Operand;
use crate::machine::stack::Frame;
use crate::term::cell::{BOXED, FLOAT_HEADER, LIST, REFERENCE, STRUCTURE};
use crate::{Machine, Record, Term};

pub(super) extern "C" fn copy(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let term = load::<SLOT>(m, e, pc.b);
    store::<SLOT>(m, e, pc.a, term);
    go(m, pc.next(), h, e)
}

pub(super) extern "C" fn constant(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    store::<SLOT>(m, e, pc.a, Term::from_bits(pc.wide));
    go(m, pc.next(), h, e)
}

#[inline(always)]
pub(super) fn push_float(h: &mut Heap, bits: u64) -> Term {
    let term = h.pointer(BOXED);
    h.push(Term::from_bits(FLOAT_HEADER));
    h.push(Term::from_bits(bits));
    term
}

pub(super) extern "C" fn float(m: &mut Machine, pc: Pc, mut h: Heap, e: Frame) -> Exit {
    store::<X>(m, e, pc.a, push_float(&mut h, pc.wide));
    go(m, pc.next(), h, e)
}

pub(super) extern "C" fn fresh<const A: Kind, const B: Kind>(
    m: &mut Machine,
    pc: Pc,
    mut h: Heap,
    e: Frame,
) -> Exit {
    let variable = h.pointer(REFERENCE);
    h.push(variable);
    store::<A>(m, e, pc.a, variable);
    store::<B>(m, e, pc.b, variable);
    go(m, pc.next(), h, e)
}

pub(super) extern "C" fn get_constant<const A: Kind>(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let term = load::<A>(m, e, pc.a);
    if match_constant(m, term, Term::from_bits(pc.wide)) { go(m, pc.next(), h, e) } else { fail(m, h, e) }
}

pub(super) extern "C" fn get_value<const A: Kind, const B: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    let left = value::<A>(m, e, pc.a);
    let right = value::<B>(m, e, pc.b);
    match m.unify_shallow(left, right) {
        Some(true) => go(m, pc.next(), h, e),
        Some(false) => fail(m, h, e),
        None => get_value_deeply(m, pc, h, e),
    }
}

#[inline(never)]
extern "C" fn get_value_deeply(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    let left = value::<SLOT>(m, e, pc.a);
    let right = value::<SLOT>(m, e, pc.b);
    if m.unify_deep(left, right) { go(m, pc.next(), h, e) } else { fail(m, h, e) }
}

/// Matches two arguments at `s`. Doing it again is harmless, which is how the deep version takes over.
#[inline(always)]
fn read_pair<const B: Kind, const C: Kind, const DEEP: bool>(
    m: &mut Machine,
    (pc, h, e): (Pc, Heap, Frame),
    s: *mut Term,
    more_follow: bool,
) -> Exit {
    let matched = match read_argument::<B, DEEP>(m, e, pc.b, s) {
        Some(true) => read_argument::<C, DEEP>(m, e, pc.c, s.wrapping_add(1)),
        other => other,
    };
    match matched {
        Some(true) => {
            if more_follow {
                m.s = s.wrapping_add(2);
            }
            go(m, pc.next(), h, e)
        }
        Some(false) => fail(m, h, e),
        None => {
            m.s = s;
            read_pair_deeply::<B, C>(m, pc, h, e)
        }
    }
}

#[inline(never)]
extern "C" fn read_pair_deeply<const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    read_pair::<B, C, true>(m, (pc, h, e), m.s, true)
}

/// Starts a term at the top of the heap, with its first arguments.
#[inline(always)]
fn begin<const IS_LIST: bool, const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: &mut Heap,
    e: Frame,
) -> Term {
    let term = h.pointer(if IS_LIST { LIST } else { STRUCTURE });
    if !IS_LIST {
        h.push(Term::from_bits(pc.wide));
    }
    write_argument::<B>(m, h, e, pc.b);
    write_argument::<C>(m, h, e, pc.c);
    term
}

pub(super) extern "C" fn get_compound<const IS_LIST: bool, const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    mut h: Heap,
    e: Frame,
) -> Exit {
    let tag = if IS_LIST { LIST } else { STRUCTURE };
    let mut term = load::<X>(m, e, pc.a);
    while term.tag() != tag {
        if !term.is_reference() {
            return fail(m, h, e);
        }
        let next = term.cell(0);
        if next == term {
            let built = begin::<IS_LIST, B, C>(m, pc, &mut h, e);
            m.bind(term, built);
            if !IS_LIST {
                m.s = std::ptr::null_mut();
            }
            return go(m, pc.next(), h, e);
        }
        term = next;
    }
    let start = (term.0 - tag) as *mut Term;
    if IS_LIST {
        read_pair::<B, C, false>(m, (pc, h, e), start, false)
    } else if term.cell(0).0 == pc.wide {
        read_pair::<B, C, false>(m, (pc, h, e), start.wrapping_add(1), true)
    } else {
        fail(m, h, e)
    }
}

pub(super) extern "C" fn get_arguments<const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    h: Heap,
    e: Frame,
) -> Exit {
    if m.s.is_null() {
        write_pair::<B, C>(m, pc, h, e)
    } else {
        read_pair::<B, C, false>(m, (pc, h, e), m.s, true)
    }
}

pub(super) extern "C" fn put_compound<const IS_LIST: bool, const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    mut h: Heap,
    e: Frame,
) -> Exit {
    let term = begin::<IS_LIST, B, C>(m, pc, &mut h, e);
    store::<X>(m, e, pc.a, term);
    go(m, pc.next(), h, e)
}

#[inline(always)]
pub(super) extern "C" fn write_pair<const B: Kind, const C: Kind>(
    m: &mut Machine,
    pc: Pc,
    mut h: Heap,
    e: Frame,
) -> Exit {
    write_argument::<B>(m, &mut h, e, pc.b);
    write_argument::<C>(m, &mut h, e, pc.c);
    go(m, pc.next(), h, e)
}

pub(super) type Template = (Record, Vec<Operand>);

pub(super) extern "C" fn build(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        let (record, operands) = pc.attachment::<Template>();
        let roots = m.attach(record.cells());
        for (root, operand) in roots.iter_mut().zip(operands) {
            match operand {
                Operand::New(slot) => *slot.cell(m) = *root,
                Operand::Old(source) => *root = source.read(m),
            }
        }
        store::<X>(m, m.e, pc.a, roots[operands.len()]);
        pc.next()
    })
}

pub(super) extern "C" fn reserve(m: &mut Machine, pc: Pc, h: Heap, e: Frame) -> Exit {
    outside(m, pc, h, e, |m, pc| {
        m.allocate(0);
        pc.next()
    })
}
