//! Assignments that backtracking leaves in place: global variables, and arguments that are replaced for good.
//!
//! The value is not copied. Instead the heap's floor is raised, so backtracking frees nothing below it.

use super::stack::TrailEntry;
use super::unify::argument_cell;
use crate::term::CycleGuard;
use crate::term::cell::{ATTRIBUTED, INTEGER, REFERENCE};
use crate::{Machine, Term};

/// A variable of the machine that holds a term without copying it, and keeps it through backtracking.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Global(usize);

impl Machine {
    pub fn new_global(&mut self, value: Term) -> Global {
        self.memory.globals.push(Term::NIL);
        let global = Global(self.memory.globals.len() - 1);
        self.set_global(global, value);
        global
    }

    pub fn global(&self, global: Global) -> Term {
        self.memory.globals[global.0].dereference()
    }

    pub fn set_global(&mut self, global: Global, value: Term) {
        self.memory.globals[global.0] = self.made_lasting(value);
    }

    /// Replaces an argument for good: the value is not copied, and backtracking leaves it there.
    pub fn set_argument_lastingly(&mut self, term: Term, index: usize, value: Term) {
        let cell = argument_cell(term, index);
        let value = self.made_lasting(value);
        if value.is_pointer() && cell < self.barrier.fields().h {
            self.remember(cell);
        }
        // SAFETY: the cell is an argument of a live term.
        unsafe { *cell = value };
    }

    fn remember(&mut self, cell: *mut Term) {
        let remembered = &mut self.memory.remembered;
        if remembered.len() == remembered.capacity() {
            remembered.sort_unstable();
            remembered.dedup();
            remembered.reserve(remembered.len() + 16);
        }
        remembered.push(cell);
    }

    /// Keeps backtracking from taking the term away. Its variables are unbound again as usual.
    fn made_lasting(&mut self, value: Term) -> Term {
        let value = value.dereference();
        if !value.is_pointer() {
            return value;
        }
        if self.heap_floor > self.lasting_floor {
            self.untrail_survivors();
        }
        self.look_through_new_cells(value);
        self.lasting_floor = self.h;
        self.heap_floor = self.h;
        self.hb = self.h;
        value
    }

    /// Cancels the changes that were trailed only because their cells had survived a collection. Undoing those
    /// is harmless while the cells go with their choice point's heap, but a lasting term would show it.
    /// The collector no longer needs them either, since the whole heap is about to count as old.
    #[cold]
    fn untrail_survivors(&mut self) {
        // Entries are replaced where they stand, because Rust code may hold places on the trail. The first
        // cell of the heap is a variable that is never bound.
        let idle = Term::pointing(self.memory.heap.start(), REFERENCE);
        let mut top = self.tr;
        let mut choice = self.b;
        while top > self.memory.trail.start() {
            let boundary = choice.fields().h.max(self.lasting_floor);
            while top > choice.fields().tr {
                let entry = TrailEntry::below(&mut top);
                let wakes = !entry.is_assignment && entry.old.tag() == ATTRIBUTED;
                if entry.cell >= boundary && !wakes {
                    // SAFETY: `top` is the start of the entry, which has a second word if it is an assignment.
                    unsafe {
                        *top = idle;
                        if entry.is_assignment {
                            *top.add(1) = Term::pointing(idle.address(), INTEGER);
                        }
                    }
                }
            }
            choice = choice.fields().previous;
        }
        self.hb = self.b.fields().h.max(self.lasting_floor);
    }

    /// Puts values in the place of references to bound variables, in the part of a term that is newer than
    /// any choice point. So `f(X)`, made while X was bound, keeps that value when X loses it.
    fn look_through_new_cells(&mut self, term: Term) {
        let mut next = Some(term);
        let mut pending = Vec::new();
        let mut guard = CycleGuard::default();
        while let Some(term) = next.take().or_else(|| pending.pop()) {
            if term.address() < self.hb || guard.repeats(term) {
                continue;
            }
            for index in 0..term.arity() {
                let argument = term.argument(index);
                self.set_argument(term, index, argument);
                if argument.is_compound() {
                    pending.extend(next.replace(argument));
                }
            }
        }
    }
}
