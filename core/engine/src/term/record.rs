//! Copies of terms that live outside the heap.
//!
//! A copy is a block of cells whose pointers count from the start of the block, so putting it back on
//! the heap is one pass that adds an address. Suspensions and attributes are left behind.

use rustc_hash::FxHashMap;

use super::cell::{ATOM, BOXED, HEADER, INTEGER, LIST, REFERENCE, STRUCTURE};
use super::{Atom, CycleGuard, Functor, Term};

/// A term kept outside the heap: see [`Machine::record`](crate::Machine::record) and
/// [`Machine::recall`](crate::Machine::recall). Its first cells are the roots that were copied.
/// Its atoms last for as long as it does.
#[derive(PartialEq, Eq, Hash, Debug)]
pub struct Record(Box<[Term]>);

impl Record {
    pub(crate) fn new(cells: &[Term]) -> Record {
        Atom::with_holds(|holds| visit_atoms(cells, |atom| holds[atom.0 as usize] += 1));
        Record(cells.into())
    }

    /// The memory that the copy takes.
    pub fn bytes(&self) -> usize {
        size_of_val(self.cells())
    }

    #[inline]
    pub(crate) fn cells(&self) -> &[Term] {
        &self.0
    }

    /// The indexing key of a root, as [`Term::key`] gives it.
    #[inline]
    pub(crate) fn key(&self, root: usize) -> u64 {
        let cell = self.0[root];
        let target = (cell.0 >> 3) as usize;
        match cell.tag() {
            INTEGER | ATOM => cell.0,
            LIST => LIST,
            STRUCTURE => self.0[target].0,
            BOXED => Term::box_key(self.0[target + 1]),
            _ => 0,
        }
    }
}

impl Clone for Record {
    fn clone(&self) -> Record {
        Record::new(self.cells())
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        Atom::with_holds(|holds| visit_atoms(self.cells(), |atom| holds[atom.0 as usize] -= 1));
    }
}

/// Calls `visit` for each atom that the cells mention, as a constant or in a functor.
pub(crate) fn visit_atoms(cells: &[Term], mut visit: impl FnMut(Atom)) {
    let mut index = 0;
    while let Some(&cell) = cells.get(index) {
        match cell.tag() {
            ATOM => visit(cell.atom_value()),
            HEADER if cell.raw_words() == 0 => visit(Functor::from_bits(cell.0).name()),
            _ => {}
        }
        index += 1 + cell.raw_words();
    }
}

/// A pointer to the cell at `index` of a block.
#[inline]
pub(crate) fn offset(index: usize, tag: u64) -> Term {
    Term::from_bits((index as u64) << 3 | tag)
}

/// Copies terms into blocks, and keeps its working space between copies.
#[derive(Default)]
pub(crate) struct Copier {
    /// Variables already copied, with what they held. Meanwhile each holds its new place, tagged `HEADER`.
    moved: Vec<Term>,
    /// Runs of cells in the block that still hold heap terms.
    unfinished: Vec<(usize, usize)>,
    roots: Vec<Term>,
}

/// Appends cells that are probably few, for which a loop is quicker than a call of `memcpy`.
#[inline(always)]
fn push_few(block: &mut Vec<Term>, cells: &[Term]) {
    // SAFETY: the pointer comes from a reference. The read is volatile so that the loop stays one.
    block.extend(cells.iter().map(|cell| unsafe { std::ptr::from_ref(cell).read_volatile() }));
}

/// The most cells that [`Copier::copy_small`] makes.
pub(crate) const SMALL_COPY: usize = 1024;

impl Copier {
    /// Copies a term straight to the top of the heap, breadth first, and gives the copy and the new top. `None` if
    /// the term is too large, as a cyclic one is.
    ///
    /// # Safety
    /// There must be room for [`SMALL_COPY`] cells at `start`, and every term must lie below it.
    pub(crate) unsafe fn copy_small(&mut self, term: Term, start: *mut Term) -> Option<(Term, *mut Term)> {
        let limit = start.wrapping_add(SMALL_COPY);
        let mut next = start;
        let mut top = start.wrapping_add(1);
        // SAFETY: every cell that is written is below the limit, or is a variable that gets its value back.
        unsafe {
            *start = term;
            while next < top {
                let cell = *next;
                if !cell.is_pointer() {
                    next = next.add(1 + cell.raw_words());
                    continue;
                }
                let term = cell.dereference();
                *next = match term.tag() {
                    INTEGER | ATOM => term,
                    LIST | STRUCTURE | BOXED => {
                        let cells =
                            if term.tag() == BOXED { term.box_cells() } else { term.compound_cells() };
                        if top.wrapping_add(cells.len()) > limit {
                            break;
                        }
                        let copy = Term::pointing(top, term.tag());
                        for cell in cells {
                            top.write_volatile(*cell);
                            top = top.add(1);
                        }
                        copy
                    }
                    _ if term.address() >= start => term,
                    _ => {
                        let fresh = Term::pointing(next, REFERENCE);
                        self.moved.push(term);
                        *term.address() = fresh;
                        fresh
                    }
                };
                next = next.add(1);
            }
            for variable in self.moved.drain(..) {
                *variable.address() = variable;
            }
            (next >= top).then(|| (*start, top))
        }
    }

