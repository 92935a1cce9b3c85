//! Putting the logical constructs of a compiled clause in line.
//!
//! Each becomes a test that it need not wait, followed by the engine's own control. If the test fails, the
//! construct is called as it was written, and waits.

use trilogue_engine::{Atom, Machine, Scope, Term};

use super::{Conditional, Construct, Rewriter, globals, if_then_else, mentions_any, strip_quantifiers};

/// A body that has been through [`super::scoping::scoped`], with its constructs in line.
pub fn lowered(machine: &mut Machine, scope: Scope, body: Term) -> Term {
    if body.is_cyclic() { body } else { Rewriter::run(machine, scope, body, lower) }
}

fn lower(rewriter: &mut Rewriter, goal: Term) -> Term {
    match Construct::of(goal) {
        Some(Construct::Not(condition)) => {
            conditional(rewriter, Conditional { condition, then: Term::FAIL, otherwise: Term::TRUE }, goal)
        }
        Some(Construct::If(parts)) => match equation(rewriter, parts, goal) {
            Some(lowered) => lowered,
            None => conditional(rewriter, parts, goal),
        },
        Some(Construct::Exists(..)) => {
            let (_, formula) = strip_quantifiers(goal, false);
            let inner = rewriter.later(formula);
            let once = if_then_else(rewriter.machine, inner, Term::TRUE, Term::FAIL);
            when_ground(rewriter.machine, &globals(goal, Term::NIL), once, formula)
        }
        Some(Construct::Differs(..) | Construct::ForAll(..)) => inequality(rewriter.machine, goal),
        _ if is_control(goal) => rewriter.descend(goal),
        _ => goal,
    }
}

/// Whether the engine compiles the goals within this one. The others are called as terms.
fn is_control(goal: Term) -> bool {
    matches!(goal.parts(), Some(("," | ";" | "->", 2) | ("\\+" | "once", 1)))
}

fn is_arithmetic(formula: Term) -> bool {
    formula.operands(Atom::COMMA).into_iter().all(|goal| {
        let name = goal.parts();
        matches!(name, Some(("<" | "=<" | ">" | ">=" | "=:=" | "=\\=", 2)))
    })
}

/// Runs `ready` if each of the terms passes a type test, and otherwise `unready`.
fn when_each(machine: &mut Machine, test: &str, terms: &[Term], ready: Term, unready: Term) -> Term {
    let tests: Vec<Term> = terms.iter().map(|term| machine.structure(test, &[*term])).collect();
    let tests = machine.joined(Atom::COMMA, &tests, Term::TRUE);
    if_then_else(machine, tests, ready, unready)
}

fn when_ground(machine: &mut Machine, variables: &[Term], ready: Term, unready: Term) -> Term {
    let whole = match variables {
        [] => return machine.compound(Atom::COMMA, &[Term::TRUE, ready]),
        [variable] => *variable,
        _ => machine.compound(Atom::MINUS, variables),
    };
    let verdict = machine.variable();
    let check = machine.structure("$is_ground", &[whole, verdict]);
    let choice = when_each(machine, "nonvar", &[verdict], ready, unready);
    machine.compound(Atom::COMMA, &[check, choice])
}

fn conditional(rewriter: &mut Rewriter, parts: Conditional, original: Term) -> Term {
    let (locals, formula) = strip_quantifiers(parts.condition, false);
    let waited_for = globals(parts.condition, Term::NIL);
    let [condition, then, otherwise] =
        [formula, parts.then, parts.otherwise].map(|part| rewriter.later(part));
    let machine = &mut *rewriter.machine;
    let ready =
        Conditional { condition, then, otherwise }.decided(machine, mentions_any(parts.then, &locals));
    if is_arithmetic(formula) {
        when_each(machine, "number", &waited_for, ready, original)
    } else {
        when_ground(machine, &waited_for, ready, original)
    }
}

/// If one side is a global variable, and the other is decided by that variable's principal functor alone:
/// the variable, and the test that they are equal.
fn shallow_test(machine: &mut Machine, left: Term, right: Term, locals: &[Term]) -> Option<(Term, Term)> {
    let (subject, pattern) = if left.is_variable() { (left, right) } else { (right, left) };
    let is_shallow = !pattern.is_variable()
        && pattern.arguments().all(|argument| locals.contains(&argument))
        && pattern.variables().len() == pattern.arity();
    (subject.is_variable() && !locals.contains(&subject) && is_shallow).then(|| {
        (subject, machine.structure(if pattern.is_atomic() { "==" } else { "=" }, &[subject, pattern]))
    })
}

/// `if Left = Right`, which waits only until the two are identical or cannot unify.
fn equation(rewriter: &mut Rewriter, parts: Conditional, original: Term) -> Option<Term> {
    let (locals, formula) = strip_quantifiers(parts.condition, false);
    let [left, right] = formula.unpack(Atom::EQUAL)?;
    let then = rewriter.later(parts.then);
    let otherwise = rewriter.later(parts.otherwise);
    let machine = &mut *rewriter.machine;
    if let Some((subject, test)) = shallow_test(machine, left, right, &locals) {
        let ready = if_then_else(machine, test, then, otherwise);
        return Some(when_each(machine, "nonvar", &[subject], ready, original));
    }
    let locals = machine.list_of(&locals);
    let verdict = machine.variable();
    let decide = machine.structure("$equality", &[left, right, locals, verdict]);
    let is_equal = machine.structure("==", &[verdict, Term::TRUE]);
    let ready = if_then_else(machine, is_equal, then, otherwise);
    let choice = when_each(machine, "nonvar", &[verdict], ready, original);
    Some(machine.compound(Atom::COMMA, &[decide, choice]))
}

fn inequality(machine: &mut Machine, goal: Term) -> Term {
    let (locals, formula) = strip_quantifiers(goal, true);
    let Some(Construct::Differs(left, right)) = Construct::of(formula) else { return goal };
    let general = machine.list_of(&locals);
    let general = machine.structure("$differs", &[left, right, general]);
    if let Some((subject, test)) = shallow_test(machine, left, right, &locals) {
        let ready = machine.compound(Atom::NOT, &[test]);
        when_each(machine, "nonvar", &[subject], ready, general)
    } else if locals.is_empty() && left.is_variable() && right.is_variable() {
        let ready = machine.structure("\\==", &[left, right]);
        when_each(machine, "atomic", &[left, right], ready, general)
    } else {
        general
    }
}
