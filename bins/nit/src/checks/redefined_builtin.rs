//! Clauses for builtins.

use trilogue_analysis::Target;

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "redefined-builtin",
    is_universal: true,
    explanation: "The dialect refuses clauses for this builtin, so calls do not reach them.",
    options: "--dialect sicstus",
    faulty: "length([], 0).",
    sound: "size([], 0).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let mut seen = rustc_hash::FxHashSet::default();
    for (key, clause) in context.clauses().filter_map(|clause| clause.key.zip(Some(clause))) {
        if seen.insert((clause.file, key)) && context.program.lookup(key) == Target::Builtin {
            findings.push(Finding::new(
                head_place(clause),
                format!("{} is built in, and cannot be redefined.", key.1),
            ));
        }
    }
}
