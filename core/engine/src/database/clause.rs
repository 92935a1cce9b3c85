//! Clauses: adding, reading and erasing them.

use std::cell::Cell;
use std::ptr::NonNull;
use std::rc::Rc;

use super::chain::Node;
use super::{ProcedureId, Scope};
use crate::interpreter::Code;
use crate::machine::MAX_PROCEDURE_ARITY;
use crate::profile::UpdateView;
use crate::term::record::Block;
use crate::{Atom, Machine, Problem, Stop, Term};

pub(super) const ALIVE: u64 = u64::MAX;

pub(crate) struct Clause {
    /// Its place in the chain of all the procedure's clauses.
    pub(super) node: Node,
    /// The arguments of the head, and then the body if it is a rule.
    pub(crate) record: Block,
    /// Compiled when it is first run, unless it is a fact that a search finds.
    pub(crate) code: Cell<Option<Rc<Code>>>,
    /// The generation at which it was added, which is also its number.
    pub(super) birth: u64,
    pub(super) death: Cell<u64>,
    procedure: ProcedureId,
    /// Where its body is called.
    pub(crate) scope: Scope,
    origin: Option<Origin>,
    pub(super) end: End,
    pub(crate) is_rule: bool,
    /// Whether the record holds only atoms and small integers, and so can be read where it is.
    pub(super) is_flat: bool,
    is_numbered: Cell<bool>,
    /// How often a search has run it, until that is enough for it to be made native.
    pub(crate) calls: Cell<u16>,
}

/// Where a clause was read.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Origin {
    pub file: Atom,
    pub line: u32,
}

/// Where a new clause goes.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum End {
    Front,
    Back,
}

/// A clause. Use one only until it is erased, or Prolog code runs; to keep it, keep its number.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct ClauseRef(pub(super) NonNull<Clause>);

impl ClauseRef {
    #[inline(always)]
    pub(crate) fn get<'a>(self) -> &'a Clause {
        // SAFETY: a clause is freed only after it is erased and no search can reach it.
        unsafe { self.0.as_ref() }
    }

    pub fn procedure(self) -> ProcedureId {
        self.get().procedure
    }

    pub fn origin(self) -> Option<Origin> {
        self.get().origin
    }

    /// Where its body is called.
    pub fn scope(self) -> Scope {
        self.get().scope
    }

    pub fn is_rule(self) -> bool {
        self.get().is_rule
    }
}

impl Clause {
    #[inline(always)]
    pub(super) fn is_alive(&self) -> bool {
        self.death.get() == ALIVE
    }

    /// Increases along the procedure.
    #[inline(always)]
    pub(super) fn position(&self) -> i64 {
        if self.end == End::Back { self.birth as i64 } else { -(self.birth as i64) }
    }

    fn bytes(&self) -> usize {
        size_of::<Clause>() + size_of_val(&*self.record.0)
    }
}

impl Machine {
    /// Adds `head :- body` to a procedure that [`Machine::define`] gave for the head's functor. The body
    /// is called in `scope`, and should have been through [`Machine::to_body`]; a fact has `true`.
    pub fn add_clause(
        &mut self,
        id: ProcedureId,
        (head, body): (Term, Term),
        scope: Scope,
        end: End,
        origin: Option<Origin>,
    ) -> Result<ClauseRef, Stop> {
        let arity = self.procedure(id).functor.arity();
        assert_eq!(head.arity(), arity, "the head belongs to another procedure");
        if arity > MAX_PROCEDURE_ARITY {
            return Err(Problem::Representation("max_arity").into());
        }
        let is_rule = body.resolve() != Term::TRUE;
        self.detach(head.arguments().chain(is_rule.then_some(body)));
        self.afford_to_keep(size_of_val(&*self.block))?;
        self.database.generation += 1;
        let clause = Box::new(Clause {
            node: Node::default(),
            record: Block(self.block.as_slice().into()),
            code: Cell::new(None),
            birth: self.database.generation,
            death: Cell::new(ALIVE),
            procedure: id,
            scope,
            origin,
            end,
            is_rule,
            is_flat: self.block.iter().all(|cell| !cell.is_pointer()),
            is_numbered: Cell::new(false),
            calls: Cell::new(0),
        });
        self.database.bytes += clause.bytes();
        let clause = ClauseRef(NonNull::from(Box::leak(clause)));
        self.purge(id);
        self.procedure_mut(id).clauses.insert(clause);
        self.clauses_changed(id);
        Ok(clause)
    }

