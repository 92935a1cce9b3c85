//! Predicates that are changed and never looked at.

use trilogue_analysis::{Target, Use};

use super::{Check, Context};
use crate::finding::{Finding, Scale};

pub const CHECK: Check = Check {
    name: "modified-not-called",
    is_universal: false,
    explanation: "Clauses are added to this predicate or removed from it, but nothing calls or reads it.",
    options: "--dialect nu",
    faulty: "?- dynamic seen/1.\nmain(X) :- assert(seen(X)).",
    sound: "?- dynamic seen/1.\nmain(X) :- assert(seen(X)), seen(a).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let mut settled = context.targets(|reference| reference.is_call() || reference.usage == Use::Read);
    for (clause, reference) in context.references() {
        if let (Use::Added | Use::Removed, Target::Defined(key)) = (reference.usage, reference.target)
            && settled.insert(key)
            && !context.may_be_called(key)
        {
            let place = clause.place(clause.sentence.term(reference.term));
            findings.push(
                Finding::new(place, format!("{} is modified but not called.", key.1)).about(Scale::Predicate),
            );
        }
    }
}
