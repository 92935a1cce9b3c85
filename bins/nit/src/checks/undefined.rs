//! Calls of predicates that do not exist.

use rustc_hash::FxHashMap;
use trilogue_analysis::rules::Modules;
use trilogue_analysis::{Clause, Indicator, Program, Target};

use super::{Check, Context};
use crate::finding::{Finding, Insertion};

pub const CHECK: Check = Check {
    name: "undefined",
    is_universal: true,
    explanation: "A goal calls a predicate that is not built in, defined, imported, declared dynamic or asserted. \
        The help names a library that has it, what took its place after SICStus 3, a non-terminal of that \
        name, another arity, or a near spelling. `--fix` adds the import if just one library has the predicate. `-d` says that a \
        predicate is defined elsewhere.",
    options: "--dialect sicstus",
    faulty: "p(X) :- last([a], X).",
    sound: ":- use_module(library(lists)).\np(X) :- last([a], X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let mut helps = FxHashMap::default();
    for (clause, call) in
        context.references().filter(|(_, reference)| reference.is_call() && !reference.is_guarded)
    {
        let indicator = call.key.1;
        if call.target == Target::Undefined && !context.arguments.defined.contains(&indicator) {
            let mut finding = Finding::new(
                clause.place(clause.sentence.term(call.term)),
                format!("{indicator} is not defined."),
            );
            finding.help = helps.entry(indicator).or_insert_with(|| help(program, indicator)).clone();
            finding.fix.extend(import(program, clause, indicator).filter(|_| call.key.0 == clause.module));
            findings.push(finding);
        }
    }
}

fn import(program: &Program, clause: &Clause, indicator: Indicator) -> Option<Insertion> {
    let [library] = program.system.offering(indicator)[..] else { return None };
    let directive = match program.system.rules.modules {
        Modules::None => format!("?- lib {library}.\n"),
        _ => format!(
            ":- use_module(library({library}), [{}/{}]).\n",
            program.system.spell(indicator.0),
            indicator.1
        ),
    };
    Some(Insertion { offset: program.declarations_start(clause)?, text: directive })
}

fn help(program: &Program, wanted @ Indicator(name, arity): Indicator) -> Option<String> {
    let libraries: Vec<_> =
        program.system.offering(wanted).iter().map(|library| format!("library({library})")).collect();
    if !libraries.is_empty() {
        return Some(format!("It is in {}.", libraries.join(" and ")));
    }
    if let Some(advice) = program.system.rules.superseded.builtin(name) {
        return Some(advice);
    }
    let is_near = |known: &Indicator| {
        known.0 == name
            || known.1 == arity
                && name.len() > 3
                && known.0.len().abs_diff(name.len()) <= 1
                && strsim::osa_distance(known.0, name) == 1
    };
    let builtins = program.system.builtins.keys().map(|indicator| ("", *indicator));
    let near = program.predicates.keys().copied().chain(builtins).filter(|(_, known)| is_near(known));
    let key @ (module, known) = near.min_by_key(|key| (key.1 != wanted, key.1.0 != name, *key))?;
    let first = program.predicates.get(&key).and_then(|predicate| predicate.clauses.first());
    Some(if known == wanted {
        format!("Module {module} has it, but it is not visible here.")
    } else if known == Indicator(name, arity + 2)
        && first.is_some_and(|first| program.clauses[*first].is_grammar_rule)
    {
        format!("{name}//{arity} is a non-terminal: call it with phrase/2.")
    } else {
        format!("Did you mean {known}?")
    })
}
