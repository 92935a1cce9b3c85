//! Finding files and loading them, as compiled code or by consulting.

pub mod compile;
pub mod loader;
pub mod objects;

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use trilogue_engine::load::SourceText;
use trilogue_engine::{Atom, Call, Functor, Machine, Outcome, Problem, Scope, Stop, Term, builtins};
use trilogue_source::Purpose;
use trilogue_stream::StreamId;
use trilogue_stream::bytes::{path_of, text_of_os};

use crate::library;
use crate::logic::named;
use crate::syntax::SOURCE;
use crate::text::text_of;
use loader::Loader;

/// What loading makes of a file's clauses.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Manner {
    /// Variables are quantified, the clauses are hidden, and system predicates can be replaced.
    Compiled,
    Consulted,
}

#[derive(Default)]
struct Loading {
    /// For each load under way, the predicates that it has begun to define.
    begun: Vec<FxHashSet<Functor>>,
    /// The full names of the files loaded so far, oldest first.
    files: Vec<Atom>,
}

enum Source {
    File(PathBuf),
    Library(SourceText),
    Terminal,
}

/// Keeps the file that is loading from superseding a predicate which one of its goals has declared.
pub fn note_declared(machine: &mut Machine, functor: Functor) {
    if let Some(begun) = machine.state::<Loading>().begun.last_mut() {
        begun.insert(functor);
    }
}

/// The full names of the files loaded so far, oldest first.
pub fn loaded_files(machine: &mut Machine) -> &mut Vec<Atom> {
    &mut machine.state::<Loading>().files
}

/// Loads a file of the command line.
pub fn load_file(machine: &mut Machine, scope: Scope, path: &Path) -> Result<(), Stop> {
    let found = candidates(path, true).find(|candidate| candidate.is_file());
    load(machine, scope, &Source::File(found.unwrap_or_else(|| path.to_owned())), Manner::Compiled)
}

pub fn load_text(machine: &mut Machine, scope: Scope, text: SourceText) -> Result<(), Stop> {
    load(machine, scope, &Source::Library(text), Manner::Compiled)
}

/// Consults text that is in no file of its own.
pub fn consult_text(machine: &mut Machine, scope: Scope, text: SourceText) -> Result<(), Stop> {
    load(machine, scope, &Source::Library(text), Manner::Consulted)
}

fn is_object(path: &Path) -> bool {
    path.extension().is_some_and(|suffix| suffix == "no" || suffix == "ns")
}

fn source_of(path: &Path) -> PathBuf {
    if is_object(path) { path.with_extension("nl") } else { path.to_owned() }
}

/// The files that a name may mean, best first. An object that is missing stands for the source beside it.
fn candidates(path: &Path, prefers_object: bool) -> impl Iterator<Item = PathBuf> {
    let object = path.with_added_extension("no");
    let first = (prefers_object && trilogue_store::is_stored(&object)).then(|| object.clone());
    first.into_iter().chain(SOURCE.search.spellings(path)).chain([source_of(path), object])
}

/// The path that a term names: an atom, a string, or those joined as in `quintus/lists` and `sets.nl`.
pub fn path_text(name: Term) -> Option<String> {
    let part_text = |part: Term| match part.as_number() {
        Some(number) => Some(number.to_big()?.to_string()),
        None => text_of(part),
    };
    let component = |component: Term| match text_of(component) {
        Some(text) => Some(text),
        None => Some(
            component.operands(Atom::DOT).into_iter().map(part_text).collect::<Option<Vec<_>>>()?.join("."),
        ),
    };
    // A dot binds less tightly than a slash, so a suffix stands outside the whole path.
    if let Some((stem, suffix)) = name.as_cons().filter(|(stem, _)| stem.unpack::<2>(Atom::SLASH).is_some()) {
        let components: Option<Vec<String>> = stem.operands(Atom::SLASH).into_iter().map(component).collect();
        return Some(format!("{}.{}", components?.join("/"), component(suffix)?));
    }
    Some(name.operands(Atom::SLASH).into_iter().map(component).collect::<Option<Vec<_>>>()?.join("/"))
}

