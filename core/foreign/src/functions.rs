//! Loading libraries, and calling their functions.

use std::ffi::c_void;
use std::rc::Rc;

use libffi::middle::{Cif, Type};
use libloading::os::unix::{Library, RTLD_GLOBAL, RTLD_NOW};
use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, Outcome, Problem, Response, Stop, Term, builtins};
use trilogue_stream::StreamId;

use crate::interface;
use crate::session::Session;
use crate::values::Kind;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    In,
    /// C is given the address of a place for the value, or for a term a new reference.
    Out,
    Result,
}

type Parameter = (Direction, Kind);

fn parameter(term: Term) -> Option<Parameter> {
    let direction = match term.parts()? {
        ("in", 1) => Direction::In,
        ("out", 1) => Direction::Out,
        ("result", 1) => Direction::Result,
        _ => return None,
    };
    Some((direction, Kind::of(term.argument(0))?))
}

struct Function {
    /// Keeps the code in memory while it runs.
    _library: Rc<Library>,
    code: unsafe extern "C" fn(),
    interface: Cif,
    parameters: Vec<Parameter>,
}

#[derive(Default)]
struct Linked {
    libraries: FxHashMap<Atom, Rc<Library>>,
    /// By library and symbol.
    functions: FxHashMap<(Atom, Atom), Rc<Function>>,
}

fn refusal(error: libloading::Error) -> Stop {
    Problem::System(error.to_string()).into()
}

fn library(call: &mut Call) -> Result<Rc<Library>, Stop> {
    let file = call.atom(0)?.keep();
    if let Some(library) = call.state::<Linked>().libraries.get(&file) {
        return Ok(Rc::clone(library));
    }
    // SAFETY: the program asks for this code to run.
    let library =
        unsafe { Library::open(Some(crate::linker::path(call, file.name())), RTLD_NOW | RTLD_GLOBAL) };
    let library = Rc::new(library.map_err(refusal)?);
    // SAFETY: the header defines the symbol as such a pointer. Code that does not include it has no use for one.
    let _ = unsafe {
        library.get::<*mut *const *const ()>(b"trilogue").map(|table| table.write(interface::address()))
    };
    call.state::<Linked>().libraries.insert(file, Rc::clone(&library));
    Ok(library)
}

/// The function that the first three arguments describe.
fn function(call: &mut Call) -> Result<Rc<Function>, Stop> {
    let key = (call.atom(0)?, call.atom(1)?);
    let parameters: Vec<Parameter> =
        call.typed(2, "parameters", |list| list.elements().map(parameter).collect())?;
    if let Some(known) =
        call.state::<Linked>().functions.get(&key).filter(|known| known.parameters == parameters)
    {
        return Ok(Rc::clone(known));
    }
    let library = library(call)?;
    // SAFETY: the program says that this is a function.
    let code = *unsafe { library.get::<unsafe extern "C" fn()>(key.1.lasting_name().as_bytes()) }
        .map_err(refusal)?;
    let passed = parameters.iter().filter_map(|parameter| match parameter {
        (Direction::Result, _) => None,
        (Direction::In, kind) | (_, kind @ Kind::Reference) => Some(kind.c_type()),
        (Direction::Out, _) => Some(Type::pointer()),
    });
    let result = parameters.iter().find(|(direction, _)| *direction == Direction::Result);
    let interface =
        Cif::new(passed.collect::<Vec<_>>(), result.map_or_else(Type::void, |(_, kind)| kind.c_type()));
    let function = Rc::new(Function { _library: library, code, interface, parameters });
    call.state::<Linked>().functions.insert(key, Rc::clone(&function));
    Ok(function)
}

