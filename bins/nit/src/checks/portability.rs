//! What another dialect lacks or does otherwise.

use trilogue_analysis::{System, Target};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "portability",
    is_universal: true,
    explanation: "With `--portable-to`: a builtin, a library predicate or an arithmetic function is missing from \
        that dialect, a predicate of the program is built in there, or `->` has no else and the two \
        dialects treat that differently. From sicstus3 to sicstus, this lists the calls that release 4 \
        no longer has.",
    options: "--dialect nu --portable-to sicstus",
    faulty: "p :- writeln(a).",
    sound: "p :- write(a), nl.",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let Some(there) = context.destination else { return };
    let (program, name) = (context.program, there.profile.name);
    for clause in context.clauses() {
        let mut report = |term, message| findings.push(Finding::new(clause.place(term), message));
        for call in clause.references.iter().filter(|reference| reference.is_call()) {
            let is_provided = match call.target {
                Target::Defined(key) => {
                    program.system.libraries.contains_key(&key.1)
                        && program.predicates[&key].clauses.is_empty()
                        && program.predicates[&key].is_shared
                }
                target => target == Target::Builtin,
            };
            if is_provided && let Some(message) = lack(there, call.key.1, call.target == Target::Builtin) {
                report(clause.sentence.term(call.term), message);
            }
        }
        for term in super::expressions(clause).flat_map(|expression| expression.subterms()) {
            if let Some(function) = term.parts()
                && program.system.evaluates(function)
                && !there.evaluates(function)
            {
                report(
                    term,
                    format!("{}/{} is not an arithmetic function in {name}.", function.0, function.1),
                );
            }
        }
        let succeeds = there.profile.semantics.missing_else_succeeds;
        if succeeds != program.system.profile.semantics.missing_else_succeeds {
            let with_else: Vec<_> =
                clause.goals().filter_map(|(goal, _)| goal.unpack(";")).map(|[left, _]| left.id).collect();
            for (goal, _) in clause
                .goals()
                .filter(|(goal, _)| goal.parts() == Some(("->", 2)) && !with_else.contains(&goal.id))
            {
                report(
                    goal,
                    format!(
                        "In {name}, this {} when its condition fails.",
                        if succeeds { "succeeds" } else { "fails" }
                    ),
                );
            }
        }
    }
    for ((_, indicator), _, clause) in program.definitions() {
        if there.builtins.contains_key(&indicator) && (there.rules.protects)(indicator) {
            findings.push(Finding::new(
                head_place(clause),
                format!("{indicator} is built in to {name}, and cannot be redefined."),
            ));
        }
    }
}

fn lack(there: &System, indicator: trilogue_analysis::Indicator, is_builtin: bool) -> Option<String> {
    let name = there.profile.name;
    match there.offering(indicator).first() {
        _ if there.builtins.contains_key(&indicator) => None,
        Some(library) => is_builtin.then(|| format!("In {name}, {indicator} needs library({library}).")),
        None => Some(format!("{indicator} is missing from {name}.")),
    }
}
