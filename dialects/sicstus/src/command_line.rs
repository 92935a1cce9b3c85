//! The command line of the original `sicstus` program, which `np-sicstus` takes.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::Parser;
use trilogue_dialect::tool_chain::CommandLine;
use trilogue_engine::{Atom, Machine, Options, Problem, Scope, Stop, Term};
use trilogue_store::Stored;
use trilogue_stream::names;

use crate::io::{paths, prompts};
use crate::{errors, flags, hooks, top_level};

/// Loads files, runs a goal, and enters the SICStus top level.
#[derive(Parser)]
#[command(name = "np-sicstus", version)]
pub struct Arguments {
    /// Do not read ~/.sicstusrc or ~/sicstus.ini
    #[arg(short = 'f')]
    fast: bool,

    /// Prompt even if standard input is not a terminal
    #[arg(short = 'i')]
    interactive: bool,

    /// Print no informational messages
    #[arg(long)]
    noinfo: bool,

    /// Print no banner
    #[arg(long)]
    nologo: bool,

    /// Load FILE at the start
    #[arg(short = 'l', value_name = "FILE")]
    files: Vec<String>,

    /// Restore a saved state before any file is loaded
    #[arg(short = 'r', value_name = "STATE")]
    state: Option<String>,

    /// Run GOAL once the files are loaded
    #[arg(long, allow_hyphen_values = true)]
    goal: Option<String>,

    /// Set a system property
    #[arg(short = 'D', value_name = "NAME=VALUE", value_parser = property)]
    properties: Vec<(String, String)>,

    /// Accepted, and without effect
    #[arg(short = 'm', visible_short_alias = 'q', long = "no-locale", action = clap::ArgAction::Count)]
    ignored: u8,

    /// Accepted, and without effect
    #[arg(short = 'X', long = "locale", value_name = "NAME")]
    ignored_with_value: Vec<String>,

    /// Arguments for the program, which may also follow -a
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<String>,
}

fn property(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=').map(|(name, value)| (name.to_owned(), value.to_owned())).ok_or("give NAME=VALUE")
}

/// Reads the process's command line, and exits with a message if it is wrong.
pub fn parse() -> Box<dyn CommandLine> {
    let mut words: Vec<OsString> = std::env::args_os().collect();
    if let Some(separator) = words.iter_mut().find(|word| *word == "-a" || *word == "--") {
        *separator = "--".into();
    }
    Box::new(Arguments::parse_from(words.iter().map(names::text)))
}

impl CommandLine for Arguments {
    fn options(&self) -> Options {
        Options { batch: false, arguments: self.arguments.clone(), ..Options::default() }
    }

    fn dialect(&self) -> Option<String> {
        let state = self.state.as_ref()?;
        let files = [format!("{state}.sav"), state.clone()];
        files.iter().find_map(|file| Stored::read(&names::path(file)).ok()).map(|stored| stored.dialect)
    }

    /// Sets the system properties. This comes before the dialect is installed, which reads some of them.
    fn prepare(&self, machine: &mut Machine) -> Result<(), String> {
        if let Some(command) = command_behind_link() {
            machine.state::<paths::Properties>().0.push(("SP_APP_PATH".to_owned(), names::text(command)));
        }
        for (name, value) in &self.properties {
            if name == paths::STARTUP_DIRECTORY {
                std::env::set_current_dir(names::path(value))
                    .map_err(|error| format!("{name} {value}: {error}"))?;
            } else {
                machine.state::<paths::Properties>().0.push((name.clone(), value.clone()));
            }
        }
        Ok(())
    }

    /// Does all else that the command line asks for. Only a halt ends that early.
    fn run(&self, machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
        if self.interactive {
            prompts::force(machine);
        }
        if self.noinfo {
            flags::INFORMATIONAL.choose(machine, scope, "off");
        }
        if let Some(state) = &self.state {
            let goal = machine.structure("restore", &[Atom::new(state).into()]);
            machine.solve(goal, scope)?;
        }
        if !self.nologo {
            hooks::print_message(machine, scope, "help", Term::atom("version"))?;
        }
        let initialization = initialization_file(machine).filter(|_| !self.fast);
        let loads = self.files.iter().map(|file| ("ensure_loaded", file));
        for (loader, file) in loads.chain(initialization.iter().map(|file| ("consult", file))) {
            let goal = machine.structure(loader, &[Atom::new(file).into()]);
            run_reporting(machine, scope, |machine| machine.solve(goal, scope).map(drop))?;
        }
        if let Some(text) = &self.goal {
            run_reporting(machine, scope, |machine| run_goal(machine, scope, text))?;
        }
        top_level::answer_queries(machine, scope)
    }
}

/// If the running program is np, which takes this command line only through a link: a path that starts it so again.
fn command_behind_link() -> Option<PathBuf> {
    let program = std::env::current_exe().ok()?;
    let name = program.file_name()?.to_str().filter(|name| name.ends_with("np"))?;
    let beside = program.with_file_name(format!("{name}-sicstus"));
    if beside.is_file() {
        return Some(beside);
    }
    let link = PathBuf::from(std::env::args_os().next()?);
    if link.parent() != Some(Path::new("")) {
        return std::path::absolute(link).ok();
    }
    let directories = std::env::var_os("PATH")?;
    let found =
        std::env::split_paths(&directories).map(|place| place.join(&link)).find(|file| file.is_file());
    std::path::absolute(found?).ok()
}

fn initialization_file(machine: &mut Machine) -> Option<String> {
    let mut names =
        ["~/.sicstusrc", "~/sicstus.ini"].into_iter().filter_map(|name| paths::rewrite(machine, name, "/"));
    names.find(|file| names::path(file).is_file())
}

fn run_goal(machine: &mut Machine, scope: Scope, text: &str) -> Result<(), Stop> {
    let read = machine.parse_term(text, scope).map_err(|error| Problem::Syntax(Box::new(error), None))?;
    match read {
        Some(read) if !top_level::run_goal(machine, scope, &read)? => {
            hooks::warn(machine, scope, "goal_failed", &[read.term])
        }
        _ => Ok(()),
    }
}

/// Runs one step of the start. After an error or an abort, the start goes on.
fn run_reporting(
    machine: &mut Machine,
    scope: Scope,
    step: impl FnOnce(&mut Machine) -> Result<(), Stop>,
) -> Result<(), Stop> {
    match step(machine).or_else(|stop| hooks::report(machine, scope, stop, errors::NONE)) {
        Err(Stop::Abort) => Ok(()),
        result => result,
    }
}