    #[inline]
    fn clauses_changed(&mut self, id: ProcedureId) {
        let procedure = self.procedure_mut(id);
        if procedure.code.is_some() && !procedure.is_searched {
            procedure.recompilations += 1;
            self.retire_selection(id);
        }
    }

    /// The procedure's clauses, in order.
    pub fn clauses(&self, id: ProcedureId) -> Vec<ClauseRef> {
        self.procedure(id).clauses.all().filter(|clause| clause.get().is_alive()).collect()
    }

    /// A fresh copy of a clause's head and body.
    pub fn clause_terms(&mut self, clause: ClauseRef) -> (Term, Term) {
        let (clause, functor) = (clause.get(), self.procedure(clause.procedure()).functor);
        let roots = self.attach(&clause.record.0);
        let body = if clause.is_rule { roots[functor.arity()] } else { Term::TRUE };
        (self.compound(functor.name(), &roots[..functor.arity()]), body)
    }

    /// A small integer that names the clause, and no other, ever.
    pub fn clause_number(&mut self, clause: ClauseRef) -> i64 {
        let Clause { birth, is_numbered, .. } = clause.get();
        if clause.get().is_alive() && !is_numbered.replace(true) {
            self.database.numbered.insert(*birth, clause);
        }
        *birth as i64
    }

    /// The clause that has this number, unless it has been erased.
    pub fn numbered_clause(&self, number: i64) -> Option<ClauseRef> {
        self.database.numbered.get(&(number as u64)).copied()
    }

    /// Erases a clause. Calls that are under way see that or not, as their update view says.
    pub fn erase(&mut self, reference: ClauseRef) {
        let (clause, id) = (reference.get(), reference.procedure());
        if !clause.is_alive() {
            return;
        }
        self.database.generation += 1;
        clause.death.set(self.database.generation);
        if clause.is_numbered.get() {
            self.database.numbered.remove(&clause.birth);
        }
        if let Some(code) = clause.code.take() {
            if self.update_view(id) != UpdateView::Logical {
                code.disable();
            }
            self.retire(Some(code));
        }
        self.clauses_changed(id);
        self.purge(id);
        let newest_search = self.newest_search(id);
        let clauses = &mut self.procedure_mut(id).clauses;
        clauses.note_erased();
        if newest_search.is_some_and(|generation| clause.birth <= generation) {
            clauses.erased.push(reference);
        } else {
            self.free_clause(reference);
        }
    }

    #[inline]
    pub(crate) fn update_view(&self, id: ProcedureId) -> UpdateView {
        self.profile_of(self.procedure(id).scope).semantics.update_view
    }

    /// Frees the erased clauses that were kept for searches, if those have all ended.
    #[inline]
    pub(super) fn purge(&mut self, id: ProcedureId) {
        if !self.procedure(id).clauses.erased.is_empty() && self.newest_search(id).is_none() {
            while let Some(clause) = self.procedure_mut(id).clauses.erased.pop() {
                self.free_clause(clause);
            }
        }
    }

    fn free_clause(&mut self, reference: ClauseRef) {
        self.procedure_mut(reference.procedure()).clauses.remove(reference);
        // SAFETY: the clause was leaked from a box, and is now in no chain.
        let clause = unsafe { Box::from_raw(reference.0.as_ptr()) };
        self.database.bytes -= clause.bytes();
        if let Some(code) = clause.code.take() {
            self.retire(Some(code));
        }
    }
}
