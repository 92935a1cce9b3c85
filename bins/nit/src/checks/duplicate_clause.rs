//! Clauses that are written twice.

use trilogue_analysis::Clause;

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "duplicate-clause",
    is_universal: true,
    explanation: "A rule is, letter for letter, the same as the clause before it, so its answers come twice. \
        Facts are not reported, since tables may repeat rows on purpose.",
    options: "--dialect sicstus",
    faulty: "p(X) :- atom(X).\np(X) :- atom(X).",
    sound: "p(X) :- atom(X).\np(X) :- number(X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let text = |clause: &Clause| &context.program.files[clause.file].text[clause.sentence.root().span()];
    for (earlier, clause) in context.clauses().zip(context.clauses().skip(1)) {
        if let Some(key) = clause.key
            && clause.body().is_some()
            && (earlier.key, earlier.file) == (clause.key, clause.file)
            && text(earlier) == text(clause)
        {
            findings.push(Finding::new(
                head_place(clause),
                format!("This clause of {} repeats the one before it.", key.1),
            ));
        }
    }
}
