//! Clauses that leave a choice behind.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Clause, Key};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "nondeterminism",
    is_universal: false,
    explanation: "A clause has no cut, and its first argument does not tell it from a later clause, so it leaves \
        a choice point. The first argument is taken to be bound. Dynamic predicates, and those declared \
        `is nondet` or `is multi`, are not reported; nor are tables of facts, unless declared `is det` \
        or `is semidet`. Choices made within a body are not examined.",
    options: "--dialect sicstus",
    faulty: "sign(X, plus) :- X > 0.\nsign(_, other).",
    sound: "sign(X, plus) :- X > 0, !.\nsign(_, other).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let declared: FxHashMap<_, _> = program.clauses.iter().flat_map(declarations).collect();
    for (key, predicate, _) in program.definitions().filter(|(_, predicate, _)| !predicate.is_dynamic) {
        let clauses = || {
            predicate
                .clauses
                .iter()
                .map(|index| &program.clauses[*index])
                .filter(|clause| !clause.is_uncertain)
        };
        if !declared.get(&key).copied().unwrap_or_else(|| clauses().any(|clause| clause.body().is_some())) {
            continue;
        }
        let (mut later, mut culprit) = (FxHashSet::default(), None);
        for clause in clauses().rev() {
            let first = clause.head().and_then(|head| head.arguments().next());
            let selector = first
                .filter(|first| first.variable().is_none())
                .map(|first| (first.parts(), first.integer()));
            let overlaps =
                later.contains(&selector) || later.contains(&None) || selector.is_none() && !later.is_empty();
            let cuts = clause.body().is_some_and(|body| body.subterms().any(|term| term.atom() == Some("!")));
            if overlaps && !cuts {
                culprit = Some(clause);
            }
            later.insert(selector);
        }
        findings.extend(culprit.map(|clause| {
            Finding::new(head_place(clause), format!("This clause of {} leaves a choice point.", key.1))
        }));
    }
}

/// The predicates that a directive declares with `is`, each with whether it is to have at most one solution.
fn declarations(clause: &Clause) -> Vec<(Key, bool)> {
    let declaration = clause.body().filter(|_| clause.key.is_none()).and_then(|goal| goal.unpack("is"));
    let Some([names, kind]) = declaration else { return Vec::new() };
    let is_determinate = !kind.subterms().any(|term| matches!(term.atom(), Some("nondet" | "multi")));
    names
        .items()
        .into_iter()
        .filter_map(|name| Some(((clause.module, name.indicator()?), is_determinate)))
        .collect()
}
