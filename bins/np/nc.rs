//! `nc`: compiles source files, and links them into a stand-alone program.

use std::path::{Path, PathBuf};

use clap::{Args, CommandFactory, Parser};
use trilogue_engine::{Atom, Functor, Machine, Options, Profile, Scope, Term};
use trilogue_nu::compiler::{self, Failure};
use trilogue_store::executable;
use trilogue_stream::StreamId;

use crate::dialects::{self, Family};
use crate::{Exit, FAILED, install, report, session};

pub const VERSION: &str = concat!("(Trilogue) ", env!("CARGO_PKG_VERSION"));

/// Compiles Prolog source, and links it into a program that needs nothing else to run. This is not netcat.
///
/// NAME.nl is compiled to the assembly text NAME.ns, which is assembled to the object NAME.no. SICStus source
/// (.pl, with objects in .po) and ALS source (.pro) can be linked too.
#[derive(Parser)]
#[command(name = "nc", version = VERSION)]
pub struct Arguments {
    #[command(flatten)]
    build: Build,

    /// Print the source with its grammar rules translated, and do nothing else
    #[arg(short = 'D')]
    expands_grammar: bool,

    /// Make option(FLAG) true while compiling
    #[arg(short = 'F', value_name = "FLAG")]
    flags: Vec<String>,

    /// Make each run of goals on the SQL tables of a `?- dbCons(Database)` into one query
    #[arg(short = 'U')]
    groups_sql: bool,

    /// The dialect of all the files [default: $TRILOGUE_DIALECT, then by suffix]
    #[arg(long, value_name = "NAME", value_parser = dialects::named)]
    dialect: Option<&'static Profile>,
}

// What `nc` and `rnc` both take.
#[derive(Args)]
#[command(args_override_self = true)]
pub struct Build {
    /// Source files, assembly texts and objects, in the order of loading
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// Stop once the objects are made
    #[arg(short = 'c')]
    stops_at_objects: bool,

    /// Stop once the assembly texts are made
    #[arg(short = 'S')]
    pub stops_at_assembly: bool,

    /// Where to put the program
    #[arg(short = 'o', value_name = "PROGRAM", default_value = "a.out")]
    output: PathBuf,

    /// The predicate to call with the command line [default: main, or runtime_entry(start) for SICStus]
    #[arg(short = 'e', value_name = "NAME")]
    entry: Option<String>,

    /// Load a library into the program, before the files
    #[arg(short = 'l', value_name = "LIBRARY")]
    libraries: Vec<String>,

    /// An initial size, as are -v, -w and -x. Each is accepted, and memory grows as it is needed
    #[arg(short = 'u', short_aliases = ['v', 'w', 'x'], value_name = "KWORDS")]
    sizes: Vec<u64>,
}

/// Says what went wrong with each job that failed, and then ends the process if any did.
pub fn finish_all(tool: &str, jobs: impl Iterator<Item = Result<(), Failure>>) {
    if jobs.filter_map(Result::err).inspect(|failure| eprintln!("{tool}: {failure}")).count() > 0 {
        std::process::exit(FAILED);
    }
}

pub fn has_suffix(path: &Path, suffix: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(suffix))
}

pub fn main() {
    let Arguments { build, expands_grammar, mut flags, groups_sql, dialect } = Arguments::parse();
    let named = dialect.or_else(|| dialects::from_environment(Arguments::command));
    let profile = named.unwrap_or_else(|| dialects::implied_by(&build.files[0]));
    let files = build.files.iter();
    if named.is_none() && files.clone().any(|file| dialects::implied_by(file).name != profile.name) {
        return finish_all(
            "nc",
            [Err("the files of one program must be in one dialect".to_owned())].into_iter(),
        );
    }
    let unsupported = |option: &str| {
        finish_all(
            "nc",
            [Err(format!("{option} is not available for the dialect {}", profile.name))].into_iter(),
        )
    };
    match Family::of(profile) {
        Family::Nu if expands_grammar => finish_all("nc", files.map(|file| compiler::expand_grammar(file))),
        Family::Nu => {
            flags.extend(groups_sql.then(|| compiler::SQL_FLAG.to_owned()));
            finish_all("nc", files.map(|file| build.compile(file, &flags)));
            build.link_objects();
        }
        _ if expands_grammar || build.stops_at_assembly || !flags.is_empty() => unsupported("-D, -F or -S"),
        Family::Als if build.stops_at_objects => unsupported("-c"),
        _ => session(Options::default(), |machine| build.link(machine, profile, &build.files)),
    }
}

fn refuse(machine: &mut Machine, message: &str) -> Exit {
    machine.print(StreamId::ERROR, &format!("nc: {message}\n"));
    FAILED
}

