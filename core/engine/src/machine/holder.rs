//! Holders: constants that can be changed in place, so that every term that was built from one sees the change.
//!
//! A holder is a bound attributed variable, so all else in the machine looks through it. A copy, or a variable
//! that is unified with one, gets only the constant that it holds at the time.

use crate::term::cell::ATTRIBUTED;
use crate::{Atom, Call, Term};

/// In place of the suspensions, which are always a list.
const MARK: Term = Term::TRUE;
const MARK_CELL: usize = 1;
const NOTE_CELL: usize = 2;

#[derive(Clone, Copy, Debug)]
pub struct Holder(Term);

impl Holder {
    /// A second atom that goes with the value, and that programs do not see.
    pub fn note(self) -> Atom {
        self.0.cell(NOTE_CELL).atom_value()
    }

    /// Changes the value and the note. Backtracking leaves the change.
    pub fn replace(self, value: Atom, note: Atom) {
        // SAFETY: a holder is three live cells, and atoms point at nothing that the collector must know of.
        unsafe {
            *self.0.address() = value.into();
            *self.0.address().add(NOTE_CELL) = note.into();
        }
    }
}

impl Call<'_> {
    /// Binds an argument to a new holder. If it is bound already, says whether that is to the value.
    pub fn unify_holder(&mut self, index: usize, value: Atom, note: Atom) -> bool {
        let argument = self.term(index);
        if !argument.is_variable() {
            return argument == value.into();
        }
        let holder = self.object(ATTRIBUTED, [value.into(), MARK, note.into()]);
        self.bind(argument, holder);
        true
    }

    /// The holder through which an argument has its value, if there is one.
    pub fn holder(&self, index: usize) -> Option<Holder> {
        let next = |term: &Term| term.is_reference().then(|| term.cell(0)).filter(|next| next != term);
        let mut chain = std::iter::successors(Some(self.arguments[index]), next);
        chain.find(|term| term.tag() == ATTRIBUTED && term.cell(MARK_CELL) == MARK).map(Holder)
    }
}
