//! Declarations that the dialect refuses.

use trilogue_analysis::FaultKind;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "bad-declaration",
    is_universal: true,
    explanation: "The dialect refuses this declaration when it loads the file: an operator that cannot be defined, a \
        predicate without its arity, a wrong value for a flag of the reader, or a conditional section whose marks do \
        not match. A clause whose head is a variable or a number is reported too.",
    options: "--dialect sicstus",
    faulty: ":- op(1300, xfx, implies).",
    sound: ":- op(1200, xfx, implies).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for fault in &context.program.faults {
        let what = match fault.kind {
            FaultKind::Declaration => "declaration",
            FaultKind::Clause => "clause",
            FaultKind::Syntax | FaultKind::MissingFile => continue,
        };
        findings.push(Finding::new(fault.place.clone(), format!("Bad {what}: {}.", fault.message)));
    }
}
