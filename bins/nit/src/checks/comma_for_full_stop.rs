//! Clauses that a comma has joined.

use trilogue_analysis::{Clause, Edit, File, Indicator, Term};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "comma-for-full-stop",
    is_universal: true,
    explanation: "A clause ends in a comma, so the fact after it has become its last goal. That goal belongs to the \
        same predicate and starts its line as the head does, while the other goals are indented. Facts that a \
        comma joins are reported too. The unsafe fix puts in the full stop.",
    options: "--dialect sicstus",
    faulty: "size(N, small) :- N < 10, !,\nsize(_, large).",
    sound: "size(N, small) :- N < 10, !.\nsize(_, large).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for clause in context.clauses() {
        let file = &context.program.files[clause.file];
        let Some((before, joined)) = joined_clause(file, clause) else { continue };
        let message = "This looks like a new clause, but a comma joins it to the one before.".to_owned();
        let mut finding =
            Finding::new(clause.place(joined), message).because(head_place(clause), "that starts here");
        let end = before.span().end;
        if file.text[end..].starts_with(",\n") {
            finding.fix.push(Edit { span: end..end + 1, text: ".".to_owned() });
            finding.is_fix_safe = false;
        }
        findings.push(finding);
    }
}

/// The term before the comma, and the one after it.
fn joined_clause<'a>(file: &File, clause: &'a Clause) -> Option<(Term<'a>, Term<'a>)> {
    let starts_line = |term: &Term| file.line_at(term.span().start).start == term.span().start;
    let head = clause.head().filter(starts_line)?;
    if clause.key?.1 == Indicator(",", 2) {
        let facts = head.operands(",");
        return starts_line(&facts[1]).then_some((facts[0], facts[1]));
    }
    let goals = clause.conjuncts();
    let (last, others) = goals.split_last()?;
    // A last call on variables that the clause has bound is recursion, however it is laid out.
    let variables: Vec<usize> = last.subterms().filter_map(Term::variable).collect();
    let is_bound_in_body = |variable: &usize| {
        let has = |term: &Term| term.subterms().any(|part| part.variable() == Some(*variable));
        !has(&head) && others.iter().any(has)
    };
    let is_joined = starts_line(last)
        && last.parts() == head.parts()
        && last.atom().is_none()
        && !clause.is_grammar_rule
        && !others.iter().any(starts_line)
        && !variables.iter().any(is_bound_in_body);
    is_joined.then_some((*others.last()?, *last))
}
