//! Adding control to the pure predicates of a program.

mod classic;
mod grammar;
pub mod waiting;

use rustc_hash::FxHashSet;
use trilogue_analysis::control::{Verdict, Verdicts, arithmetic_inputs, best_order, judge};
use trilogue_analysis::spelling;
use trilogue_analysis::{Clause, Edit, Input, Key, Program, Request, Term};

use crate::rewrite::{Rewrite, top};
use crate::{Arguments, load_whole};
use waiting::Notation;

/// What is to change in a program.
struct Plan<'a> {
    program: &'a Program<'a>,
    verdicts: Verdicts,
    /// The predicates that are judged, in their order in the chosen files.
    keys: Vec<Key>,
}

pub fn add(program: &Program, chosen: &[usize], arguments: &Arguments) -> Result<Rewrite, String> {
    let defined: FxHashSet<_> = program.definitions().map(|(key, ..)| key.1).collect();
    if let Some(missing) = arguments.pure.iter().find(|indicator| !defined.contains(indicator)) {
        return Err(format!("--pure names {missing}, which the program does not define"));
    }
    if !arguments.edits_source() && Notation::of(program.system) == Notation::When {
        return in_classic_form(program, chosen[0], arguments);
    }
    let plan = Plan::new(program, chosen, arguments);
    let mut rewrite = plan.edits();
    if !arguments.edits_source() && !rewrite.edits.is_empty() {
        let edits = rewrite.edits.entry(chosen[0]).or_default();
        edits.insert(0, Edit::insertion(top(&program.files[chosen[0]]), classic::report(&plan)));
    }
    rewrite.warnings.extend(unjudged(&plan, chosen, arguments));
    Ok(rewrite)
}

fn is_pure(program: &Program, arguments: &Arguments, key: Key) -> bool {
    program.predicates[&key].is_pure || arguments.pure.contains(&key.1)
}

/// Warnings for the pure predicates that are written as grammar rules.
fn unjudged(plan: &Plan, chosen: &[usize], arguments: &Arguments) -> Vec<(trilogue_analysis::Place, String)> {
    let rules = plan.program.definitions().filter(|(key, _, first)| {
        first.is_grammar_rule && chosen.contains(&first.file) && is_pure(plan.program, arguments, *key)
    });
    let message = |key: Key| format!("{} gets no control, because its grammar rules are kept", key.1);
    rules.map(|(key, _, first)| (first.place(first.sentence.root()), message(key))).collect()
}

fn in_classic_form(program: &Program, index: usize, arguments: &Arguments) -> Result<Rewrite, String> {
    let file = &program.files[index];
    let bytes = file.edited(&grammar::expansions(program, index)?, arguments.encoding.as_deref());
    let inputs =
        vec![Input { path: file.path.clone(), bytes: bytes.ok_or("cannot encode the expanded grammar")? }];
    let request = Request { inputs, encoding: arguments.encoding.clone(), ..Request::default() };
    let expanded = load_whole(program.system, &request)?;
    let plan = Plan::new(&expanded, &[0], arguments);
    let edited = plan.edits();
    let mut rewrite = Rewrite::default();
    if !(edited.edits.is_empty() && file.text.starts_with(classic::TITLE)) {
        rewrite.replace(index, top(file)..file.text.len(), classic::listing(&plan, &edited));
    }
    // An expansion has as many lines as its rule.
    for (mut place, message) in edited.warnings {
        let (line, column) = expanded.files[0].position(place.span.start);
        let start = file.offset(line, column);
        place.file = index;
        place.span = start..start;
        rewrite.warnings.push((place, message));
    }
    Ok(rewrite)
}

