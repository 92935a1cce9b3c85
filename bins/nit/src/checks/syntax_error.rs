//! Text that the dialect cannot read.

use trilogue_analysis::FaultKind;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "syntax-error",
    is_universal: true,
    explanation: "The dialect cannot read this clause, and would leave it out. Every such clause is reported, \
        except after a file that was not found, which may declare operators.",
    options: "--dialect sicstus",
    faulty: "p :- write(a.",
    sound: "p :- write(a).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for fault in context.program.faults.iter().filter(|fault| fault.kind == FaultKind::Syntax) {
        findings.push(Finding::new(fault.place.clone(), format!("Syntax error: {}.", fault.message)));
    }
}
