//! Rules of the form "this variable is in that range", where the range depends on other domains.

mod expression;

use expression::{Drift, Evaluation, Needs};
pub use expression::{Number, Operator, Range};

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Literal, Solver, Store, Variable};

#[derive(Clone, Copy, Debug)]
pub enum Role {
    /// Confines the variable to the range, from when the range can only shrink and the literal is true.
    Tell(Option<Literal>),
    /// Makes the literal true when the variable is within the range and the range can only grow.
    Ask(Literal),
}

struct Indexical {
    variable: Variable,
    range: Range,
    role: Role,
    awaited: Vec<Variable>,
    sources: Vec<Variable>,
}

pub fn post(solver: &mut Solver, variable: Variable, range: Range, role: Role) {
    let mut needs = Needs::default();
    needs.of_range(&range, if let Role::Tell(_) = role { Drift::Down } else { Drift::Up });
    let Needs { mut awaited, mut watches } = needs;
    watches.sort_unstable_by_key(|&(variable, event)| (variable, event as usize));
    watches.dedup();
    awaited.dedup();
    let sources = watches.iter().map(|watch| watch.0).collect();
    match role {
        Role::Tell(guard) => watches.extend(guard.map(|guard| (guard.variable, Event::Fixed))),
        Role::Ask(_) => watches.push((variable, Event::Domain)),
    }
    solver.add(Indexical { variable, range, role, awaited, sources }, Priority::Constant, watches);
}

impl Indexical {
    /// Confines the variable, and says whether the range had a value.
    fn tell(&self, store: &mut Store) -> Fallible<bool> {
        let mut evaluation = Evaluation { store, locals: Vec::new() };
        if let Range::Between(low, high) = &self.range {
            let Some((low, high)) = evaluation.number(low).zip(evaluation.number(high)) else {
                return Ok(false);
            };
            return store.set_bounds(self.variable, low, high).map(|()| true);
        }
        evaluation
            .range(&self.range)
            .map_or(Ok(false), |set| store.restrict(self.variable, &set).map(|()| true))
    }
}

impl Propagator for Indexical {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let are_fixed = |variables: &[Variable]| variables.iter().all(|&variable| store.is_fixed(variable));
        if !are_fixed(&self.awaited) {
            return Ok(Status::Settled);
        }
        let is_final = are_fixed(&self.sources);
        let is_done = match self.role {
            Role::Tell(guard) => match guard.map_or(Some(true), |guard| guard.truth(store)) {
                Some(true) => self.tell(store)? && is_final,
                truth => truth.is_some(),
            },
            Role::Ask(literal) => match (Evaluation { store, locals: Vec::new() }).range(&self.range) {
                Some(set) if !store.meets_set(self.variable, &set.complement()) => {
                    literal.set(store, true).map(|()| true)?
                }
                Some(set) if is_final && !store.meets_set(self.variable, &set) => {
                    literal.set(store, false).map(|()| true)?
                }
                _ => false,
            },
        };
        Ok(match is_done {
            true => Status::Entailed,
            false if self.sources.contains(&self.variable) => Status::Unsettled,
            false => Status::Settled,
        })
    }
}
