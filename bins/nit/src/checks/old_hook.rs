//! Hooks that only an earlier release calls.

use trilogue_analysis::{Reference, USER};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "old-hook",
    is_universal: true,
    explanation: "The program defines a hook of SICStus 3, which release 4 never calls, and not the hook that took \
        its place. Use `--dialect sicstus3` for such a program. The builtins and libraries of release 3 are \
        named as such by `undefined` and `missing-file`.",
    options: "--dialect sicstus",
    faulty: "term_expansion(a, b).",
    sound: ":- multifile term_expansion/6.\nterm_expansion(a, _, Ids, b, [], [mine|Ids]).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let called = context.targets(Reference::is_call);
    let superseded = context.destination.unwrap_or(program.system).rules.superseded;
    for (key @ (module, indicator), _, clause) in program.definitions() {
        if let Some((_, successor)) = superseded.hooks.iter().find(|hook| hook.0 == indicator)
            && module == USER
            && !clause.is_uncertain
            && !called.contains(&key)
            && !program.predicates.keys().any(|(_, defined)| defined == successor)
        {
            let release = superseded.release;
            let mut finding =
                Finding::new(head_place(clause), format!("{indicator} is a hook only in {release}."));
            finding.help = Some(format!("Define {successor} instead."));
            findings.push(finding);
        }
    }
}
