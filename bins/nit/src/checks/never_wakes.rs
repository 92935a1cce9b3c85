//! Goals that wait for what cannot happen.

use trilogue_analysis::rules::{Control, Directive};
use trilogue_analysis::{Clause, Term};

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "never-wakes",
    is_universal: true,
    explanation: "A `when` declaration waits only for variables that are not in its head, or `freeze/2` or \
        `when/2` waits only for variables that nothing else can bind.",
    options: "--dialect sicstus",
    faulty: "p :- freeze(X, write(X)).",
    sound: "p(X) :- freeze(X, write(X)).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let rules = context.program.system.rules;
    for (clause, goal) in context.builtin_goals() {
        let condition = match rules.control_of(goal) {
            Some(Control::Freeze) => goal.argument(0),
            Some(Control::When) if goal.argument(0).variable().is_none() => goal.argument(0),
            _ => continue,
        };
        if !is_shared_outside(clause, condition, goal) {
            findings.push(Finding::new(
                clause.place(condition),
                "Nothing can bind this, so the goal never wakes.".to_owned(),
            ));
        }
    }
    for clause in context.clauses().filter(|clause| clause.key.is_none()) {
        if let Some(goal) = clause.body()
            && rules.directive(goal) == Some(Directive::When)
            && let condition = goal.argument(1)
            && !is_shared_outside(clause, condition, condition)
        {
            findings.push(Finding::new(
                clause.place(condition),
                "This is not in the head, so calls never wake.".to_owned(),
            ));
        }
    }
}

/// Whether a condition has no variables, or one that also occurs outside a part of the clause.
fn is_shared_outside(clause: &Clause, condition: Term, part: Term) -> bool {
    let variables: Vec<_> = condition.subterms().filter_map(Term::variable).collect();
    let mut outside = clause.sentence.terms().filter(|term| !part.span().contains(&term.span().start));
    variables.is_empty()
        || outside.any(|term| term.variable().is_some_and(|variable| variables.contains(&variable)))
}
