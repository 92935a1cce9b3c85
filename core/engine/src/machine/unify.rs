//! Binding, assignment and unification.

use crate::term::cell::{ATTRIBUTED, BOXED, INTEGER, LIST, REFERENCE, STRUCTURE};
use crate::term::{CycleGuard, SMALL_WALK};
use crate::{Functor, Machine, Term};

const CLASH: i32 = -1;
const OUT_OF_FUEL: i32 = -2;

impl Machine {
    /// Binds an unbound variable. An attributed one is always trailed: that is how waking finds it.
    #[inline(always)]
    pub(crate) fn bind(&mut self, variable: Term, value: Term) {
        if variable.tag() == REFERENCE {
            let cell = variable.0 as *mut Term;
            // SAFETY: an unbound variable points at its own heap cell.
            unsafe { *cell = value };
            if cell < self.hb {
                self.push_trail(variable);
            }
        } else {
            std::hint::cold_path();
            if self.woken.is_null() {
                self.woken = self.tr;
                self.signals.attend();
            }
            // SAFETY: as above.
            unsafe { *variable.address() = value };
            self.push_trail(variable);
        }
    }

    /// Binds one of two different unbound variables to the other: a plain one if it can, else the younger.
    #[inline(always)]
    pub(crate) fn alias(&mut self, left: Term, right: Term) {
        let bind_left = if left.tag() == right.tag() { left.0 > right.0 } else { right.tag() == ATTRIBUTED };
        let (variable, value) = if bind_left { (left, right) } else { (right, left) };
        self.bind(variable, value);
    }

    /// Unifies two terms. After a failure some bindings may stay until the machine backtracks.
    #[inline]
    pub fn unify_terms(&mut self, left: Term, right: Term) -> bool {
        let left = left.dereference();
        let right = right.dereference();
        self.unify_shallow(left, right).unwrap_or_else(|| self.unify_deep(left, right))
    }

    /// Unifies two dereferenced terms, unless that takes a look inside them.
    #[inline(always)]
    pub(crate) fn unify_shallow(&mut self, left: Term, right: Term) -> Option<bool> {
        if left == right {
            return Some(true);
        }
        match (left.is_reference(), right.is_reference()) {
            (true, true) => self.alias(left, right),
            (true, false) => self.bind(left, right),
            (false, true) => self.bind(right, left),
            _ if left.tag() == right.tag() && left.tag() >= LIST => return None,
            _ => return Some(false),
        }
        Some(true)
    }

    /// Unifies two different compound terms or boxed numbers that have the same tag.
    #[inline(always)]
    pub(crate) fn unify_deep(&mut self, left: Term, right: Term) -> bool {
        match self.unify_small(left, right, SMALL_WALK) {
            0.. => true,
            CLASH => false,
            _ => self.unify_large(left, right),
        }
    }

