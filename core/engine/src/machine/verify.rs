//! The checks that a debug build makes after each collection.

use super::allocation::POISON;
use super::stack::TrailEntry;
use crate::term::cell::{ATOM, ATTRIBUTED, BOXED, HEADER, INTEGER, LIST, REFERENCE, STRUCTURE};
use crate::{Functor, Machine, Term};

impl Machine {
    /// Fills the cells from the top of the heap to `old_top`, so that a term that still points there crashes.
    pub(super) fn poison_heap(&self, old_top: *mut Term) {
        // SAFETY: the cells are within the heap, and no longer in use.
        unsafe { self.h.write_bytes(POISON, old_top.offset_from_unsigned(self.h)) };
    }

    /// Panics unless the roots, the trail and every cell from `floor` up hold whole terms within the heap.
    pub(super) fn verify_heap(&self, floor: *mut Term, roots: &[*mut Term]) {
        let cells = &self.memory.heap.words(self.h)[self.memory.heap.used(floor) / size_of::<Term>()..];
        let mut index = 0;
        while let Some(&cell) = cells.get(index) {
            if cell.tag() != HEADER {
                self.verify_term(cell);
            }
            index += 1 + cell.raw_words();
        }
        assert_eq!(index, cells.len(), "the last number on the heap is cut short");
        for &root in roots {
            // SAFETY: a root is a live cell.
            let term = unsafe { *root };
            // The stack also holds addresses of code and of clauses, which look like variables.
            let is_foreign = term.tag() == REFERENCE && !self.memory.heap.contains(term.address());
            if !is_foreign || self.memory.heap.contains(root) {
                self.verify_term(term);
            }
        }
        let mut top = self.tr;
        while top > self.barrier.fields().tr {
            let entry = TrailEntry::below(&mut top);
            assert!(self.holds(entry.cell, 1), "the trail names a cell outside the heap");
            if entry.is_assignment {
                self.verify_term(entry.old);
            }
        }
    }

    fn holds(&self, start: *mut Term, count: usize) -> bool {
        start >= self.memory.heap.start() && start.wrapping_add(count) <= self.h
    }

    fn verify_term(&self, term: Term) {
        match term.tag() {
            INTEGER => return,
            ATOM => return assert!(term.atom_value().exists(), "an atom in use has been reclaimed"),
            HEADER => panic!("a header stands where a term should"),
            _ => assert!(self.holds(term.address(), 1), "a term points outside the heap"),
        }
        let first = term.cell(0);
        let has_header = matches!(term.tag(), STRUCTURE | BOXED);
        assert_eq!(first.tag() == HEADER, has_header, "a term points at the wrong kind of cell");
        assert_eq!(first.raw_words() > 0, term.tag() == BOXED, "a term has the wrong kind of header");
        let size = match term.tag() {
            STRUCTURE => 1 + Functor::from_bits(first.0).arity(),
            BOXED => 1 + first.raw_words(),
            ATTRIBUTED => 3,
            LIST => 2,
            _ => 1,
        };
        assert!(self.holds(term.address(), size), "a term runs past the top of the heap");
    }
}
