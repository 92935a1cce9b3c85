//! Non-logical builtins in pure predicates.

use trilogue_analysis::Target;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "impure-call",
    is_universal: true,
    explanation: "A predicate that is declared pure calls a builtin that has no logical reading. `-p` switches \
        the check off.",
    options: "--dialect nu",
    faulty: "?- pure p/1.\np(X) :- var(X).",
    sound: "?- pure p/1.\np(X) :- X = a.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    for (clause, call) in
        context.references().filter(|(_, call)| call.is_call() && call.target == Target::Builtin)
    {
        if clause.key.is_some_and(|key| program.predicates[&key].is_pure)
            && program.system.non_logical.contains(&call.key.1)
        {
            let message = format!("Nonlogical predicate {} called by pure predicate.", call.key.1);
            findings.push(Finding::new(clause.place(clause.sentence.term(call.term)), message));
        }
    }
}
