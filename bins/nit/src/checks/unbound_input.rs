//! Inputs of builtins that cannot have values.

use trilogue_analysis::{Mode, Target, Type};

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unbound-input",
    is_universal: true,
    explanation: "A builtin needs an atom, a number, a list or a compound term, and is given the first occurrence of a \
        variable. Where builtins wait, as in NU-Prolog, nothing is reported.",
    options: "--dialect sicstus",
    faulty: "show(L) :- sort(Sorted, L), write(Sorted).",
    sound: "show(L) :- sort(L, Sorted), write(Sorted).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    if program.system.profile.semantics.builtins_delay {
        return;
    }
    for clause in context.clauses().filter(|clause| clause.key.is_some() && !clause.is_grammar_rule) {
        let mut occurrences = None;
        let calls = super::conjunct_calls(clause).into_iter();
        // A program that has clauses for a builtin means those, which `redefined-builtin` reports.
        let builtins = calls.filter(|(_, call)| {
            call.target == Target::Builtin && !program.predicates.contains_key(&call.key)
        });
        for (goal, call) in builtins {
            for (argument, parameter) in goal.arguments().zip(program.parameters(call.key.1, call.target)) {
                let is_data = matches!(
                    parameter.kind,
                    Type::Atom | Type::Integer | Type::Number | Type::Atomic | Type::Compound | Type::List
                );
                if let Some(variable) =
                    argument.variable().filter(|_| is_data && parameter.mode == Mode::Bound)
                    && occurrences.get_or_insert_with(|| clause.sentence.occurrences())[variable].0.id
                        == argument.id
                {
                    let name = clause.sentence.variables[variable];
                    let message = format!("{name} is unbound, but {} needs its value.", call.key.1);
                    findings.push(Finding::new(clause.place(argument), message));
                }
            }
        }
    }
}
