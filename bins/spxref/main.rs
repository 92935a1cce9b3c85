//! `spxref`: the cross-referencer for SICStus programs.

#![forbid(unsafe_code)]

#[path = "../spdet/sources.rs"]
mod sources;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::Parser;
use trilogue_analysis::{Clause, Indicator, Key, Place, Target, USER};
use trilogue_nit::reachability::{reachable, used_by};
use trilogue_tool::VERSION;
use trilogue_tool::command_line::write_manuals_if_asked;

use sources::{Sources, Subject};

/// Reports the undefined predicates and the unreachable code of a SICStus program, and runs none of it
#[derive(Parser)]
#[command(name = "spxref", version = VERSION, after_help = "As a file to write, - is standard output.")]
struct Arguments {
    /// Trace from user:runtime_entry/1, and not from the exports of modules
    #[arg(short = 'R')]
    is_application: bool,

    /// Start each warning with its file and line, as a compiler does
    #[arg(short = 'c')]
    is_compiler_style: bool,

    /// Name the files that are read
    #[arg(short = 'v')]
    is_verbose: bool,

    /// Write the warnings here, and not on standard error
    #[arg(short = 'w', value_name = "FILE")]
    warnings: Option<PathBuf>,

    /// Write each predicate, with those that use it
    #[arg(short = 'x', value_name = "FILE")]
    cross_reference: Option<PathBuf>,

    /// Write what each file would have to export and import as a module
    #[arg(short = 'm', value_name = "FILE")]
    interfaces: Option<PathBuf>,

    /// Write the undefined predicates
    #[arg(short = 'u', value_name = "FILE")]
    undefined: Option<PathBuf>,

    #[command(flatten)]
    sources: Sources,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let arguments = Arguments::parse();
    arguments.sources.examine("spxref", |subject| {
        Report { arguments: &arguments, subject, is_chosen: subject.chosen_files(true) }.write_all()
    })
}

struct Report<'a> {
    arguments: &'a Arguments,
    subject: &'a Subject<'a>,
    /// By the file's number.
    is_chosen: Vec<bool>,
}

