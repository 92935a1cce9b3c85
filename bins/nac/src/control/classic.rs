//! The form of output of the original: a report in comments, and then every clause written anew.

use std::fmt::Write;

use rustc_hash::FxHashMap;
use trilogue_analysis::spelling::Speller;
use trilogue_analysis::{Clause, Key, System, Term};
use trilogue_syntax::ListNotation;

use super::Plan;
use crate::rewrite::{Rewrite, extent};

pub const TITLE: &str = "% the following code has been nac'ed\n";

pub fn report(plan: &Plan) -> String {
    let system = plan.program.system;
    let mut speller = Speller::exact(system, &system.operators);
    speller.options.lists = ListNotation::Dots;
    let head = |clause: &Clause| clause.head().map(|head| speller.term(head, 999)).unwrap_or_default();
    let procedure =
        |key: Key, property: &str| format!("procedure {}/{} {property}.", system.spell(key.1.0), key.1.1);
    let mut lines = Vec::new();
    for (key, verdict) in plan.judged() {
        let has_input = verdict.waits.iter().any(|wait| wait.len() == 1);
        if has_input {
            lines.push(procedure(key, "doesn't construct some arg(s)"));
        }
        if verdict.is_locally_deterministic {
            lines.push(procedure(key, "is locally deterministic"));
        }
        for &(index, goal) in &verdict.loops {
            let clause = &plan.program.clauses[index];
            let call = speller.term(clause.sentence.term(goal), 999);
            lines.push(format!("possible infinite loop: {} :- ... {call}", head(clause)));
        }
    }
    let deterministic = plan.judged().filter(|(_, verdict)| verdict.is_deterministic);
    lines.extend(deterministic.map(|(key, _)| procedure(key, "is deterministic")));
    let altered =
        plan.judged().flat_map(|(key, _)| plan.clauses(key)).filter(|clause| plan.is_altered(clause));
    lines.extend(altered.map(|clause| format!("clause altered: {} :- ...", head(clause))));
    lines.iter().fold(format!("{TITLE}%\n"), |text, line| text + "% " + &line.replace('\n', "\\n") + "\n")
        + "\n"
}

/// The first file of the program. The insertions of `edited` are its new declarations.
pub fn listing(plan: &Plan, edited: &Rewrite) -> String {
    let program = plan.program;
    let mut text = report(plan);
    let file = &program.files[0];
    let mut operators = program.initial_operators();
    let insertions = edited.edits_of(0).iter().filter(|edit| edit.span.is_empty());
    let declarations: FxHashMap<_, _> = insertions.map(|edit| (edit.span.start, &edit.text)).collect();
    let mut clauses: Vec<_> =
        program.clauses.iter().chain(&program.conditionals).filter(|clause| clause.file == 0).collect();
    clauses.sort_by_key(|clause| clause.sentence.root().span().start);
    let mut previous = None;
    let mut copied = 0;
    for clause in clauses {
        let span = extent(file, clause);
        if previous.is_some() && clause.key != previous {
            text.push('\n');
        }
        // What a condition leaves out stays as it is.
        let skipped = copied..file.sentence_at(span.start).start;
        if let Some(skipped) = file.text.get(skipped).map(str::trim).filter(|skipped| !skipped.is_empty()) {
            let _ = writeln!(text, "{skipped}");
        }
        text.extend(declarations.get(&span.start).map(|declaration| declaration.as_str()));
        let speller = Speller::exact(program.system, &operators);
        let _ = writeln!(text, "{}", speller.stopped(sentence(plan, clause, &speller)));
        clause.define_operators(&mut operators);
        previous = clause.key;
        copied = span.end;
    }
    text
}

fn sentence<'a>(plan: &Plan<'a>, clause: &'a Clause, speller: &Speller) -> String {
    match (clause.head(), clause.body()) {
        (Some(head), Some(_)) => {
            speller.rule(head, if clause.is_grammar_rule { "-->" } else { ":-" }, &plan.goals(clause))
        }
        (None, Some(goal)) => {
            format!(
                "?- {}",
                declaration(goal, plan.program.system).unwrap_or_else(|| speller.term(goal, 1199))
            )
        }
        _ => speller.term(clause.sentence.root(), 1200),
    }
}

/// A declaration of predicates, which is written without spaces round its slashes.
fn declaration(goal: Term, system: &System) -> Option<String> {
    let (name @ ("pure" | "dynamic"), 1) = goal.parts()? else { return None };
    let spell = |item: Term| item.indicator().map(|named| format!("{}/{}", system.spell(named.0), named.1));
    let items: Option<Vec<_>> = goal.argument(0).operands(",").into_iter().map(spell).collect();
    Some(format!("{name} {}", items?.join(", ")))
}
