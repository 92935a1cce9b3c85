//! Files and libraries that are loaded and do not exist.

use trilogue_analysis::FaultKind;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "missing-file",
    is_universal: true,
    explanation: "A directive loads a file or a library that is not there. Since it might define anything, no \
        predicate is then called undefined in that module.",
    options: "--dialect sicstus",
    faulty: ":- use_module(library(list)).",
    sound: ":- use_module(library(lists)).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for fault in context.program.faults.iter().filter(|fault| fault.kind == FaultKind::MissingFile) {
        let name = &context.program.files[fault.place.file].text[fault.place.span.clone()];
        if !context.settings[fault.place.file].is_generated(name.trim_matches(['\'', '"'])) {
            findings.push(Finding::new(fault.place.clone(), fault.message.clone()));
        }
    }
}