    /// Most terms are small. For them recursion is quicker than a stack of our own and a guard. Gives the fuel that
    /// is left, or [`CLASH`] or [`OUT_OF_FUEL`].
    #[inline(never)]
    fn unify_small(&mut self, mut left: Term, mut right: Term, mut fuel: i32) -> i32 {
        'terms: loop {
            let (mut index, end) = match left.tag() {
                LIST => (0, 2),
                STRUCTURE if left.cell(0) != right.cell(0) => return CLASH,
                STRUCTURE => (1, 1 + Functor::from_bits(left.cell(0).0).arity()),
                _ => return if left.box_cells() == right.box_cells() { fuel } else { CLASH },
            };
            if fuel == 0 {
                return OUT_OF_FUEL;
            }
            fuel -= 1;
            while index < end {
                let own = left.cell(index);
                let other = right.cell(index);
                index += 1;
                if own == other {
                    continue;
                }
                let own = own.dereference();
                let other = other.dereference();
                match self.unify_shallow(own, other) {
                    Some(true) => {}
                    Some(false) => return CLASH,
                    None if index == end => {
                        left = own;
                        right = other;
                        continue 'terms;
                    }
                    None => {
                        fuel = self.unify_small(own, other, fuel);
                        if fuel < 0 {
                            return fuel;
                        }
                    }
                }
            }
            return fuel;
        }
    }

    #[inline(never)]
    fn unify_large(&mut self, left: Term, right: Term) -> bool {
        /// The pairs of arguments still to unify, of one pair of terms.
        #[derive(Clone, Copy)]
        struct Run(*const Term, *const Term, usize);

        let mut postponed: Vec<Run> = Vec::new();
        let mut guard = CycleGuard::default();
        let mut run = Run(std::ptr::null(), std::ptr::null(), 0);
        let mut left = left;
        let mut right = right;
        loop {
            let inner = match left.tag() {
                LIST => Run(left.address(), right.address(), 2),
                STRUCTURE if left.cell(0) == right.cell(0) => {
                    let arguments = left.argument_cells();
                    Run(arguments.as_ptr(), right.address().wrapping_add(1), arguments.len())
                }
                BOXED if left.box_cells() == right.box_cells() => Run(run.0, run.1, 0),
                _ => return false,
            };
            if inner.2 > 0 && !guard.repeats((left, right)) {
                if run.2 > 0 {
                    postponed.push(run);
                }
                run = inner;
            }
            loop {
                if run.2 == 0 {
                    let Some(next) = postponed.pop() else { return true };
                    run = next;
                }
                // SAFETY: a run covers argument cells of two live terms.
                (left, right) = unsafe { ((*run.0).dereference(), (*run.1).dereference()) };
                run = Run(run.0.wrapping_add(1), run.1.wrapping_add(1), run.2 - 1);
                match self.unify_shallow(left, right) {
                    Some(true) => {}
                    Some(false) => return false,
                    None => break,
                }
            }
        }
    }

    /// Runs `attempt`, and undoes its bindings unless it says to keep them. It must not call `solve`.
    pub fn tentatively<T>(&mut self, attempt: impl FnOnce(&mut Machine) -> (T, bool)) -> T {
        let mark = self.tr;
        let boundary = self.hb;
        let woken = self.woken;
        self.hb = self.memory.heap.end();
        let (result, keep) = attempt(self);
        if !keep {
            self.unwind_trail(mark);
            self.woken = woken;
        }
        self.hb = boundary;
        result
    }

    /// Whether the terms unify. Nothing stays bound, and nothing wakes.
    pub fn can_unify(&mut self, left: Term, right: Term) -> bool {
        self.tentatively(|machine| (machine.unify_terms(left, right), false))
    }

    /// Unifies the terms, and leaves nothing bound if that fails.
    pub fn unify_or_undo(&mut self, left: Term, right: Term) -> bool {
        self.tentatively(|machine| {
            let unified = machine.unify_terms(left, right);
            (unified, unified)
        })
    }

    /// The bindings, as variable and value, that would make the terms identical. Nothing stays bound.
    pub fn unifier(&mut self, left: Term, right: Term) -> Option<Vec<(Term, Term)>> {
        self.tentatively(|machine| {
            let mark = machine.tr;
            let bindings = machine.unify_terms(left, right).then(|| {
                // SAFETY: unification trails only bindings, which take one word each.
                let bound =
                    unsafe { std::slice::from_raw_parts(mark, machine.tr.offset_from_unsigned(mark)) };
                bound.iter().map(|variable| (*variable, variable.cell(0))).collect()
            });
            (bindings, false)
        })
    }

    /// The distinct variables of a term that occur in none of the others, in order of first occurrence.
    pub fn variables_outside(&mut self, term: Term, others: &[Term]) -> Vec<Term> {
        // Each variable is bound as it is met, so that it is met only once.
        self.tentatively(|machine| {
            let mut found = Vec::new();
            for other in others {
                other.visit_variables(|variable| machine.bind(variable, Term::NIL));
            }
            term.visit_variables(|variable| {
                machine.bind(variable, Term::NIL);
                found.push(variable);
            });
            (found, false)
        })
    }

    /// Changes a heap cell until the machine backtracks.
    pub(super) fn assign(&mut self, cell: *mut Term, value: Term) {
        // SAFETY: callers pass an argument cell of a live term.
        let old = unsafe { cell.replace(value) };
        // An old cell that points at a new one has been trailed since the last choice point.
        if cell < self.hb && !(old.is_pointer() && old.address() >= self.hb) {
            self.reserve_trail();
            self.push_trail(old);
            self.push_trail(Term::pointing(cell, INTEGER));
        }
    }

    /// Replaces an argument, counted from 0, of a compound term until the machine backtracks.
    pub fn set_argument(&mut self, term: Term, index: usize, value: Term) {
        self.assign(argument_cell(term, index), value.dereference());
    }
}

/// The address of an argument, counted from 0, of a compound term.
pub(super) fn argument_cell(term: Term, index: usize) -> *mut Term {
    let term = term.dereference();
    assert!(index < term.arity(), "the term has no such argument");
    term.address().wrapping_add(index + usize::from(term.tag() == STRUCTURE))
}
