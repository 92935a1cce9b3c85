//! What the debugger, which is written in Prolog, needs from the machine.

use trilogue_engine::machine::Global;
use trilogue_engine::{Call, Machine, ModuleId, Outcome, Term, builtins};

#[derive(Default)]
struct Debugger {
    is_tracing: bool,
    /// The modules within which calls are not shown.
    hidden: Vec<ModuleId>,
    /// A mutable that holds what the debugger has noted during this query.
    notes: Option<Global>,
}

pub fn hide(machine: &mut Machine, module: ModuleId) {
    machine.state::<Debugger>().hidden.push(module);
}

/// The goal, made so that the debugger sees nothing of it. It must be one that is run only once.
pub fn unobserved(machine: &mut Machine, goal: Term) -> Term {
    if machine.state::<Debugger>().is_tracing { machine.structure("$paused", &[goal]) } else { goal }
}

builtins!(
    /// `'$set_tracing'(+Boolean)`: Starts or stops the offering of calls to the debugger.
    fn set_tracing(call: &mut Call) -> Outcome {
        let is_tracing = call.term(0) == Term::TRUE;
        let scope = call.scope();
        call.state::<Debugger>().is_tracing = is_tracing;
        call.set_tracing(is_tracing.then_some(scope));
        Ok(true)
    }

    /// `'$is_tracing'`: Calls are being offered to the debugger.
    fn is_tracing(call: &mut Call) -> Outcome {
        Ok(call.state::<Debugger>().is_tracing)
    }

    /// `'$is_hidden'(+Module)`: Module is the system, one of its libraries, or was declared hidden.
    fn is_hidden(call: &mut Call) -> Outcome {
        let module = call.find_module(call.atom(0)?);
        let system = call.dialect(call.scope()).system;
        Ok(module.is_some_and(|module| module == system || call.state::<Debugger>().hidden.contains(&module)))
    }

    /// `'$debugger_notes'(-Mutable)`: The one mutable for the debugger's notes, which starts as `[]`.
    fn notes(call: &mut Call) -> Outcome {
        let known = call.state::<Debugger>().notes;
        let notes = known.unwrap_or_else(|| {
            let mutable = call.structure("$mutable", &[Term::NIL, Term::small(0)]);
            call.new_global(mutable)
        });
        call.state::<Debugger>().notes = Some(notes);
        call.unify(0, call.global(notes))
    }
);
