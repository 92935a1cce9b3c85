//! The scope of variables in compiled clauses and top-level goals.
//!
//! A quantified variable is distinct from any other of its name. One that occurs only once, and not in the
//! head, is quantified where it stands: universally in `~=`, and otherwise existentially.

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::{Machine, Scope, Term};

use super::{Conditional, Construct, Rewriter, as_negation, has_constructs, named, quantified};

/// The body with its quantified variables renamed, and its implicit quantifiers written out.
pub fn scoped(machine: &mut Machine, scope: Scope, head: Term, body: Term) -> Term {
    if !has_constructs(body) || body.is_cyclic() {
        return body;
    }
    let body = Rewriter::run(machine, scope, body, rename);
    let singletons = singletons(head, body);
    Rewriter::run(machine, scope, body, |rewriter, goal| quantify(rewriter, goal, &singletons))
}

/// A copy of `terms` that shares all their variables but those of `bound`.
fn with_fresh<const N: usize>(machine: &mut Machine, bound: &[Term], terms: [Term; N]) -> [Term; N] {
    let whole = machine.list_of(&terms);
    let bound: Vec<Term> = bound.iter().copied().flat_map(Term::variables).collect();
    let mut shared = whole.variables();
    shared.retain(|variable| !bound.contains(variable));
    let shared = machine.list_of(&shared);
    let original = machine.cons(shared, whole);
    let record = machine.record(original);
    let copy = machine.recall(&record);
    machine.unify_terms(copy.argument(0), shared);
    let mut copies = copy.argument(1).elements();
    terms.map(|term| copies.next().unwrap_or(term))
}

fn rename(rewriter: &mut Rewriter, goal: Term) -> Term {
    let machine = &mut *rewriter.machine;
    let renamed = match Construct::of(goal) {
        // The variables of `if some Vars Condition` reach into the then-part.
        Some(Construct::If(Conditional { condition, then, otherwise })) => {
            let mut bound = Vec::new();
            let mut inner = condition;
            while let Some([variables, formula]) = named(inner, "some") {
                bound.push(variables);
                inner = formula;
            }
            let locals = machine.list_of(&bound);
            let [locals, inner, then] = with_fresh(machine, &bound, [locals, inner, then]);
            let inner = rewriter.later(inner);
            let then = rewriter.later(then);
            let otherwise = rewriter.later(otherwise);
            let condition = quantified(rewriter.machine, "gSome", &locals.variables(), inner);
            return Conditional { condition, then, otherwise }.to_term(rewriter.machine);
        }
        Some(Construct::Aggregate(templates)) => {
            let mut arguments: Vec<Term> = goal.arguments().collect();
            let inner = machine.list_of(&arguments[..=templates]);
            let [inner] = with_fresh(machine, &arguments[..templates], [inner]);
            arguments.splice(..=templates, inner.elements());
            goal.functor().map_or(goal, |functor| machine.compound(functor.name(), &arguments))
        }
        _ => match named::<2>(goal, "some").or_else(|| named(goal, "all")) {
            Some([bound, _]) => with_fresh(machine, &[bound], [goal])[0],
            None => goal,
        },
    };
    rewriter.descend(renamed)
}

fn singletons(head: Term, body: Term) -> FxHashSet<Term> {
    let mut counts: FxHashMap<Term, usize> = head.variables().into_iter().map(|shared| (shared, 2)).collect();
    let mut pending = vec![body];
    while let Some(term) = pending.pop() {
        if term.is_variable() {
            *counts.entry(term.dereference()).or_default() += 1;
        }
        pending.extend(term.arguments());
    }
    counts.into_iter().filter(|(_, count)| *count == 1).map(|(variable, _)| variable).collect()
}

fn quantify(rewriter: &mut Rewriter, goal: Term, singletons: &FxHashSet<Term>) -> Term {
    let unique = |formula: Term| -> Vec<Term> {
        formula.variables().into_iter().filter(|variable| singletons.contains(variable)).collect()
    };
    let closed = |rewriter: &mut Rewriter, formula: Term| {
        let inner = rewriter.later(formula);
        quantified(rewriter.machine, "gSome", &unique(formula), inner)
    };
    if let Some(negation) = as_negation(rewriter.machine, goal) {
        return rewriter.later(negation);
    }
    match Construct::of(goal) {
        Some(Construct::Not(formula)) => {
            let formula = closed(rewriter, formula);
            rewriter.machine.structure("not", &[formula])
        }
        Some(Construct::Differs(..)) => quantified(rewriter.machine, "gAll", &unique(goal), goal),
        Some(Construct::If(Conditional { condition, then, otherwise })) => {
            let then = rewriter.later(then);
            let otherwise = rewriter.later(otherwise);
            Conditional { condition: closed(rewriter, condition), then, otherwise }.to_term(rewriter.machine)
        }
        Some(Construct::Aggregate(templates)) => {
            let mut arguments: Vec<Term> = goal.arguments().collect();
            arguments[templates] = closed(rewriter, arguments[templates]);
            goal.functor().map_or(goal, |functor| rewriter.machine.compound(functor.name(), &arguments))
        }
        _ => rewriter.descend(goal),
    }
}
