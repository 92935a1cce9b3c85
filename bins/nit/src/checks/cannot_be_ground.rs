//! Negations that wait for variables which nothing binds.

use rustc_hash::FxHashSet;

use trilogue_analysis::Type;

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "cannot-be-ground",
    is_universal: false,
    explanation: "A variable occurs only where a sound negation or condition waits for it to be ground, so the \
        clause flounders. Quantify it, or bind it in another goal. `\\+` and `->` do not wait, and are \
        not reported.",
    options: "--dialect nu",
    faulty: "p :- not member(X, [X]).",
    sound: "p(X) :- not member(X, [1]).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.clauses().filter(|clause| clause.key.is_some()) {
        let mut negated = FxHashSet::default();
        let mut quantified = FxHashSet::default();
        for (goal, reference) in
            clause.goals().filter(|(goal, _)| !matches!(goal.parts(), Some(("\\+" | "->", _))))
        {
            for (parameter, argument) in
                context.program.parameters(reference.key.1, reference.target).iter().zip(goal.arguments())
            {
                match parameter.kind {
                    Type::Negated | Type::Condition => {
                        negated.extend(argument.subterms().map(|term| term.id))
                    }
                    Type::Quantified => {
                        quantified.extend(argument.subterms().filter_map(|term| term.variable()))
                    }
                    _ => {}
                }
            }
        }
        if negated.is_empty() {
            continue;
        }
        let positive = clause.sentence.terms().filter(|term| !negated.contains(&term.id));
        let bound: FxHashSet<_> = positive.filter_map(|term| term.variable()).chain(quantified).collect();
        for (variable, (term, count)) in clause.sentence.occurrences().into_iter().enumerate() {
            let name = clause.sentence.variables[variable];
            if !bound.contains(&variable) && (count > 1 || !name.starts_with('_')) {
                findings.push(Finding::new(clause.place(term), format!("{name} cannot be ground.")));
            }
        }
    }
}
