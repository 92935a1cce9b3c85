//! Declarations that do not stop the recursion that they guard.

use trilogue_analysis::control::declared_waits;
use trilogue_analysis::{Shape, Term};

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "loop-let-through",
    is_universal: true,
    explanation: "A `when` or `block` declaration is satisfied by arguments that a clause hands, unchanged, to a \
        recursive call at the start of its body. A call that binds only those never waits, and never ends. \
        `nac` derives a declaration that does stop it.",
    options: "--dialect nu",
    faulty: "?- app(A, B, _) when A or B.\napp([], L, L).\napp(H.T, L, H.R) :- app(T, L, R).",
    sound: "?- app(A, _, C) when A or C.\napp([], L, L).\napp(H.T, L, H.R) :- app(T, L, R).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let declared = declared_waits(context.program);
    for clause in context.clauses().filter(|clause| !clause.is_grammar_rule) {
        if let Some((key, head)) = clause.key.zip(clause.head())
            && let Some(Some(waits)) = declared.get(&key)
            && let Some(&call) = clause.conjuncts().first()
            && call.parts() == head.parts()
            && !Shape::from(head).clashes(call.into())
            && !waits.is_empty()
            && waits.iter().all(|wait| wait.iter().any(|need| is_handed_on(head, call, need.argument)))
        {
            let message = format!("The declaration of {} lets this call repeat for ever.", key.1);
            findings.push(Finding::new(clause.place(call), message));
        }
    }
}

fn is_handed_on(head: Term, call: Term, argument: usize) -> bool {
    Shape::from(head.argument(argument)).is_identical(call.argument(argument).into())
}
