//! Predicates that nothing calls.

use super::{Check, Context, head_place};
use crate::finding::{Finding, Scale};

pub const CHECK: Check = Check {
    name: "not-called",
    is_universal: true,
    explanation: "No other predicate calls this one, and it is not exported, a hook or the entry. A predicate \
        whose name occurs in data is taken to be called. Outside modules the check needs an entry, which \
        is main/1 in NU-Prolog and otherwise comes from `-e`. `-u` says that a predicate is called from \
        elsewhere.",
    options: "--dialect nu",
    faulty: "main(_).\nspare.",
    sound: "main(_) :- spare.\nspare.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let used = context.targets(|_| true);
    for (key, _, clause) in context.program.definitions() {
        if !used.contains(&key)
            && !clause.is_uncertain
            && !context.may_be_called(key)
            && context.program.lookup(key) != trilogue_analysis::Target::Builtin
        {
            findings.push(
                Finding::new(head_place(clause), format!("{} is not called.", key.1)).about(Scale::Predicate),
            );
        }
    }
}
