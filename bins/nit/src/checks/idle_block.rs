//! Block declarations that hold no call back.

use trilogue_analysis::control::{Declared, declarations};

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "idle-block",
    is_universal: true,
    explanation: "A `block` declaration can never fire: it marks no argument with `-`, or it names a predicate \
        that has no clauses, which usually means that its arity is wrong.",
    options: "--dialect sicstus",
    faulty: ":- block double(?, ?).\ndouble(X, Y) :- Y is 2 * X.",
    sound: ":- block double(-, ?).\ndouble(X, Y) :- Y is 2 * X.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    for declaration in declarations(program) {
        let (module, indicator) = declaration.key;
        let is_all_seen = program
            .modules
            .get(module)
            .is_some_and(|module| !module.is_open && !module.is_expanded && !module.expects(indicator));
        let reason = if !matches!(declaration.form, Declared::Block)
            || declaration.clause.is_uncertain
            || declaration.clause.is_rewritten
        {
            continue;
        } else if declaration.waits().is_some_and(|waits| waits.is_empty()) {
            "No argument is marked with -".to_owned()
        } else if is_all_seen && !program.predicates.contains_key(&declaration.key) {
            format!("{indicator} has no clauses")
        } else {
            continue;
        };
        findings.push(Finding::new(
            declaration.clause.place(declaration.head),
            format!("{reason}, so this never blocks."),
        ));
    }
}
