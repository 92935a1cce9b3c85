//! Searching a procedure's clauses: how dynamic and large predicates are called, and how `clause/2` and
//! `retract/1` work.
//!
//! A search looks one clause ahead, so it leaves a choice point only if another may match.

use super::chain::Place;
use super::clause::Clause;
use super::{ClauseRef, ProcedureId};
use crate::interpreter::{Op, fixed};
use crate::machine::stack::Choice;
use crate::profile::UpdateView;
use crate::{Atom, Call, Machine, Outcome, Term};

/// What to do with each clause that matches.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Run,
    /// The two registers after the head's arguments are unified with the body and the clause's number.
    Read,
    Erase,
}

/// What [`Call::match_clauses`] looks for.
#[derive(Clone, Copy, Debug)]
pub struct Matching {
    pub head: Term,
    /// The body of a fact is `true`.
    pub body: Term,
    /// Unified with the [number](Machine::clause_number) of the clause.
    pub number: Option<Term>,
    /// Whether each clause is erased as it is found.
    pub erase: bool,
}

/// The cells of a search's choice point. The registers follow them.
const PROCEDURE: usize = 0;
const GENERATION: usize = 1;
const PLACES: usize = 2;
const REGISTERS: usize = 4;

/// In the register for the clause's number, when that is not wanted.
const NO_NUMBER: Term = Term::NIL;
/// How many bound arguments are used to pass over clauses.
const MOST_KEYS: usize = 4;

struct Search {
    procedure: ProcedureId,
    arity: usize,
    purpose: Purpose,
    /// Clauses born after this are not seen.
    generation: u64,
    /// Clauses that died at or before this are not seen.
    horizon: u64,
    keys: [(usize, u64); MOST_KEYS],
    key_count: usize,
}

impl Search {
    #[inline(always)]
    fn accepts(&self, clause: &Clause) -> bool {
        clause.birth <= self.generation
            && clause.death.get() > self.horizon
            && self.keys[..self.key_count].iter().all(|&(argument, key)| {
                let own = clause.record.key(argument);
                own == key || own == 0
            })
    }

    /// The first place from this one on whose clause may match.
    #[inline(always)]
    fn skip(&self, mut place: Place) -> Place {
        while place.clause().is_some_and(|clause| !self.accepts(clause.get())) {
            place = place.next();
        }
        place
    }
}

impl Machine {
    #[inline(always)]
    fn new_search(&self, procedure: ProcedureId, purpose: Purpose, began: u64) -> Search {
        let now = self.database.generation;
        let (generation, horizon) = match self.update_view(procedure) {
            _ if began == now => (now, now),
            UpdateView::Logical => (began, began),
            UpdateView::Erasures => (began, now),
            UpdateView::Immediate => (now, now),
        };
        let arity = self.procedure(procedure).functor.arity();
        let mut search =
            Search { procedure, arity, purpose, generation, horizon, keys: Default::default(), key_count: 0 };
        for (argument, register) in self.x[..arity].iter().enumerate() {
            let key = register.resolve().key();
            if key != 0 && search.key_count < MOST_KEYS {
                search.keys[search.key_count] = (argument, key);
                search.key_count += 1;
            }
        }
        search
    }

    /// Starts a search for the arguments in the registers.
    #[inline]
    pub(crate) fn search(&mut self, id: ProcedureId, purpose: Purpose) -> *const Op {
        self.purge(id);
        let search = self.new_search(id, purpose, self.database.generation);
        let places = self.procedure_mut(id).clauses.candidates(&search.keys[..search.key_count]);
        self.advance(&search, places)
    }

    /// Backtracks into the search whose choice point is the newest.
    pub(crate) fn search_again(&mut self, purpose: Purpose) -> *const Op {
        self.restore();
        let choice = self.b;
        for register in 0..choice.fields().count - REGISTERS {
            self.set_register(register, *choice.saved(REGISTERS + register));
        }
        self.pop_choice();
        self.b0 = self.b;
        let id = ProcedureId(choice.saved(PROCEDURE).small_value() as u32);
        let search = self.new_search(id, purpose, choice.saved(GENERATION).small_value() as u64);
        let place = |chain: usize| Place::from_word(choice.saved(PLACES + chain).0);
        self.advance(&search, [place(0), place(1)])
    }

