//! A clause, or a change to the database, with an argument too many or too few.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Clause, Key, Reference, Target, Use};

use super::{Check, Context, head_place, no_base_case};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "stray-arity",
    is_universal: true,
    explanation: "A lone clause that nothing calls stands among those of a predicate with its name and another arity, \
        or next to one that lacks a base case. Or a goal adds, removes or looks up clauses of a predicate that \
        nothing else names, while a dynamic predicate has that name and another arity.",
    options: "--dialect sicstus",
    faulty: ":- dynamic seen/2.\nnote(X) :- assertz(seen(X)).",
    sound: ":- dynamic seen/2.\nnote(X) :- assertz(seen(X, now)).",
    run,
};

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let mut uses: FxHashMap<Key, usize> = FxHashMap::default();
    for reference in context.program.clauses.iter().flat_map(|clause| &clause.references) {
        *uses.entry(key_of(reference)).or_default() += 1;
    }
    clauses(context, &uses, findings);
    changes(context, &uses, findings);
}

fn key_of(reference: &Reference) -> Key {
    if let Target::Defined(key) = reference.target { key } else { reference.key }
}

fn is_namesake(key: Key, other: Key) -> bool {
    key.0 == other.0 && key.1.0 == other.1.0 && key != other
}

fn is_exported(context: &Context, key: Key) -> bool {
    context.program.modules.get(key.0).is_some_and(|module| module.exports.contains(&key.1))
}

fn clauses(context: &Context, uses: &FxHashMap<Key, usize>, findings: &mut Vec<Finding>) {
    let program = context.program;
    let endless: FxHashSet<Key> = no_base_case::endless(context).into_iter().map(|found| found.0).collect();
    for (key, predicate, clause) in program.definitions() {
        let [index] = predicate.clauses[..] else { continue };
        if uses.contains_key(&key)
            || clause.is_uncertain
            || is_exported(context, key)
            || context.all_clauses(key).is_none()
        {
            continue;
        }
        let namesake = |index: Option<usize>| -> Option<(Key, &Clause)> {
            let other = program.clauses.get(index?).filter(|other| other.file == clause.file)?;
            other.key.filter(|other| is_namesake(key, *other)).zip(Some(other))
        };
        let before = namesake(index.checked_sub(1));
        let after = namesake(Some(index + 1));
        let Some((meant, neighbour)) = after.or(before) else { continue };
        let is_among = before.zip(after).is_some_and(|(before, after)| before.0 == after.0)
            && !program.predicates[&meant].is_discontiguous;
        if is_among || clause.body().is_none() && endless.contains(&meant) {
            let message = format!("This clause is for {}, but stands with those of {}.", key.1, meant.1);
            let finding = Finding::new(head_place(clause), message);
            findings.push(finding.because(head_place(neighbour), "this has another number of arguments"));
        }
    }
}

fn changes(context: &Context, uses: &FxHashMap<Key, usize>, findings: &mut Vec<Finding>) {
    let program = context.program;
    let accesses =
        context.references().filter(|(_, it)| matches!(it.usage, Use::Added | Use::Removed | Use::Read));
    for (clause, access) in accesses {
        let key = key_of(access);
        let is_declared = program.predicates.get(&key).is_some_and(|predicate| {
            predicate.is_dynamic || predicate.is_multifile_or_public || !predicate.clauses.is_empty()
        });
        let is_all_seen =
            program.modules.get(key.0).is_some_and(|module| !module.is_open && !module.expects(key.1));
        if uses[&key] > 1
            || is_declared
            || !is_all_seen
            || access.target == Target::Builtin
            || is_exported(context, key)
            || program.mentioned.contains(key.1.0)
        {
            continue;
        }
        let dynamic = program.predicates.iter().filter(|(other, predicate)| {
            is_namesake(key, **other) && (predicate.is_dynamic || predicate.is_modified && uses[*other] > 1)
        });
        if let Some(meant) = dynamic.map(|(other, _)| other.1).min() {
            let place = clause.place(clause.sentence.term(access.term));
            let mut finding = Finding::new(place, format!("Nothing else names {}.", key.1));
            finding.help = Some(format!("Did you mean {meant}?"));
            findings.push(finding);
        }
    }
}
