//! Named variables that occur once.

use super::{Check, Context};
use crate::finding::{Finding, Insertion};

pub const CHECK: Check = Check {
    name: "singleton",
    is_universal: true,
    explanation: "A variable occurs only once in its clause, so it is misspelt or should start with `_`. `--fix` \
        adds the underscore.",
    options: "--dialect sicstus",
    faulty: "first([Head|Tail], Head).",
    sound: "first([Head|_Tail], Head).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.program.certain_clauses().filter(|clause| clause.key.is_some()) {
        let names = &clause.sentence.variables;
        let lone: Vec<_> = clause
            .sentence
            .occurrences()
            .into_iter()
            .zip(names)
            .filter(|((_, count), name)| *count == 1 && !name.starts_with('_'))
            .map(|((term, _), name)| (term, *name))
            .collect();
        let Some((first, _)) = lone.first() else { continue };
        let list: Vec<_> = lone.iter().map(|(_, name)| *name).collect();
        let mut finding = Finding::new(
            clause.place(*first),
            format!("The variables [{}] occur once only.", list.join(", ")),
        );
        for (term, name) in
            lone.iter().filter(|(_, name)| !names.iter().any(|other| other.strip_prefix('_') == Some(name)))
        {
            // The span of a term includes its brackets, which may hold comments too.
            let text = &context.program.files[clause.file].text[term.span()];
            if text == *name {
                finding.fix.push(Insertion { offset: term.span().start, text: "_".to_owned() });
            }
        }
        findings.push(finding);
    }
}
