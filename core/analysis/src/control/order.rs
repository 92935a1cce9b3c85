//! The order of a body: tests first, then generators, and recursion last.

use super::Verdicts;
use crate::{Clause, Indicator, Program, Target, Term};

const COMPARISONS: &[&str] = &["<", ">", "=<", ">=", "=:=", "=\\="];

/// The expressions that a goal evaluates.
pub fn arithmetic_inputs(goal: Term<'_>) -> impl Iterator<Item = Term<'_>> {
    goal.arguments().skip(match goal.parts() {
        Some(("is", 2)) => 1,
        Some((name, 2)) if COMPARISONS.contains(&name) => 0,
        _ => usize::MAX,
    })
}

/// Whether a builtin is logical and has at most one solution. Arithmetic must be made to wait if it does not.
pub(super) fn is_test(program: &Program, Indicator(name, arity): Indicator) -> bool {
    match (name, arity) {
        ("true", 0) | ("=" | "is", 2) => true,
        (_, 2) => COMPARISONS.contains(&name) || program.system.rules.disequalities.contains(&name),
        _ => false,
    }
}

pub(super) fn is_movable(program: &Program, called: Indicator, target: Target, verdicts: &Verdicts) -> bool {
    match target {
        Target::Builtin => is_test(program, called),
        Target::Defined(key) => {
            verdicts.get(&key).is_some_and(|verdict| verdict.is_movable) || is_table(program, key)
        }
        Target::Unknown | Target::Undefined => false,
    }
}

fn is_table(program: &Program, key: crate::Key) -> bool {
    let predicate = &program.predicates[&key];
    !predicate.has_rules
        && !predicate.is_dynamic
        && !predicate.is_modified
        && !predicate.is_multifile_or_public
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Test,
    Generator,
    Recursion,
}

/// The indexes of [`Clause::conjuncts`] in their best order. No goal passes one that might notice it.
pub fn best_order(program: &Program, clause: &Clause, verdicts: &Verdicts) -> Vec<usize> {
    let own = clause.key.and_then(|key| verdicts.get(&key)).filter(|verdict| verdict.is_derived);
    let rank = |goal: &Term| {
        let called = goal.parts().map(|(name, arity)| Indicator(name, arity))?;
        let target = program.lookup((clause.module, called));
        let verdict = if let Target::Defined(key) = target { verdicts.get(&key) } else { None };
        match verdict {
            Some(verdict) if verdict.group == own?.group => verdict.is_logical.then_some(Rank::Recursion),
            _ if own.is_none() || !is_movable(program, called, target, verdicts) => None,
            Some(verdict) if verdict.is_deterministic => Some(Rank::Test),
            _ => Some(if target == Target::Builtin { Rank::Test } else { Rank::Generator }),
        }
    };
    let mut ranked: Vec<_> = clause.conjuncts().iter().map(rank).enumerate().collect();
    for run in ranked.split_mut(|(_, rank)| rank.is_none()) {
        run.sort_by_key(|(_, rank)| *rank);
    }
    ranked.into_iter().map(|(index, _)| index).collect()
}
