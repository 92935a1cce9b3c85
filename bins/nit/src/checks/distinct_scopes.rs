//! One name for variables in different scopes.

use rustc_hash::FxHashMap;

use trilogue_analysis::Type;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "distinct-scopes",
    is_universal: false,
    explanation: "A quantifier makes its variables new ones, so the same name outside it means something else.",
    options: "--dialect nu",
    faulty: "p(X) :- some X member(X, [1]).",
    sound: "p(X) :- some Y member(Y, X).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.clauses() {
        let is_quantifier = |reference: &trilogue_analysis::Reference| {
            let parameters = context.program.parameters(reference.key.1, reference.target);
            parameters.first().is_some_and(|first| first.kind == Type::Quantified)
        };
        // For each occurrence of a quantified variable, its innermost quantifier. Outer goals come first.
        let mut binders = FxHashMap::default();
        for (goal, _) in clause.goals().filter(|(_, reference)| is_quantifier(reference)) {
            let bound: Vec<_> = goal.argument(0).subterms().filter_map(|term| term.variable()).collect();
            let occurrences = goal
                .subterms()
                .filter(|term| term.variable().is_some_and(|variable| bound.contains(&variable)));
            binders.extend(occurrences.map(|term| (term.id, goal.id)));
        }
        if binders.is_empty() {
            continue;
        }
        let mut scopes = FxHashMap::default();
        let mut reported = Vec::new();
        for (term, variable) in clause.sentence.terms().filter_map(|term| Some((term, term.variable()?))) {
            let scope = binders.get(&term.id);
            if *scopes.entry(variable).or_insert(scope) != scope && !reported.contains(&variable) {
                reported.push(variable);
                findings.push(Finding::new(
                    clause.place(term),
                    format!("{} occurs in distinct scopes.", clause.sentence.variables[variable]),
                ));
            }
        }
    }
}
