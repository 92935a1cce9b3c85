//! The successors of the nodes `1..n` form one cycle. A node that is its own successor is left out of it.

use super::components::{Components, Graph};
use super::{all_distinct, entailed_if_fixed, watching};
use crate::solver::{Propagator, Status};
use crate::store::Priority;
use crate::{Event, Fallible, Solver, Store, Variable, require};

struct Circuit {
    successors: Vec<Variable>,
    graph: Graph,
    components: Components,
}

/// No node is left out.
pub fn post(solver: &mut Solver, successors: Vec<Variable>) -> Fallible {
    if successors.len() > 1 {
        successors.iter().zip(1..).try_for_each(|(&successor, node)| solver.remove(successor, node))?;
    }
    post_partial(solver, successors)
}

pub fn post_partial(solver: &mut Solver, successors: Vec<Variable>) -> Fallible {
    successors.iter().try_for_each(|&successor| solver.set_bounds(successor, 1, successors.len() as i64))?;
    all_distinct::post(solver, successors.clone(), None, Event::Domain);
    let watches = watching(&successors, Event::Domain);
    solver.add(
        Circuit { successors, graph: Graph::default(), components: Components::default() },
        Priority::Costly,
        watches,
    );
    Ok(())
}

impl Circuit {
    fn is_required(&self, store: &Store, node: usize) -> bool {
        !store.contains(self.successors[node], node as i64 + 1)
    }

    /// Keeps each path of fixed successors from closing while a required node is off it.
    fn keep_paths_open(&self, store: &mut Store) -> Fallible {
        let count = self.successors.len();
        let next: Vec<Option<usize>> = self
            .successors
            .iter()
            .map(|&successor| store.value(successor).map(|node| node as usize - 1))
            .collect();
        let required: Vec<bool> = (0..count).map(|node| self.is_required(store, node)).collect();
        let required_count = required.iter().filter(|is_required| **is_required).count();
        let mut is_entered = vec![false; count];
        for &node in next.iter().flatten() {
            require(!std::mem::replace(&mut is_entered[node], true))?;
        }
        for start in (0..count).filter(|&node| !is_entered[node] && next[node].is_some()) {
            let path = std::iter::successors(Some(start), |&node| next[node]);
            let (end, on_path) =
                path.fold((start, 0), |(_, seen), node| (node, seen + usize::from(required[node])));
            if on_path < required_count {
                store.remove(self.successors[end], start as i64 + 1)?;
            }
        }
        Ok(())
    }
}

impl Propagator for Circuit {
    fn propagate(&mut self, store: &mut Store) -> Fallible<Status> {
        let status = entailed_if_fixed(store, &self.successors);
        self.keep_paths_open(store)?;
        let Some(anchor) = (0..self.successors.len()).find(|&node| self.is_required(store, node)) else {
            return Ok(status);
        };
        self.graph.clear();
        for &successor in &self.successors {
            self.graph.add_node(store.values(successor).map(|node| node as usize - 1));
        }
        self.components.find(&self.graph);
        for (node, &successor) in self.successors.iter().enumerate() {
            if !self.components.are_joined(anchor, node) {
                store.assign(successor, node as i64 + 1)?;
            }
        }
        Ok(status)
    }
}
