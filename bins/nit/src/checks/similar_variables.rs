//! Variables whose names are nearly the same.

use rustc_hash::FxHashMap;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "similar-variables",
    is_universal: false,
    explanation: "Two variables of a clause differ only in letter case and underscores, so one is probably \
        misspelt.",
    options: "--dialect nu",
    faulty: "p(NewList, New_list) :- NewList = New_list.",
    sound: "p(New, Old) :- New = Old.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.program.certain_clauses() {
        let mut seen = FxHashMap::default();
        for ((term, _), name) in clause.sentence.occurrences().into_iter().zip(&clause.sentence.variables) {
            if !name.starts_with('_')
                && let Some(other) = seen.insert(name.replace('_', "").to_lowercase(), name)
            {
                findings.push(Finding::new(
                    clause.place(term),
                    format!("{other} and {name} are suspiciously similar."),
                ));
            }
        }
    }
}
