//! Goals after one that never succeeds.

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unreachable-code",
    is_universal: true,
    explanation: "A goal follows `fail` or `false` in a conjunction, so it never runs.",
    options: "--dialect sicstus",
    faulty: "p :- fail, nl.",
    sound: "p :- nl, fail.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (clause, goal) in context.builtin_goals() {
        if let Some([first, rest]) = goal.unpack(",")
            && let Some(name @ ("fail" | "false")) = first.atom()
            && rest.atom() != Some("!")
        {
            findings.push(Finding::new(
                clause.place(rest),
                format!("This is never reached, because it follows {name}."),
            ));
        }
    }
}
