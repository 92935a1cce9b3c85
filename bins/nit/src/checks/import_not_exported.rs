//! Imports of private predicates.

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "import-not-exported",
    is_universal: true,
    explanation: "An import list names a predicate that the module does not export.",
    options: "--dialect sicstus",
    faulty: ":- use_module(library(lists), [final/2]).",
    sound: ":- use_module(library(lists), [last/2]).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for import in &context.program.imports {
        let indicator = import.key.1;
        let source = import.source;
        let is_builtin = context.program.system.builtins.contains_key(&indicator);
        let module = &context.program.modules[source];
        if !is_builtin
            && !module.is_expanded
            && !module.has_unknown_exports
            && !module.exports.contains(&indicator)
        {
            findings.push(Finding::new(
                import.place.clone(),
                format!("{indicator} is not exported by {source}."),
            ));
        }
    }
}
