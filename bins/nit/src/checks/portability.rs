//! What another dialect lacks or does otherwise.

use rustc_hash::FxHashSet;
use trilogue_analysis::rules::Peculiarity;
use trilogue_analysis::{Clause, Indicator, Program, System, Target, Term, Use};
use trilogue_engine::profile::UpdateView;

use super::{Check, Context, head_place};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "portability",
    is_universal: true,
    explanation: "With `--portable-to`: a builtin, a library predicate, a declaration or an arithmetic function is \
        missing from that dialect or means something else there, or a predicate of the program is built in \
        there. It also reports, where the dialects differ on it, `->` without an else, a cut within \
        `call/1` or a condition, and a change to a predicate that the clause is still calling. From \
        sicstus3 to sicstus, this lists what release 4 no longer has. How terms are printed is not compared. \
        For `swi`, it reports what `nac --to swi` would warn of, and the builtins that it would replace.",
    options: "--dialect nu --portable-to sicstus",
    faulty: "p :- writeln(a).",
    sound: "p :- write(a), nl.",
    run,
};

type Report<'a> = Vec<(Term<'a>, String)>;

fn run(context: &Context, findings: &mut Vec<Finding>) {
    for (place, message) in &context.port_differences {
        findings.push(Finding::new(place.clone(), message.clone()));
    }
    let Some(there) = context.destination else { return };
    let program = context.program;
    let name = there.profile.name;
    for clause in context.clauses() {
        for compare in [declarations, calls, functions, missing_elses, cuts, updates] {
            let found = compare(program, there, clause).into_iter();
            findings.extend(found.map(|(term, message)| Finding::new(clause.place(term), message)));
        }
    }
    for ((_, indicator), _, clause) in program.definitions() {
        if there.builtins.contains_key(&indicator) && (there.rules.protects)(indicator) {
            findings.push(Finding::new(
                head_place(clause),
                format!("{indicator} is built in to {name}, and cannot be redefined."),
            ));
        }
    }
}

fn declarations<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let goals = clause.conjuncts().into_iter().filter(|_| clause.key.is_none());
    let lacking = goals.filter_map(|goal| {
        let kind = program.system.rules.directive(goal)?;
        let (name, arity) = goal.parts()?;
        let is_there = match there.rules.directive(goal) {
            Some(other) => other == kind,
            // A builtin of that name is something else if it is a declaration here.
            None => !kind.is_inert() && there.builtins.contains_key(&Indicator(name, arity)),
        };
        (!is_there).then(|| {
            (goal, format!("The declaration {name}/{arity} is missing from {}.", there.profile.name))
        })
    });
    lacking.collect()
}

fn calls<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let here = program.system;
    let calls = clause.references.iter().filter(|reference| reference.is_call());
    let found = calls.filter_map(|call| {
        let indicator = call.key.1;
        let message = match call.target {
            Target::Builtin => lack(there, indicator, true).or_else(|| {
                difference(indicator, [here, there].map(|it| (it.profile.name, it.rules.peculiar_builtins)))
            }),
            Target::Defined(key) if here.libraries.contains_key(&key.1) => {
                let predicate = &program.predicates[&key];
                lack(there, indicator, false)
                    .filter(|_| predicate.clauses.is_empty() && predicate.is_multifile_or_public)
            }
            _ => None,
        };
        Some((clause.sentence.term(call.term), message?))
    });
    found.collect()
}

fn lack(there: &System, indicator: Indicator, is_builtin: bool) -> Option<String> {
    let name = there.profile.name;
    match there.offering(indicator).first() {
        _ if there.builtins.contains_key(&indicator) => None,
        Some(library) => is_builtin.then(|| format!("In {name}, {indicator} needs library({library}).")),
        None => {
            let advice = there.rules.superseded.builtin(indicator.0).map(|advice| format!(" {advice}"));
            Some(format!("{indicator} is missing from {name}.{}", advice.unwrap_or_default()))
        }
    }
}

