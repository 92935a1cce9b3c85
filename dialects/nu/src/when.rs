//! `when` declarations: the conditions under which a call may proceed.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::machine::Gate;
use trilogue_engine::{Functor, Machine, Number, Problem, ProcedureId, Record, Shape, Term};

/// No declaration has more parts than this, which bounds the recursion over one.
const MOST_PARTS: usize = 2000;

/// Where a variable stands in the head: an argument of it, then an argument of that, and so on.
type Path = Vec<usize>;

enum Pattern {
    Any,
    Number(Number),
    /// An atom or a compound term, with those of its arguments that are not variables.
    Named(Functor, Vec<(usize, Pattern)>),
}

enum Condition {
    Ever,
    Bound(Path),
    Ground(Path),
    And(Box<[Condition; 2]>),
    Or(Box<[Condition; 2]>),
}

struct Declaration {
    /// The arguments of the head that are not variables.
    patterns: Vec<(usize, Pattern)>,
    condition: Condition,
    /// `Head when Body`, as it was written.
    source: Record,
}

/// All the declarations of one predicate.
#[derive(Clone, Default)]
struct Declarations(Vec<Rc<Declaration>>);

#[derive(Default)]
struct Table(FxHashMap<ProcedureId, Declarations>);

impl Pattern {
    fn of(term: Term, path: &mut Path, places: &mut FxHashMap<Term, Path>) -> Result<Pattern, Problem> {
        Ok(match (term.functor(), term.as_number()) {
            (Some(functor), _) => {
                functor.name().keep();
                Pattern::Named(functor, Pattern::of_arguments(term, path, places)?)
            }
            (_, Some(number)) => Pattern::Number(number),
            _ if places.insert(term, path.clone()).is_none() => Pattern::Any,
            _ => return Err(fault("a variable is repeated in its head")),
        })
    }

    fn of_arguments(
        term: Term,
        path: &mut Path,
        places: &mut FxHashMap<Term, Path>,
    ) -> Result<Vec<(usize, Pattern)>, Problem> {
        let mut patterns = Vec::new();
        for (index, argument) in term.arguments().enumerate() {
            path.push(index);
            patterns.push((index, Pattern::of(argument, path, places)?));
            path.pop();
        }
        patterns.retain(|(_, pattern)| !matches!(pattern, Pattern::Any));
        Ok(patterns)
    }

    /// Whether the term could become an instance. Adds the variables that keep it from being one yet.
    fn admits(&self, term: Term, variables: &mut Vec<Term>) -> bool {
        match (self, term.shape()) {
            (Pattern::Any, _) => true,
            (_, Shape::Variable) => {
                variables.push(term);
                true
            }
            (Pattern::Number(number), _) => term.as_number().as_ref() == Some(number),
            (Pattern::Named(functor, arguments), _) => {
                term.functor() == Some(*functor)
                    && arguments
                        .iter()
                        .all(|(index, pattern)| pattern.admits(term.argument(*index), variables))
            }
        }
    }
}

impl Condition {
    fn of(body: Term, places: &FxHashMap<Term, Path>) -> Result<Condition, Problem> {
        let path = |variable: Term| {
            places
                .get(&variable)
                .cloned()
                .ok_or_else(|| fault("it tests something that is not a variable of its head"))
        };
        let both = || -> Result<_, Problem> {
            Ok(Box::new([Condition::of(body.argument(0), places)?, Condition::of(body.argument(1), places)?]))
        };
        Ok(match body.parts() {
            Some(("ever", 0)) => Condition::Ever,
            Some(("ground", 1)) => Condition::Ground(path(body.argument(0))?),
            Some(("and", 2)) => Condition::And(both()?),
            Some(("or", 2)) => Condition::Or(both()?),
            _ => Condition::Bound(path(body)?),
        })
    }

    /// Adds the arguments that it tests, and says whether it only asks if they are bound.
    fn watch(&self, watched: &mut Vec<usize>) -> bool {
        match self {
            Condition::Ever => true,
            Condition::Bound(path) if path.len() == 1 => {
                watched.push(path[0]);
                true
            }
            Condition::And(parts) | Condition::Or(parts) => parts.iter().all(|part| part.watch(watched)),
            Condition::Bound(_) | Condition::Ground(_) => false,
        }
    }

