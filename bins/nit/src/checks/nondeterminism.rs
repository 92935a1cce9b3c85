//! Clauses that leave a choice behind.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::rules::{Chooser, Control, Directive};
use trilogue_analysis::{Clause, Key, Predicate, Program, Rules, Shape, Target, Term};

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "nondeterminism",
    is_universal: false,
    explanation: "A clause leaves a choice point that no cut, `fail` or `throw` follows: its first argument does not \
        tell it from a later clause, its predicate is multifile, or its body has a disjunction or calls \
        something with several solutions. That is a dynamic predicate, one that is declared `is nondet` or \
        `is multi`, or a builtin such as `retract/1` or `repeat/0`. The first argument is taken to be bound. \
        Dynamic predicates and those so declared are not reported; nor are tables of facts, unless declared \
        `is det` or `is semidet`.",
    options: "--dialect sicstus",
    faulty: "sign(X, plus) :- X > 0.\nsign(_, other).",
    sound: "sign(X, plus) :- X > 0, !.\nsign(_, other).",
    run,
};

/// The builtins of ISO Prolog that have several solutions.
const CHOOSERS: &[Chooser] = &[
    ("atom_concat", "vv?", 2),
    ("bagof", "?v?", 1),
    ("clause", "??", 0),
    ("current_op", "vvv", 1),
    ("repeat", "", 0),
    ("retract", "?", 0),
    ("setof", "?v?", 1),
    ("sub_atom", "?v?vv", 2),
];

/// For each declared predicate, whether it is to have at most one solution.
pub(crate) type Declared = FxHashMap<Key, bool>;

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let program = context.program;
    let rules = program.system.rules;
    let declared: Declared = program.clauses.iter().flat_map(|clause| declarations(rules, clause)).collect();
    let multifile: FxHashSet<Key> =
        program.clauses.iter().flat_map(|clause| named_by(clause, "multifile")).collect();
    for (key, predicate, _) in program.definitions().filter(|(_, predicate, _)| !predicate.is_dynamic) {
        if !declared.get(&key).copied().unwrap_or(predicate.has_rules) {
            continue;
        }
        let culprit = if multifile.contains(&key) {
            clauses(program, predicate).find(|clause| !commits(program.system.rules, clause))
        } else {
            first_overlapping(program, predicate)
        };
        findings.extend(culprit.map(|clause| {
            Finding::new(head_place(clause), format!("This clause of {} leaves a choice point.", key.1))
        }));
        for clause in clauses(program, predicate) {
            findings.extend(choice_in_body(program, &declared, clause).map(|goal| {
                Finding::new(clause.place(goal), format!("This goal leaves a choice point in {}.", key.1))
            }));
        }
    }
}

pub(crate) fn clauses<'a>(
    program: &'a Program,
    predicate: &'a Predicate,
) -> impl DoubleEndedIterator<Item = &'a Clause> {
    predicate.clauses.iter().map(|index| &program.clauses[*index]).filter(|clause| !clause.is_uncertain)
}

fn is_commitment(rules: &Rules, goal: Term) -> bool {
    matches!(goal.atom(), Some("!" | "fail" | "false")) || rules.control_of(goal) == Some(Control::Throw)
}

pub(crate) fn commits(rules: &Rules, clause: &Clause) -> bool {
    clause.body().is_some_and(|body| body.subterms().any(|goal| is_commitment(rules, goal)))
}

/// The first clause that does not commit, and that indexing does not tell from a later one.
fn first_overlapping<'a>(program: &'a Program, predicate: &'a Predicate) -> Option<&'a Clause> {
    let mut later = FxHashSet::default();
    let mut culprit = None;
    for clause in clauses(program, predicate).rev() {
        let first = clause.head().and_then(|head| head.arguments().next());
        let selector = first.and_then(|first| Shape::from(first).symbol());
        // A grammar rule with no argument is told apart by its terminals, which are not compared here.
        let is_by_terminals = first.is_none() && clause.is_grammar_rule;
        let overlaps =
            later.contains(&selector) || later.contains(&None) || selector.is_none() && !later.is_empty();
        if overlaps && !is_by_terminals && !commits(program.system.rules, clause) {
            culprit = Some(clause);
        }
        later.insert(selector);
    }
    culprit
}

