//! Finding what must be bound so that each recursion uses up some of a term.
//!
//! An argument is a *measure* if every recursive call hands it on, no larger, to a measure of the callee. A call that
//! makes a measure smaller cannot repeat for ever once the caller waits for that measure. Such calls are set aside,
//! and the cycles that remain get measures of their own, as the second part of a lexicographic order does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Need, Verdict, Wait};
use crate::recursion::components;
use crate::{Key, Program, Shape, Symbol, Target, Term};

/// Nothing deeper in an argument is waited for.
const MAX_DEPTH: usize = 8;
/// Only so many arguments of a predicate are candidates.
const MAX_ARGUMENTS: usize = 64;
/// In a larger group of clauses, a call is taken to reach all that are recursive.
const MAX_HEADS: usize = 32;

type Path = Vec<(Symbol, usize)>;

/// How an argument of a call comes from one of the head.
struct Link {
    from: usize,
    to: usize,
    /// Where the head takes something off, if it does.
    shrinks_at: Option<Path>,
}

/// A call within a group, whose predicates are known by their places in it.
struct Call<'a> {
    caller: usize,
    callee: usize,
    clause: usize,
    head: Term<'a>,
    goal: Term<'a>,
    links: Vec<Link>,
}

/// A verdict for each predicate of the group, with its waits and loops.
pub(super) fn derive(program: &Program, group: &[Key]) -> Vec<Verdict> {
    let mut verdicts: Vec<_> =
        group.iter().map(|_| Verdict { is_derived: true, ..Verdict::default() }).collect();
    let mut calls = recursive_calls(program, group);
    let mut known = FxHashSet::default();
    loop {
        keep_cycles(&mut calls, group.len());
        let measures = measures(&calls);
        let before = calls.len();
        calls.retain(|call| {
            let links = call.links.iter().filter(|link| {
                measures.contains(&(call.caller, link.from)) && measures.contains(&(call.callee, link.to))
            });
            let needs = links
                .filter_map(|link| Some(Need { path: link.shrinks_at.clone()?, ..Need::bound(link.from) }));
            let mut wait: Wait = needs.collect();
            wait.dedup_by_key(|need| need.argument);
            if !wait.is_empty() && known.insert((call.caller, wait.clone())) {
                add_wait(&mut verdicts[call.caller].waits, &wait);
            }
            wait.is_empty()
        });
        if calls.len() == before {
            for call in calls.iter() {
                verdicts[call.caller].loops.push((call.clause, call.goal.id));
            }
            return verdicts;
        }
    }
}

/// Keeps only the waits that no other implies.
fn add_wait(waits: &mut Vec<Wait>, new: &Wait) {
    let implies = |strong: &Wait, weak: &Wait| {
        let meets =
            |need: &Need, other: &Need| need.argument == other.argument && need.path.starts_with(&other.path);
        strong.iter().all(|need| weak.iter().any(|other| meets(need, other)))
    };
    if !waits.iter().any(|old| implies(old, new)) {
        waits.retain(|old| !implies(new, old));
        waits.push(new.clone());
    }
}

fn recursive_calls<'a>(program: &'a Program, group: &[Key]) -> Vec<Call<'a>> {
    let places: FxHashMap<Key, usize> = group.iter().copied().zip(0..).collect();
    let mut calls = Vec::new();
    for (caller, key) in group.iter().enumerate() {
        for &index in &program.predicates[key].clauses {
            let clause = &program.clauses[index];
            let Some(head) = clause.head() else { continue };
            let mut origins = None;
            for (goal, reference) in clause.goals() {
                if let Target::Defined(key) = reference.target
                    && let Some(&callee) = places.get(&key)
                {
                    let links =
                        origins.get_or_insert_with(|| Origins::new(head)).links(goal, caller == callee);
                    calls.push(Call { caller, callee, clause: index, head, goal, links });
                }
            }
        }
    }
    if calls.len() <= MAX_HEADS {
        let heads: Vec<_> = calls.iter().map(|call| (call.caller, Shape::from(call.head))).collect();
        calls.retain(|call| {
            heads.iter().any(|(owner, head)| *owner == call.callee && !head.clashes(call.goal.into()))
        });
    }
    calls
}