/// The path of a text, with `~` at its start standing for the home directory.
pub fn expanded(text: &str) -> PathBuf {
    match (text.strip_prefix('~'), std::env::home_dir()) {
        (Some(rest), Some(home)) if rest.is_empty() || rest.starts_with('/') => {
            home.join(path_of(rest.trim_start_matches('/')))
        }
        _ => path_of(text),
    }
}

fn library_directories(machine: &mut Machine, scope: Scope) -> Result<Vec<PathBuf>, Stop> {
    let directory = machine.variable();
    let mut directories = Vec::new();
    let goal = machine.structure("libdirectory", &[directory]);
    machine.solve_each(goal, machine.system_scope(scope), |_, _| {
        directories.extend(path_text(directory).as_deref().map(expanded));
        Ok(true)
    })?;
    Ok(directories)
}

/// The source that a term names, and how `load/1` takes it: as compiled code if it has been compiled.
fn find(
    machine: &mut Machine,
    scope: Scope,
    name: Term,
    prefers_object: bool,
) -> Result<(Source, Manner), Stop> {
    let library = named(name, "library").map(|[inner]| inner);
    let text = path_text(library.unwrap_or(name)).ok_or_else(|| Problem::expected("file_name", name))?;
    if library.is_none() && text == "user" {
        return Ok((Source::Terminal, Manner::Consulted));
    }
    let directories = match library {
        Some(_) => library_directories(machine, scope)?,
        None => {
            let loading = machine.loads().last().map(|load| path_of(load.name.name()));
            SOURCE.search.directories(Purpose::Load, loading.as_deref(), &[])
        }
    };
    let path = expanded(&text);
    let found = directories
        .iter()
        .find_map(|directory| candidates(&directory.join(&path), prefers_object).find(|file| file.is_file()));
    match (found, library.and_then(|_| library::source(&text))) {
        (Some(file), _) => {
            let is_compiled = library.is_some() || is_object(&path) || file.with_extension("no").is_file();
            Ok((Source::File(file), if is_compiled { Manner::Compiled } else { Manner::Consulted }))
        }
        (None, Some(source)) => Ok((Source::Library(source), Manner::Compiled)),
        (None, None) => Err(Problem::Existence("file", name).into()),
    }
}

impl Source {
    fn full_name(&self) -> Atom {
        match self {
            Source::File(path) => Atom::new(&text_of_os(std::path::absolute(path).as_ref().unwrap_or(path))),
            Source::Library(source) => source.name,
            Source::Terminal => Atom::USER,
        }
    }
}

fn load(machine: &mut Machine, scope: Scope, source: &Source, manner: Manner) -> Result<(), Stop> {
    let file = source.full_name();
    let object = match source {
        Source::File(path) if is_object(path) => Some(objects::read(machine, path)?),
        _ => None,
    };
    let manner = if object.is_some() { Manner::Compiled } else { manner };
    let text = match source {
        Source::File(_) if object.is_some() => None,
        Source::File(path) => Some(
            machine
                .read_source(path, scope)
                .map_err(|error| Problem::System(format!("cannot load {}: {error}", text_of_os(path))))?,
        ),
        Source::Library(text) => Some(text.clone()),
        Source::Terminal => None,
    };
    if !machine.options.batch && !library::is_library_file(file) {
        let verb = if manner == Manner::Compiled { "Loading" } else { "Consulting" };
        machine.print(StreamId::OUTPUT, &format!("{verb} {}.\n", file.name()));
    }
    if !loaded_files(machine).contains(&file) {
        loaded_files(machine).push(file);
    }
    let mut loader = Loader::new(file, manner);
    match (text, object) {
        (_, Some(object)) => objects::load(machine, scope, file, &object),
        (Some(text), _) => as_one_load(machine, |machine| machine.load(text, scope, &mut loader)),
        _ => as_one_load(machine, |machine| machine.load_stream((file, StreamId::INPUT), scope, &mut loader)),
    }
}

/// Runs `work`, within which the first clause of each predicate supersedes its earlier ones.
fn as_one_load(
    machine: &mut Machine,
    work: impl FnOnce(&mut Machine) -> Result<(), Stop>,
) -> Result<(), Stop> {
    machine.state::<Loading>().begun.push(FxHashSet::default());
    let result = work(machine);
    machine.state::<Loading>().begun.pop();
    result
}

