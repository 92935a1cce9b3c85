//! Predicates whose bodies are Rust closures.

use std::any::Any;
use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::rc::Rc;

use trilogue_engine::{Atom, Call, Functor, Machine, Outcome, Problem, Stop, Term, builtins};

use crate::Value;
use crate::conversion::{Exporter, Importer};

/// What the closure of a predicate gives: a value for every argument in each solution, or else a ball to throw.
pub type Solutions = Result<Vec<Vec<Value>>, Value>;

pub(crate) type Closure = Rc<dyn Fn(&[Value]) -> Solutions>;

#[derive(Default)]
pub(crate) struct Closures {
    pub(crate) by_name: HashMap<Functor, Closure>,
    /// A panic cannot unwind through the engine, so it waits here while the query is aborted.
    panic: Option<Box<dyn Any + Send>>,
}

/// Goes on with the panic of a closure, if one has panicked.
pub(crate) fn resume_panic(machine: &mut Machine) {
    if let Some(payload) = machine.state::<Closures>().panic.take() {
        panic::resume_unwind(payload);
    }
}

fn too_large(_: crate::Error) -> Stop {
    Problem::Representation("value").into()
}

builtins!(
    /// `'$closure'`: The body of every predicate that a closure defines.
    fn call_closure(call: &mut Call) -> Outcome {
        let functor = call.functor();
        let scope = call.scope();
        let closure =
            call.state::<Closures>().by_name.get(&functor).cloned().ok_or(Problem::UnknownProcedure)?;
        let goal = call.goal();
        let mut exporter = Exporter::new(call, scope);
        let arguments: Result<Vec<Value>, _> =
            goal.arguments().map(|argument| exporter.value(argument)).collect();
        let arguments = arguments.map_err(too_large)?;
        let given: HashMap<usize, Term> =
            exporter.variables.into_iter().map(|(term, number)| (number, term)).collect();

        let solutions = match panic::catch_unwind(AssertUnwindSafe(|| closure(&arguments))) {
            Ok(Ok(solutions)) => solutions,
            Ok(Err(ball)) => {
                return Err(Stop::Throw(Importer::new(call, scope).term(&ball).map_err(too_large)?));
            }
            Err(payload) => {
                call.state::<Closures>().panic = Some(payload);
                return Err(Stop::Abort);
            }
        };
        let mut instances = Vec::new();
        for solution in solutions {
            if solution.len() != functor.arity() {
                return Err(Problem::System(format!(
                    "the closure for {functor:?} gave {} values",
                    solution.len()
                ))
                .into());
            }
            let mut importer = Importer::new(call, scope);
            importer.variables.clone_from(&given);
            let values: Result<Vec<Term>, _> = solution.iter().map(|value| importer.term(value)).collect();
            instances.push(call.compound(functor.name(), &values.map_err(too_large)?));
        }
        let instances = call.list_of(&instances);
        let each = call.compound(Atom::MEMBER, &[goal, instances]);
        call.then(each)
    }
);
