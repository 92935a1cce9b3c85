//! An array of terms on the heap, which backtracking restores and the collector sees.
//!
//! It is a directory of pages. Only the directory is copied when the array grows, which a search may have
//! it do again after each backtrack.

use trilogue_engine::{Atom, Machine, Term};

const PAGE: usize = 64;

/// The array that is this argument of a term. A slot that was never set holds `[]`.
#[derive(Clone, Copy)]
pub struct Slots {
    pub holder: Term,
    pub argument: usize,
}

impl Slots {
    pub fn get(self, index: usize) -> Term {
        let part = |whole: Term, index| if index < whole.arity() { whole.argument(index) } else { Term::NIL };
        part(part(self.holder.argument(self.argument), index / PAGE), index % PAGE)
    }

    pub fn set(self, machine: &mut Machine, index: usize, value: Term) {
        let mut directory = self.holder.argument(self.argument);
        let place = index / PAGE;
        if place >= directory.arity() {
            let mut pages: Vec<Term> = directory.arguments().collect();
            pages.resize(2 * place + 4, Term::NIL);
            directory = machine.compound(Atom::MINUS, &pages);
            machine.set_argument(self.holder, self.argument, directory);
        }
        if directory.argument(place).is_nil() {
            let page = machine.compound(Atom::MINUS, &[Term::NIL; PAGE]);
            machine.set_argument(directory, place, page);
        }
        machine.set_argument(directory.argument(place), index % PAGE, value);
    }
}