impl Function {
    /// For each parameter, what C is given. Those that are results point into `places`.
    fn arguments(&self, session: &mut Session, goal: Term, places: &mut [u64]) -> Result<Vec<u64>, Stop> {
        let mut arguments = Vec::new();
        for (index, (&(direction, kind), term)) in self.parameters.iter().zip(goal.arguments()).enumerate() {
            match (direction, kind) {
                (Direction::In, _) => {
                    arguments.push(session.value_for(kind, term).map_err(|problem| problem.at(index))?)
                }
                (Direction::Out, Kind::Reference) => {
                    let variable = session.machine.variable();
                    places[index] = session.new_reference(variable) as u64;
                    arguments.push(places[index]);
                }
                (Direction::Out, _) => arguments.push(&raw mut places[index] as u64),
                (Direction::Result, _) => {}
            }
        }
        Ok(arguments)
    }

    fn call(
        &self,
        session: &mut Session,
        goal: Term,
        mut arguments: Vec<u64>,
        places: &mut [u64],
    ) -> Outcome {
        let mut addresses: Vec<*mut c_void> =
            arguments.iter_mut().map(|word| std::ptr::from_mut(word).cast()).collect();
        let mut result = 0u64;
        // What C prints then comes in its place among what Prolog prints.
        if let Some(output) = session.machine.streams.get_mut(StreamId::OUTPUT) {
            let _ = output.flush();
        }
        // SAFETY: the program answers for its declaration. Each value is in the low bytes of its word.
        session.around(|| unsafe {
            let interface = self.interface.as_raw_ptr();
            libffi::raw::ffi_call(
                interface,
                Some(self.code),
                (&raw mut result).cast(),
                addresses.as_mut_ptr(),
            );
            libc::fflush(std::ptr::null_mut());
        });
        let cut = session.cut_queries_after(0);
        if let Some(ending) = session.ending.take() {
            return ending;
        }
        cut?;
        for (index, (&(direction, kind), term)) in self.parameters.iter().zip(goal.arguments()).enumerate() {
            let word = match direction {
                Direction::In => continue,
                Direction::Out => places[index],
                Direction::Result => result,
            };
            // SAFETY: the program answers for the text that its function gives.
            let value = unsafe { session.term_of(kind, word) }.map_err(|problem| problem.at(index))?;
            if !session.machine.unify_terms(term, value) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

builtins!(
    /// `'$link_foreign'(+File, +Symbol, +Parameters)`: Loads a library, and checks that it has the function. Each
    /// parameter is `in(Kind)`, `out(Kind)` or `result(Kind)`.
    fn link(call: &mut Call) -> Outcome {
        function(call).map(|_| true)
    }

    /// `'$unlink_foreign'(+File)`: Lets go of a library.
    fn unlink(call: &mut Call) -> Outcome {
        let file = call.atom(0)?;
        let Linked { libraries, functions } = call.state();
        functions.retain(|(library, _), _| *library != file);
        libraries.remove(&file);
        Ok(true)
    }

    /// `'$call_foreign'(+File, +Symbol, +Parameters, +Mismatch, +Goal)`: Calls a function with the arguments of
    /// Goal. If one does not fit its parameter, Mismatch says whether to `fail`, or to raise Goal's `error`.
    fn call_function(call: &mut Call) -> Outcome {
        let function = function(call)?;
        let goal = call.term(4);
        let scope = call.scope();
        if goal.arity() != function.parameters.len() {
            return Err(Problem::Type("callable", goal).at(4));
        }
        let mismatch_fails = call.term(3) == Term::FAIL;
        let mut places = vec![0; goal.arity()];
        let session = &mut Session::new(call, scope);
        let outcome = match function.arguments(session, goal, &mut places) {
            Err(_) if mismatch_fails => Ok(false),
            arguments => arguments.and_then(|arguments| function.call(session, goal, arguments, &mut places)),
        };
        outcome.or_else(|stop| match call.present(stop, goal, scope) {
            Response::Stop(stop) => Err(stop),
            Response::Fail => Ok(false),
            Response::Run(instead, scope) => call.then_in(instead, scope),
        })
    }
);