impl Report<'_> {
    fn write_all(&self) -> Result<(), String> {
        let arguments = self.arguments;
        if arguments.is_verbose {
            self.files().for_each(|file| eprintln!("% read {}", self.path(file).display()));
        }
        match &arguments.warnings {
            Some(file) => self.write(file, &self.warnings())?,
            None => eprint!("{}", self.warnings()),
        }
        if let Some(file) = &arguments.cross_reference {
            self.write(file, &self.cross_reference())?;
        }
        if let Some(file) = &arguments.interfaces {
            self.write(file, &self.interfaces())?;
        }
        if let Some(file) = &arguments.undefined {
            let keys: BTreeSet<Key> = self.undefined_calls().into_iter().map(|(key, _)| key).collect();
            self.write(
                file,
                &keys.iter().map(|key| self.subject.predicate(*key) + "\n").collect::<String>(),
            )?;
        }
        Ok(())
    }

    fn write(&self, file: &Path, text: &str) -> Result<(), String> {
        if file == Path::new("-") {
            return sources::print(text);
        }
        let mut read = self.subject.program.files.iter().filter_map(|source| source.path.canonicalize().ok());
        if file.canonicalize().is_ok_and(|file| read.any(|source| source == file)) {
            return Err(format!("{} is a source file, and is not overwritten", file.display()));
        }
        trilogue_stream::replace::file(file, text.as_bytes())
            .map_err(|error| format!("{}: {error}", file.display()))
    }

    fn files(&self) -> impl Iterator<Item = usize> {
        (0..self.is_chosen.len()).filter(|file| self.is_chosen[*file])
    }

    fn path(&self, file: usize) -> &Path {
        &self.subject.program.files[file].path
    }

    fn clauses(&self) -> impl Iterator<Item = &Clause> {
        self.subject.program.clauses.iter().filter(|clause| self.is_chosen[clause.file])
    }

    /// Each predicate that has clauses, with the place of the first.
    fn definitions(&self) -> impl Iterator<Item = (Key, Place)> {
        let chosen = self.subject.program.definitions().filter(|(_, _, first)| self.is_chosen[first.file]);
        chosen.map(|(key, _, first)| (key, first.place(first.sentence.root())))
    }

    fn undefined_calls(&self) -> Vec<(Key, Place)> {
        let mut calls = Vec::new();
        for clause in self.clauses() {
            for call in
                clause.references.iter().filter(|call| call.is_call() && call.target == Target::Undefined)
            {
                calls.push((call.key, clause.place(clause.sentence.term(call.term))));
            }
        }
        calls
    }

    fn is_root(&self, (module, indicator): Key) -> bool {
        if self.arguments.is_application {
            return module == USER && indicator == Indicator::new("runtime_entry", 1);
        }
        self.subject.program.modules.get(module).is_some_and(|module| module.exports.contains(&indicator))
    }

    fn warnings(&self) -> String {
        let reached = reachable(self.subject.program, |key| self.is_root(key));
        let unreachable = self.definitions().filter(|(key, _)| !reached.contains(key));
        let undefined = self.undefined_calls().into_iter().map(|call| (call, "is not defined"));
        let mut text = String::new();
        for ((key, place), fault) in
            undefined.chain(unreachable.map(|definition| (definition, "is unreachable")))
        {
            let predicate = self.subject.predicate(key);
            let place = self.subject.place(&place);
            text += &match self.arguments.is_compiler_style {
                true => format!("{place}: warning: {predicate} {fault}\n"),
                false => format!("* {predicate} {fault}, at {place}\n"),
            };
        }
        text
    }

    fn cross_reference(&self) -> String {
        let mut users: BTreeMap<Key, BTreeSet<String>> = BTreeMap::new();
        for clause in self.clauses() {
            let user = match clause.key {
                Some(key) => self.subject.predicate(key),
                None => {
                    format!("the directive at {}", self.subject.place(&clause.place(clause.sentence.root())))
                }
            };
            for key in used_by(clause) {
                users.entry(key).or_default().insert(user.clone());
            }
        }
        let mut text = String::new();
        for (key, place) in self.definitions() {
            text += &format!("{} at {}\n", self.subject.predicate(key), self.subject.place(&place));
            for user in users.remove(&key).unwrap_or_default() {
                text += &format!("    used by {user}\n");
            }
        }
        text
    }

    fn interfaces(&self) -> String {
        let homes: BTreeMap<Key, usize> = self.definitions().map(|(key, place)| (key, place.file)).collect();
        // By the file that uses them, and then the file that defines them.
        let mut imports: BTreeMap<(usize, usize), BTreeSet<Indicator>> = BTreeMap::new();
        let mut exports: BTreeMap<usize, BTreeSet<Indicator>> = BTreeMap::new();
        for clause in self.clauses() {
            for key in used_by(clause) {
                if let Some(&home) = homes.get(&key).filter(|home| **home != clause.file) {
                    imports.entry((clause.file, home)).or_default().insert(key.1);
                    exports.entry(home).or_default().insert(key.1);
                }
            }
        }
        let program = self.subject.program;
        let mut text = String::new();
        for file in self.files() {
            let path = self.path(file);
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let module = program.system.spell(program.files[file].module.unwrap_or(&stem));
            let exported = self.list(&exports.remove(&file).unwrap_or_default());
            text += &format!("% {}\n:- module({module}, {exported}).\n", path.display());
            for ((_, home), imported) in imports.range((file, 0)..(file + 1, 0)) {
                let source = self.path(*home).to_string_lossy();
                text +=
                    &format!(":- use_module({}, {}).\n", program.system.spell(&source), self.list(imported));
            }
        }
        text
    }

    fn list(&self, indicators: &BTreeSet<Indicator>) -> String {
        let items: Vec<String> =
            indicators.iter().map(|indicator| self.subject.indicator(*indicator)).collect();
        format!("[{}]", items.join(", "))
    }
}
