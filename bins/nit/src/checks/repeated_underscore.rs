//! Variables that are marked as lone and are not.

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "repeated-underscore",
    is_universal: false,
    explanation: "A variable whose name starts with `_` occurs more than once, so it is not the placeholder that \
        it seems.",
    options: "--dialect nu",
    faulty: "same(_X, _X).",
    sound: "same(X, X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.program.certain_clauses().filter(|clause| clause.key.is_some()) {
        let all = clause.sentence.occurrences().into_iter().zip(&clause.sentence.variables);
        let repeated: Vec<_> = all.filter(|((_, count), name)| *count > 1 && name.starts_with('_')).collect();
        if let Some(((first, _), _)) = repeated.first() {
            let names: Vec<_> = repeated.iter().map(|(_, name)| **name).collect();
            findings.push(Finding::new(
                clause.place(*first),
                format!("[{}] should occur once only.", names.join(", ")),
            ));
        }
    }
}