    /// Makes the cells of `block` from `start` on, which are heap terms, into copies of those terms.
    pub(crate) fn detach(&mut self, block: &mut Vec<Term>, start: usize) {
        let end = block.len();
        let mut has_pointers = false;
        for root in &mut block[start..] {
            *root = root.dereference();
            has_pointers |= root.is_pointer();
        }
        if !has_pointers {
            return;
        }
        // The roots are needed again if the first attempt meets a cycle or much sharing.
        self.roots.clear();
        push_few(&mut self.roots, &block[start..]);
        if !self.copy(block, (start, end), None) {
            block.truncate(start);
            block.extend_from_slice(&self.roots);
            self.copy_shared(block, (start, end));
        }
    }

    #[cold]
    fn copy_shared(&mut self, block: &mut Vec<Term>, roots: (usize, usize)) {
        self.copy(block, roots, Some(&mut FxHashMap::default()));
    }

    /// Copies as a tree and gives up on a repeat, or, given `shared`, copies each compound term once.
    #[inline(always)]
    fn copy(
        &mut self,
        block: &mut Vec<Term>,
        (mut next, mut end): (usize, usize),
        mut shared: Option<&mut FxHashMap<Term, Term>>,
    ) -> bool {
        let mut guard = CycleGuard::default();
        let finished = loop {
            if next == end {
                let Some(run) = self.unfinished.pop() else { break true };
                (next, end) = run;
            }
            let place = next;
            next += 1;
            if matches!(block[place].tag(), INTEGER | ATOM) {
                continue;
            }
            let term = block[place].dereference();
            block[place] = match term.tag() {
                INTEGER | ATOM => term,
                HEADER => Term::from_bits(term.0 - HEADER + REFERENCE),
                BOXED => {
                    let copy = offset(block.len(), BOXED);
                    block.extend_from_slice(term.box_cells());
                    copy
                }
                LIST | STRUCTURE => {
                    let copy = offset(block.len(), term.tag());
                    match &mut shared {
                        None if guard.repeats(term) => break false,
                        None => {}
                        Some(shared) => {
                            let first = *shared.entry(term).or_insert(copy);
                            if first != copy {
                                block[place] = first;
                                continue;
                            }
                        }
                    }
                    if next < end {
                        self.unfinished.push((next, end));
                    }
                    let header = usize::from(term.tag() == STRUCTURE);
                    next = block.len() + header;
                    push_few(block, term.compound_cells());
                    end = block.len();
                    copy
                }
                _ => {
                    self.moved.push(term);
                    // SAFETY: the variable is a live cell, and gets its value back below.
                    unsafe { *term.address() = offset(place, HEADER) };
                    offset(place, REFERENCE)
                }
            };
        };
        self.unfinished.clear();
        for variable in self.moved.drain(..) {
            // SAFETY: an unbound variable holds itself.
            unsafe { *variable.address() = variable };
        }
        finished
    }
}

/// Writes a block to `target`, with its pointers made absolute.
///
/// # Safety
/// `target` must have room for the block.
#[inline]
pub(crate) unsafe fn relocate(block: &[Term], target: *mut Term) {
    let mut index = 0;
    while let Some(&cell) = block.get(index) {
        let shift = if cell.is_pointer() { target as u64 } else { 0 };
        // SAFETY: every index is within the block, for which the caller has made room.
        unsafe {
            *target.add(index) = Term::from_bits(cell.0.wrapping_add(shift));
            for _ in 0..cell.raw_words() {
                index += 1;
                *target.add(index) = block[index];
            }
        }
        index += 1;
    }
}
