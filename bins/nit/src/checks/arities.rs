//! One name with several arities.

use rustc_hash::FxHashMap;

use super::{Check, Context, head_place};
use crate::finding::{Finding, Scale};

pub const CHECK: Check = Check {
    name: "arities",
    is_universal: false,
    explanation: "Two predicates have the same name and different arities. That is allowed, but an argument may \
        have been forgotten. `-a` switches the check off.",
    options: "--dialect nu",
    faulty: "p(1).\np(1, 2).",
    sound: "p(1).\nq(1, 2).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let mut earliest = FxHashMap::default();
    for ((module, indicator), _, clause) in
        context.program.definitions().filter(|(_, _, clause)| !clause.is_uncertain)
    {
        let name = indicator.0;
        let arity = indicator.1;
        let other = *earliest.entry((module, name)).or_insert(arity);
        if other != arity {
            let message = format!("{name} has arities {} and {}.", arity.min(other), arity.max(other));
            findings.push(Finding::new(head_place(clause), message).about(Scale::Program));
        }
    }
}