    /// Whether it holds. If not, adds variables of which one must be bound before it can.
    fn holds(&self, arguments: &[Term], variables: &mut Vec<Term>) -> bool {
        let at = |path: &Path| path[1..].iter().fold(arguments[path[0]], |term, index| term.argument(*index));
        let blocker = match self {
            Condition::Ever => None,
            Condition::Bound(path) => Some(at(path)).filter(|term| term.is_variable()),
            Condition::Ground(path) => at(path).first_variable(),
            Condition::And(parts) => return parts.iter().all(|part| part.holds(arguments, variables)),
            Condition::Or(parts) => {
                let before = variables.len();
                let holds = parts.iter().any(|part| part.holds(arguments, variables));
                if holds {
                    variables.truncate(before);
                }
                return holds;
            }
        };
        variables.extend(blocker);
        blocker.is_none()
    }
}

impl Gate for Declarations {
    fn blockers(&self, arguments: &[Term], variables: &mut Vec<Term>) {
        for Declaration { patterns, condition, .. } in self.0.iter().map(Rc::as_ref) {
            let before = variables.len();
            if !patterns.iter().all(|(index, pattern)| pattern.admits(arguments[*index], variables)) {
                variables.truncate(before);
            } else if variables.len() == before && condition.holds(arguments, variables) {
                return variables.clear();
            }
        }
    }

    fn watched(&self) -> Option<Vec<usize>> {
        let mut watched = Vec::new();
        let is_plain = |declaration: &Rc<Declaration>| {
            declaration.patterns.is_empty() && declaration.condition.watch(&mut watched)
        };
        self.0.iter().all(is_plain).then_some(watched)
    }
}

fn fault(reason: &str) -> Problem {
    Problem::System(format!("bad when declaration: {reason}"))
}

/// Adds `head when body` to the declarations of the head's procedure.
pub fn declare(machine: &mut Machine, id: ProcedureId, head: Term, body: Term) -> Result<(), Problem> {
    let source = machine.structure("when", &[head, body]);
    if source.is_cyclic() || source.subterms().nth(MOST_PARTS).is_some() {
        return Err(fault("it is too large"));
    }
    let mut places = FxHashMap::default();
    let patterns = Pattern::of_arguments(head, &mut Path::new(), &mut places)?;
    let declaration =
        Declaration { patterns, condition: Condition::of(body, &places)?, source: machine.record(source) };
    let mut declarations = current(machine, id);
    declarations.0.push(Rc::new(declaration));
    machine.state::<Table>().0.insert(id, declarations.clone());
    machine.change_procedure(id, |procedure| procedure.gate = Some(Rc::new(declarations)));
    Ok(())
}

/// Abolishing a procedure drops its gate, and with that what the table has for it.
fn current(machine: &mut Machine, id: ProcedureId) -> Declarations {
    let has_gate = machine.procedure(id).gate.is_some();
    machine.state::<Table>().0.get(&id).filter(|_| has_gate).cloned().unwrap_or_default()
}

/// How many arguments the procedure's declarations test, if all they ask is whether those are bound.
pub fn tested_arguments(machine: &mut Machine, id: ProcedureId) -> Option<usize> {
    let declarations = current(machine, id);
    let mut pending = Vec::new();
    for declaration in &declarations.0 {
        if !declaration.patterns.is_empty() {
            return None;
        }
        pending.push(&declaration.condition);
    }
    let mut tested = FxHashSet::default();
    while let Some(condition) = pending.pop() {
        match condition {
            Condition::Ever => {}
            Condition::Bound(path) => _ = tested.insert(path),
            Condition::Ground(_) => return None,
            Condition::And(parts) | Condition::Or(parts) => pending.extend(parts.iter()),
        }
    }
    Some(tested.len())
}

/// The procedure's declarations, each as `Head when Body`.
pub fn declarations(machine: &mut Machine, id: ProcedureId) -> Vec<Term> {
    current(machine, id).0.iter().map(|declaration| machine.recall(&declaration.source)).collect()
}
