//! What `library/debugger.pl` needs from the machine.

use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::machine::trace::PORTS;
use trilogue_engine::{Call, Machine, Outcome, Scope, Stop, Term, builtins};
use trilogue_stream::{Stream, StreamId};

use crate::library;

/// Whether the debugger has ever been on.
#[derive(Default)]
struct IsUsed(bool);

/// Has the debugger number its calls from 1 again.
pub fn begin_query(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    if machine.state::<IsUsed>().0 {
        machine.solve(Term::atom("$begin_query"), machine.system_scope(scope))?;
    }
    Ok(())
}

builtins!(
    /// `'$debugger_command'(-Command)`: Reads a line of `debugger_input`, whose end counts as an empty one.
    fn read_command(call: &mut Call) -> Outcome {
        let [input, output] = [("debugger_input", StreamId::INPUT), ("debugger_output", StreamId::OUTPUT)]
            .map(|(alias, usual)| call.streams.by_alias(alias).unwrap_or(usual));
        let read = |stream: &mut Stream| Ok((stream.get_line()?, stream.is_terminal()));
        let (line, is_echoed) = call.on_stream(Chosen { id: input, argument: None }, read)?;
        if !is_echoed {
            call.print(output, "\n");
        }
        call.unify_name(0, line.unwrap_or_default().trim())
    }

    /// `'$set_tracing'(+Switch)`: Offers each call of the program to the debugger if Switch is `true`.
    fn set_tracing(call: &mut Call) -> Outcome {
        let scope = call.scope();
        let is_on = call.term(0) == Term::TRUE;
        library::load_once(call, &PORTS, scope)?;
        call.state::<IsUsed>().0 = true;
        call.set_tracing(is_on.then_some(scope));
        Ok(true)
    }
);
