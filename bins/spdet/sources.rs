//! What `spdet` and `spxref` share: reading a SICStus program, and naming its parts.

use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use trilogue_analysis::{Indicator, Input, Key, Place, Program, Request};
use trilogue_sicstus::SICSTUS;
use trilogue_tool::ERROR;
use trilogue_tool::command_line::environment_variant;

#[derive(Args)]
pub struct Sources {
    /// Read this file first, for its operators and declarations. Its code is not run
    #[arg(short = 'i', value_name = "FILE")]
    initialization: Option<PathBuf>,

    /// Source files, whose names may lack .pl
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// A program, and what is to be reported on in it.
pub struct Subject<'a> {
    pub program: &'a Program<'a>,
    initialization: Option<PathBuf>,
    named: Vec<PathBuf>,
}

impl Sources {
    /// Reads the program, has `work` report on it, and ends the process. What could not be read is an error.
    pub fn examine(&self, tool: &str, work: impl FnOnce(&Subject) -> Result<(), String>) -> ! {
        let result = self.read_and_report(work);
        if let Err(message) = &result {
            eprintln!("{tool}: {message}");
        }
        std::process::exit(if result.is_ok() { 0 } else { ERROR })
    }

    fn read_and_report(&self, work: impl FnOnce(&Subject) -> Result<(), String>) -> Result<(), String> {
        let system = environment_variant(trilogue::DIALECTS, &SICSTUS).system()?;
        let initialization = self.initialization.as_deref().map(source_file);
        let named: Vec<PathBuf> = self.files.iter().map(|file| source_file(file)).collect();
        let inputs =
            initialization.iter().chain(&named).cloned().map(Input::read).collect::<Result<_, _>>()?;
        let request = Request { inputs, ..Request::default() };
        let program = trilogue_analysis::load(&system, &request);
        let subject = Subject {
            program: &program,
            initialization: initialization.and_then(|file| file.canonicalize().ok()),
            named: named.iter().filter_map(|file| file.canonicalize().ok()).collect(),
        };
        for fault in program.faults.iter().chain(&program.doubts) {
            eprintln!("! {}: {}", subject.place(&fault.place), fault.message);
        }
        work(&subject)?;
        if program.faults.is_empty() {
            Ok(())
        } else {
            Err("parts of the program could not be read".to_owned())
        }
    }
}

fn source_file(name: &Path) -> PathBuf {
    let mut candidates = ["pro", "pl"].into_iter().map(|suffix| name.with_added_extension(suffix));
    if name.is_file() {
        name.to_owned()
    } else {
        candidates.find(|file| file.is_file()).unwrap_or(name.to_owned())
    }
}

impl Subject<'_> {
    /// For each of the program's files, whether it is reported on. Those that the named ones load may be left out.
    pub fn chosen_files(&self, takes_loaded: bool) -> Vec<bool> {
        let is_chosen = |file: &trilogue_analysis::File| {
            let Ok(path) = file.path.canonicalize() else { return false };
            self.named.contains(&path)
                || takes_loaded && !file.is_library && self.initialization != Some(path)
        };
        self.program.files.iter().map(is_chosen).collect()
    }

    /// `file:line`.
    pub fn place(&self, place: &Place) -> String {
        let file = &self.program.files[place.file];
        format!("{}:{}", file.path.display(), file.position(place.span.start).0)
    }

    /// `name/arity`, as it can be read.
    pub fn indicator(&self, Indicator(name, arity): Indicator) -> String {
        format!("{}/{arity}", self.program.system.spell(name))
    }

    /// `module:name/arity`.
    pub fn predicate(&self, (module, indicator): Key) -> String {
        format!("{}:{}", self.program.system.spell(module), self.indicator(indicator))
    }
}

/// Writes on standard output, whose reader may have gone.
pub fn print(text: &str) -> Result<(), String> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => Err(format!("cannot write: {error}")),
        _ => Ok(()),
    }
}
