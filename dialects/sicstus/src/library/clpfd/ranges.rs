//! The two ways of writing a set of integers: as a range such as `(1..3)\/{7}`, and as an FD set.

use trilogue_engine::term::CycleGuard;
use trilogue_engine::{Atom, Machine, Problem, Term};
use trilogue_finite::{Set, UNBOUNDED, is_finite};

use super::session::{Result, integer, list, misfit};

/// An integer, `inf` or `sup`.
pub fn bound(term: Term) -> Result<i64> {
    match term.as_name() {
        Some("inf") => Ok(-UNBOUNDED),
        Some("sup") => Ok(UNBOUNDED),
        _ => integer(term),
    }
}

pub fn bound_term(bound: i64) -> Term {
    if is_finite(bound) { Term::small(bound) } else { Term::atom(if bound < 0 { "inf" } else { "sup" }) }
}

/// Ends a walk with an error if the term that it is in is cyclic.
#[derive(Default)]
pub struct Acyclic {
    guard: CycleGuard<Term>,
    is_known: bool,
}

impl Acyclic {
    pub fn visit(&mut self, part: Term, whole: Term) -> Result {
        if !self.is_known && self.guard.repeats(part) {
            self.is_known = true;
            if whole.is_cyclic() {
                return Err(Problem::Type("acyclic_term", whole).into());
            }
        }
        Ok(())
    }
}

enum Task {
    Read(Term),
    Union(usize),
    Intersection,
    Complement,
}

/// The set that a range denotes. An integer alone denotes itself.
pub fn range(whole: Term) -> Result<Set> {
    if let Some(value) = whole.as_integer() {
        return Ok(Set::single(value));
    }
    let mut tasks = vec![Task::Read(whole)];
    let mut sets = Vec::<Set>::new();
    let mut acyclic = Acyclic::default();
    while let Some(task) = tasks.pop() {
        let mut operand = || sets.pop().unwrap_or_default();
        let set = match task {
            Task::Union(count) => Set::from_ranges((0..count).flat_map(|_| operand().ranges().to_vec())),
            Task::Intersection => operand().intersection(&operand()),
            Task::Complement => operand().complement(),
            Task::Read(term) => match term.parts() {
                Some(("..", 2)) => Set::range(bound(term.argument(0))?, bound(term.argument(1))?),
                Some(("{}", 0)) => Set::default(),
                Some(("{}", 1)) => {
                    let values = term.argument(0).operands(Atom::COMMA).into_iter().map(integer);
                    Set::from_values(values.collect::<Result<Vec<i64>>>()?)
                }
                Some(operation @ (("\\/" | "/\\", 2) | ("\\", 1))) => {
                    acyclic.visit(term, whole)?;
                    let operands = match operation.0 {
                        "\\/" => term.operands(Atom::new("\\/")),
                        _ => term.arguments().collect(),
                    };
                    tasks.push(match operation.0 {
                        "\\/" => Task::Union(operands.len()),
                        "/\\" => Task::Intersection,
                        _ => Task::Complement,
                    });
                    tasks.extend(operands.into_iter().map(Task::Read));
                    continue;
                }
                _ => Set::single(term.as_integer().ok_or_else(|| misfit("constant_range", term))?),
            },
        };
        sets.push(set);
    }
    Ok(sets.pop().unwrap_or_default())
}

pub fn range_term(machine: &mut Machine, set: &Set) -> Term {
    let mut whole = None;
    for &(low, high) in set.ranges() {
        let part = match low == high {
            true => machine.structure("{}", &[bound_term(low)]),
            false => machine.structure("..", &[bound_term(low), bound_term(high)]),
        };
        whole = Some(whole.map_or(part, |before| machine.structure("\\/", &[before, part])));
    }
    whole.unwrap_or_else(|| machine.structure("..", &[Term::small(1), Term::small(0)]))
}

/// An FD set is a list of `[Low|High]`, in ascending order and with gaps between them.
pub fn fd_set(term: Term) -> Result<Set> {
    let read = |element: Term| {
        let (low, high) = element
            .as_cons()
            .ok_or_else(|| misfit("fd_set", if element.is_variable() { element } else { term }))?;
        Ok((bound(low)?, bound(high)?))
    };
    let ranges = list(term)?.into_iter().map(read).collect::<Result<Vec<_>>>()?;
    let set = Set::from_ranges(ranges.iter().copied());
    if set.ranges() == ranges { Ok(set) } else { Err(misfit("fd_set", term).into()) }
}

pub fn fd_set_term(machine: &mut Machine, set: &Set) -> Term {
    let ranges = set.ranges().iter().map(|&(low, high)| machine.cons(bound_term(low), bound_term(high)));
    let ranges: Vec<Term> = ranges.collect();
    machine.list_of(&ranges)
}
