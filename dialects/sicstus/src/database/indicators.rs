//! Reading predicate indicators, and the lists and sequences that declarations take.

use trilogue_engine::machine::MAX_PROCEDURE_ARITY;
use trilogue_engine::{Atom, Functor, Machine, Problem, Scope, Term};

/// A predicate's name and arity, and the module in which they are meant.
pub type Named = (Scope, Functor);

/// The leaves of a nest of lists, commas and module prefixes, each with its scope.
pub fn leaves(machine: &mut Machine, forest: Term, scope: Scope) -> Result<Vec<(Term, Scope)>, Problem> {
    if forest.is_cyclic() {
        return Err(Problem::Type("acyclic_term", forest));
    }
    let mut leaves = Vec::new();
    let mut pending = vec![(forest, scope)];
    while let Some((term, scope)) = pending.pop() {
        let (term, scope) = machine.strip_module(term, scope);
        match term.functor() {
            Some(Functor::LIST | Functor::COMMA) => {
                pending.extend(term.arguments().rev().map(|part| (part, scope)))
            }
            _ if term.is_nil() => {}
            _ => leaves.push((term, scope)),
        }
    }
    Ok(leaves)
}

fn arity(term: Term) -> Result<usize, Problem> {
    let number = term
        .as_number()
        .filter(|number| !number.is_float())
        .ok_or_else(|| Problem::expected("integer", term))?;
    match term.as_integer().map(usize::try_from) {
        _ if number.is_negative() => Err(Problem::Domain("not_less_than_zero", term)),
        Some(Ok(arity)) if arity <= MAX_PROCEDURE_ARITY => Ok(arity),
        _ => Err(Problem::Representation("max_arity")),
    }
}

/// `Name/Arity`, or `Name//Arity` for a non-terminal.
pub fn one(machine: &mut Machine, term: Term, scope: Scope) -> Result<Named, Problem> {
    let (term, scope) = machine.strip_module(term, scope);
    let extra = match term.parts() {
        Some(("/", 2)) => 0,
        Some(("//", 2)) => 2,
        Some((":", 2)) => return Err(Problem::expected("atom", term.argument(0))),
        _ => return Err(Problem::expected("predicate_indicator", term)),
    };
    let (name, scope) = machine.strip_module(term.argument(0), scope);
    if let Some(unbound) = [name, term.argument(1)].into_iter().find(|part| part.is_variable()) {
        return Err(Problem::unbound(unbound));
    }
    let name = name.as_atom().ok_or(Problem::Type("atom", name))?;
    Ok((scope, Functor::new(name, arity(term.argument(1))? + extra)))
}

/// Any number of indicators.
pub fn forest(machine: &mut Machine, term: Term, scope: Scope) -> Result<Vec<Named>, Problem> {
    leaves(machine, term, scope)?.into_iter().map(|(leaf, scope)| one(machine, leaf, scope)).collect()
}

/// The same as [`forest`], where a bare name stands for every arity with which it is defined, and an
/// arity may be a range or a list.
pub fn tree(machine: &mut Machine, term: Term, scope: Scope) -> Result<Vec<Named>, Problem> {
    let mut named = Vec::new();
    for (leaf, scope) in leaves(machine, term, scope)? {
        let (name, arities) = match (leaf.as_atom(), leaf.unpack(Atom::SLASH)) {
            (Some(name), _) => (name, vec![0..=MAX_PROCEDURE_ARITY]),
            (_, Some([name, arities])) if arities.is_compound() => {
                let ranges = leaves(machine, arities, scope)?.into_iter().map(|(range, _)| {
                    let [low, high] = range.unpack(Atom::MINUS).unwrap_or([range, range]);
                    Ok(arity(low)?..=arity(high)?)
                });
                (
                    name.as_atom().ok_or_else(|| Problem::expected("atom", name))?,
                    ranges.collect::<Result<_, _>>()?,
                )
            }
            _ => {
                named.push(one(machine, leaf, scope)?);
                continue;
            }
        };
        let functors = arities.into_iter().flatten().map(|arity| Functor::new(name, arity));
        named.extend(
            functors
                .filter(|functor| machine.lookup(scope, *functor).is_some())
                .map(|functor| (scope, functor)),
        );
    }
    Ok(named)
}
