//! Encoded instructions, and what they carry besides their operands.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use super::{Exit, Handler, Heap, Pc};
use crate::compile::Mentions;
use crate::compile::instruction::{Register, Slot, Source};
use crate::compile::outline::Outline;
use crate::database::Link;
use crate::machine::stack::Frame;
use crate::{Builtin, Machine, Term};

/// The most arguments that a builtin called from the middle of a clause can have.
pub(crate) const MAX_INLINE_ARITY: usize = 6;

/// One instruction. The meaning of its fields is settled between `encode` and the handler.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Op {
    pub(super) handler: Handler,
    /// Slots as offsets in bytes (from the frame if negative, else from the registers), or constants.
    pub(super) a: i32,
    pub(super) b: i32,
    pub(super) c: i32,
    /// A distance to jump, or three register numbers.
    pub(super) d: i32,
    pub(super) wide: u64,
}

extern "C" fn inert(_: &mut Machine, _: Pc, _: Heap, _: Frame) -> Exit {
    unreachable!("data was run as an instruction")
}

/// How the cell before a continuation says which slots of the frame are live.
const IN_MASK: i32 = 0;
const IN_LIST: i32 = 1;
const ALL_COUNTED: i32 = 2;

impl Op {
    /// Never run. Before a continuation, it says that no slot is live.
    pub(crate) const INERT: Op = Op::new(inert);
    /// Before a continuation: every slot is live, and the first holds their number.
    pub(super) const LIVE_COUNTED: Op = Op { a: ALL_COUNTED, ..Op::INERT };

    pub(super) const fn new(handler: Handler) -> Op {
        Op { handler, a: 0, b: 0, c: 0, d: 0, wide: 0 }
    }

    /// Before a continuation: the slots of this mask are live.
    pub(super) const fn live_mask(mask: u64) -> Op {
        Op { a: IN_MASK, wide: mask, ..Op::INERT }
    }

    /// Before a continuation: these slots are live.
    pub(super) fn live_slots(slots: Vec<u32>, attachments: &mut Attachments) -> Op {
        if slots.iter().all(|&slot| slot < 64) {
            Op::live_mask(slots.iter().map(|slot| 1 << slot).sum())
        } else {
            Op { a: IN_LIST, wide: attachments.hold(slots), ..Op::INERT }
        }
    }

    /// One of the register numbers in `d`.
    #[inline(always)]
    pub(super) fn register(&self, index: usize) -> usize {
        self.d.to_le_bytes()[index].into()
    }
}

/// Visits the slots of a frame that the code at `continuation` needs.
#[inline]
pub(crate) fn visit_live_slots(continuation: *const Op, frame: Frame, mut visit: impl FnMut(usize)) {
    let description = Pc(continuation.wrapping_sub(1));
    match description.a {
        IN_MASK => {
            let mut mask = description.wide;
            while mask != 0 {
                visit(mask.trailing_zeros() as usize);
                mask &= mask - 1;
            }
        }
        IN_LIST => {
            for &slot in description.attachment::<Vec<u32>>().iter() {
                visit(slot as usize);
            }
        }
        _ => (0..frame.slot(0).small_value() as usize).for_each(visit),
    }
}

/// The values that instructions point at.
#[derive(Default)]
pub(super) struct Attachments(Vec<Box<dyn Any>>);

impl Attachments {
    /// Keeps a value, and gives its address.
    pub(super) fn hold<T: Any>(&mut self, value: T) -> u64 {
        self.0.push(Box::new(value));
        self.0.last().map_or(0, |held| (&raw const **held).cast::<T>() as u64)
    }
}

/// The instructions of one clause, or of one procedure's choice of clause.
pub struct Code {
    pub(super) ops: Box<[Cell<Op>]>,
    pub(super) _attachments: Attachments,
    pub(crate) outline: Outline,
    pub(crate) mentions: Mentions,
    /// Of the cells as they were encoded.
    #[cfg(debug_assertions)]
    pub(super) fingerprint: u64,
    /// The memory of the native code that has taken over from its handlers, if any has.
    pub(crate) native: RefCell<Vec<Rc<dyn Any>>>,
    /// Where native code may enter, if this is the whole of a procedure and has been made native. Otherwise 0.
    pub(crate) direct: Cell<u64>,
}

/// A hash of the handlers and their narrow operands. The wide ones may be addresses, which differ each time.
#[cfg(debug_assertions)]
pub(super) fn fingerprint(ops: &[Cell<Op>]) -> u64 {
    use std::hash::BuildHasher;

    let fields = ops.iter().map(Cell::get).map(|op| (op.handler as usize, op.a, op.b, op.c, op.d));
    rustc_hash::FxBuildHasher.hash_one(fields.collect::<Vec<_>>())
}

impl Code {
    /// Whether these are the instructions from which it was made.
    #[cfg(debug_assertions)]
    pub(crate) fn was_encoded_from(&self, instructions: &[crate::compile::instruction::Instruction]) -> bool {
        super::encode(instructions.to_vec()).fingerprint == self.fingerprint
    }

    #[inline]
    pub(crate) fn entry(&self) -> *const Op {
        self.ops.as_ptr().cast()
    }

    pub(crate) fn range(&self) -> Range<usize> {
        let range = self.ops.as_ptr_range();
        range.start as usize..range.end as usize
    }

    /// The address of a cell, which is what a continuation or an alternative is. The cell's first word
    /// is the address of its handler.
    pub fn address(&self, cell: usize) -> u64 {
        self.entry().wrapping_add(cell) as u64
    }

    pub fn handler(&self, cell: usize) -> u64 {
        self.ops[cell].get().handler as usize as u64
    }

    /// # Safety
    /// The code at the address must do what the cell's handler does, and live as long as this.
    pub(crate) unsafe fn set_handler(&self, cell: usize, address: u64) {
        // SAFETY: the caller's promise.
        let handler = unsafe { std::mem::transmute::<u64, Handler>(address) };
        self.ops[cell].set(Op { handler, ..self.ops[cell].get() });
    }

    /// Makes a clause fail for the calls that have yet to reach it.
    pub(crate) fn disable(&self) {
        self.ops[0].set(Op::new(super::control::backtrack));
    }
}

/// A point in a clause at which other goals may run, and what they must leave intact.
#[repr(C)]
pub(crate) struct Site {
    /// The frame's live slots, if the clause has a frame.
    pub(super) frame: Option<Op>,
    pub(crate) registers: Box<[Register]>,
}

impl Site {
    /// What stands for a continuation to this point, for the collector's sake.
    pub(crate) fn continuation(&self) -> Option<*const Op> {
        self.frame.as_ref().map(|description| std::ptr::from_ref(description).wrapping_add(1))
    }
}

pub(crate) struct BuiltinSite {
    pub(crate) builtin: &'static Builtin,
    pub(crate) link: &'static Link,
    pub(crate) arguments: Box<[Source]>,
    pub(crate) site: Site,
}

impl Slot {
    #[inline(always)]
    pub(super) fn cell(self, machine: &mut Machine) -> &mut Term {
        match self {
            Slot::X(register) => &mut machine.x[usize::from(register)],
            Slot::Y(slot) => machine.e.slot(slot as usize),
        }
    }
}

impl Source {
    #[inline(always)]
    pub(crate) fn read(self, machine: &mut Machine) -> Term {
        match self {
            Source::Slot(slot) => *slot.cell(machine),
            Source::Constant(constant) => constant,
        }
    }
}
