//! How a run begins: loading the files of the command line, a goal, or the top level.

use std::path::Path;

use nix::sys::signal::Signal;
use trilogue_engine::text::ReadTerm;
use trilogue_engine::{Atom, Call, Machine, Outcome, Response, Scope, Stop, Term, builtins};

use crate::load::bodies;
use crate::statistics::Clocks;
use crate::{errors, flags, hooks, io};

/// How many top levels are running.
#[derive(Default)]
struct Depth(usize);

pub fn start(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    machine.state::<Clocks>();
    io::name_standard_streams(machine);
    io::prompts::replace(machine, Atom::new("|: "));
    if machine.options.batch {
        flags::set_word(machine, scope, "informational", "off");
    }
    Ok(())
}

pub fn load_file(machine: &mut Machine, scope: Scope, file: &Path) -> Result<(), Stop> {
    // A name from the shell has been expanded already, and means that very file if there is one.
    let name =
        std::path::absolute(file).ok().filter(|file| file.is_file()).unwrap_or_else(|| file.to_owned());
    let goal = machine.structure("compile", &[Term::atom(&name.to_string_lossy())]);
    machine.solve(goal, scope).map(drop)
}

pub fn run_goal(machine: &mut Machine, scope: Scope, read: &ReadTerm) -> Outcome {
    match bodies::of_goal(machine, read.term, scope) {
        Ok(goal) => machine.solve(goal, scope),
        Err(stop) => Err(Stop::Throw(errors::ball_of(machine, stop, read.term, scope)?)),
    }
}

pub fn report_uncaught(machine: &mut Machine, scope: Scope, ball: Term) {
    // The run is ending either way, whatever a hook throws.
    let _ = hooks::print_message(machine, scope, "error", ball);
}

pub fn run(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    if io::is_interactive(machine) {
        hooks::print_message(machine, scope, "help", Term::atom("version"))?;
    }
    answer_queries(machine, scope)
}

/// Answers queries until the input ends.
pub fn answer_queries(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    if io::is_interactive(machine) {
        machine.on_signal(Signal::SIGINT as i32, Some(interrupt));
    }
    let level = machine.state::<Depth>().0;
    machine.state::<Depth>().0 += 1;
    let mut more = Ok(true);
    while let Ok(true) = more {
        more = machine.undoing(|machine| step(machine, scope, level));
    }
    machine.state::<Depth>().0 = level;
    more.map(drop)
}

fn step(machine: &mut Machine, scope: Scope, level: usize) -> Outcome {
    let reported = match hooks::call_prelude(machine, scope, "top_level_step", &[Term::count(level)]) {
        Err(Stop::Abort) => Err(Stop::Abort),
        Err(stop) => hooks::report(machine, scope, stop, errors::NONE),
        outcome => return outcome,
    };
    match reported {
        Err(Stop::Abort) => {
            let (input, output) = (io::user_input(machine), io::user_output(machine));
            machine.streams.set_input(input);
            machine.streams.set_output(output);
            hooks::print_message(machine, scope, "informational", Term::atom("aborted"))
        }
        other => other,
    }
    .map(|()| true)
}

fn interrupt(machine: &mut Machine, _: i32, goal: Term, scope: Scope) -> Response {
    Response::Run(machine.compound(Atom::COMMA, &[Term::atom("$interrupted"), goal]), scope)
}

builtins!(
    /// `break`: Runs a top level within the current query, until its input ends.
    fn nested(call: &mut Call) -> Outcome {
        let (scope, input, output) = (call.scope(), call.streams.input(), call.streams.output());
        let outer = call.state::<Depth>().0;
        call.state::<Depth>().0 = outer.max(1);
        let message = call.structure("break", &[Term::count(outer.max(1))]);
        hooks::print_message(call, scope, "informational", message)?;
        let (terminal_input, terminal_output) = (io::user_input(call), io::user_output(call));
        call.streams.set_input(terminal_input);
        call.streams.set_output(terminal_output);
        let result = answer_queries(call, scope);
        call.state::<Depth>().0 = outer;
        call.streams.set_input(input);
        call.streams.set_output(output);
        result
            .and_then(|()| hooks::print_message(call, scope, "informational", Term::atom("end_break")))
            .map(|()| true)
    }

    /// `'$expand_query'(:Query, -Goal)`: Goal is Query after goal expansion.
    fn expand_query(call: &mut Call) -> Outcome {
        let (query, scope) = (call.term(0), call.scope());
        let goal = bodies::of_goal(call, query, scope)?;
        call.unify(1, goal)
    }
);
