//! Assigning variables to values that each take a limited number, and finding the choices that no such
//! assignment makes (Régin's method). Variables and values are numbered from 0 here.

use super::components::{Components, Graph};
use crate::{Fallible, require};

const NONE: usize = usize::MAX;

#[derive(Clone, Copy)]
struct Value {
    least: usize,
    most: usize,
    load: usize,
    /// The first of the variables that are assigned to it.
    first: usize,
    /// In the search for a path, the variable that would move here.
    reached_by: usize,
}

#[derive(Default)]
pub(super) struct Flow {
    /// The values that each variable can take.
    choices: Graph,
    values: Vec<Value>,
    assigned: Vec<usize>,
    /// The next variable that is assigned to the same value.
    next: Vec<usize>,
    frontier: Vec<usize>,
    residual: Graph,
    components: Components,
}

impl Flow {
    /// Starts again with no variables, and values that take at least and at most these numbers of them.
    pub(super) fn reset(&mut self, limits: impl Iterator<Item = (usize, usize)>) {
        self.choices.clear();
        self.assigned.clear();
        self.next.clear();
        self.values.clear();
        self.values.extend(limits.map(|(least, most)| Value {
            least,
            most,
            load: 0,
            first: NONE,
            reached_by: NONE,
        }));
    }

    /// The hint, which must be among the choices, is taken if there is room.
    pub(super) fn add_variable(&mut self, choices: impl Iterator<Item = usize>, hint: Option<usize>) {
        self.choices.add_node(choices);
        self.assigned.push(NONE);
        self.next.push(NONE);
        if let Some(value) = hint.filter(|&value| self.values[value].load < self.values[value].most) {
            self.assign(self.assigned.len() - 1, value);
        }
    }

    pub(super) fn assigned(&self, variable: usize) -> usize {
        self.assigned[variable]
    }

    fn holders(&self, value: usize) -> impl Iterator<Item = usize> {
        let some = |variable: usize| (variable != NONE).then_some(variable);
        std::iter::successors(some(self.values[value].first), move |&variable| some(self.next[variable]))
    }

    fn assign(&mut self, variable: usize, value: usize) {
        let old = std::mem::replace(&mut self.assigned[variable], value);
        if old != NONE {
            self.values[old].load -= 1;
            let before = self.holders(old).find(|&holder| self.next[holder] == variable);
            match before {
                Some(before) => self.next[before] = self.next[variable],
                None => self.values[old].first = self.next[variable],
            }
        }
        self.values[value].load += 1;
        self.next[variable] = std::mem::replace(&mut self.values[value].first, variable);
    }

    /// Moves one of the variables in the frontier, and others in its way, so that a wanted value gains one.
    fn augment(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Fallible {
        for value in self.values.iter_mut() {
            value.reached_by = NONE;
        }
        let start_count = self.frontier.len();
        let mut index = 0;
        let mut found = None;
        while found.is_none() {
            require(index < self.frontier.len())?;
            let variable = self.frontier[index];
            index += 1;
            for choice in self.choices.successors(variable) {
                let value = &mut self.values[choice];
                if value.reached_by != NONE {
                    continue;
                }
                value.reached_by = variable;
                if is_wanted(value) {
                    found = Some(choice);
                    break;
                }
                let mut holder = value.first;
                while holder != NONE {
                    self.frontier.push(holder);
                    holder = self.next[holder];
                }
            }
        }
        while let Some(value) = found {
            let variable = self.values[value].reached_by;
            found = (!self.frontier[..start_count].contains(&variable)).then(|| self.assigned[variable]);
            self.assign(variable, value);
        }
        Ok(())
    }

    /// Finds an assignment within the limits, and the cycles along which it can change.
    pub(super) fn solve(&mut self) -> Fallible {
        for variable in 0..self.assigned.len() {
            if self.assigned[variable] == NONE {
                self.frontier.clear();
                self.frontier.push(variable);
                self.augment(|value| value.load < value.most)?;
            }
        }
        while self.values.iter().any(|value| value.load < value.least) {
            let is_spare = |variable: &usize| {
                let value = &self.values[self.assigned[*variable]];
                value.load > value.least
            };
            self.frontier.clear();
            self.frontier.extend((0..self.assigned.len()).filter(is_spare));
            self.augment(|value| value.load < value.least)?;
        }
        self.find_cycles();
        Ok(())
    }

    /// One value leads to another if a variable can move between them. The last node stands for spare room.
    fn find_cycles(&mut self) {
        let mut residual = std::mem::take(&mut self.residual);
        let spare = self.values.len();
        residual.clear();
        for (index, value) in self.values.iter().enumerate() {
            let moves = self.holders(index).flat_map(|variable| self.choices.successors(variable));
            residual.add_node(moves.chain((value.load < value.most).then_some(spare)));
        }
        residual.add_node((0..spare).filter(|&index| self.values[index].load > self.values[index].least));
        self.components.find(&residual);
        self.residual = residual;
    }

    /// The choices of a variable that no assignment makes.
    pub(super) fn useless_choices(&self, variable: usize) -> impl Iterator<Item = usize> {
        let assigned = self.assigned[variable];
        self.choices.successors(variable).filter(move |&value| !self.components.are_joined(assigned, value))
    }

    /// Whether every assignment fills a value that has no least number.
    pub(super) fn is_always_full(&self, value: usize) -> bool {
        let Value { load, most, .. } = self.values[value];
        load == most && !self.components.are_joined(value, self.values.len())
    }
}
