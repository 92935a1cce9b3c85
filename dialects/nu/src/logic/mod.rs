//! The logical constructs: quantifiers, sound negation, implication, if-then-else and aggregates.
//!
//! Each is a builtin, in [`running`], that looks at its arguments when it is called. Compiled code goes
//! through two passes first: [`scoping`] gives quantified variables their own identity and spells out the
//! implicit quantifiers, and [`lowering`] puts the usual case, in which nothing has to wait, in line.

pub mod equality;
pub mod lowering;
pub mod running;
pub mod scoping;

use rustc_hash::FxHashSet;
use trilogue_engine::term::CycleGuard;
use trilogue_engine::{Atom, Machine, Scope, Term};

/// A logical construct, taken apart.
#[derive(Clone, Copy)]
enum Construct {
    Not(Term),
    /// `some` or `gSome`, with its variables and its formula.
    Exists(Term, Term),
    /// `all` or `gAll`.
    ForAll(Term, Term),
    Differs(Term, Term),
    /// Premise and conclusion.
    Implies(Term, Term),
    Equivalent(Term, Term),
    If(Conditional),
    /// The number of templates in front of its formula.
    Aggregate(usize),
}

#[derive(Clone, Copy)]
struct Conditional {
    condition: Term,
    then: Term,
    otherwise: Term,
}

impl Construct {
    fn of(goal: Term) -> Option<Construct> {
        let part = |index| goal.argument(index);
        Some(match goal.parts()? {
            ("not", 1) => Construct::Not(part(0)),
            ("some" | "gSome", 2) => Construct::Exists(part(0), part(1)),
            ("all" | "gAll", 2) => Construct::ForAll(part(0), part(1)),
            ("~=", 2) => Construct::Differs(part(0), part(1)),
            ("=>", 2) => Construct::Implies(part(0), part(1)),
            ("<=", 2) => Construct::Implies(part(1), part(0)),
            ("<=>", 2) => Construct::Equivalent(part(0), part(1)),
            ("if", 1) => Construct::If(Conditional::of(goal, Term::TRUE)?),
            ("else", 2) => Construct::If(Conditional::of(part(0), part(1))?),
            ("solutions" | "count" | "max" | "min", 3) => Construct::Aggregate(1),
            ("sum", 4) => Construct::Aggregate(2),
            _ => return None,
        })
    }
}

impl Conditional {
    fn of(if_then: Term, otherwise: Term) -> Option<Conditional> {
        let [condition, then] = named::<2>(named::<1>(if_then, "if")?[0], "then")?;
        Some(Conditional { condition, then, otherwise })
    }

    fn to_term(self, machine: &mut Machine) -> Term {
        let then = machine.structure("then", &[self.condition, self.then]);
        let if_then = machine.structure("if", &[then]);
        machine.structure("else", &[if_then, self.otherwise])
    }

    /// The same in the engine's control, for when the condition can be decided. The condition is retried
    /// only if it binds a local variable that the then-part uses.
    fn decided(self, machine: &mut Machine, is_retried: bool) -> Term {
        if is_retried {
            return machine.structure("$if", &[self.condition, self.then, self.otherwise]);
        }
        if_then_else(machine, self.condition, self.then, self.otherwise)
    }
}

/// The arguments of a term that has this name.
pub fn named<const N: usize>(term: Term, name: &str) -> Option<[Term; N]> {
    term.unpack(term.functor().filter(|functor| functor.parts() == (name, N))?.name())
}

pub fn if_then_else(machine: &mut Machine, condition: Term, then: Term, otherwise: Term) -> Term {
    let arrow = machine.compound(Atom::ARROW, &[condition, then]);
    machine.compound(Atom::SEMICOLON, &[arrow, otherwise])
}

/// Which arguments of a goal are formulas that belong to the clause. Those of `call/1` do not.
fn formula_positions(goal: Term) -> &'static [usize] {
    match goal.parts() {
        Some(("," | ";" | "->" | "=>" | "<=" | "<=>" | "then" | "else", 2)) => &[0, 1],
        Some(("\\+" | "once" | "not" | "if", 1) | ("countall", 2)) => &[0],
        Some(("some" | "gSome" | "all" | "gAll" | "^" | "$in", 2)) => &[1],
        Some(("solutions" | "count" | "max" | "min" | "findall" | "bagof" | "setof", 3)) => &[1],
        Some(("sum", 4)) => &[2],
        _ => &[],
    }
}

/// A formula and all the goals within it, from the left.
pub fn subgoals(formula: Term) -> impl Iterator<Item = Term> {
    let mut pending = vec![formula.dereference()];
    let mut guard = CycleGuard::default();
    std::iter::from_fn(move || {
        let goal = pending.pop()?;
        if !guard.repeats(goal) {
            pending.extend(formula_positions(goal).iter().rev().map(|index| goal.argument(*index)));
        }
        Some(goal)
    })
}

/// Whether a goal only joins or quantifies other goals.
pub fn is_connective(goal: Term) -> bool {
    !formula_positions(goal).is_empty()
}

