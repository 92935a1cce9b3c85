//! The groups of predicates that call one another.

use rustc_hash::FxHashMap;

use crate::{Key, Program, Target};

impl Program<'_> {
    /// The strongly connected components of the call graph, callers first. A predicate that is not recursive is a
    /// group of its own.
    pub fn recursive_groups(&self) -> Vec<Vec<Key>> {
        let keys: Vec<Key> = self.definitions().map(|(key, ..)| key).collect();
        let numbers: FxHashMap<Key, usize> = keys.iter().copied().zip(0..).collect();
        let mut calls = Vec::new();
        for clause in &self.clauses {
            for call in clause.references.iter().filter(|reference| reference.is_call()) {
                if let (Some(caller), Target::Defined(callee)) = (clause.key, call.target)
                    && let Some(&callee) = numbers.get(&callee)
                {
                    calls.push((numbers[&caller], callee));
                }
            }
        }
        let groups = components(keys.len(), calls).into_iter();
        groups.map(|group| group.into_iter().map(|number| keys[number]).collect()).collect()
    }
}

/// The strongly connected components of a graph on the numbers below `size`, each before those that it reaches.
pub(crate) fn components(size: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Vec<Vec<usize>> {
    let mut forward = vec![Vec::new(); size];
    let mut backward = vec![Vec::new(); size];
    for (from, to) in edges {
        forward[from].push(to);
        backward[to].push(from);
    }
    let mut seen = vec![false; size];
    let order: Vec<_> = (0..size).flat_map(|start| finishing_order(start, &mut forward, &mut seen)).collect();
    seen.fill(false);
    let groups = order.into_iter().rev().map(|start| finishing_order(start, &mut backward, &mut seen));
    groups.filter(|group| !group.is_empty()).collect()
}

/// The unseen nodes that a depth-first search reaches, as it leaves them. It uses up the edges that it follows.
fn finishing_order(start: usize, edges: &mut [Vec<usize>], seen: &mut [bool]) -> Vec<usize> {
    let mut path = Vec::new();
    let mut finished = Vec::new();
    if !seen[start] {
        seen[start] = true;
        path.push(start);
    }
    while let Some(&node) = path.last() {
        match edges[node].pop() {
            Some(next) => {
                if !seen[next] {
                    seen[next] = true;
                    path.push(next);
                }
            }
            None => finished.extend(path.pop()),
        }
    }
    finished
}
