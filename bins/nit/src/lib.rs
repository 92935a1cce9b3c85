//! `nit`: checks whole programs, and runs none of their code.

#![forbid(unsafe_code)]

mod checks;
mod command_line;
pub mod determinacy;
mod finding;
mod fix;
mod output;
pub mod reachability;
mod server;
mod settings;
mod sources;

use std::io::Write;
use std::path::Path;

use clap::Parser;
use trilogue_analysis::{File, Input, Program, Request, System};
use trilogue_dialect::{Dialect, Dialects};
use trilogue_tool::command_line::{environment_dialect, write_manuals_if_asked};

use checks::Context;
use command_line::Arguments;
use command_line::Format;
use finding::Finding;
use settings::Settings;

/// Does what the process's command line asks, and ends the process.
pub fn main(dialects: Dialects) -> ! {
    write_manuals_if_asked::<Arguments>();
    let mut arguments = Arguments::parse();
    if arguments.dialect.is_none() {
        arguments.dialect =
            environment_dialect::<Arguments>(dialects).map(|dialect| dialect.name().to_owned());
    }
    std::process::exit(run(&arguments, dialects))
}

/// Does what the arguments ask, and gives the exit status.
fn run(arguments: &Arguments, dialects: Dialects) -> i32 {
    match Checker::new(arguments, dialects).and_then(|checker| checker.run()) {
        Ok(is_clean) => i32::from(!is_clean),
        Err(message) => {
            eprintln!("nit: {message}");
            2
        }
    }
}

fn about(path: &Path, error: impl std::fmt::Display) -> String {
    format!("{}: {error}", path.display())
}

fn print(text: &str) -> Result<(), String> {
    match std::io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() != std::io::ErrorKind::BrokenPipe => Err(format!("cannot write: {error}")),
        _ => Ok(()),
    }
}

/// The findings in the files of one dialect, in the order of their places.
struct Report {
    files: Vec<File>,
    findings: Vec<Finding>,
}

struct Checker<'a> {
    arguments: &'a Arguments,
    dialects: Dialects,
    settings: Settings,
    /// The dialect of every file, if one was named.
    chosen: Option<&'static Dialect>,
    /// The system of `--portable-to`.
    destination: Option<System>,
}

impl<'a> Checker<'a> {
    fn new(arguments: &'a Arguments, dialects: Dialects) -> Result<Checker<'a>, String> {
        let named = |name: &String| dialects.named(name);
        let settings = Settings::new(arguments)?;
        let chosen = settings.dialect.as_ref().map(named).transpose()?;
        let destination = arguments.portable_to.as_ref().map(named).transpose()?;
        let destination = destination.map(Dialect::system).transpose()?;
        Ok(Checker { arguments, dialects, settings, chosen, destination })
    }

    /// Says whether all is well.
    fn run(&self) -> Result<bool, String> {
        let arguments = self.arguments;
        if let Some(name) = &arguments.explain {
            return print(&output::explanation(name.as_deref(), self.dialects)?).map(|()| true);
        } else if arguments.lsp {
            return server::serve(self).map(|()| true);
        }
        let inputs = || sources::gather(&arguments.files, self.dialects, &self.settings);
        if arguments.graph {
            return print(&self.analyse(inputs()?, |program| output::graph(&program))?.concat())
                .map(|()| true);
        }
        let check = || {
            self.analyse(inputs()?, |program| Report { findings: self.check(&program), files: program.files })
        };
        let mut reports = check()?;
        if arguments.diff {
            let difference = fix::difference(&reports);
            return print(&difference).map(|()| difference.is_empty());
        } else if arguments.fix && fix::apply(&reports, arguments.encoding.as_deref())? {
            reports = check()?;
        }
        print(&output::render(arguments.format, &reports))?;
        Ok(reports.iter().all(|report| report.findings.is_empty()))
    }

    /// Loads the inputs of each dialect as one program, and does some work on that.
    fn analyse<T>(&self, mut inputs: Vec<Input>, work: impl Fn(Program) -> T) -> Result<Vec<T>, String> {
        let dialect_of = |input: &Input| {
            self.chosen.or_else(|| self.dialects.of_source(&input.path)).unwrap_or(self.dialects.first())
        };
        let mut results = Vec::new();
        while let Some(dialect) = inputs.first().map(dialect_of) {
            let Dialect { profile, analysis: rules, .. } = dialect;
            let libraries = self.arguments.libraries.clone();
            let options = self.arguments.flags.clone();
            let is_known = |name: &&String| {
                profile
                    .libraries
                    .iter()
                    .any(|library| library.name == *name || library.name == (rules.library_named)(name))
            };
            if let Some(name) = libraries.iter().find(|name| !is_known(name)) {
                return Err(format!("{} has no library '{name}'", profile.name));
            }
            let inputs = inputs.extract_if(.., |input| dialect_of(input) == dialect).collect();
            let system = dialect.system()?;
            let request = Request { inputs, libraries, options, encoding: self.arguments.encoding.clone() };
            results.push(work(trilogue_analysis::load(&system, &request)));
        }
        Ok(results)
    }

    fn check(&self, program: &Program) -> Vec<Finding> {
        let context = Context { program, arguments: self.arguments, destination: self.destination.as_ref() };
        let mut findings = Vec::new();
        for check in checks::all().filter(|check| self.settings.is_on(check, program.system.rules)) {
            let first = findings.len();
            (check.run)(&context, &mut findings);
            for finding in findings[first..].iter_mut() {
                finding.check = check.name;
            }
        }
        findings.retain(|finding| {
            let file = &program.files[finding.place.file];
            !self.settings.excludes(&file.path) && !is_allowed(finding, file)
        });
        findings.sort_by_key(|finding| (finding.place.file, finding.place.span.start));
        findings.dedup_by(|one, other| one.place == other.place && one.message == other.message);
        if matches!(self.arguments.format, Format::Classic) {
            output::add_listings(program, &mut findings);
        }
        findings
    }
}

/// Whether a comment `nit: allow(CHECK, ...)` stands before the finding's clause or on one of its lines.
fn is_allowed(finding: &Finding, file: &File) -> bool {
    let offset = finding.place.span.start;
    let sentence = file.ends.partition_point(|end| *end <= offset);
    let line_end = |end: usize| file.line_at(end.saturating_sub(1)).end;
    let start = sentence.checked_sub(1).map_or(0, |previous| line_end(file.ends[previous]).min(offset));
    let end = file.ends.get(sentence).map_or(file.text.len(), |end| line_end(*end));
    let lists = file.text[start..end].split("nit: allow(").skip(1).filter_map(|rest| rest.split_once(')'));
    lists.flat_map(|(names, _)| names.split(',')).any(|name| name.trim() == finding.check)
}
