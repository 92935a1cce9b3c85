//! Limits on processor time. They nest, and one timer of the system serves the earliest of them.

use std::time::Duration;

use nix::sys::signal::Signal;
use trilogue_engine::{Call, Machine, Outcome, Response, Scope, Stop, Term, builtins};

use crate::statistics::processor_time;

/// When each limit in force runs out, the outermost first. One that has been reported has no time.
#[derive(Default)]
struct Deadlines(Vec<Option<Duration>>);

fn set_timer(machine: &mut Machine) {
    let earliest = machine.state::<Deadlines>().0.iter().flatten().min().copied();
    // Setting the timer starts it afresh, so inner limits that come and go could keep it from ever running out.
    if earliest.is_some_and(|deadline| deadline <= processor_time()) {
        return machine.raise_signal(Signal::SIGPROF as i32);
    }
    // No time at all would stop the timer.
    let remaining =
        |deadline: Duration| deadline.saturating_sub(processor_time()).max(Duration::from_micros(1));
    // Only a time out of range is refused, and none is given.
    let _ = trilogue_system::Timer::Processor.set(earliest.map_or(Duration::ZERO, remaining), Duration::ZERO);
}

/// Throws `time_out(Depth)` for the outermost limit that has run out, if there still is one.
fn expire(machine: &mut Machine, _: i32, goal: Term, scope: Scope) -> Response {
    let Deadlines(deadlines) = machine.state();
    let now = processor_time();
    let expired = deadlines.iter().position(|deadline| deadline.is_some_and(|deadline| deadline <= now));
    if let Some(depth) = expired {
        deadlines[depth..].fill(None);
    }
    set_timer(machine);
    match expired {
        Some(depth) => Response::Stop(Stop::Throw(machine.structure("time_out", &[Term::count(depth)]))),
        None => Response::Run(goal, scope),
    }
}

builtins!(
    /// `'$limit_depth'(-Depth)`: This many time limits are in force.
    fn limit_depth(call: &mut Call) -> Outcome {
        let depth = call.state::<Deadlines>().0.len();
        call.unify_count(0, depth)
    }

    /// `'$start_limit'(+Depth, +Milliseconds)`: Puts a new time limit in place of those from Depth on.
    fn start_limit(call: &mut Call) -> Outcome {
        let depth = call.count(0)?;
        let time = Duration::from_millis(call.count(1)? as u64);
        call.require_signals()?;
        let Deadlines(deadlines) = call.state();
        deadlines.truncate(depth);
        deadlines.push(Some(processor_time() + time));
        call.on_signal(Signal::SIGPROF as i32, Some(expire));
        set_timer(call);
        Ok(true)
    }

    /// `'$end_limit'(+Depth)`: Lifts the time limits from Depth on.
    fn end_limit(call: &mut Call) -> Outcome {
        let depth = call.count(0)?;
        call.state::<Deadlines>().0.truncate(depth);
        set_timer(call);
        Ok(true)
    }
);
