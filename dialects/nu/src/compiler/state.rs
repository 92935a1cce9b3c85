//! What a linked program keeps of the system in which its objects were loaded.

use trilogue_engine::{Machine, Outcome, Scope, Stop, Term};
use trilogue_store::state::{self, Entry, Keeper};
use trilogue_store::{Encoder, Terms};
use trilogue_stream::StreamId;

use crate::database::is_open;
use crate::errors::Exhausted;
use crate::{debugger, load, when};

pub const KEEPER: Keeper = Keeper { save, restore };

fn save(machine: &mut Machine, scope: Scope, encoder: &mut Encoder) -> Result<(), Stop> {
    // The program may have its own predicates by the names of those that are called here.
    let system = machine.system_scope(scope);
    encoder.operators(machine, scope);
    encoder.flags(machine, system);
    for id in state::program(machine, scope)? {
        encoder.definition(machine, id)?;
        for declaration in when::declarations(machine, id) {
            encoder.push(declaration);
        }
    }
    let name = machine.variable();
    let arity = machine.variable();
    let query = machine.structure("pure", &[name, arity]);
    let indicator = machine.structure("/", &[name, arity]);
    machine.solve_each(query, system, |machine, _| {
        encoder.goal(machine, system, "pure", &[indicator]);
        Ok(true)
    })?;
    for file in load::loaded_files(machine).clone() {
        encoder.entry(machine, "file", &[file.into()]);
    }
    Ok(())
}

fn restore(machine: &mut Machine, scope: Scope, terms: Terms) -> Result<(), Stop> {
    terms.for_each(machine, |machine, term| {
        let entry = Entry(term);
        let own = |machine: &Machine, head: Term| machine.local_procedure(scope.module, head.functor()?);
        match entry.kind() {
            ("when", 2) if let Some(id) = own(machine, entry.term(0)) => {
                when::declare(machine, id, entry.term(0), entry.term(1))?
            }
            ("file", 1) => load::loaded_files(machine).push(entry.atom(0)?),
            ("clause", 6) if own(machine, entry.term(1)).is_some_and(|id| is_open(machine, id)) => {
                debugger::note_interpreted(machine, entry.term(3), scope)?;
                entry.obey(machine, scope)?;
            }
            _ => entry.obey(machine, scope)?,
        }
        Ok(())
    })
}

/// Runs the goal of a linked program. It is the program's top level, so an abort starts it again, unless that came
/// from running out of memory or input, which would only happen again.
pub fn run_entry(machine: &mut Machine, scope: Scope, goal: Term) -> Outcome {
    loop {
        let outcome = machine.undoing(|machine| match machine.solve(goal, scope) {
            Err(Stop::Abort) if !machine.state::<Exhausted>().0 => Ok(None),
            outcome => outcome.map(Some),
        })?;
        if let Some(has_succeeded) = outcome {
            return Ok(has_succeeded);
        }
        machine.streams.set_input(StreamId::INPUT);
        machine.streams.set_output(StreamId::OUTPUT);
    }
}
