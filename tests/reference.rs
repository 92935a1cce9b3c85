//! The reference pages in docs/reference, which are made from the declarations of the builtins.
//! `make reference` writes them again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use trilogue_engine::{Functor, Machine, Options, ProcedureId, Profile, Scope};

/// How a builtin may be called, and what it does.
struct Entry {
    usage: Vec<String>,
    help: String,
}

fn head(name: &str, parameters: Vec<String>) -> String {
    if parameters.is_empty() { name.to_owned() } else { format!("{name}({})", parameters.join(", ")) }
}

fn entry(machine: &mut Machine, id: ProcedureId) -> Option<Entry> {
    let functor = machine.procedure(id).functor;
    let (name, arity) = functor.parts();
    let help = match machine.procedure(id).builtin {
        Some(builtin) => {
            builtin.signatures().find(|signature| (signature.name, signature.arity()) == (name, arity))?;
            builtin.help()
        }
        None => {
            let declaration = machine.procedure(id).declaration.clone()?;
            machine.recall(&declaration).argument(1).as_atom()?.lasting_name()
        }
    };
    let parameters = machine.parameters(id)?.iter().map(ToString::to_string).collect();
    Some(Entry { usage: vec![head(name, parameters)], help: help.to_owned() })
}

/// Text for one cell of a table.
fn cell(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ").replace('|', "\\|")
}

fn builtin_rows(machine: &mut Machine, scope: Scope, mut functors: Vec<Functor>) -> String {
    functors.sort_by_key(|functor| {
        (functor.name_text().to_lowercase(), functor.name_text().to_owned(), functor.arity())
    });
    let mut entries: Vec<Entry> = Vec::new();
    for functor in functors {
        let id = machine.local_procedure(machine.dialect(scope).system, functor);
        let Some(next) = id.and_then(|id| entry(machine, id)) else { continue };
        match entries.last_mut() {
            Some(last) if last.help == next.help => last.usage.extend(next.usage),
            _ => entries.push(next),
        }
    }
    entries
        .iter()
        .map(|it| format!("| `{}` | {} |\n", cell(&it.usage.join("`, `")), cell(&it.help)))
        .collect()
}

fn indicators<'a>(functors: impl IntoIterator<Item = (&'a str, usize)>) -> String {
    let sorted: BTreeSet<_> = functors.into_iter().collect();
    sorted.iter().map(|(name, arity)| format!("`{name}/{arity}`")).collect::<Vec<_>>().join(", ")
}

fn page(title: &str, guide: &str, profile: &'static Profile) -> String {
    let mut machine = Machine::new(Options::default()).unwrap();
    let scope = machine.install(profile).unwrap();
    let mut libraries: BTreeMap<String, Vec<Functor>> = BTreeMap::new();
    for (library, functor) in (profile.hooks.library_predicates)(&mut machine, scope) {
        libraries.entry(library).or_default().push(functor);
    }
    let mut builtins = libraries.remove("system").unwrap_or_default();
    builtins.extend(machine.module(machine.dialect(scope).system).exports().iter());
    // Some builtins are loaded only when they are first called.
    for library in profile.libraries.iter().filter(|library| library.text.contains("\n:- builtin(")) {
        let system = machine.system_scope(scope);
        machine.load_system(system, library).unwrap();
    }

    let evaluables = profile.arithmetic.evaluables.iter().copied().flatten();
    let mut page = format!(
        "# {title}: reference\n\n\
         `make reference` writes this page from the declarations in the source. [{guide}](../{guide}) describes the dialect.\n\n\
         An argument is marked `+` if it must be bound, `-` if it is a result, `?` if it may be either, `@` if it is only\n\
         looked at, and `:` if it depends on the module. A digit or `^` marks a goal that lacks that many arguments.\n\n\
         ## Builtins\n\n| predicate | what it does |\n| --- | --- |\n{}\n## Arithmetic functions\n\n{}\n",
        builtin_rows(&mut machine, scope, builtins),
        indicators(evaluables.map(|evaluable| (evaluable.name, evaluable.arity))),
    );
    if !libraries.is_empty() {
        page.push_str("\n## Libraries\n\n| library | predicates |\n| --- | --- |\n");
    }
    for (library, functors) in libraries {
        page += &format!("| `{library}` | {} |\n", cell(&indicators(functors.iter().map(Functor::parts))));
    }
    page
}

#[test]
fn the_reference_pages_match_the_declarations() {
    for (title, file, profile) in [
        ("NU-Prolog", "nu-prolog.md", trilogue_nu::NU.profile),
        ("SICStus", "sicstus.md", trilogue_sicstus::SICSTUS.profile),
        ("ALS Prolog", "als-prolog.md", trilogue_als::ALS.profile),
    ] {
        let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs/reference").join(file);
        let page = page(title, file, profile);
        if std::env::var_os("WRITE_REFERENCE").is_some() {
            std::fs::write(&path, &page).unwrap();
        }
        assert!(
            std::fs::read_to_string(&path).unwrap() == page,
            "{file} is out of date: run `make reference`"
        );
    }
}

#[test]
fn every_builtin_declares_each_of_its_arguments() {
    for dialect in trilogue::DIALECTS.iter() {
        let builtins = dialect.system().unwrap().builtins.into_iter();
        let undeclared = builtins.filter(|(indicator, parameters)| parameters.len() != indicator.1);
        let mut names: Vec<String> = undeclared.map(|(indicator, _)| indicator.to_string()).collect();
        // This is a fact that ALS makes at its start, and that a program may change.
        names.retain(|name| name != "command_line/1");
        assert_eq!(names, [""; 0], "in {}", dialect.name());
    }
}
