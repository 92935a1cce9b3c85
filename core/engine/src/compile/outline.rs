//! What can be known of a clause without running it: the part of it that clause selection goes by.

use rustc_hash::FxHashSet;

use super::instruction::{Guard, Path, Test};
use super::lower::{BuiltinCall, CLAUSE_LEVEL, Goal, Lowered, Pattern, Step};
use crate::{Form, Term};

/// How many arguments of each argument a switch can go by.
pub(super) const INNER_KEYS: usize = 3;

#[derive(Default)]
pub(crate) struct Outline {
    /// For each argument, the key that it must have and those that its own first arguments must have, or 0.
    keys: Box<[[u64; 1 + INNER_KEYS]]>,
    /// Whether the head asks for more than those keys, which an index could go by.
    pub(super) has_deeper_keys: bool,
    pub(super) guard: Option<Guard>,
    /// If the clause opens with a cut, after its guard if it has one: a mask of the arguments that need only
    /// have their keys for the head to match.
    commits_given: Option<u64>,
}

impl Outline {
    pub(super) fn of(clause: &Lowered) -> Outline {
        let guard = clause.body.first().and_then(|step| guard_of(step, &clause.head));
        let next = clause.body.get(usize::from(guard.is_some()));
        let has_cut = matches!(next, Some(Step { goal: Goal::Cut(CLAUSE_LEVEL), .. }));
        Outline {
            keys: keys_of(clause),
            has_deeper_keys: clause.head.iter().any(has_deeper_keys),
            guard,
            commits_given: needs_of(&clause.head).filter(|_| has_cut),
        }
    }

    pub(super) fn key(&self, path: Path) -> u64 {
        match path {
            Path::Argument(argument) => self.keys[usize::from(argument)][0],
            Path::Inside(argument, index) => self.keys[usize::from(argument)][1 + usize::from(index)],
            Path::Constant(_) => 0,
        }
    }

    /// Whether the clause is sure to reach its cut if its guard holds and these arguments have its keys.
    pub(super) fn commits(&self, matched: u64) -> bool {
        self.commits_given.is_some_and(|needs| needs & !matched == 0)
    }
}

fn key_of(pattern: &Pattern) -> u64 {
    match pattern {
        Pattern::Variable(_) => 0,
        Pattern::Constant(constant) => constant.key(),
        Pattern::Float(value) => Term::box_key(Term::from_bits(value.to_bits())),
        Pattern::Compound(functor, _) => functor.key(),
        Pattern::Stored(record, variables) => record.key(variables.len()),
    }
}

fn has_deeper_keys(argument: &Pattern) -> bool {
    let is_bound = |pattern: &Pattern| !matches!(pattern, Pattern::Variable(_));
    match argument {
        Pattern::Compound(_, parts) => parts.iter().enumerate().any(|(index, part)| match part {
            _ if index >= INNER_KEYS => is_bound(part),
            Pattern::Compound(_, inner) => inner.iter().any(is_bound),
            other => matches!(other, Pattern::Stored(..)),
        }),
        other => matches!(other, Pattern::Stored(..)),
    }
}

fn builtin_of(step: &Step) -> Option<&BuiltinCall> {
    if let Goal::Builtin(call) = &step.goal { Some(call) } else { None }
}

fn is_same_variable(left: &Pattern, right: &Pattern) -> bool {
    matches!((left, right), (Pattern::Variable(left), Pattern::Variable(right)) if left == right)
}

/// Unifications that open the body count as part of the head. Grammar rules have their terminals there.
fn keys_of(clause: &Lowered) -> Box<[[u64; 1 + INNER_KEYS]]> {
    let unifications =
        clause.body.iter().map_while(builtin_of).take_while(|call| call.builtin.form == Some(Form::Unify));
    let equations: Vec<(&Pattern, &Pattern)> = unifications
        .take(2 * clause.head.len())
        .flat_map(|call| [(&call.arguments[0], &call.arguments[1]), (&call.arguments[1], &call.arguments[0])])
        .collect();
    let keys = |argument: &Pattern| {
        let equated = equations.iter().find(|(variable, _)| is_same_variable(variable, argument));
        let term = equated.map_or(argument, |(_, value)| value);
        let mut keys = [0; 1 + INNER_KEYS];
        keys[0] = key_of(term);
        if let Pattern::Compound(_, parts) = term {
            for (key, part) in keys[1..].iter_mut().zip(parts) {
                *key = key_of(part);
            }
        }
        keys
    };
    clause.head.iter().map(keys).collect()
}

/// The arguments that are not variables, if their keys are all that the head asks for.
fn needs_of(head: &[Pattern]) -> Option<u64> {
    let mut seen = FxHashSet::default();
    let mut is_new =
        |pattern: &Pattern| matches!(pattern, Pattern::Variable(variable) if seen.insert(variable.0));
    (0..).zip(head).try_fold(0, |needs, (index, argument)| match argument {
        Pattern::Constant(_) => Some(needs | 1u64.checked_shl(index)?),
        Pattern::Compound(_, parts) if parts.iter().all(&mut is_new) => {
            Some(needs | 1u64.checked_shl(index)?)
        }
        _ => is_new(argument).then_some(needs),
    })
}

fn guard_of(first: &Step, head: &[Pattern]) -> Option<Guard> {
    let call = builtin_of(first)?;
    match (call.builtin.form?, &call.arguments[..]) {
        (Form::Compare(orders), [left, right]) => {
            Some(Guard { operand: path_to(left, head)?, test: Test::Compare(orders, path_to(right, head)?) })
        }
        // With any other head, the operand may be unbound now and bound by the time of the test.
        (Form::Kind(kinds), [term]) if needs_of(head) == Some(0) => Some(Guard {
            operand: path_to(term, head).filter(|path| matches!(path, Path::Argument(_)))?,
            test: Test::Kind(kinds),
        }),
        _ => None,
    }
}

fn path_to(operand: &Pattern, head: &[Pattern]) -> Option<Path> {
    if let Pattern::Constant(constant) = operand {
        return Some(Path::Constant(*constant));
    }
    let find = |patterns: &[Pattern]| patterns.iter().position(|pattern| is_same_variable(pattern, operand));
    let inside = |(index, argument): (usize, &Pattern)| match argument {
        Pattern::Compound(_, parts) => Some(Path::Inside(index as u8, find(parts)? as u8)),
        _ => None,
    };
    find(head).map(|index| Path::Argument(index as u8)).or_else(|| head.iter().enumerate().find_map(inside))
}

impl Guard {
    /// Whether the other guard must fail when this one holds.
    pub(super) fn excludes(self, other: Guard) -> bool {
        match (self.test, other.test) {
            (Test::Kind(own), Test::Kind(theirs)) => self.operand == other.operand && own.0 & theirs.0 == 0,
            (Test::Compare(own, right), Test::Compare(theirs, their_right)) => {
                let their_operands = (other.operand, their_right);
                (their_operands == (self.operand, right) && own.0 & theirs.0 == 0)
                    || (their_operands == (right, self.operand) && own.0 & theirs.reversed().0 == 0)
            }
            _ => false,
        }
    }
}