/// What a name does otherwise, given the name and the peculiarities of each dialect.
fn difference(indicator: Indicator, dialects: [(&str, &[Peculiarity]); 2]) -> Option<String> {
    let [here, there] = dialects.map(|(dialect, known)| {
        let entry = known.iter().find(|entry| entry.0 == indicator.0 && entry.1.contains(&indicator.1));
        (dialect, entry.map(|entry| entry.2))
    });
    match (here, there) {
        ((one, Some(this)), (other, Some(that))) if this != that => {
            Some(format!("In {one}, {indicator} {this}; in {other} it {that}."))
        }
        ((one, Some(this)), (other, None)) | ((other, None), (one, Some(this))) => {
            Some(format!("In {one}, {indicator} {this}; in {other} it does not."))
        }
        _ => None,
    }
}

fn functions<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let terms = super::expressions(clause).flat_map(Term::subterms);
    let found = terms.filter_map(|term| {
        let function @ (name, arity) = term.parts().filter(|parts| program.system.evaluates(*parts))?;
        let message = if there.evaluates(function) {
            let dialects = [program.system, there].map(|it| (it.profile.name, it.rules.peculiar_functions));
            difference(Indicator(name, arity), dialects)?
        } else {
            format!("{name}/{arity} is not an arithmetic function in {}.", there.profile.name)
        };
        Some((term, message))
    });
    found.collect()
}

fn missing_elses<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let succeeds = there.profile.semantics.missing_else_succeeds;
    if succeeds == program.system.profile.semantics.missing_else_succeeds {
        return Vec::new();
    }
    let goals = || clause.goals().map(|(goal, _)| goal);
    let with_else: FxHashSet<u32> =
        goals().filter_map(|goal| goal.unpack(";")).map(|[left, _]| left.id).collect();
    let outcome = if succeeds { "succeeds" } else { "fails" };
    let message = format!("In {}, this {outcome} when its condition fails.", there.profile.name);
    let bare = goals().filter(|goal| goal.parts() == Some(("->", 2)) && !with_else.contains(&goal.id));
    bare.map(|goal| (goal, message.clone())).collect()
}

fn cuts<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let is_transparent = there.profile.semantics.transparent_cut;
    if is_transparent == program.system.profile.semantics.transparent_cut {
        return Vec::new();
    }
    let reach = if is_transparent { "the whole clause" } else { "only the goal that it is in" };
    let message = format!("In {}, this cuts {reach}.", there.profile.name);
    let enclosing = clause.goals().filter(|(goal, _)| matches!(goal.parts(), Some(("call", 1) | ("->", 2))));
    let inner =
        enclosing.flat_map(|(goal, _)| goal.argument(0).operands(";")).flat_map(|it| it.operands(","));
    inner.filter(|goal| goal.atom() == Some("!")).map(|cut| (cut, message.clone())).collect()
}

fn updates<'a>(program: &Program, there: &System, clause: &'a Clause) -> Report<'a> {
    let sees = |system: &System, usage: Use| match system.profile.semantics.update_view {
        UpdateView::Logical => false,
        UpdateView::Erasures => usage == Use::Removed,
        UpdateView::Immediate => true,
    };
    let mut running = FxHashSet::default();
    let mut found = Vec::new();
    for reference in &clause.references {
        match reference.usage {
            Use::Called if reference.key.1 == Indicator("!", 0) => running.clear(),
            Use::Called | Use::Read => _ = running.insert(reference.key),
            usage @ (Use::Added | Use::Removed)
                if running.contains(&reference.key) && sees(there, usage) != sees(program.system, usage) =>
            {
                let verb = if sees(there, usage) { "sees" } else { "does not see" };
                let name = there.profile.name;
                let changed = reference.key.1;
                let message = format!("In {name}, the earlier call of {changed} {verb} this change.");
                found.push((clause.sentence.term(reference.term), message));
            }
            _ => {}
        }
    }
    found
}
