//! Sending signals, and running a predicate when one arrives.

use nix::sys::signal::{self, SigHandler, Signal};
use nix::unistd::Pid;
use rustc_hash::FxHashMap;
use trilogue_engine::{Atom, Call, Machine, Outcome, Response, Scope, Stop, Term, builtins};

/// For each signal that the program handles, the name of its predicate and where that is called.
#[derive(Default)]
struct Actions(FxHashMap<i32, (Atom, Scope)>);

/// A signal by its number or its name, such as `sigint`.
fn signal_argument(call: &Call, index: usize) -> Result<Signal, Stop> {
    call.typed(index, "signal", |term| match term.as_name() {
        Some("sigiot") => Some(Signal::SIGABRT),
        Some(name) => name.to_uppercase().parse().ok(),
        None => Signal::try_from(i32::try_from(term.as_integer()?).ok()?).ok(),
    })
}

fn handle(machine: &mut Machine, signal: i32, interrupted: Term, scope: Scope) -> Response {
    let Some(&(name, home)) = machine.state::<Actions>().0.get(&signal) else {
        return Response::Run(interrupted, scope);
    };
    let level = Term::count(crate::top_level::break_level(machine));
    let action = machine.compound(name, &[level, Term::small(signal.into()), Term::small(0)]);
    let action = machine.qualified(action, home);
    let interrupted = machine.qualified(interrupted, scope);
    let action = crate::logic::if_then_else(machine, action, Term::TRUE, Term::TRUE);
    Response::Run(machine.compound(Atom::COMMA, &[action, interrupted]), scope)
}

builtins!(
    /// `signal(+Signal, +Action)`: When Signal arrives, calls `Action(BreakLevel, Number, Pending)`. Action
    /// may also be `ignore`, `default`, `$break`, `$exit` or `$ignore`.
    fn set_action(call: &mut Call) -> Outcome {
        let signal = signal_argument(call, 0)?;
        let action = call.atom(1)?.keep();
        let scope = call.scope();
        if matches!(signal, Signal::SIGKILL | Signal::SIGSTOP) {
            return Ok(false);
        }
        call.require_signals()?;
        let is_handled = !matches!(action.name(), "ignore" | "default");
        call.state::<Actions>().0.insert(signal as i32, (action, scope));
        call.on_signal(signal as i32, is_handled.then_some(handle));
        // SAFETY: ignoring a signal runs no code.
        Ok(action.name() != "ignore" || unsafe { signal::signal(signal, SigHandler::SigIgn) }.is_ok())
    }

    /// `kill(+Process, +Signal)`: Sends a signal, which is a number or a name such as `sigterm`.
    fn kill(call: &mut Call) -> Outcome {
        let process = call.typed(0, "process_number", |term| i32::try_from(term.as_integer()?).ok())?;
        let signal = if call.term(1) == Term::small(0) { None } else { Some(signal_argument(call, 1)?) };
        // The signal may end this very process. A stream that cannot be written says so at its next use.
        let _ = call.flush_streams()?;
        let is_sent = signal::kill(Pid::from_raw(process), signal).is_ok();
        let scope = call.scope();
        call.handle_signals(scope).map(|()| is_sent)
    }
);
