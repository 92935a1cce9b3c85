//! Counters that are never evaluated.

use trilogue_analysis::{Clause, Edit, File, Target, Term};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "unevaluated",
    is_universal: true,
    explanation: "A recursive call is given an expression such as `N - 1`, directly or through `=`, where a clause \
        waits for an integer and none takes an expression. The argument grows, and never becomes that integer. \
        The unsafe fix turns `=` into `is`.",
    options: "--dialect sicstus",
    faulty: "down(0) :- !.\ndown(N) :- M = N - 1, down(M).",
    sound: "down(0) :- !.\ndown(N) :- M is N - 1, down(M).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (clause, call) in context.references().filter(|(_, call)| call.is_call() && !call.is_guarded) {
        let Some(key) = clause.key.filter(|key| call.target == Target::Defined(*key)) else { continue };
        let Some((head, clauses)) = clause.head().zip(context.all_clauses(key)) else { continue };
        let arguments = clause.sentence.term(call.term).arguments();
        for (position, (parameter, argument)) in head.arguments().zip(arguments).enumerate() {
            let Some(counter) = parameter.variable() else { continue };
            let expression = super::earlier_value(clause, argument).unwrap_or(argument);
            if !is_step(expression, counter) {
                continue;
            }
            let patterns = || {
                clauses.clone().filter_map(|other| Some((other, other.head()?.arguments().nth(position)?)))
            };
            let base = patterns().find(|(_, pattern)| pattern.integer().is_some());
            let takes_expressions = patterns().any(|(_, pattern)| pattern.arguments().len() > 0);
            if let Some((base, _)) = base.filter(|_| !takes_expressions) {
                let message = format!(
                    "This is not evaluated, so argument {} of {} is never a number.",
                    position + 1,
                    key.1
                );
                let mut finding = Finding::new(clause.place(expression), message)
                    .because(head_place(base), "the recursion cannot reach this clause");
                finding.help = Some("Use is/2.".to_owned());
                finding.fix.extend(evaluation(&context.program.files[clause.file], clause, expression));
                finding.is_fix_safe = false;
                findings.push(finding);
            }
        }
    }
}

/// Whether a term is arithmetic on this variable and an integer.
fn is_step(term: Term, counter: usize) -> bool {
    matches!(term.parts(), Some(("+" | "-" | "*" | "/" | "//" | ">>", 2)))
        && term.arguments().any(|operand| operand.variable() == Some(counter))
        && term.arguments().any(|operand| operand.integer().is_some())
}

/// Puts `is` in place of the `=` before an expression.
fn evaluation(file: &File, clause: &Clause, expression: Term) -> Option<Edit> {
    let mut unifications = clause.conjuncts().into_iter().filter_map(|goal| goal.unpack("="));
    let [variable, _] = unifications.find(|[_, right]| right.id == expression.id)?;
    let span = variable.span().end..expression.span().start;
    (file.text[span.clone()].trim() == "=").then(|| Edit { span, text: " is ".to_owned() })
}
