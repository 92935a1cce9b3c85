//! Arithmetic on terms that have no value.

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unknown-function",
    is_universal: true,
    explanation: "An expression holds an atom or a compound term that arithmetic does not know.",
    options: "--dialect sicstus",
    faulty: "p(X, Y) :- Y is square(X).",
    sound: "p(X, Y) :- Y is sqrt(X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.clauses() {
        let mut pending: Vec<_> = super::expressions(clause).collect();
        while let Some(term) = pending.pop() {
            match term.parts() {
                None | Some((".", 2)) => {}
                Some(function) if context.program.system.evaluates(function) => {
                    pending.extend(term.arguments())
                }
                Some((name, arity)) => findings.push(Finding::new(
                    clause.place(term),
                    format!("{name}/{arity} is not an arithmetic function."),
                )),
            }
        }
    }
}