    /// Takes the first clause from these places on that may match.
    #[inline(always)]
    fn advance(&mut self, search: &Search, places: [Place; 2]) -> *const Op {
        let mut places = [search.skip(places[0]), search.skip(places[1])];
        let (chain, clause) = match [places[0].clause(), places[1].clause()] {
            [None, None] => return self.failure(),
            [Some(keyed), Some(open)] if open.get().position() < keyed.get().position() => (1, open),
            [Some(keyed), _] => (0, keyed),
            [None, Some(open)] => (1, open),
        };
        places[chain] = search.skip(places[chain].next());
        if places != [Place::default(); 2] {
            self.push_search(search, places);
        }
        match search.purpose {
            Purpose::Run if clause.is_rule() => self.entry_of_clause(clause),
            _ if self.matches(search, clause) => self.success(),
            _ => self.failure(),
        }
    }

    #[inline(always)]
    fn push_search(&mut self, search: &Search, places: [Place; 2]) {
        let registers = search.arity + if search.purpose == Purpose::Run { 0 } else { 2 };
        let choice = self.push_empty_choice(fixed::search_again(search.purpose), REGISTERS + registers);
        *choice.saved(PROCEDURE) = Term::small(search.procedure.0.into());
        *choice.saved(GENERATION) = Term::small(search.generation as i64);
        *choice.saved(PLACES) = Term::from_bits(places[0].to_word());
        *choice.saved(PLACES + 1) = Term::from_bits(places[1].to_word());
        for register in 0..registers {
            *choice.saved(REGISTERS + register) = self.x[register];
        }
        let searches = &mut self.procedure_mut(search.procedure).clauses.searches;
        while searches.pop_if(|(earlier, _)| *earlier >= choice).is_some() {}
        searches.push((choice, search.generation));
    }

    /// Unifies the registers with a clause, and erases it if that is the purpose.
    #[inline(always)]
    fn matches(&mut self, search: &Search, reference: ClauseRef) -> bool {
        let (clause, arity) = (reference.get(), search.arity);
        let roots = if clause.is_flat { &*clause.record.0 } else { self.attach(&clause.record.0) };
        if !(0..arity).all(|index| self.unify_terms(self.x[index], roots[index])) {
            return false;
        }
        if search.purpose == Purpose::Run {
            return true;
        }
        if !self.unify_terms(self.x[arity], if clause.is_rule { roots[arity] } else { Term::TRUE }) {
            return false;
        }
        if self.x[arity + 1] != NO_NUMBER {
            let number = Term::small(self.clause_number(reference));
            if !self.unify_terms(self.x[arity + 1], number) {
                return false;
            }
        }
        if search.purpose == Purpose::Erase {
            self.erase_matched(reference);
        }
        true
    }

    /// Erases a clause that a search has just matched: at once, or else when the goals that the match has
    /// woken have succeeded.
    #[inline]
    fn erase_matched(&mut self, clause: ClauseRef) {
        if self.woken.is_null() {
            self.erase(clause);
        } else {
            let number = Term::small(self.clause_number(clause));
            self.push_frame(fixed::erase_clause(), &[number]);
        }
    }

    /// The generation of the newest search of this procedure that may still be resumed.
    ///
    /// A cut tells no one, so a search counts as ended once its place on the stack holds something else.
    pub(super) fn newest_search(&mut self, id: ProcedureId) -> Option<u64> {
        let top = self.b;
        let has_ended = |choice: Choice| {
            choice > top
                || !fixed::is_search(choice.fields().alternative)
                || *choice.saved(PROCEDURE) != Term::small(id.0.into())
        };
        let searches = &mut self.procedure_mut(id).clauses.searches;
        while searches.pop_if(|(choice, _)| has_ended(*choice)).is_some() {}
        searches.last().map(|(_, generation)| *generation)
    }

