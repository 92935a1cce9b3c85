//! Changes to predicates that are not dynamic.

use rustc_hash::FxHashSet;
use trilogue_analysis::rules::Modules;
use trilogue_analysis::{Edit, Target, Use};

use super::{Check, Context};
use crate::finding::{Finding, Scale};

pub const CHECK: Check = Check {
    name: "undeclared-dynamic",
    is_universal: true,
    explanation: "A goal adds or removes clauses of a predicate that is not declared dynamic. SICStus minds only \
        if the file has clauses for it, and ALS does not mind. `--fix` adds the declaration.",
    options: "--dialect nu",
    faulty: "main(X) :- assert(seen(X)), seen(a).",
    sound: "?- dynamic seen/1.\nmain(X) :- assert(seen(X)), seen(a).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let rules = context.program.system.rules;
    let mut seen = FxHashSet::default();
    for (clause, reference) in context.references().filter(|(_, reference)| !reference.is_guarded) {
        let (Use::Added | Use::Removed, Target::Defined(key)) = (reference.usage, reference.target) else {
            continue;
        };
        let predicate = &program.predicates[&key];
        let is_static = || predicate.clauses.iter().any(|index| program.clauses[*index].file == clause.file);
        if predicate.is_dynamic
            || predicate.is_multifile_or_public
            || predicate.clauses.is_empty() && program.modules.get(key.0).is_some_and(|module| module.is_open)
            || !seen.insert((key, clause.file))
            || !(rules.demands_dynamic || rules.modules == Modules::Files && is_static())
        {
            continue;
        }
        let place = clause.place(clause.sentence.term(reference.term));
        let mut finding = Finding::new(place, format!("{} is modified but not declared dynamic.", key.1));
        if key.0 == clause.module
            && predicate.clauses.iter().all(|index| program.clauses[*index].file == clause.file)
        {
            let text = format!(":- dynamic({}/{}).\n", program.system.spell(key.1.0), key.1.1);
            finding
                .fix
                .extend(program.declarations_start(clause).map(|offset| Edit::insertion(offset, text)));
        }
        findings.push(finding.about(Scale::Predicate));
    }
}