pub fn has_constructs(body: Term) -> bool {
    subgoals(body).any(|goal| Construct::of(goal).is_some())
}

/// The variables of a formula that nothing within it quantifies, apart from those of `local`.
fn globals(formula: Term, local: Term) -> Vec<Term> {
    let mut variables = formula.variables();
    if variables.is_empty() {
        return variables;
    }
    let mut locals: FxHashSet<Term> = local.variables().into_iter().collect();
    for goal in subgoals(formula) {
        match Construct::of(goal) {
            Some(Construct::Exists(bound, _) | Construct::ForAll(bound, _)) => {
                locals.extend(bound.variables())
            }
            Some(Construct::Aggregate(templates)) => {
                locals.extend(goal.arguments().take(templates).flat_map(Term::variables));
            }
            _ => {}
        }
    }
    variables.retain(|variable| !locals.contains(variable));
    variables
}

/// The variables that the leading quantifiers of one kind bind, and the formula beneath them.
fn strip_quantifiers(mut formula: Term, is_universal: bool) -> (Vec<Term>, Term) {
    let mut locals = Vec::new();
    let mut guard = CycleGuard::default();
    while let (Some(Construct::Exists(bound, inner)), false) | (Some(Construct::ForAll(bound, inner)), true) =
        (Construct::of(formula), is_universal)
        && !guard.repeats(formula)
    {
        locals.extend(bound.variables());
        formula = inner;
    }
    (locals, formula)
}

fn mentions_any(term: Term, variables: &[Term]) -> bool {
    !variables.is_empty() && term.subterms().any(|part| part.is_variable() && variables.contains(&part))
}

fn quantified(machine: &mut Machine, quantifier: &str, locals: &[Term], formula: Term) -> Term {
    if locals.is_empty() {
        return formula;
    }
    let locals = machine.list_of(locals);
    machine.structure(quantifier, &[locals, formula])
}

/// What an implication, an equivalence or a universal formula means in terms of `not`. A universal
/// inequality has no such meaning, and nor does a universal formula that cannot be run.
fn as_negation(machine: &mut Machine, goal: Term) -> Option<Term> {
    let (locals, formula) = strip_quantifiers(goal, true);
    let is_universal = matches!(Construct::of(goal), Some(Construct::ForAll(..)));
    let none_such = |machine: &mut Machine, formula: Term| {
        let instance = quantified(machine, "gSome", &locals, formula);
        machine.structure("not", &[instance])
    };
    let implication = |machine: &mut Machine, premise: Term, conclusion: Term| {
        if is_universal {
            let denial = machine.structure("not", &[conclusion]);
            let counterexample = machine.compound(Atom::COMMA, &[premise, denial]);
            return none_such(machine, counterexample);
        }
        let denial = machine.structure("not", &[premise]);
        machine.compound(Atom::SEMICOLON, &[denial, conclusion])
    };
    match Construct::of(formula)? {
        Construct::Not(inner) if is_universal => Some(none_such(machine, inner)),
        Construct::Implies(premise, conclusion) => Some(implication(machine, premise, conclusion)),
        Construct::Equivalent(left, right) => {
            let both = [implication(machine, left, right), implication(machine, right, left)];
            Some(machine.compound(Atom::COMMA, &both))
        }
        _ => None,
    }
}

/// A pass over a body, from the top down. It leaves a hole for each part that it has yet to rewrite.
struct Rewriter<'a> {
    machine: &'a mut Machine,
    scope: Scope,
    holes: Vec<(Term, Term)>,
}

impl Rewriter<'_> {
    fn run(
        machine: &mut Machine,
        scope: Scope,
        body: Term,
        step: impl Fn(&mut Rewriter, Term) -> Term,
    ) -> Term {
        let mut rewriter = Rewriter { machine, scope, holes: Vec::new() };
        let result = rewriter.later(body);
        while let Some((hole, goal)) = rewriter.holes.pop() {
            let rewritten = if rewriter.is_redefined(goal) { goal } else { step(&mut rewriter, goal) };
            rewriter.machine.unify_terms(hole, rewritten);
        }
        result.dereference()
    }

    /// Whether the program has its own `max/3`, say, which is then a predicate like any other.
    fn is_redefined(&self, goal: Term) -> bool {
        let target = goal.functor().and_then(|functor| self.machine.lookup(self.scope, functor));
        target.is_some_and(|id| !self.machine.is_system(id))
    }

    fn later(&mut self, formula: Term) -> Term {
        let hole = self.machine.variable();
        self.holes.push((hole, formula));
        hole
    }

    /// The goal as it is, with the formulas in it left for later.
    fn descend(&mut self, goal: Term) -> Term {
        let positions = formula_positions(goal);
        let Some(functor) = goal.functor().filter(|_| !positions.is_empty()) else { return goal };
        let mut arguments: Vec<Term> = goal.arguments().collect();
        for &index in positions {
            arguments[index] = self.later(arguments[index]);
        }
        self.machine.compound(functor.name(), &arguments)
    }
}