/// Runs a step of loading or saving, which has said why if it fails.
fn solve(machine: &mut Machine, scope: Scope, name: &str, arguments: &[Term]) -> Result<(), Exit> {
    let goal = machine.structure(name, arguments);
    let is_done = machine.solve(goal, scope).map_err(|stop| report(machine, stop, scope).min(FAILED))?;
    if is_done { Ok(()) } else { Err(FAILED) }
}

impl Build {
    /// Takes one NU-Prolog file as far as the options ask.
    pub fn compile(&self, file: &Path, flags: &[String]) -> Result<(), Failure> {
        if has_suffix(file, "no") {
            return Ok(());
        }
        let mut text = file.to_owned();
        if !has_suffix(file, "ns") {
            compiler::compile(file, flags)?;
            text.set_extension("ns");
        }
        if self.stops_at_assembly { Ok(()) } else { compiler::assemble(&text) }
    }

    /// Links the objects of NU-Prolog files, unless the options stop short of that.
    pub fn link_objects(&self) {
        if !self.stops_at_objects && !self.stops_at_assembly {
            let objects: Vec<PathBuf> = self.files.iter().map(|file| file.with_extension("no")).collect();
            session(Options::default(), |machine| self.link(machine, &trilogue_nu::PROFILE, &objects));
        }
    }

    /// Loads the files, and writes the program, or with `-c` a SICStus object for each.
    fn link(&self, machine: &mut Machine, profile: &'static Profile, files: &[PathBuf]) -> Result<(), Exit> {
        let (scope, family) = (install(machine, profile)?, Family::of(profile));
        self.libraries.iter().try_for_each(|name| load_library(machine, scope, name))?;
        for file in files {
            if let Err(error) = file.metadata() {
                return Err(refuse(machine, &format!("{}: {error}", file.display())));
            }
            (profile.hooks.load_file)(machine, scope, file)
                .map_err(|stop| report(machine, stop, scope).min(FAILED))?;
            if machine.load_errors > 0 {
                return Err(refuse(machine, &format!("{} has errors", file.display())));
            }
            if self.stops_at_objects && !has_suffix(file, "po") {
                let names =
                    [file, &file.with_extension("po")].map(|path| Term::atom(&path.to_string_lossy()));
                solve(machine, scope, "save_files", &names)?;
            }
        }
        if self.stops_at_objects {
            return Ok(());
        }
        if self.files.iter().any(|file| is_same_file(file, &self.output)) {
            return Err(refuse(machine, &format!("-o {} would overwrite an input", self.output.display())));
        }
        let start = self.start(machine, scope)?;
        let state =
            family.keeper().state(machine, scope, start).map_err(|stop| report(machine, stop, scope))?;
        executable::write(&self.output, &state).map_err(|fault| refuse(machine, &fault.about(&self.output)))
    }

    /// The program's goal, and the variable in it for the command line. With none it enters the top level.
    fn start(&self, machine: &mut Machine, scope: Scope) -> Result<Option<[Term; 2]>, Exit> {
        let (family, words) = (Family::of(machine.profile_of(scope)), machine.variable());
        let (name, argument) = match &self.entry {
            Some(name) => (name.as_str(), words),
            None if family == Family::Sicstus => ("runtime_entry", Term::atom("start")),
            None => ("main", words),
        };
        let is_defined = |arity: &usize| {
            let id = machine.lookup(scope, Functor::named(name, *arity));
            id.is_some_and(|id| self.entry.is_some() || !machine.is_system(id))
        };
        let arities: &[usize] = if family == Family::Nu { &[1] } else { &[1, 0] };
        match arities.iter().copied().find(is_defined) {
            Some(arity) => Ok(Some([machine.compound(Atom::new(name), &[argument][..arity]), words])),
            None if self.entry.is_none() && family != Family::Sicstus => Ok(None),
            None => Err(refuse(
                machine,
                &format!("the entry predicate {name}/1 is not defined; -e names another"),
            )),
        }
    }
}

fn is_same_file(left: &Path, right: &Path) -> bool {
    left.canonicalize().is_ok_and(|left| right.canonicalize().is_ok_and(|right| left == right))
}

fn load_library(machine: &mut Machine, scope: Scope, name: &str) -> Result<(), Exit> {
    let (name, family) = (Term::atom(name), Family::of(machine.profile_of(scope)));
    let library = if family == Family::Als { name } else { machine.structure("library", &[name]) };
    solve(machine, scope, if family == Family::Nu { "ensureLoaded" } else { "ensure_loaded" }, &[library])
}
