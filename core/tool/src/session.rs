//! One run of a machine, from the start of a process to its exit status.

use trilogue_engine::{Machine, Options, Profile, Response, Scope, Stop, Term};
use trilogue_stream::StreamId;
use trilogue_syntax::passwords::without_passwords;

use crate::{ERROR, terminal};

/// How a run ends early: with this status.
pub type Exit = i32;

/// What messages call the running program.
#[derive(Default)]
struct ProgramName(&'static str);

/// Makes a machine, does the work on it, and ends the process.
pub fn session(
    program: &'static str,
    options: Options,
    work: impl FnOnce(&mut Machine) -> Result<(), Exit>,
) -> ! {
    let mut machine = Machine::new(options).unwrap_or_else(|error| {
        eprintln!("{program}: cannot start: {error}");
        std::process::exit(ERROR)
    });
    machine.state::<ProgramName>().0 = program;
    #[cfg(feature = "native")]
    trilogue_native::enable(&mut machine);
    if !machine.options.batch {
        terminal::prepare(&mut machine);
    }
    let mut status = work(&mut machine).err().unwrap_or(0);
    if let Err(error) = machine.streams.flush_all()
        && !error.is_broken_pipe()
    {
        eprintln!("{program}: cannot write: {error}");
        status = ERROR;
    }
    machine.prepare_to_exit();
    std::process::exit(status)
}

/// Says what is wrong on standard error, after the name of the program, and gives the status for an error.
pub fn complain(machine: &mut Machine, message: &str) -> Exit {
    let program = machine.state::<ProgramName>().0;
    machine.print(StreamId::ERROR, &without_passwords(&format!("{program}: {}\n", message.trim_end())));
    ERROR
}

/// Makes a dialect available, and gives its scope for the module `user`.
pub fn install(machine: &mut Machine, profile: &'static Profile) -> Result<Scope, Exit> {
    machine
        .install(profile)
        .map_err(|stop| complain(machine, &format!("cannot start {}: {stop:?}", profile.name)))
}

/// Says why something stopped, in the dialect's words, and gives the status for that.
pub fn report(machine: &mut Machine, stop: Stop, scope: Scope) -> Exit {
    match machine.present(stop, Term::TRUE, scope) {
        Response::Stop(Stop::Halt(status)) => return status,
        Response::Stop(Stop::Throw(ball)) => {
            (machine.profile_of(scope).hooks.report_uncaught)(machine, scope, ball)
        }
        _ => {}
    }
    ERROR
}
