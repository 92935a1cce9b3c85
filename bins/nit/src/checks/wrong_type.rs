//! Arguments that a builtin cannot take.

use trilogue_analysis::{Shape, Symbol, Term, Value};

use super::{Check, Context};
use crate::finding::Finding;

pub const CHECK: Check = Check {
    name: "wrong-type",
    is_universal: true,
    explanation: "An argument of a builtin is written out, and is of a type with which the goal must fail or raise \
        an error. A goal whose errors the clause catches is not reported.",
    options: "--dialect sicstus",
    faulty: "p(X, Y) :- X + 1 is Y.",
    sound: "p(X, Y) :- X + 1 =:= Y.",
    run,
};

/// As `Rules::argument_types`, for every dialect that has the builtin.
const TYPES: &[(&str, &str)] = &[
    ("=..", "?l"),
    ("arg", "is?"),
    ("assert", "g"),
    ("asserta", "g"),
    ("assertz", "g"),
    ("bagof", "?gl"),
    ("call", "g"),
    ("compare", "a??"),
    ("findall", "?gl"),
    ("functor", "?ki"),
    ("keysort", "ll"),
    ("length", "li"),
    ("name", "kl"),
    ("once", "g"),
    ("op", "ia?"),
    ("retract", "g"),
    ("setof", "?gl"),
    ("sort", "ll"),
];

fn run(context: &Context, findings: &mut Vec<Finding>) {
    let (system, strings_are_lists) = (context.program.system, super::strings_are_lists(context.program));
    for (clause, goal) in context.builtin_goals() {
        let Some((name, arity)) = goal.parts() else { continue };
        let mut known = system.rules.argument_types.iter().chain(TYPES);
        let Some((_, types)) = known.find(|known| known.0 == name && known.1.len() == arity) else {
            continue;
        };
        for (index, (argument, letter)) in goal.arguments().zip(types.chars()).enumerate() {
            let is_known = strings_are_lists || !matches!(argument.value(), Value::Text(_));
            if let Some(wanted) = lacked(argument, letter).filter(|_| is_known) {
                let message = format!("Argument {} of {name}/{arity} must be {wanted}.", index + 1);
                findings.push(Finding::new(clause.place(argument), message));
            }
        }
    }
}

/// The name of a type, if the term can never be of it.
pub(super) fn lacked(term: Term, letter: char) -> Option<&'static str> {
    let symbol = Shape::from(term).symbol()?;
    let is_number = !matches!(symbol, Symbol::Named(..));
    let (holds, name) = match letter {
        'a' => (matches!(symbol, Symbol::Named(_, 0)), "an atom"),
        'i' => (matches!(symbol, Symbol::Integer(_) | Symbol::BigInteger(_)), "an integer"),
        'n' => (is_number, "a number"),
        'k' => (symbol.arity() == 0, "an atom or a number"),
        's' => (symbol.arity() > 0, "a compound term"),
        'l' => (symbol == Symbol::CELL || symbol == Symbol::NIL, "a list"),
        'g' => (!is_number, "a goal"),
        _ => return None,
    };
    (!holds).then_some(name)
}
