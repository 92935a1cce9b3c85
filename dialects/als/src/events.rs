//! Signals and forced interrupts. Each stops the next call, and gives its goal to `library/events.pl`.

use std::time::Duration;

use trilogue_engine::machine::Global;
use trilogue_engine::{Atom, Call, Form, Machine, Outcome, Problem, Response, Scope, Stop, Term, builtins};

use crate::{database, top_level};

/// The signal that only the machine raises.
const FORCED: i32 = 0;
const HANDLERS: usize = 0;
const INTERRUPT_VALUE: usize = 1;

/// `events(Handlers, InterruptValue)`, once it has been needed.
#[derive(Default)]
struct Events(Option<Global>);

fn holder(machine: &mut Machine) -> Term {
    let holder = machine.state::<Events>().0.unwrap_or_else(|| {
        let events = machine.structure("events", &[Term::NIL, Term::small(0)]);
        machine.new_global(events)
    });
    machine.state::<Events>().0 = Some(holder);
    machine.global(holder)
}

/// Makes Control-C the event `sigint`.
pub fn take_interrupt_key(machine: &mut Machine) {
    machine.on_signal(libc::SIGINT, Some(trigger));
}

fn trigger(machine: &mut Machine, signal: i32, goal: Term, scope: Scope) -> Response {
    let goal = machine.compound(Atom::COLON, &[machine.module(scope.module).name.into(), goal]);
    let handling = match signal {
        FORCED => machine.structure("$forced_interrupt", &[goal]),
        libc::SIGINT => machine.structure("trigger_event", &[Term::atom("sigint"), goal]),
        _ => machine.structure("trigger_event", &[Term::atom("sigalrm"), goal]),
    };
    Response::Run(handling, machine.system_scope(scope))
}

fn force(machine: &mut Machine) {
    machine.on_signal(FORCED, Some(trigger));
    machine.raise_signal(FORCED);
}

fn interval(call: &mut Call, index: usize) -> Result<Duration, Stop> {
    let seconds = Duration::try_from_secs_f64(call.evaluated(index)?.to_float());
    seconds.map_err(|_| Problem::Domain("not_less_than_zero", call.term(index)).at(index))
}

builtins!(
    /// `alarm(+First, +Interval)`: Raises the event `sigalrm` after First seconds, and then every Interval seconds
    /// unless that is 0. A First of 0 stops the alarm.
    fn alarm(call: &mut Call) -> Outcome {
        let first = interval(call, 0)?;
        let later = interval(call, 1)?;
        call.require_signals()?;
        call.on_signal(libc::SIGALRM, Some(trigger));
        Ok(trilogue_system::Timer::Real.set(first, later).is_ok())
    }

    /// `forcePrologInterrupt`: Interrupts the next call.
    #[compiled(Form::Control)]
    fn force_interrupt(call: &mut Call) -> Outcome {
        force(call);
        Ok(true)
    }

    /// `callWithDelayedInterrupt(0Goal)`, `callWithDelayedInterrupt(+Module, +Goal)`: Runs Goal, and interrupts the
    /// first call that it makes.
    #[compiled(Form::Control)]
    fn call_with_interrupt(call: &mut Call) -> Outcome {
        let mut goal = call.callable(call.arity() - 1)?;
        let mut scope = call.scope();
        if call.arity() == 2 {
            let module = call.atom(0)?;
            scope.module = call.module_named(module);
        }
        (goal, scope) = call.strip_module(goal, scope);
        force(call);
        call.enter_at_once(goal, scope)
    }

    /// `'$divert'(:Procedure, +Name)`: Has a call of Procedure go to Name, with the caller's module as a further,
    /// first argument, or with `[]` to its own clauses again.
    fn divert(call: &mut Call) -> Outcome {
        let indicator = call.term(0);
        let target = call.atom(1)?.keep();
        let scope = call.scope();
        for (functor, scope) in database::indicators(call, indicator, scope)? {
            let id = database::definable(call, functor, scope)?;
            call.change_procedure(id, |procedure| {
                procedure.closure = (target != Atom::NIL).then_some(target)
            });
        }
        Ok(true)
    }

    /// `setPrologInterrupt(?Value)`: Makes Value say what kind the next forced interrupt is.
    fn set_interrupt(call: &mut Call) -> Outcome {
        let holder = holder(call);
        let value = call.term(0);
        call.set_argument_lastingly(holder, INTERRUPT_VALUE, value);
        Ok(true)
    }

    /// `getPrologInterrupt(?Value)`: Value is what `setPrologInterrupt/1` was last given.
    fn get_interrupt(call: &mut Call) -> Outcome {
        let value = holder(call).argument(INTERRUPT_VALUE);
        call.unify(0, value)
    }

    /// `'$event_handlers'(?Old, +New)`: Reads the handlers that are in force, and then sets them until backtracking.
    fn swap_handlers(call: &mut Call) -> Outcome {
        let holder = holder(call);
        let matches = call.unify(0, holder.argument(HANDLERS))?;
        let new = call.term(1);
        call.set_argument(holder, HANDLERS, new);
        Ok(matches)
    }

    /// `'$break'(0Goal)`: Asks the user what to do in the place of Goal.
    fn enter_break(call: &mut Call) -> Outcome {
        let (goal, scope) = call.unqualified(0);
        match top_level::break_handler(call, goal, scope) {
            Response::Stop(stop) => Err(stop),
            Response::Fail => Ok(false),
            Response::Run(goal, scope) => call.then_in(goal, scope),
        }
    }
);
