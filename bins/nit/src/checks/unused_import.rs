//! Imports that nothing uses.

use rustc_hash::FxHashSet;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unused-import",
    is_universal: true,
    explanation: "An import list in a module names a predicate that the module neither calls nor exports.",
    options: "--dialect sicstus",
    faulty: ":- module(m, []).\n:- use_module(library(lists), [last/2]).",
    sound: ":- module(m, [p/1]).\n:- use_module(library(lists), [last/2]).\np(X) :- last([a], X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let used: FxHashSet<_> =
        program.clauses.iter().flat_map(|clause| &clause.references).map(|reference| reference.key).collect();
    for import in
        program.imports.iter().filter(|import| import.key.0 != "user" && !used.contains(&import.key))
    {
        let module = &program.modules[import.key.0];
        let indicator = import.key.1;
        if !(module.is_open
            || module.is_expanded
            || module.exports.contains(&indicator)
            || program.mentioned.contains(indicator.0))
        {
            findings
                .push(Finding::new(import.place.clone(), format!("{indicator} is imported but not used.")));
        }
    }
}
