//! The command line of the original `alspro` program, for when `np` is started by that name.
//!
//! Its switches are words after one dash, such as `-heap`, which the usual parsers do not take.

use std::path::{Path, PathBuf};

use trilogue_dialect::tool_chain::{CommandLine, ERROR};
use trilogue_engine::{Atom, Machine, Options, Problem, Scope, Stop, Term};

use crate::load::{self, Settings};
use crate::system::text_of_os;
use crate::top_level;

/// What `alspro -h` prints.
pub const USAGE: &str = "\
Usage: alspro [OPTION...] [FILE...] [-p ARGUMENT...]

Loads the files, runs the goal, and enters the ALS Prolog top level.

  -g GOAL         run GOAL; exit with 1 if it fails, and with 2 after an uncaught error
  -b              exit in the place of entering the top level
  -q, -v          leave out the banner and the messages about loading, or show them
  -s DIRECTORY    also look for files in DIRECTORY
  -a, -A TERM     assert TERM, or each part of a conjunction, in the module user
  -p ARGUMENT...  give the rest of the line to command_line/1
  -P ARGUMENT...  the same, after the name of the program
  -no_dot_alspro  do not load .alspro or alspro.pro
  -h, --help      print this text

Accepted, and without effect: -heap K, -stack K, -obp, -no_obp, -gic, -gis, -giac, -gias.
";

const START_UP_FILES: [&str; 2] = [".alspro", "alspro.pro"];

#[derive(Default)]
struct Arguments {
    wants_help: bool,
    program: String,
    files: Vec<PathBuf>,
    goals: Vec<String>,
    assertions: Vec<String>,
    directories: Vec<String>,
    arguments: Vec<String>,
    is_batch: bool,
    is_quiet: bool,
    skips_start_up: bool,
}

/// Reads the process's command line. It exits with a message if that is wrong, or asks for help.
pub fn parse() -> Box<dyn CommandLine> {
    match Arguments::parse(std::env::args_os()) {
        Ok(line) if line.wants_help => {
            print!("{USAGE}");
            std::process::exit(0)
        }
        Ok(line) => Box::new(line),
        Err(message) => {
            eprintln!("alspro: {message}; -h lists the options");
            std::process::exit(ERROR)
        }
    }
}

impl Arguments {
    /// Reads the words of a command line, the first of which names the program, or says what is wrong with them.
    fn parse(mut words: impl Iterator<Item = std::ffi::OsString>) -> Result<Arguments, String> {
        let program = words.next().unwrap_or_default().to_string_lossy().into_owned();
        let mut line = Arguments { program, ..Arguments::default() };
        while let Some(word) = words.next() {
            let switch = word.to_string_lossy();
            let mut value = || words.next().map(text_of_os).ok_or_else(|| format!("{switch} needs a value"));
            match &*switch {
                "-g" => line.goals.push(value()?),
                "-a" | "-A" => line.assertions.push(value()?),
                "-s" => line.directories.push(value()?),
                "-heap" | "-stack" => {
                    _ = value()?
                        .parse::<u64>()
                        .map_err(|_| format!("{switch} needs a number of kilobytes"))?
                }
                "-b" => line.is_batch = true,
                "-q" | "-v" => line.is_quiet = switch == "-q",
                "-no_dot_alspro" => line.skips_start_up = true,
                "-h" | "--help" => line.wants_help = true,
                "-obp" | "-no_obp" | "-gic" | "-gis" | "-giac" | "-gias" => {}
                "-p" | "-P" => {
                    if switch == "-P" {
                        line.arguments.push(line.program.clone());
                    }
                    line.arguments.extend(words.by_ref().map(trilogue_stream::names::text));
                }
                unknown if unknown.starts_with('-') => return Err(format!("unknown option {unknown}")),
                _ => line.files.push(word.into()),
            }
        }
        Ok(line)
    }
}

impl CommandLine for Arguments {
    fn options(&self) -> Options {
        Options {
            batch: false,
            program: self.program.clone(),
            arguments: self.arguments.clone(),
            ..Options::default()
        }
    }

    fn run(&self, machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
        machine.state::<Settings>().is_quiet = self.is_quiet;
        load::search::search_first(machine, &self.directories, scope)?;
        for file in &self.files {
            load_reporting(machine, file, scope)?;
        }
        for text in &self.assertions {
            parsed(machine, text, scope)?
                .operands(Atom::COMMA)
                .into_iter()
                .try_for_each(|clause| add(machine, clause, scope))?;
        }
        if let Some(file) = start_up_file().filter(|_| !self.skips_start_up) {
            load_reporting(machine, &file, scope)?;
        }
        for text in &self.goals {
            let goal = parsed(machine, text, scope)?;
            if !machine.solve(goal, scope)? {
                return Err(Stop::Halt(1));
            }
        }
        if self.is_batch { Ok(()) } else { top_level::run(machine, scope) }
    }
}

fn start_up_file() -> Option<PathBuf> {
    let directories = [PathBuf::new()].into_iter().chain(std::env::home_dir());
    directories
        .flat_map(|directory| START_UP_FILES.map(|name| directory.join(name)))
        .find(|path| path.is_file())
}

/// Loads a file. One that is missing is reported, and the run goes on.
fn load_reporting(machine: &mut Machine, file: &Path, scope: Scope) -> Result<(), Stop> {
    load::load_file(machine, scope, file).or_else(|stop| top_level::recover(machine, stop, scope))
}

fn parsed(machine: &mut Machine, text: &str, scope: Scope) -> Result<Term, Stop> {
    let read = machine.parse_term(text, scope).map_err(|error| Problem::Syntax(Box::new(error), None))?;
    Ok(read.map_or(Term::TRUE, |read| read.term))
}

fn add(machine: &mut Machine, clause: Term, scope: Scope) -> Result<(), Stop> {
    let goal = machine.structure("assertz", &[clause]);
    machine.solve(goal, scope).map(drop)
}
