//! Recursion that nothing ends.

use rustc_hash::FxHashSet;
use trilogue_analysis::control::{arithmetic_inputs, declarations};
use trilogue_analysis::{Clause, Key, Target, Term};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "no-base-case",
    is_universal: true,
    explanation: "Every clause calls the predicate again, itself or through others, so it can never succeed. A loop \
        that is meant to run for ever is not reported: some clause must take an argument apart, compare \
        numbers before its call, or have goals after it. Nor is a predicate whose calls are declared to wait.",
    options: "--dialect sicstus",
    faulty: "keys([K-_|Ps], [K|Ks]) :- keys(Ps, Ks).",
    sound: "keys([], []).\nkeys([K-_|Ps], [K|Ks]) :- keys(Ps, Ks).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (key, clause, call) in endless(context) {
        let message = format!("{} has no base case, so it can never succeed.", key.1);
        let finding = Finding::new(head_place(clause), message);
        findings.push(finding.because(clause.place(call), "every clause makes a recursive call, like this"));
    }
}

/// One predicate of each recursive group that has no way out, with a clause of it and the recursive call in that.
pub(super) fn endless<'a>(context: &'a Context) -> Vec<(Key, &'a Clause, Term<'a>)> {
    let waiting: FxHashSet<Key> = declarations(context.program).iter().map(|declared| declared.key).collect();
    let groups = context.program.recursive_groups().into_iter();
    let eager = groups.filter(|group| !group.iter().any(|key| waiting.contains(key)));
    eager.filter_map(|group| witness(context, &group)).collect()
}

fn witness<'a>(context: &'a Context, group: &[Key]) -> Option<(Key, &'a Clause, Term<'a>)> {
    let mut found = None;
    for key in group {
        for clause in context.all_clauses(*key)? {
            let mut calls = super::conjunct_calls(clause).into_iter();
            let (goal, _) = calls.find(
                |(_, call)| matches!(call.target, Target::Defined(callee) if group.contains(&callee)),
            )?;
            if starts_again(clause, goal) {
                return None;
            } else if found.is_none() && !clause.is_uncertain && expects_an_end(clause, goal) {
                found = Some((*key, clause, goal));
            }
        }
    }
    found
}

/// Whether a clause meets the end of a list and goes on with another, as a cycle does.
fn starts_again(clause: &Clause, call: Term) -> bool {
    let mut pairs = clause.head().into_iter().flat_map(Term::arguments).zip(call.arguments());
    pairs.any(|(own, next)| own.atom() == Some("[]") && next.variable().is_some())
}

fn expects_an_end(clause: &Clause, call: Term) -> bool {
    let conjuncts = clause.conjuncts();
    let is_comparison = |goal: &&Term| arithmetic_inputs(**goal).count() == 2;
    let compares = conjuncts.iter().filter(is_comparison).any(|goal| goal.span().start < call.span().start);
    let is_followed =
        conjuncts.iter().any(|goal| goal.span().start > call.span().start && goal.atom().is_none());
    let mut pairs = clause.head().into_iter().flat_map(Term::arguments).zip(call.arguments());
    let descends = pairs.any(|(whole, part)| {
        part.variable().is_some() && whole.subterms().skip(1).any(|inner| inner.variable() == part.variable())
    });
    compares || is_followed || descends
}
