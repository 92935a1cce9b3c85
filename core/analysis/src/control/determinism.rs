//! Which predicates leave no choice behind.

use rustc_hash::FxHashSet;

use super::{Need, Verdicts, calls, clauses, order, verdicts_of};
use crate::{Key, Program, Shape, Target};

/// Classifies a group whose callees outside it have been classified.
pub(super) fn classify(program: &Program, group: &[Key], verdicts: &mut Verdicts) {
    for key in group {
        let selects = |need: &Need| tells_clauses_apart(program, *key, need.argument);
        let is_local = program.predicates[key].clauses.len() == 1
            || verdicts[key].waits.iter().any(|wait| wait.iter().all(selects));
        verdicts_of(&[*key], verdicts, |verdict| {
            verdict.is_locally_deterministic = is_local;
            verdict.is_deterministic = is_local;
        });
    }
    let is_deterministic = group.iter().all(|key| {
        verdicts[key].is_deterministic
            && calls(program, *key).all(|(called, target)| match target {
                Target::Builtin => order::is_test(program, called),
                Target::Defined(callee) => {
                    verdicts.get(&callee).is_some_and(|verdict| verdict.is_deterministic)
                }
                Target::Unknown | Target::Undefined => false,
            })
    });
    verdicts_of(group, verdicts, |verdict| verdict.is_deterministic = is_deterministic);
}

fn tells_clauses_apart(program: &Program, key: Key, argument: usize) -> bool {
    let mut seen = FxHashSet::default();
    clauses(program, key).all(|clause| {
        let symbol = clause.head().and_then(|head| Shape::from(head.argument(argument)).symbol());
        symbol.is_some_and(|symbol| seen.insert(symbol))
    })
}