impl<'a> Plan<'a> {
    fn new(program: &'a Program<'a>, chosen: &[usize], arguments: &Arguments) -> Plan<'a> {
        let chosen: FxHashSet<_> = chosen.iter().collect();
        let is_chosen = |key: Key| {
            program.predicates[&key]
                .clauses
                .iter()
                .all(|index| chosen.contains(&program.clauses[*index].file))
        };
        let verdicts = judge(program, |key| is_pure(program, arguments, key) && is_chosen(key));
        let keys =
            program.definitions().map(|(key, ..)| key).filter(|key| verdicts.contains_key(key)).collect();
        Plan { program, verdicts, keys }
    }

    fn judged(&self) -> impl Iterator<Item = (Key, &Verdict)> {
        self.keys.iter().map(|key| (*key, &self.verdicts[key]))
    }

    fn clauses(&self, key: Key) -> impl Iterator<Item = &'a Clause> {
        self.program.predicates[&key].clauses.iter().map(|index| &self.program.clauses[*index])
    }

    /// The goals of a body, in their new order.
    fn goals(&self, clause: &'a Clause) -> Vec<Term<'a>> {
        let goals = clause.conjuncts();
        best_order(self.program, clause, &self.verdicts).into_iter().map(|index| goals[index]).collect()
    }

    fn is_altered(&self, clause: &'a Clause) -> bool {
        !self.goals(clause).is_sorted_by_key(|goal| goal.id)
    }

    fn edits(&self) -> Rewrite {
        let program = self.program;
        let mut rewrite = Rewrite::default();
        let notation = Notation::of(program.system);
        let derived = || self.judged().filter(|judged| judged.1.is_derived);
        let has_changes = derived().any(|(key, verdict)| {
            !verdict.waits.is_empty() || self.clauses(key).any(|clause| self.is_altered(clause))
        });
        for (key, verdict) in derived() {
            for &(index, goal) in &verdict.loops {
                let clause = &program.clauses[index];
                let message =
                    format!("possible infinite loop in {}: no declaration can stop this call", key.1);
                rewrite.warnings.push((clause.place(clause.sentence.term(goal)), message));
            }
            if !verdict.waits.is_empty() {
                self.declare(key, verdict, notation, &mut rewrite);
            }
            for clause in self.clauses(key).filter(|_| has_changes) {
                self.reorder(clause, notation, &mut rewrite);
            }
        }
        rewrite
    }

    fn declare(&self, key: Key, verdict: &Verdict, notation: Notation, rewrite: &mut Rewrite) {
        let system = self.program.system;
        let spell = |name: &str| spelling::atom(system, name);
        let ready = waiting::ready_name(self.program, key);
        let guard = notation.guard(&spell(key.1.0), &spell(&ready), key.1.1, &verdict.waits, &spell);
        for (number, clause) in self.clauses(key).enumerate() {
            if number == 0 {
                rewrite.insert(clause.file, clause.sentence.root().span().start, guard.clone());
            }
            if let Some(head) = clause.head().filter(|_| notation.calls_ready(&verdict.waits)) {
                let text = &self.program.files[clause.file].text;
                let arguments = head.arguments().map(|argument| text[argument.span()].to_owned());
                rewrite.replace(clause.file, head.span(), spelling::compound(&spell(&ready), arguments));
            }
        }
    }

    /// Puts each goal in the place of another, and makes arithmetic wait where it does not by itself.
    fn reorder(&self, clause: &'a Clause, notation: Notation, rewrite: &mut Rewrite) {
        let text = &self.program.files[clause.file].text;
        for (place, goal) in clause.conjuncts().into_iter().zip(self.goals(clause)) {
            let inputs = arithmetic_inputs(goal).flat_map(Term::subterms);
            let mut seen = FxHashSet::default();
            let variables =
                inputs.filter(|term| term.variable().is_some_and(|variable| seen.insert(variable)));
            let names: Vec<_> = variables.map(|variable| &text[variable.span()]).collect();
            let moved = notation.once_ground(&names, &text[goal.span()]);
            if moved != text[place.span()] {
                rewrite.replace(clause.file, place.span(), moved);
            }
        }
    }
}
