//! The translation of do loops.
//!
//! `(Iterators do Body)` stands for `Before, loop(Call)`, where
//!
//! ```prolog
//! loop(Base) :- !.
//! loop(Head) :- Steps, Body, loop(Next).
//! ```

use rustc_hash::FxHashSet;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Term, builtins};

/// The parts of the translation that the iterators decide.
#[derive(Default)]
pub struct Loop {
    pub before: Vec<Term>,
    pub steps: Vec<Term>,
    /// For each argument of the loop's predicate, what it is in Call, Base, Head and Next.
    arguments: Vec<[Term; 4]>,
    /// The variables that `param` has named.
    pub shared: Vec<Term>,
}

impl Loop {
    pub fn of(machine: &mut Machine, iterators: Term) -> Result<Loop, Problem> {
        let mut translation = Loop::default();
        for iterator in iterators.operands(Atom::COMMA) {
            translation.add(machine, iterator)?;
        }
        Ok(translation)
    }

    /// Call, Base, Head and Next, as terms with this name.
    pub fn goals(&self, machine: &mut Machine, name: Atom) -> [Term; 4] {
        let column = |index: usize| self.arguments.iter().map(|row| row[index]).collect::<Vec<_>>();
        [0, 1, 2, 3].map(|index| machine.compound(name, &column(index)))
    }

    fn add(&mut self, machine: &mut Machine, iterator: Term) -> Result<(), Problem> {
        let functor = iterator.functor().ok_or_else(|| Problem::expected("callable", iterator))?;
        let part = |index: usize| iterator.argument(index);
        match functor.parts() {
            ("foreach", 2) => {
                let rest = machine.variable();
                self.arguments.push([part(1), Term::NIL, machine.cons(part(0), rest), rest]);
            }
            ("fromto", 4) => self.thread(machine, [part(0), part(1), part(2), part(3)]),
            ("for", 3) => {
                let [first, past] = self.bounds(machine, part(1), part(2));
                let next = successor(machine, &mut self.steps, part(0));
                self.thread(machine, [first, part(0), next, past]);
            }
            ("count", 3) => {
                let start = machine.structure("integer", &[part(1)]);
                let previous = machine.variable();
                let start = machine.compound(Atom::MINUS, &[start, Term::small(1)]);
                let start = evaluated(machine, &mut self.before, start);
                let step = machine.compound(Atom::PLUS, &[previous, Term::small(1)]);
                self.steps.push(machine.structure("is", &[part(0), step]));
                self.thread(machine, [start, previous, part(0), part(2)]);
            }
            ("foreacharg", arity @ (2 | 3)) => {
                let [name, count, structure, fresh] = [(); 4].map(|()| machine.variable());
                let index = if arity == 3 { part(2) } else { fresh };
                self.before.push(machine.structure("functor", &[part(1), name, count]));
                let past = successor(machine, &mut self.before, count);
                let next = successor(machine, &mut self.steps, index);
                self.steps.push(machine.structure("arg", &[index, structure, part(0)]));
                self.thread(machine, [Term::small(1), index, next, past]);
                self.arguments.push([part(1), structure, structure, structure]);
            }
            ("param", _) => {
                let variables = iterator.variables();
                self.arguments.extend(variables.iter().map(|variable| [*variable; 4]));
                self.shared.extend(variables);
            }
            _ => return Err(Problem::Domain("iterator", iterator)),
        }
        Ok(())
    }

    /// Passes a value from each round to the next, until it unifies with the last.
    fn thread(&mut self, machine: &mut Machine, [first, old, new, last]: [Term; 4]) {
        let end = machine.variable();
        self.arguments.extend([[first, end, old, new], [last, end, end, end]]);
    }

    /// The first value of a `for`, and the one past its last.
    fn bounds(&mut self, machine: &mut Machine, low: Term, high: Term) -> [Term; 2] {
        let [whole_low, whole_high] = [low, high].map(|bound| machine.structure("integer", &[bound]));
        let first = if low.is_integer() { low } else { evaluated(machine, &mut self.before, whole_low) };
        let past = machine.compound(Atom::PLUS, &[whole_high, Term::small(1)]);
        let past = machine.structure("max", &[first, past]);
        [first, evaluated(machine, &mut self.before, past)]
    }
}