/// Finds each file that an argument names, alone or in a list, and gives it to `take`.
fn for_each_file(
    call: &mut Call,
    files: Term,
    take: fn(&mut Machine, Scope, &Source, Manner) -> Result<(), Stop>,
) -> Outcome {
    let is_string = !files.is_nil() && files.as_code_list().is_some();
    let scope = call.scope();
    let prefers_object = call.functor().name_text() != "consult";
    for name in files.as_list().filter(|_| !is_string).unwrap_or_else(|| vec![files]) {
        let (source, manner) = find(call, scope, name, prefers_object)?;
        take(call, scope, &source, manner)?;
    }
    Ok(true)
}

fn load_and_report(machine: &mut Machine, scope: Scope, source: &Source, manner: Manner) -> Result<(), Stop> {
    load(machine, scope, source, manner)?;
    if !machine.options.batch && !matches!(source, Source::Library(_)) {
        machine.print(StreamId::OUTPUT, "done\n");
    }
    Ok(())
}

builtins!(
    /// `consult(+Files)`: Adds the clauses of each file, in place of earlier definitions, and runs its goals.
    /// The suffix `.nl` or `.pl` may be left out, and `library(Name)` is sought in the libraries.
    fn consult(call: &mut Call) -> Outcome {
        for_each_file(call, call.term(0), |machine, scope, source, manner| {
            load(
                machine,
                scope,
                source,
                if matches!(source, Source::Library(_)) { manner } else { Manner::Consulted },
            )
        })
    }

    /// `load(+Files)`, `'.'(+File, +Files)`: Loads each file: as compiled code if it is a library, or has or
    /// is named by an object file, and otherwise as `consult/1` does.
    fn load_files(call: &mut Call) -> Outcome {
        let files = if call.arity() == 2 { call.goal() } else { call.term(0) };
        for_each_file(call, files, load_and_report)
    }

    /// `ensureLoaded(+Files)`: The same as `load/1`, for the files that have not been loaded yet.
    fn ensure_loaded(call: &mut Call) -> Outcome {
        for_each_file(call, call.term(0), |machine, scope, source, manner| {
            let is_loaded = machine.state::<Loading>().files.contains(&source.full_name());
            if is_loaded { Ok(()) } else { load_and_report(machine, scope, source, manner) }
        })
    }

    /// `lib(+Names)`: Loads each library, from the directories of `libdirectory/1` or from those that are
    /// built in.
    fn lib(call: &mut Call) -> Outcome {
        let names = call.term(0).as_list().filter(|_| call.term(0).as_code_list().is_none());
        let names = names.unwrap_or_else(|| vec![call.term(0)]).into_iter();
        let libraries: Vec<Term> = names.map(|name| call.structure("library", &[name])).collect();
        let libraries = call.list_of(&libraries);
        for_each_file(call, libraries, load_and_report)
    }

    /// `initializing`: A file is being loaded.
    fn initializing(call: &mut Call) -> Outcome {
        Ok(!call.loads().is_empty())
    }

    /// `sourceFile(?File)`: The program has loaded the file that has this full name.
    fn source_file(call: &mut Call) -> Outcome {
        let files = call.state::<Loading>().files.iter().filter(|file| !library::is_library_file(**file));
        let rows: Vec<[Term; 1]> = files.map(|file| [(*file).into()]).collect();
        call.unify_each(0, &rows)
    }

    /// `absoluteFileName(+Name, ?Full)`: Full is the absolute name of `Name.nl` if that exists, and otherwise
    /// of Name.
    fn absolute_file_name(call: &mut Call) -> Outcome {
        let name = call.term(0);
        let scope = call.scope();
        let source = match find(call, scope, name, false) {
            Ok((Source::File(found), _)) if found.extension().is_none_or(|suffix| suffix != "pl") => {
                Source::File(found)
            }
            Ok((source @ (Source::Library(_) | Source::Terminal), _)) => source,
            _ => Source::File(expanded(&call.typed(0, "file_name", path_text)?)),
        };
        call.unify(1, source.full_name())
    }
);
