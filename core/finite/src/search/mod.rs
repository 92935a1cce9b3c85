//! Depth-first search, which can be left at each solution and taken up again.

mod strategy;

pub use strategy::{Branching, Decision, Order, Selection, Strategy};

use crate::{Fallible, Mark, Progress, Signed, Solver, Store, Variable};

/// Variables that are all fixed before those of the next phase are looked at.
pub struct Phase {
    pub variables: Vec<Variable>,
    pub strategy: Strategy,
}

/// How far a path has come.
#[derive(Clone, Copy, Default)]
struct Position {
    phase: usize,
    /// The variables of the phase before this one are fixed.
    first_open: usize,
    discrepancies: usize,
    choices: usize,
    /// The variable whose later values are being tried, as part of one choice.
    enumerated: Option<Variable>,
}

/// A branch that has yet to be tried.
struct Alternative {
    mark: Mark,
    variable: Variable,
    decision: Decision,
    position: Position,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Step {
    Solution,
    /// See [`Progress::Paused`].
    Paused,
    /// There are no more solutions, or a value has overflowed.
    Exhausted,
}

#[derive(Default)]
pub struct Search {
    pub phases: Vec<Phase>,
    /// What is to be made as small as it can be.
    pub objective: Option<Signed>,
    /// The objective's value in the last solution that was noted.
    best: Option<i64>,
    alternatives: Vec<Alternative>,
    position: Position,
    must_backtrack: bool,
}

impl Search {
    pub fn new(phases: Vec<Phase>, objective: Option<Signed>) -> Search {
        Search { phases, objective, ..Search::default() }
    }

    /// Forgets the path, and keeps the bound on the objective.
    pub fn restart(&mut self) {
        self.alternatives.clear();
        self.position = Position::default();
        self.must_backtrack = false;
    }

    /// The number of choices on the path to the current solution.
    pub fn choices(&self) -> usize {
        self.position.choices
    }

    pub fn has_alternatives(&self) -> bool {
        !self.alternatives.is_empty()
    }

    /// Asks that later solutions be better than the current one.
    pub fn note_solution(&mut self, store: &Store) {
        self.best = self.objective.map(|objective| objective.min(store));
    }

    /// Confines the objective to values better than the best so far.
    #[inline]
    pub fn demand_improvement(&self, store: &mut Store) -> Fallible {
        self.objective.zip(self.best).map_or(Ok(()), |(objective, best)| objective.set_max(store, best - 1))
    }

    /// Goes on to the next solution. The solver must be as this left it, and have no external propagators.
    pub fn advance(&mut self, solver: &mut Solver) -> Step {
        let mut outcome = Ok(());
        loop {
            if std::mem::take(&mut self.must_backtrack) {
                let alternative = self.alternatives.pop().filter(|_| !solver.has_overflowed());
                let Some(Alternative { mark, variable, decision, position }) = alternative else {
                    return Step::Exhausted;
                };
                solver.undo(mark);
                self.position = position;
                outcome = decision.apply(solver, variable).and_then(|()| self.demand_improvement(solver));
            }
            match outcome.and_then(|()| solver.propagate()) {
                Ok(Progress::Settled) => {
                    let Some(variable) = self.select(solver) else {
                        self.must_backtrack = true;
                        return Step::Solution;
                    };
                    outcome = self.branch(solver, variable);
                }
                Ok(Progress::Paused | Progress::External(_)) => return Step::Paused,
                Err(_) => {
                    solver.statistics.conflicts += 1;
                    self.must_backtrack = true;
                }
            }
        }
    }

    fn select(&mut self, store: &Store) -> Option<Variable> {
        let position = &mut self.position;
        position.enumerated.take_if(|variable| store.is_fixed(*variable));
        if position.enumerated.is_some() {
            return position.enumerated;
        }
        loop {
            let Phase { variables, strategy } = self.phases.get(position.phase)?;
            let fixed =
                variables[position.first_open..].iter().take_while(|variable| store.is_fixed(**variable));
            position.first_open += fixed.count();
            if let Some(variable) = strategy.selection.select(store, &variables[position.first_open..]) {
                return Some(variable);
            }
            *position =
                Position { phase: position.phase + 1, choices: position.choices, ..Position::default() };
        }
    }

    /// Takes the first branch for a variable, and notes the second.
    fn branch(&mut self, solver: &mut Solver, variable: Variable) -> Fallible {
        let strategy = &self.phases[self.position.phase].strategy;
        let decision = strategy.decide(solver, variable);
        let is_new_choice = usize::from(self.position.enumerated.take().is_none());
        self.position.choices += is_new_choice;
        let position = Position {
            discrepancies: self.position.discrepancies + is_new_choice,
            enumerated: (strategy.branching == Branching::Enumerate).then_some(variable),
            ..self.position
        };
        if strategy.discrepancies.is_none_or(|most| position.discrepancies <= most) {
            let mark = solver.mark();
            let decision = decision.opposite();
            self.alternatives.push(Alternative { mark, variable, decision, position });
        }
        decision.apply(solver, variable)
    }
}
