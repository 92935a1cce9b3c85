//! Differences that no single goal shows, because they lie in how the parts of a program meet.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::rules::Control;
use trilogue_analysis::rules::Modules;
use trilogue_analysis::{Clause, File, Indicator, Key, Program, Shape, Target, Term, USER, Use, Value};
use trilogue_engine::profile::{Semantics, UpdateView};

use super::Setting;
use super::declarations::accessed_head;
use super::table::indicator_of;

/// A warning, and the id of the term that it is about.
pub type Hazard = (u32, String);

/// The warnings for each clause, by its index.
pub fn find(program: &Program, setting: &Setting) -> FxHashMap<usize, Vec<Hazard>> {
    let source = &setting.source.profile.semantics;
    let target = &setting.target.profile.semantics;
    let changes = Changes::new(program, source, target);
    let mut found: FxHashMap<usize, Vec<Hazard>> = FxHashMap::default();
    let mut has_told_of_text =
        setting.source.profile.source.text_model == setting.target.profile.source.text_model;
    let is_misread: Vec<_> = program
        .files
        .iter()
        .map(|file| setting.table.setting("encoding").is_some() && has_rare_encoding(file))
        .collect();
    for (index, clause) in program.clauses.iter().enumerate() {
        let mut hazards = definition(program, setting, index).into_iter().collect::<Vec<_>>();
        hazards.extend(changes.seen_by_running_calls(clause));
        if program.system.rules.modules == Modules::Sections {
            hazards.extend(imported_clauses(program, clause));
            hazards.extend(private_call(program, clause));
        }
        if setting.table.setting("wakes_in_another_order").is_some() {
            hazards.extend(woken_together(program, clause));
        }
        for term in clause.sentence.terms() {
            if matches!(term.value(), Value::Float(value) if !value.is_finite()) {
                hazards.push((term.id, "the target cannot write this float".to_owned()));
            } else if is_misread[clause.file] && term.text().is_some_and(|text| !text.is_ascii()) {
                hazards.push((
                    term.id,
                    "the target will misread this text: convert the file to UTF-8 first".to_owned(),
                ));
            } else if term.text().is_some_and(|text| !text.is_ascii())
                && !std::mem::replace(&mut has_told_of_text, true)
            {
                hazards.push((
                    term.id,
                    "text beyond ASCII is bytes in one system and characters in the other".to_owned(),
                ));
            }
        }
        if !hazards.is_empty() {
            found.insert(index, hazards);
        }
    }
    for fault in &program.faults {
        let holds = |clause: &Clause| {
            clause.file == fault.place.file && clause.sentence.root().span().contains(&fault.place.span.start)
        };
        if let Some(index) = program.clauses.iter().position(holds) {
            found
                .entry(index)
                .or_default()
                .push((program.clauses[index].sentence.root().id, fault.message.clone()));
        }
    }
    found
}

/// Whether a file has no byte-order mark, and is neither UTF-8 nor Latin-1.
fn has_rare_encoding(file: &File) -> bool {
    let is_marked = file.bytes.starts_with(b"\xff\xfe") || file.bytes.starts_with(b"\xfe\xff");
    let wide = file.text.chars().filter(|character| !character.is_ascii()).map(u32::from);
    let is_latin = || wide.eq(file.bytes.iter().filter(|byte| !byte.is_ascii()).map(|byte| u32::from(*byte)));
    !is_marked && str::from_utf8(&file.bytes).is_err() && !is_latin()
}

/// What is amiss with a predicate as a whole, if this is its first clause.
fn definition(program: &Program, setting: &Setting, index: usize) -> Option<Hazard> {
    let clause = &program.clauses[index];
    let rules = program.system.rules;
    let key @ (_, indicator) = clause.key?;
    let predicate = Some(&program.predicates[&key]).filter(|predicate| predicate.clauses[0] == index)?;
    let is_hook = rules.is_expander(indicator.0)
        || rules.hooks.contains(&indicator.0) && setting.table.setting("common_hook") != Some(indicator.0);
    let reason = if is_hook && !setting.is_successor {
        "is a hook that the target does not call in the same way"
    } else if program.lookup(key) == Target::Builtin {
        "is a builtin, so these clauses were refused, which the target may not do"
    } else if rules.demands_dynamic && predicate.is_modified && !predicate.is_dynamic {
        "lost these clauses at its first assert if it was compiled, but now keeps them"
    } else {
        return None;
    };
    Some((clause.sentence.root().id, format!("{indicator} {reason}")))
}

/// Clauses that are sought in one module, while a call would find those of another.
fn imported_clauses(program: &Program, clause: &Clause) -> Option<Hazard> {
    let mut qualified = FxHashSet::default();
    clause.sentence.terms().rev().find_map(|term| {
        qualified.extend(term.unpack(":").map(|[_, inner]| inner.id));
        let (head, module) =
            accessed_head(program, term, clause.module).filter(|_| !qualified.contains(&term.id))?;
        let Target::Defined((owner, name)) = program.lookup((module, indicator_of(head)?)) else {
            return None;
        };
        (owner != module)
            .then(|| (term.id, format!("{name} here is not that of module {owner}, but becomes so")))
    })
}

