//! Programs that are not stratified.

use rustc_hash::FxHashSet;
use trilogue_analysis::{Target, Use};

use super::{Check, Context};
use crate::finding::{Finding, Scale};

pub const CHECK: Check = Check {
    name: "negative-recursion",
    is_universal: false,
    explanation: "A predicate depends on itself through a negation, a condition or an all-solutions goal, so the \
        program is not stratified. `-s` switches the check off.",
    options: "--dialect nu",
    faulty: "a :- not b.\nb :- a.",
    sound: "a :- not b.\nb :- b.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    for group in program.recursive_groups() {
        let members: FxHashSet<_> = group.iter().copied().collect();
        let mut clauses = group
            .iter()
            .flat_map(|key| &program.predicates[key].clauses)
            .map(|index| &program.clauses[*index]);
        let negative = clauses.find_map(|clause| {
            let mut calls =
                clause.references.iter().filter(|call| call.is_call() && call.usage != Use::Called);
            let call =
                calls.find(|call| matches!(call.target, Target::Defined(key) if members.contains(&key)))?;
            Some(clause.place(clause.sentence.term(call.term)))
        });
        if let Some(place) = negative {
            let names: Vec<_> = group.iter().map(|key| key.1.to_string()).collect();
            findings.push(
                Finding::new(place, format!("[{}] contains negative recursion.", names.join(", ")))
                    .about(Scale::Predicate),
            );
        }
    }
}
