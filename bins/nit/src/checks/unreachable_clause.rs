//! Clauses after one that always commits.

use trilogue_analysis::Clause;

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unreachable-clause",
    is_universal: true,
    explanation: "The clause before this one matches every call and cuts at once, so this one is never tried.",
    options: "--dialect sicstus",
    faulty: "p(_) :- !.\np(a).",
    sound: "p(a) :- !.\np(_).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (earlier, clause) in context.clauses().zip(context.clauses().skip(1)) {
        if let Some(key) = clause.key
            && (earlier.key, earlier.file) == (clause.key, clause.file)
            && !context.program.predicates[&key].is_dynamic
            && always_commits(earlier)
        {
            findings.push(Finding::new(
                head_place(clause),
                format!("This clause of {} is never reached.", key.1),
            ));
        }
    }
}

fn always_commits(clause: &Clause) -> bool {
    let (Some(head), Some(body)) = (clause.head(), clause.body()) else { return false };
    // Variables are numbered as they first occur.
    let matches_all =
        head.arguments().enumerate().all(|(index, argument)| argument.variable() == Some(index));
    matches_all && body.operands(",")[0].atom() == Some("!")
}
