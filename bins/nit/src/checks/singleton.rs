//! Named variables that occur once.

use trilogue_analysis::Edit;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "singleton",
    is_universal: true,
    explanation: "A variable occurs only once in its clause, so it is misspelt or should start with `_`. `--fix` \
        adds the underscore. That fix is unsafe if another variable of the clause has nearly the same name.",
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
                finding.fix.push(Edit::insertion(term.span().start, "_".to_owned()));
            }
        }
        finding.is_fix_safe = !list.iter().any(|name| names.iter().any(|other| is_slip_for(name, other)));
        findings.push(finding);
    }
}

fn is_slip_for(name: &str, other: &str) -> bool {
    let is_plural = |one: &str, many: &str| many.strip_suffix('s') == Some(one);
    let tolerance = match name.len().max(other.len()) {
        1 => 0,
        2..=5 => 1,
        _ => 2,
    };
    name != other
        && !other.starts_with('_')
        && !is_plural(name, other)
        && !is_plural(other, name)
        && strsim::osa_distance(&name.to_lowercase(), &other.to_lowercase()) <= tolerance
}