/// A call from another module of a predicate that `user` does not export.
fn private_call(program: &Program, clause: &Clause) -> Option<Hazard> {
    let call = clause.references.iter().find(|call| {
        let (module, name) = call.key;
        call.is_call()
            && module != USER
            && call.target == Target::Defined((USER, name))
            && !program.modules[USER].exports.contains(&name)
            && !program.system.builtins.contains_key(&name)
    })?;
    Some((call.term, format!("{} is private to module {USER}, but can now be called here", call.key.1)))
}

/// Goals that a clause freezes on one variable.
fn woken_together(program: &Program, clause: &Clause) -> Option<Hazard> {
    let mut frozen = FxHashSet::default();
    let mut goals = clause
        .sentence
        .terms()
        .filter(|term| program.system.rules.control_of(*term) == Some(Control::Freeze));
    let second =
        goals.find(|goal| goal.argument(0).variable().is_some_and(|variable| !frozen.insert(variable)))?;
    Some((second.id, "goals that wait for one variable wake in another order on the target".to_owned()))
}

/// The changes to the database that a running call sees on only one of the two systems.
struct Changes<'a> {
    program: &'a Program<'a>,
    additions: bool,
    removals: bool,
    /// The predicates that each predicate changes in its own clauses.
    direct: FxHashMap<Key, FxHashSet<Indicator>>,
}

impl<'a> Changes<'a> {
    fn new(program: &'a Program, source: &Semantics, target: &Semantics) -> Changes<'a> {
        let differs = |sees: fn(UpdateView) -> bool| sees(source.update_view) != sees(target.update_view);
        let additions = differs(|view| view == UpdateView::Immediate);
        let removals = differs(|view| view != UpdateView::Logical);
        let mut changes = Changes { program, additions, removals, direct: FxHashMap::default() };
        for (key, clause) in program.clauses.iter().filter_map(|clause| Some((clause.key?, clause))) {
            let changed: Vec<_> = clause
                .sentence
                .terms()
                .filter_map(|term| indicator_of(changes.changed_head(term)?))
                .collect();
            changes.direct.entry(key).or_default().extend(changed);
        }
        changes
    }

    fn changed_head<'t>(&self, goal: Term<'t>) -> Option<Term<'t>> {
        let counts = match goal.parts()? {
            ("assert" | "assertz", 1 | 2) => self.additions,
            ("retract" | "retractall", 1) => self.removals,
            _ => false,
        };
        if !counts {
            return None;
        }
        let stored = goal.argument(0);
        Some(stored.unpack(":-").map_or(stored, |[head, _]| head))
    }

    /// A change that follows, with no cut between, a call of the same predicate in a conjunction.
    fn seen_by_running_calls(&self, clause: &Clause) -> Option<Hazard> {
        if !self.additions && !self.removals {
            return None;
        }
        let tested: FxHashSet<_> = clause
            .references
            .iter()
            .filter(|reference| reference.usage == Use::Tested)
            .map(|reference| reference.term)
            .collect();
        let pairs =
            clause.sentence.terms().filter_map(|term| Some((term.unpack::<2>(",")?, term.span().end)));
        let calls: FxHashMap<_, _> = pairs.map(|([first, _], end)| (first.id, end)).collect();
        let is_committed = clause.conjuncts().last().is_some_and(|last| last.atom() == Some("!"));
        let mut running: FxHashMap<Indicator, (Term, usize)> = FxHashMap::default();
        for term in clause.body().filter(|_| !is_committed)?.subterms() {
            let call_of = |name: &Indicator| {
                running.get(name).filter(|(_, end)| term.span().start < *end).map(|(call, _)| *call)
            };
            let changed = match (
                self.changed_head(term),
                indicator_of(term).map(|name| self.program.lookup((clause.module, name))),
            ) {
                // Removing just the clause that the call has found changes nothing for it.
                (Some(head), _) => indicator_of(head).filter(|name| {
                    call_of(name).is_some_and(|call| {
                        term.parts() != Some(("retract", 1)) || !Shape::from(call).is_identical(head.into())
                    })
                }),
                (_, Some(Target::Defined(key))) => {
                    self.direct.get(&key).into_iter().flatten().copied().find(|name| call_of(name).is_some())
                }
                _ => None,
            };
            if let Some(name) = changed {
                return Some((
                    term.id,
                    format!(
                        "a call of {name} may still be running, and only one of the two systems lets it see this change"
                    ),
                ));
            } else if term.atom() == Some("!") {
                running.clear();
            } else if let Some((name, end)) =
                indicator_of(term).zip(calls.get(&term.id)).filter(|_| !tested.contains(&term.id))
            {
                running.insert(name, (term, *end));
            }
        }
        None
    }
}
