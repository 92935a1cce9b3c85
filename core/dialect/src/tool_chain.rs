//! How the programs of a dialect are compiled, linked and started.

use std::path::Path;

use trilogue_engine::{Machine, Options, Outcome, Scope, Stop, Term};
use trilogue_store::state::Keeper;

/// The exit status after a failure.
pub const FAILED: i32 = 1;
/// The exit status after an error.
pub const ERROR: i32 = 2;

/// Why a job was not done, for the user.
pub type Failure = String;

#[derive(Clone, Copy)]
pub struct ToolChain {
    /// Saves the program that nc has loaded, and restores it when the linked program starts.
    pub keeper: Keeper,
    pub objects: Objects,
    /// Loads the library that `nc -l` names.
    pub load_library: fn(&mut Machine, Scope, &str) -> Outcome,
    pub entry: EntryPoint,
    /// The original system's command, if it had a command line of its own.
    pub command: Option<VendorCommand>,
}

/// How nc makes objects, which the profile's `load_file` hook loads again.
#[derive(Clone, Copy)]
pub enum Objects {
    /// There are none: programs are linked from source.
    None,
    /// A source file is loaded, and `save` then writes what it defined. It takes the source and the object.
    Saved { suffix: &'static str, save: fn(&mut Machine, Scope, &Path, &Path) -> Outcome },
    /// Each source file is compiled by itself, and only objects are loaded.
    Compiled(Compiler),
}

#[derive(Clone, Copy)]
pub struct Compiler {
    pub object_suffix: &'static str,
    /// Takes a source file, an assembly text or an object as far as the options ask.
    pub compile: fn(&Path, &CompileOptions) -> Result<(), Failure>,
    /// Prints a source file with its grammar rules translated.
    pub expand_grammar: fn(&Path) -> Result<(), Failure>,
}

#[derive(Default)]
pub struct CompileOptions {
    /// The words that the source can test for while it is compiled.
    pub flags: Vec<String>,
    /// Whether each run of goals on SQL tables becomes one query.
    pub groups_sql: bool,
    pub stops_at_assembly: bool,
}

/// Where a linked program starts, and how it ends.
#[derive(Clone, Copy)]
pub struct EntryPoint {
    /// The predicate that is called unless `nc -e` names another.
    pub name: &'static str,
    /// The atom that it is given, if it is not given the words of the command line.
    pub argument: Option<&'static str>,
    /// The arities that are looked for, in order: 1, 0 or both.
    pub arities: &'static [usize],
    /// Whether a program must define it. If not, one that lacks it enters the top level.
    pub is_required: bool,
    /// Whether the program's own name is the first of its [`Options::arguments`].
    pub name_is_argument: bool,
    /// Runs the goal.
    pub run: fn(&mut Machine, Scope, Term) -> Outcome,
    /// The exit status after an error or an exception that nothing caught.
    pub error_status: i32,
}

impl EntryPoint {
    /// `main/1` with the command line, or `main/0`, or else the top level.
    pub const MAIN: EntryPoint = EntryPoint {
        name: "main",
        argument: None,
        arities: &[1, 0],
        is_required: false,
        name_is_argument: false,
        run: |machine, scope, goal| machine.solve(goal, scope),
        error_status: ERROR,
    };
}

/// A command of an original system. np takes its command line when it is started by that name.
#[derive(Clone, Copy)]
pub struct VendorCommand {
    pub name: &'static str,
    /// Reads the process's command line. It ends the process after a request for help, or a mistake.
    pub parse: fn() -> Box<dyn CommandLine>,
}

/// What the command line of a [`VendorCommand`] asks for.
pub trait CommandLine {
    fn options(&self) -> Options;

    /// The variant that the command line implies, as a saved state does.
    fn dialect(&self) -> Option<String> {
        None
    }

    /// Does what must come before the dialect is installed.
    fn prepare(&self, _machine: &mut Machine) -> Result<(), Failure> {
        Ok(())
    }

    /// Does all the rest.
    fn run(&self, machine: &mut Machine, scope: Scope) -> Result<(), Stop>;
}
