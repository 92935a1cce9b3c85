//! `np`: loads Prolog files, and runs a goal or the dialect's top level.
//!
//! The same binary is `nc`, `nit`, `nac` and the `revise` tools when it is started by their names, and every linked program.

mod analysers;
mod command_line;
mod dialects;
mod hint;
mod initdb;
mod linked;
mod manuals;
mod nc;
mod revise;
mod splfr;
mod terminal;

use std::path::Path;

use trilogue_engine::machine::allocation::CountingAllocator;
use trilogue_engine::{Functor, Machine, Options, Profile, Response, Scope, Stop, Term};
use trilogue_stream::StreamId;
use trilogue_syntax::decode::TextModel;
use trilogue_syntax::diagnostic;

use command_line::Request;

#[global_allocator]
static ALLOCATOR: CountingAllocator = CountingAllocator;

const FAILED: i32 = 1;
const ERROR: i32 = 2;

/// How a run ends early: with this status.
type Exit = i32;

fn main() {
    if let Some(state) = trilogue_store::executable::own_state() {
        linked::run(state);
    }
    let program = std::env::args_os().next().unwrap_or_default();
    // Through a link with the name of an original system, np takes that system's command line.
    match Path::new(&program).file_stem().and_then(|name| name.to_str()) {
        Some("nc") => nc::main(),
        Some("nit") => analysers::nit(),
        Some("nac") => analysers::nac(),
        Some("rnc") => revise::rnc(),
        Some("redit") => revise::redit(),
        Some("revise") => revise::revise(),
        Some("splfr") => splfr::main(),
        Some("initdb") => initdb::main(),
        Some("sicstus") => {
            let line = trilogue_sicstus::CommandLine::of_process();
            session(line.options(), |machine| {
                line.set_properties(machine).map_err(|reason| complain(machine, &reason))?;
                let scope = install(machine, &trilogue_sicstus::PROFILE)?;
                line.run(machine, scope).map_err(|stop| report(machine, stop, scope))
            })
        }
        Some("alspro") => match trilogue_als::CommandLine::parse(std::env::args_os()) {
            Ok(line) if line.wants_help => print!("{}", trilogue_als::USAGE),
            Ok(line) => session(line.options(), |machine| {
                let scope = install(machine, &trilogue_als::PROFILE)?;
                line.run(machine, scope).map_err(|stop| report(machine, stop, scope))
            }),
            Err(message) => {
                eprintln!("alspro: {message}; -h lists the options");
                std::process::exit(ERROR)
            }
        },
        _ => {
            let request = command_line::request();
            session(request.options.clone(), |machine| run(machine, &request))
        }
    }
}

/// Makes a machine, does the work on it, and ends the process.
fn session(options: Options, work: impl FnOnce(&mut Machine) -> Result<(), Exit>) -> ! {
    let mut machine = Machine::new(options).unwrap_or_else(|error| {
        eprintln!("np: cannot start: {error}");
        std::process::exit(ERROR)
    });
    trilogue_native::enable(&mut machine);
    if !machine.options.batch {
        terminal::prepare(&mut machine);
    }
    let mut status = work(&mut machine).err().unwrap_or(0);
    if let Err(error) = machine.streams.flush_all()
        && !error.is_broken_pipe()
    {
        eprintln!("np: cannot write: {error}");
        status = ERROR;
    }
    std::process::exit(status)
}

fn run(machine: &mut Machine, request: &Request) -> Result<(), Exit> {
    for (path, profile) in &request.files {
        load(machine, path, profile, request)?;
    }
    let scope = install(machine, request.profile)?;
    if request.lists_predicates {
        list_predicates(machine, scope);
    } else if request.goals.is_empty() {
        (request.profile.hooks.top_level)(machine, scope).map_err(|stop| report(machine, stop, scope))?;
    }
    request.goals.iter().try_for_each(|goal| run_goal(machine, goal, scope))
}

fn complain(machine: &mut Machine, message: &str) -> Exit {
    machine.print(StreamId::ERROR, &format!("np: {}\n", message.trim_end()));
    ERROR
}

fn install(machine: &mut Machine, profile: &'static Profile) -> Result<Scope, Exit> {
    machine
        .install(profile)
        .map_err(|stop| complain(machine, &format!("cannot start {}: {stop:?}", profile.name)))
}

/// Says why something stopped, in the dialect's words, and gives the status for that.
fn report(machine: &mut Machine, stop: Stop, scope: Scope) -> Exit {
    match machine.present(stop, Term::TRUE, scope) {
        Response::Stop(Stop::Halt(status)) => return status,
        Response::Stop(Stop::Throw(ball)) => {
            (machine.profile_of(scope).hooks.report_uncaught)(machine, scope, ball)
        }
        _ => {}
    }
    ERROR
}

fn load(
    machine: &mut Machine,
    path: &Path,
    profile: &'static Profile,
    request: &Request,
) -> Result<(), Exit> {
    let (scope, earlier_errors) = (install(machine, profile)?, machine.load_errors);
    let loaded = (profile.hooks.load_file)(machine, scope, path);
    if machine.load_errors > earlier_errors
        && let Some(other) = hint::likelier_dialect(path, profile)
    {
        complain(
            machine,
            &format!("hint: {} reads without error with --dialect {}", path.display(), other.name),
        );
    }
    match loaded {
        Err(Stop::Halt(status)) => Err(status),
        Err(stop) => {
            let status = report(machine, stop, scope);
            if request.options.batch || request.is_strict { Err(status) } else { Ok(()) }
        }
        Ok(()) if request.is_strict && machine.load_errors > 0 => {
            Err(complain(machine, &format!("{} has errors, and --strict was given", path.display())))
        }
        Ok(()) => Ok(()),
    }
}

fn run_goal(machine: &mut Machine, text: &str, scope: Scope) -> Result<(), Exit> {
    let profile = machine.profile_of(scope);
    let source: String = match profile.text_model {
        TextModel::Bytes => text.bytes().map(char::from).collect(),
        TextModel::Utf8OrLatin1 => text.to_owned(),
    };
    let goal = match machine.parse_term(&source, scope) {
        Ok(Some(goal)) => goal,
        Ok(None) => return Err(complain(machine, "-g needs a goal")),
        Err(error) => {
            let message = format!("syntax error: {}", error.kind);
            return Err(complain(machine, &diagnostic::render("-g", text, error.position, &message)));
        }
    };
    match (profile.hooks.run_goal)(machine, scope, &goal) {
        Ok(true) => Ok(()),
        Ok(false) => Err(FAILED),
        Err(stop) => Err(report(machine, stop, scope)),
    }
}

fn list_predicates(machine: &mut Machine, scope: Scope) {
    let builtins = machine.module(machine.dialect(scope).system).exports().iter();
    let mut predicates: Vec<(String, Functor)> =
        builtins.map(|functor| ("system".to_owned(), *functor)).collect();
    predicates.extend((machine.profile_of(scope).hooks.library_predicates)(machine, scope));
    predicates.sort_by_key(|(library, functor)| (library.clone(), functor.parts()));
    for (library, functor) in predicates {
        let (name, arity) = functor.parts();
        machine.print(StreamId::OUTPUT, &format!("{library}\t{name}\t{arity}\n"));
    }
}