    /// Erases every clause whose head unifies with this one, which has no attributed variables.
    fn erase_unifying(&mut self, id: ProcedureId, head: Term) {
        let keys = head.arguments().map(Term::key).enumerate().filter(|(_, key)| *key != 0);
        let keys: Vec<(usize, u64)> = keys.take(MOST_KEYS).collect();
        let matches_all = keys.is_empty() && head.variables().len() == head.arity();
        for mut place in self.procedure_mut(id).clauses.candidates(&keys) {
            while let Some(clause) = place.clause() {
                // Erasing may free this node and any erased ones, but never one that is alive.
                place = place.next();
                while place.clause().is_some_and(|next| !next.get().is_alive()) {
                    place = place.next();
                }
                if matches_all || self.head_unifies(clause, head) {
                    self.erase(clause);
                }
            }
        }
    }

    /// The clauses whose heads unify with this one, in order. Nothing is bound.
    pub fn matching_clauses(&mut self, id: ProcedureId, head: Term) -> Vec<ClauseRef> {
        let keys = head.arguments().map(Term::key).enumerate().filter(|(_, key)| *key != 0);
        let keys: Vec<(usize, u64)> = keys.take(MOST_KEYS).collect();
        let mut clauses = Vec::new();
        for mut place in self.procedure_mut(id).clauses.candidates(&keys) {
            while let Some(clause) = place.clause() {
                if clause.get().is_alive() && self.head_unifies(clause, head) {
                    clauses.push(clause);
                }
                place = place.next();
            }
        }
        clauses.sort_unstable_by_key(|clause| clause.get().position());
        clauses
    }

    fn head_unifies(&mut self, clause: ClauseRef, head: Term) -> bool {
        let top = self.h;
        let roots = self.attach(&clause.get().record.0);
        let unifies = self.tentatively(|machine| {
            (head.arguments().zip(&*roots).all(|(left, right)| machine.unify_terms(left, *right)), false)
        });
        self.h = top;
        unifies
    }
}

impl Call<'_> {
    /// Erases every clause of a dynamic procedure whose head matches this one, and binds nothing. A clause stays
    /// if a goal that its match wakes fails. The builtin must return this outcome as its own.
    pub fn erase_matching(&mut self, id: ProcedureId, head: Term) -> Outcome {
        if !head.has_attributed_variable() {
            self.erase_unifying(id, head);
            return Ok(true);
        }
        let erase = self.structure("$erase_clause", &[Term::count(id.number()), head]);
        let erase_each = self.compound(Atom::COMMA, &[erase, Term::FAIL]);
        let goal = self.compound(Atom::SEMICOLON, &[erase_each, Term::TRUE]);
        self.then_in(goal, self.system_scope(self.scope()))
    }

    /// Succeeds once for each clause of the procedure that unifies. The builtin must be declared with
    /// `#[compiled(Form::Control)]`, and must return this outcome as its own.
    pub fn match_clauses(&mut self, id: ProcedureId, matching: Matching) -> Outcome {
        let Matching { head, body, number, erase } = matching;
        let arity = self.procedure(id).functor.arity();
        assert_eq!(head.arity(), arity, "the head belongs to another procedure");
        if self.procedure(id).clause_count() == 0 || number.is_some_and(Term::is_nil) {
            return Ok(false);
        }
        if !self.woken.is_null() {
            // Backtracking to the search would lose the goals that the builtin has woken.
            let goal = self.goal();
            return self.then(goal);
        }
        self.load_arguments(head.resolve());
        (self.x[arity], self.x[arity + 1]) = (body, number.unwrap_or(NO_NUMBER));
        let next = self.search(id, if erase { Purpose::Erase } else { Purpose::Read });
        self.jump(next)
    }
}