fn keep_cycles(calls: &mut Vec<Call>, size: usize) {
    let mut component = vec![0; size];
    for (number, members) in
        components(size, calls.iter().map(|call| (call.caller, call.callee))).iter().enumerate()
    {
        for member in members.iter() {
            component[*member] = number;
        }
    }
    calls.retain(|call| component[call.caller] == component[call.callee]);
}

/// The greatest set of measures, each a predicate and an argument.
fn measures(calls: &[Call]) -> FxHashSet<(usize, usize)> {
    let mut measures: FxHashSet<_> =
        calls.iter().flat_map(|call| call.links.iter().map(|link| (call.caller, link.from))).collect();
    let mut callers: FxHashMap<usize, Vec<&Call>> = FxHashMap::default();
    for call in calls.iter() {
        callers.entry(call.callee).or_default().push(call);
    }
    let mut pending: Vec<&Call> = calls.iter().collect();
    while let Some(call) = pending.pop() {
        for argument in 0..call.head.arguments().len().min(MAX_ARGUMENTS) {
            let hands_on = |link: &Link| link.from == argument && measures.contains(&(call.callee, link.to));
            if !call.links.iter().any(hands_on) && measures.remove(&(call.caller, argument)) {
                pending.extend(callers.get(&call.caller).into_iter().flatten());
            }
        }
    }
    measures
}

/// Where the variables of a clause come from.
struct Origins<'a> {
    head: Term<'a>,
    /// Each variable of the head, with each argument that holds it.
    held: FxHashSet<(usize, usize)>,
    /// Whether each variable is absent from the head and shared by goals, so that one computes it for another.
    is_computed: Vec<bool>,
}

impl<'a> Origins<'a> {
    fn new(head: Term<'a>) -> Origins<'a> {
        let mut is_computed: Vec<_> =
            head.sentence.occurrences().iter().map(|(_, count)| *count > 1).collect();
        let mut held = FxHashSet::default();
        for (index, argument) in head.arguments().enumerate() {
            for variable in argument.subterms().filter_map(Term::variable) {
                held.insert((variable, index));
                is_computed[variable] = false;
            }
        }
        Origins { head, held, is_computed }
    }

    fn links(&self, goal: Term, is_direct: bool) -> Vec<Link> {
        let mut links = Vec::new();
        for (from, source) in self.head.arguments().enumerate().take(MAX_ARGUMENTS) {
            for (to, argument) in goal.arguments().enumerate().take(MAX_ARGUMENTS) {
                // What another goal computes is trusted to be smaller than what the head took apart in its place.
                let is_smaller = |variable: usize| {
                    self.held.contains(&(variable, from))
                        || self.is_computed[variable] && (from == to || !is_direct)
                };
                let shrinks_at = shrinking_path(source.into(), argument.into(), &is_smaller, MAX_DEPTH);
                if shrinks_at.is_some()
                    || Shape::from(source).is_identical(argument.into())
                    || !is_direct && argument.variable().is_some_and(is_smaller)
                {
                    links.push(Link { from, to, shrinks_at });
                }
            }
        }
        links
    }
}

/// The first place where the head has structure, and the call only a variable that is smaller.
fn shrinking_path(
    head: Shape,
    call: Shape,
    is_smaller: &impl Fn(usize) -> bool,
    depth: usize,
) -> Option<Path> {
    let symbol = head.symbol()?;
    if let Some(variable) = call.variable() {
        return (symbol.arity() > 0 && is_smaller(variable)).then(Vec::new);
    }
    let pairs = head.arguments().zip(call.arguments()).enumerate();
    pairs.filter(|_| depth > 0 && call.symbol() == Some(symbol)).find_map(|(index, (head, call))| {
        Some([vec![(symbol, index)], shrinking_path(head, call, is_smaller, depth - 1)?].concat())
    })
}
