//! Comparing the arguments of a call with those of a clause, which stays where it is.

use super::ClauseRef;
use crate::Term;
use crate::term::cell::{BOXED, LIST, REFERENCE, STRUCTURE};

/// How deeply [`may_unify`] recurses. It loops on last arguments, so lists do not count.
const DEEPEST: u32 = 16;

/// The arguments of a call or of a clause's head, for walks that serve both.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a> {
    cells: &'a [Term],
    /// What the pointers count from in a clause, or 0 on the heap.
    base: u64,
}

impl<'a> Arguments<'a> {
    #[inline(always)]
    pub(super) fn of_call(cells: &'a [Term]) -> Self {
        Arguments { cells, base: 0 }
    }

    #[inline(always)]
    pub(super) fn of_clause(clause: ClauseRef) -> Self {
        let cells = clause.cells();
        Arguments { cells, base: cells.as_ptr() as u64 }
    }

    #[inline(always)]
    pub(super) fn get(self, index: usize) -> Option<Term> {
        self.follow(self.cells[index])
    }

    /// The term that a cell of one of the arguments stands for, unless it is a variable. Its own cells must go
    /// through this in their turn.
    #[inline(always)]
    pub(super) fn follow(self, cell: Term) -> Option<Term> {
        let term = match self.base {
            0 => cell.dereference(),
            base if cell.is_pointer() => Term::from_bits(cell.0 + base),
            _ => cell,
        };
        (!term.is_reference()).then_some(term)
    }
}

/// False only if the arguments, which are dereferenced, cannot unify with the clause's. Each occurrence of a
/// variable is taken to match anything.
#[inline(always)]
pub(super) fn may_match(arguments: &[Term], clause: ClauseRef) -> bool {
    may_match_block(arguments, clause.cells())
}

/// The same as [`may_match`], for the roots of any block.
#[inline(always)]
pub(crate) fn may_match_block(arguments: &[Term], cells: &[Term]) -> bool {
    for (&given, &stored) in arguments.iter().zip(cells) {
        if given == stored || given.is_reference() || stored.tag() == REFERENCE {
            continue;
        }
        // A cyclic clause would be walked for ever, so there is one step for each of its cells.
        let mut steps = cells.len();
        if !stored.is_pointer() || !may_unify(given, stored, cells.as_ptr() as u64, &mut steps, DEEPEST) {
            return false;
        }
    }
    true
}

/// Whether the principal functors agree, which is less than [`may_match`] asks.
pub(super) fn may_match_shallowly(arguments: &[Term], clause: ClauseRef) -> bool {
    let stored = Arguments::of_clause(clause);
    let agrees = |(index, given): (usize, &Term)| {
        given.is_reference() || stored.get(index).is_none_or(|own| own.key() == given.key())
    };
    arguments.iter().enumerate().all(agrees)
}

/// `given` is dereferenced and bound, and `stored` is a pointer other than a variable in the block at `base`.
fn may_unify(mut given: Term, mut stored: Term, base: u64, steps: &mut usize, depth: u32) -> bool {
    'terms: loop {
        stored = Term::from_bits(stored.0 + base);
        match stored.tag() {
            tag if tag != given.tag() => return false,
            BOXED => return given.box_cells() == stored.box_cells(),
            STRUCTURE if given.cell(0) != stored.cell(0) => return false,
            tag => debug_assert!(matches!(tag, LIST | STRUCTURE)),
        }
        if depth == 0 || *steps == 0 {
            return true;
        }
        *steps -= 1;
        let mut parts = given.argument_cells().iter().zip(stored.argument_cells());
        while let Some((given_part, &stored_part)) = parts.next() {
            if stored_part.tag() == REFERENCE {
                continue;
            }
            let given_part = given_part.dereference();
            if given_part == stored_part || given_part.is_reference() {
                continue;
            }
            if !stored_part.is_pointer() {
                return false;
            }
            if parts.len() == 0 {
                given = given_part;
                stored = stored_part;
                continue 'terms;
            }
            if !may_unify(given_part, stored_part, base, steps, depth - 1) {
                return false;
            }
        }
        return true;
    }
}
