//! Every clause that leaves a choice behind, with the cause. The check `nondeterminism` reports fewer of them.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_analysis::{Clause, Indicator, Key, Predicate, Program, Shape, Target};

use crate::checks::nondeterminism::{Declared, choice_in_body, clauses, commits, declarations, named_by};

pub struct Choice<'a> {
    pub key: Key,
    pub clause: &'a Clause,
    /// The clause's place in its predicate, counted from 1.
    pub number: usize,
    pub cause: Cause,
}

pub enum Cause {
    Disjunction,
    Builtin(Indicator),
    Call(Key),
    /// Indexing does not tell it from the clause of this number.
    Rival(usize),
    Multifile,
}

/// The choices of the predicates that are not declared to have several solutions.
pub fn unexpected<'a>(program: &'a Program) -> Vec<Choice<'a>> {
    let declared = declared(program);
    let mut found = choices(program, &declared);
    found.retain(|choice| declared.get(&choice.key) != Some(&false));
    found
}

/// Each predicate that needs a declaration `nondet`, and whether it has one. Its callers may need one in their turn.
pub fn needed_declarations(program: &Program) -> Vec<(Key, bool)> {
    let given = declared(program);
    let mut assumed = given.clone();
    loop {
        let mut keys: Vec<Key> = choices(program, &assumed).iter().map(|choice| choice.key).collect();
        keys.dedup();
        let count = assumed.len();
        for key in &keys {
            assumed.entry(*key).or_insert(false);
        }
        if assumed.len() == count {
            return keys.into_iter().map(|key| (key, given.get(&key) == Some(&false))).collect();
        }
    }
}

fn declared(program: &Program) -> Declared {
    program.clauses.iter().flat_map(|clause| declarations(program.system.rules, clause)).collect()
}

fn choices<'a>(program: &'a Program, declared: &Declared) -> Vec<Choice<'a>> {
    let multifile: FxHashSet<Key> =
        program.clauses.iter().flat_map(|clause| named_by(clause, "multifile")).collect();
    let mut choices = Vec::new();
    for (key, predicate, _) in program.definitions().filter(|(_, predicate, _)| !predicate.is_dynamic) {
        for (index, (clause, rival)) in with_rivals(program, predicate).into_iter().enumerate() {
            let of_head =
                if multifile.contains(&key) { Some(Cause::Multifile) } else { rival.map(Cause::Rival) };
            let cause = cause_in_body(program, declared, clause)
                .or(of_head.filter(|_| !commits(program.system.rules, clause)));
            choices.extend(cause.map(|cause| Choice { key, clause, number: index + 1, cause }));
        }
    }
    choices
}

/// Each clause, with the number of the nearest later one that its first argument does not tell it from.
fn with_rivals<'a>(program: &'a Program, predicate: &'a Predicate) -> Vec<(&'a Clause, Option<usize>)> {
    let mut rows: Vec<_> = clauses(program, predicate).map(|clause| (clause, None)).collect();
    let count = rows.len();
    let mut nearest = FxHashMap::default();
    for (index, (clause, rival)) in rows.iter_mut().enumerate().rev() {
        let number = index + 1;
        let first = clause.head().and_then(|head| head.arguments().next());
        let selector = first.and_then(|first| Shape::from(first).symbol());
        *rival = match selector {
            // A grammar rule with no argument is told apart by its terminals, which are not compared here.
            None if first.is_none() && clause.is_grammar_rule => None,
            None => (number < count).then_some(number + 1),
            Some(_) => nearest.get(&selector).into_iter().chain(nearest.get(&None)).copied().min(),
        };
        nearest.insert(selector, number);
    }
    rows
}

fn cause_in_body(program: &Program, declared: &Declared, clause: &Clause) -> Option<Cause> {
    let goal = choice_in_body(program, declared, clause)?;
    let call = clause.references.iter().find(|call| call.term == goal.id);
    Some(match call.map(|call| (call.target, call.key.1)) {
        _ if matches!(goal.parts(), Some((";" | "|", 2))) => Cause::Disjunction,
        Some((Target::Defined(key), _)) => Cause::Call(key),
        Some((_, indicator)) => Cause::Builtin(indicator),
        None => Cause::Disjunction,
    })
}
