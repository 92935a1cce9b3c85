//! A literal is the disjunction of others. With negations, that is conjunction and implication too.

use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Conflict, Event, Fallible, Literal, Solver, Store};

struct Clause {
    literals: Vec<Literal>,
    result: Literal,
}

pub fn post(solver: &mut Solver, literals: Vec<Literal>, result: Literal) {
    let watches: Vec<_> =
        literals.iter().chain([&result]).map(|literal| (literal.variable, Event::Fixed)).collect();
    solver.add(Clause { literals, result }, Priority::Constant, watches);
}

impl Propagator for Clause {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let wanted = self.result.truth(store);
        if wanted == Some(false) {
            self.literals.iter().try_for_each(|literal| literal.set(store, false))?;
            return Ok(Status::Entailed);
        }
        let mut open = None;
        let mut open_count = 0;
        for &literal in &self.literals {
            match literal.truth(store) {
                Some(true) => return self.result.set(store, true).map(|()| Status::Entailed),
                Some(false) => {}
                None => {
                    open = Some(literal);
                    open_count += 1;
                }
            }
        }
        match (open, wanted) {
            (None, Some(_)) => return Err(Conflict),
            (None, None) => self.result.set(store, false)?,
            (Some(last), Some(_)) if open_count == 1 => last.set(store, true)?,
            _ => return Ok(Status::Settled),
        }
        Ok(Status::Entailed)
    }
}