/// The last goal of a body that makes a choice which nothing removes.
pub(crate) fn choice_in_body<'a>(
    program: &Program,
    declared: &Declared,
    clause: &'a Clause,
) -> Option<Term<'a>> {
    let targets: FxHashMap<u32, Target> =
        clause.references.iter().map(|call| (call.term, call.target)).collect();
    let rules = program.system.rules;
    let occurrences = clause.sentence.occurrences();
    let mut bodies = Vec::from_iter(clause.body());
    while let Some(body) = bodies.pop() {
        for goal in body.operands(",").into_iter().rev().take_while(|goal| !is_commitment(rules, *goal)) {
            let goal = goal.unqualified(clause.module).0;
            let chooses = match (goal.parts(), targets.get(&goal.id)) {
                (Some((";" | "|", 2)), _) => {
                    let first = goal.argument(0);
                    bodies.extend(goal.arguments());
                    first.parts() != Some(("->", 2))
                        && !first.subterms().any(|part| is_commitment(rules, part))
                }
                (Some(("->", 2) | ("{}", 1)), _) => {
                    bodies.extend(goal.arguments().last());
                    false
                }
                (_, Some(Target::Builtin)) => builtin_chooses(rules, goal, &occurrences),
                (_, Some(Target::Defined(key))) => declared
                    .get(key)
                    .map_or(program.predicates[key].is_dynamic, |is_determinate| !is_determinate),
                _ => false,
            };
            if chooses {
                return Some(goal);
            }
        }
    }
    None
}

fn builtin_chooses(rules: &Rules, goal: Term, occurrences: &[(Term, usize)]) -> bool {
    let known =
        CHOOSERS.iter().chain(rules.choosers).find(|known| Some((known.0, known.1.len())) == goal.parts());
    let Some((name, marks, needed)) = known else { return false };
    let has_new_variable = |&(mut argument, _): &(Term, char)| {
        // The variables of a template, and those before a `^`, make no choice.
        let mut bound = if matches!(*name, "bagof" | "setof") { vec![goal.argument(0)] } else { Vec::new() };
        while let Some([quantified, inner]) = argument.unpack("^") {
            bound.push(quantified);
            argument = inner;
        }
        let bound: FxHashSet<usize> =
            bound.into_iter().flat_map(Term::subterms).filter_map(Term::variable).collect();
        let is_new = |variable: usize| occurrences[variable].0.span().start >= goal.span().start;
        // What is only partly unbound is given, where two arguments must be missing.
        let parts = argument.subterms().take(if *needed > 1 { 1 } else { usize::MAX });
        parts.filter_map(Term::variable).any(|variable| is_new(variable) && !bound.contains(&variable))
    };
    let marked = goal.arguments().zip(marks.chars()).filter(|(_, mark)| *mark == 'v');
    marked.filter(has_new_variable).count() >= *needed
}

fn keys(clause: &Clause, names: Term) -> Vec<Key> {
    let items = names.items().into_iter().map(|name| name.unqualified(clause.module));
    items.filter_map(|(name, module)| Some((module, name.indicator()?))).collect()
}

/// The predicates that a directive of this name lists.
pub(crate) fn named_by(clause: &Clause, directive: &str) -> Vec<Key> {
    let declaration = clause.body().filter(|_| clause.key.is_none()).and_then(|goal| goal.unpack(directive));
    declaration.map(|[names]| keys(clause, names)).unwrap_or_default()
}

/// What a directive declares with `is`, `det` or `nondet`.
pub(crate) fn declarations(rules: &Rules, clause: &Clause) -> Vec<(Key, bool)> {
    let mut lists = vec![(named_by(clause, "det"), true), (named_by(clause, "nondet"), false)];
    if let Some(goal) = clause.body().filter(|_| clause.key.is_none())
        && rules.directive(goal) == Some(Directive::Determinacy)
    {
        let names = goal.argument(0);
        let kind = goal.argument(1);
        let says =
            |words: [&str; 2]| kind.subterms().filter_map(Term::atom).any(|word| words.contains(&word));
        let is_determinate = says(["det", "semidet"]);
        let is_not = says(["nondet", "multi"]);
        if is_determinate || is_not {
            lists.push((keys(clause, names), !is_not));
        }
    }
    lists.into_iter().flat_map(|(keys, verdict)| keys.into_iter().map(move |key| (key, verdict))).collect()
}
