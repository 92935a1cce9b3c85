//! Control: when calls must wait so that recursion ends, which predicates are deterministic, and in what order
//! goals are best run.

mod declared;
mod determinism;
mod order;
mod shrinking;

use rustc_hash::{FxHashMap, FxHashSet};

pub use declared::{Declaration, Declared, declarations, declared_waits};
pub use order::{arithmetic_inputs, best_order};

use crate::rules::Control;
use crate::{Clause, Key, Program, Symbol, Target};

/// A part of a call that must be bound.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Need {
    pub argument: usize,
    /// The way down from the argument: at each step, what stands there and which of its arguments to take.
    pub path: Vec<(Symbol, usize)>,
    pub is_ground: bool,
}

impl Need {
    pub fn bound(argument: usize) -> Need {
        Need { argument, path: Vec::new(), is_ground: false }
    }
}

/// A call waits until one of these is met.
pub type Wait = Vec<Need>;

/// What is known of a predicate that may be given control.
#[derive(Default)]
pub struct Verdict {
    /// A call waits for each of these.
    pub waits: Vec<Wait>,
    /// Whether the waits are derived, and not the program's own.
    pub is_derived: bool,
    /// The recursive calls that no waiting can stop, as indexes of clauses and [`crate::Term::id`]s.
    pub loops: Vec<(usize, u32)>,
    /// Whether a call that has stopped waiting matches at most one clause.
    pub is_locally_deterministic: bool,
    /// Whether the same holds for all that it calls.
    pub is_deterministic: bool,
    /// Whether a call that ends has the same answers wherever it stands in a conjunction.
    is_logical: bool,
    /// Whether it is logical, and every call ends.
    is_movable: bool,
    /// The predicates that call one another have the same number.
    group: usize,
}

pub type Verdicts = FxHashMap<Key, Verdict>;

/// Judges the pure predicates, apart from those whose clauses may change or already suspend goals.
pub fn judge(program: &Program, is_pure: impl Fn(Key) -> bool) -> Verdicts {
    let declared = declared_waits(program);
    let mut verdicts = Verdicts::default();
    for (number, mut group) in program.recursive_groups().into_iter().enumerate().rev() {
        group.retain(|key| is_pure(*key) && is_fixed(program, *key));
        for (key, mut verdict) in group.iter().zip(shrinking::derive(program, &group)) {
            if let Some(own) = declared.get(key) {
                verdict = Verdict { waits: own.clone().unwrap_or_default(), ..Verdict::default() };
            }
            verdicts.insert(*key, Verdict { group: number, ..verdict });
        }
        determinism::classify(program, &group, &mut verdicts);
        let members: FxHashSet<Key> = group.iter().copied().collect();
        let is_logical = group.iter().all(|key| {
            !matches!(declared.get(key), Some(None))
                && calls(program, *key).all(|(called, target)| match target {
                    Target::Defined(callee) if members.contains(&callee) => true,
                    _ => order::is_movable(program, called, target, &verdicts),
                })
        });
        let is_movable = is_logical && group.iter().all(|key| verdicts[key].loops.is_empty());
        verdicts_of(&group, &mut verdicts, |verdict| {
            verdict.is_logical = is_logical;
            verdict.is_movable = is_movable;
        });
    }
    verdicts
}

fn verdicts_of(group: &[Key], verdicts: &mut Verdicts, change: impl Fn(&mut Verdict)) {
    for key in group.iter() {
        if let Some(verdict) = verdicts.get_mut(key) {
            change(verdict);
        }
    }
}

fn clauses<'a>(program: &'a Program, key: Key) -> impl Iterator<Item = &'a Clause> {
    program.predicates[&key].clauses.iter().map(|index| &program.clauses[*index])
}

/// What the clauses of a predicate call, apart from conjunction. A variable goal is a call of `call/1`.
fn calls<'a>(program: &'a Program, key: Key) -> impl Iterator<Item = (crate::Indicator, Target)> + 'a {
    clauses(program, key).flat_map(|clause| {
        let unknown = clause.conjuncts().iter().any(|goal| goal.variable().is_some());
        let named = clause.references.iter().map(|reference| (reference.key.1, reference.target));
        let named = named.filter(|(called, _)| called.0 != ",");
        named.chain(unknown.then_some((crate::Indicator("call", 1), Target::Builtin)))
    })
}

fn is_fixed(program: &Program, key: Key) -> bool {
    let predicate = &program.predicates[&key];
    let is_delay = |crate::Indicator(name, arity)| {
        matches!(program.system.rules.control_named((name, arity)), Some(Control::Freeze | Control::When))
    };
    !predicate.is_dynamic
        && !predicate.is_modified
        && clauses(program, key).all(|clause| !clause.is_grammar_rule && !clause.is_uncertain)
        && !calls(program, key).any(|(called, target)| target == Target::Builtin && is_delay(called))
}
