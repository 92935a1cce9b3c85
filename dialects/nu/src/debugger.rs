//! The debugging mode, and turning the engine's tracing on for it. The debugger itself is `debugger.pl`.

use trilogue_engine::{Call, Machine, ModuleId, Outcome, Scope, Stop, Term, builtins};

use crate::database::is_builtin;
use crate::load::compile::interpret_as_written;
use crate::logic::subgoals;

/// The value of the flag `debugging`.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Mode {
    Off,
    /// Only spypoints are shown.
    #[default]
    Debug,
    Trace,
}

#[derive(Default)]
struct Debugger {
    mode: Mode,
    /// Whether `debugger.pl` has been given anything to do.
    is_awake: bool,
}

impl Mode {
    pub fn name(self) -> &'static str {
        ["off", "debug", "trace"][self as usize]
    }

    pub fn named(name: &str) -> Option<Mode> {
        [Mode::Off, Mode::Debug, Mode::Trace].into_iter().find(|mode| mode.name() == name)
    }
}

pub fn mode(machine: &mut Machine) -> Mode {
    machine.state::<Debugger>().mode
}

pub fn is_awake(machine: &mut Machine) -> bool {
    machine.state::<Debugger>().is_awake
}

fn tell(machine: &mut Machine, scope: Scope, news: &str) -> Result<(), Stop> {
    let goal = machine.structure("debugger", &[Term::atom(news)]);
    machine.solve(goal, machine.system_scope(scope)).map(drop)
}

pub fn set_mode(machine: &mut Machine, scope: Scope, mode: Mode) -> Result<(), Stop> {
    let debugger = machine.state::<Debugger>();
    debugger.mode = mode;
    if debugger.is_awake || mode == Mode::Trace { tell(machine, scope, "mode_changed") } else { Ok(()) }
}

/// Ends whatever the user's commands did to the mode during the last goal.
pub fn begin_query(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    if is_awake(machine) { tell(machine, scope, "new_query") } else { Ok(()) }
}

/// Has ancestors kept from now on, if the body of an interpreted clause asks for them.
pub fn note_interpreted(machine: &mut Machine, body: Term, scope: Scope) -> Result<(), Stop> {
    let asks = subgoals(body).filter_map(Term::functor).any(|functor| {
        matches!(functor.parts(), ("ancestors" | "depth" | "subGoalOf", 1))
            && is_builtin(machine, scope, functor)
    });
    if asks { tell(machine, scope, "keep_ancestors") } else { Ok(()) }
}

builtins!(
    /// `trace`: Shows every interpreted call from now on.
    fn trace(call: &mut Call) -> Outcome {
        let scope = call.scope();
        set_mode(call, scope, Mode::Trace).map(|()| true)
    }

    /// `debug`: Shows only the calls of predicates that have spypoints.
    fn debug(call: &mut Call) -> Outcome {
        let scope = call.scope();
        set_mode(call, scope, Mode::Debug).map(|()| true)
    }

    /// `nodebug`, `notrace`: Shows no calls. Spypoints stay, and are ignored.
    fn nodebug(call: &mut Call) -> Outcome {
        let scope = call.scope();
        set_mode(call, scope, Mode::Off).map(|()| true)
    }

    /// `'$tracing'(+Wanted)`: Has the engine offer calls to the debugger if Wanted is `true`.
    fn tracing(call: &mut Call) -> Outcome {
        let scope = (call.term(0) == Term::TRUE).then_some(call.scope());
        call.state::<Debugger>().is_awake = true;
        if let Some(scope) = scope {
            interpret_as_written(call, scope.in_module(ModuleId::USER));
        }
        call.set_tracing(scope);
        Ok(true)
    }
);
