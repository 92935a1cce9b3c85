//! The groups of predicates that call one another.

use rustc_hash::FxHashMap;

use crate::{Key, Program, Target};

impl Program<'_> {
    /// The strongly connected components of the call graph, callers first. A predicate that is not recursive is a
    /// group of its own.
    pub fn recursive_groups(&self) -> Vec<Vec<Key>> {
        let keys: Vec<Key> = self.definitions().map(|(key, ..)| key).collect();
        let numbers: FxHashMap<Key, usize> = keys.iter().copied().zip(0..).collect();
        let (mut callees, mut callers) = (vec![Vec::new(); keys.len()], vec![Vec::new(); keys.len()]);
        for clause in &self.clauses {
            for call in clause.references.iter().filter(|reference| reference.is_call()) {
                if let (Some(caller), Target::Defined(callee)) = (clause.key, call.target)
                    && let Some(&callee) = numbers.get(&callee)
                {
                    callees[numbers[&caller]].push(callee);
                    callers[callee].push(numbers[&caller]);
                }
            }
        }
        let mut seen = vec![false; keys.len()];
        let order: Vec<_> =
            (0..keys.len()).flat_map(|start| finishing_order(start, &mut callees, &mut seen)).collect();
        seen.fill(false);
        let groups = order.into_iter().rev().map(|start| finishing_order(start, &mut callers, &mut seen));
        groups
            .filter(|group| !group.is_empty())
            .map(|group| group.into_iter().map(|number| keys[number]).collect())
            .collect()
    }
}

/// The unseen nodes that a depth-first search reaches, as it leaves them. It uses up the edges that it follows.
fn finishing_order(start: usize, edges: &mut [Vec<usize>], seen: &mut [bool]) -> Vec<usize> {
    let (mut path, mut finished) = (Vec::new(), Vec::new());
    path.extend((!std::mem::replace(&mut seen[start], true)).then_some(start));
    while let Some(&node) = path.last() {
        match edges[node].pop() {
            Some(next) => path.extend((!std::mem::replace(&mut seen[next], true)).then_some(next)),
            None => finished.extend(path.pop()),
        }
    }
    finished
}