/// How many subterms of a loop that runs as a term are considered as parameters.
const MOST_CONSIDERED: usize = 400;

/// Takes out of a loop that runs as a term what is the same in every round, so that it is not copied for each.
struct Parameters {
    /// The variables that `param` has named.
    shared: FxHashSet<Term>,
    /// Those of them that are left in the loop.
    passed: FxHashSet<Term>,
    /// Each parameter as the loop is called with it, and the variable that stands for it inside.
    found: Vec<(Term, Term)>,
    budget: usize,
}

impl Parameters {
    /// The term with a variable in the place of each compound subterm that has no local variable.
    fn extract(&mut self, machine: &mut Machine, term: Term) -> Term {
        let Some(functor) = term.functor().filter(|_| term.is_compound()) else {
            self.pass(term);
            return term;
        };
        let variables = term.variables();
        if variables.iter().all(|variable| self.shared.contains(variable)) {
            let parameter = machine.variable();
            self.found.push((term, parameter));
            return parameter;
        }
        if self.budget == 0 {
            for variable in variables {
                self.pass(variable);
            }
            return term;
        }
        self.budget -= 1;
        let arguments: Vec<Term> = term.arguments().map(|argument| self.extract(machine, argument)).collect();
        machine.compound(functor.name(), &arguments)
    }

    fn pass(&mut self, term: Term) {
        if self.shared.contains(&term) && self.passed.insert(term) {
            self.found.push((term, term));
        }
    }
}

impl Loop {
    /// Makes the translation fit for being copied in each round, and gives the body to go with it.
    fn with_parameters(&mut self, machine: &mut Machine, body: Term) -> Term {
        let shared: FxHashSet<Term> = self.shared.drain(..).collect();
        self.arguments.retain(|row| !(shared.contains(&row[0]) && row.iter().all(|term| *term == row[0])));
        let mut parameters =
            Parameters { shared, passed: FxHashSet::default(), found: Vec::new(), budget: MOST_CONSIDERED };
        let body = parameters.extract(machine, body);
        let in_rounds = self.arguments.iter_mut().flat_map(|row| &mut row[1..]);
        for term in in_rounds.chain(&mut self.steps) {
            *term = parameters.extract(machine, term.dereference());
        }
        self.arguments
            .extend(parameters.found.iter().map(|&(given, inside)| [given, inside, inside, inside]));
        body
    }
}

/// A variable, and a goal added to `goals` that gives it the value of the expression.
fn evaluated(machine: &mut Machine, goals: &mut Vec<Term>, expression: Term) -> Term {
    let value = machine.variable();
    goals.push(machine.structure("is", &[value, expression]));
    value
}

fn successor(machine: &mut Machine, goals: &mut Vec<Term>, value: Term) -> Term {
    let sum = machine.compound(Atom::PLUS, &[value, Term::small(1)]);
    evaluated(machine, goals, sum)
}

builtins!(
    /// `do(+Iterators, 0Body)`: Runs Body once for each round of the iterators. Its variables are new in
    /// each round, unless `param` names them.
    fn interpret(call: &mut Call) -> Outcome {
        let iterators = call.term(0);
        let body = call.term(1);
        let scope = call.scope();
        let mut translation = Loop::of(call, iterators).map_err(|problem| problem.at(0))?;
        let body = translation.with_parameters(call, body);
        let [first, base, head, next] = translation.goals(call, Atom::MINUS);
        translation.steps.push(call.compound(Atom::CALL, &[body]));
        let round = call.joined(Atom::COMMA, &translation.steps, Term::TRUE);
        let round = call.qualified(round, scope);
        let round = call.structure("round", &[head, round, next]);
        // These copies keep the loop's own variables apart from whatever the rounds bind.
        let base = call.copy_term(base)?;
        let round = call.copy_term(round)?;
        translation.before.push(call.structure("$iterate", &[first, base, round]));
        let goal = call.joined(Atom::COMMA, &translation.before, Term::TRUE);
        call.then(goal)
    }
);
