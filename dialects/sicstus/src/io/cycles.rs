//! The finite notation for a cyclic term: `@(Template, Substitution)`, with a list of `Variable = Term`.

use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Machine, Term};

/// The term in that notation. A finite term stays as it is, unless it could be mistaken for the notation.
pub fn factorized(machine: &mut Machine, term: Term) -> Term {
    let name = Atom::new("@");
    if !term.is_cyclic() && term.unpack::<2>(name).is_none() {
        return term;
    }
    // For each compound term on the path, the variable that stands for it if it has been met again.
    let mut on_path: FxHashMap<Term, Option<Term>> = FxHashMap::default();
    let mut finished: FxHashMap<Term, Term> = FxHashMap::default();
    let mut steps = vec![(term.dereference(), false)];
    let mut built = Vec::new();
    let mut substitution = Vec::new();
    while let Some((term, is_leaving)) = steps.pop() {
        let Some(functor) = term.functor().filter(|_| term.is_compound()) else {
            built.push(term);
            continue;
        };
        if is_leaving {
            let arguments = built.split_off(built.len() - functor.arity());
            let copy = machine.compound(functor.name(), &arguments);
            let variable = on_path.remove(&term).flatten();
            substitution.extend(variable.map(|variable| machine.compound(Atom::EQUAL, &[variable, copy])));
            built.push(*finished.entry(term).or_insert(variable.unwrap_or(copy)));
        } else if let Some(variable) = on_path.get_mut(&term) {
            built.push(*variable.get_or_insert_with(|| machine.variable()));
        } else if let Some(copy) = finished.get(&term) {
            built.push(*copy);
        } else {
            on_path.insert(term, None);
            steps.push((term, true));
            steps.extend(term.arguments().rev().map(|argument| (argument, false)));
        }
    }
    built.push(machine.list_of(&substitution));
    machine.compound(name, &built)
}

/// What a term in that notation stands for. Any other term stands for itself.
pub fn restored(machine: &mut Machine, term: Term) -> Term {
    let Some([template, substitution]) = term.unpack(Atom::new("@")) else { return term };
    let pairs = substitution
        .as_list()
        .and_then(|pairs| pairs.into_iter().map(|pair| pair.unpack(Atom::EQUAL)).collect());
    let bind = |machine: &mut Machine, pairs: Vec<[Term; 2]>| {
        pairs.into_iter().all(|[variable, value]| machine.unify_terms(variable, value))
    };
    if pairs.is_some_and(|pairs| bind(machine, pairs)) { template } else { term }
}
