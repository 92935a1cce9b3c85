//! The predicates that a program can come to use. Unlike the check `not-called`, this finds dead code that calls itself.

use rustc_hash::FxHashSet;
use trilogue_analysis::{Clause, Key, Program, Target};

/// The predicates that are reached from the directives, the hooks, what is public or multifile, and the roots.
pub fn reachable(program: &Program, is_root: impl Fn(Key) -> bool) -> FxHashSet<Key> {
    let is_hook = |key: Key| program.system.rules.hooks.contains(&key.1.0);
    let starts = program
        .predicates
        .iter()
        .filter(|(key, predicate)| predicate.is_multifile_or_public || is_hook(**key) || is_root(**key));
    let mut pending: Vec<Key> = starts.map(|(key, _)| *key).collect();
    pending.extend(program.clauses.iter().filter(|clause| clause.key.is_none()).flat_map(used_by));
    let mut reached = FxHashSet::default();
    while let Some(key) = pending.pop() {
        if reached.insert(key) {
            pending.extend(
                program.predicates[&key].clauses.iter().flat_map(|index| used_by(&program.clauses[*index])),
            );
        }
    }
    reached
}

/// The defined predicates that a clause calls, reads or changes.
pub fn used_by(clause: &Clause) -> impl Iterator<Item = Key> {
    clause.references.iter().filter_map(|reference| match reference.target {
        Target::Defined(key) => Some(key),
        _ => None,
    })
}
