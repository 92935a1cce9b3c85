//! The Prolog text that comes with the dialect: the prelude, its deferred parts, and the libraries.
//!
//! A library is NU-Prolog source. Its predicates that have a `$` in their names are its own; each of the
//! others has a comment, `%! Head: help`, for `man/1` and the reference pages.

use trilogue_engine::builtins as shared;
use trilogue_engine::load::SourceText;
use trilogue_engine::machine::trace::PORTS;
use trilogue_engine::profile::Library;
use trilogue_engine::{Atom, Functor, Machine, Scope, Stop};
use trilogue_syntax::{Node, Operators, ReadOptions, Reader, TextSource};

use crate::syntax::{OPERATORS, SYNTAX};

macro_rules! part {
    ($name:literal) => {
        Library { name: concat!($name, ".pl"), text: include_str!(concat!("../prolog/", $name, ".pl")) }
    };
}

macro_rules! libraries {
    ($($name:literal),*) => {
        &[$(Library { name: $name, text: include_str!(concat!("../library/", $name, ".nl")) }),*]
    };
}

pub const PRELUDE: &[Library] = &[
    shared::SOLUTIONS,
    shared::GRAMMAR,
    part!("control"),
    part!("grammar"),
    part!("lists"),
    part!("interaction"),
    part!("outside"),
];

/// The parts of the prelude that are loaded by the first call of their one entry.
const DEFERRED: &[((&str, usize), &[Library])] = &[
    (("database_command", 1), &[part!("queries")]),
    (("debugger", 1), &[PORTS, part!("debugger")]),
    (("external", 1), &[part!("external"), part!("parameters"), part!("sql")]),
    (("higher_order", 1), &[part!("parallel_lists")]),
    (("show_source", 2), &[part!("listing")]),
];

pub const LIBRARIES: &[Library] = libraries![
    "antiUnify",
    "arg",
    "changeArg",
    "compat",
    "curses",
    "debug",
    "fromonto",
    "lineio",
    "logarr",
    "occurs",
    "osets",
    "prompt",
    "termdepth",
    "unify"
];

/// What stands before a library's name to make it a file's name.
const FOLDER: &str = "<library>/";

/// What stands before a library's name to ask for its predicates as Quintus Prolog spells them.
const QUINTUS: &str = "quintus/";

/// Loads the deferred part of the prelude that defines a predicate, if there is one.
pub fn load_deferred(machine: &mut Machine, scope: Scope, functor: Functor) -> Option<Result<(), Stop>> {
    let (_, parts) = DEFERRED.iter().find(|(entry, _)| *entry == functor.parts())?;
    (scope == machine.system_scope(scope))
        .then(|| parts.iter().try_for_each(|part| machine.load_system(scope, part)))
}

pub fn is_library_file(file: Atom) -> bool {
    file.name().starts_with(FOLDER)
}

/// The library of this name, with or without a suffix.
pub fn source(name: &str) -> Option<SourceText> {
    let name = name.trim_end_matches(".no").trim_end_matches(".nl");
    let bare = name.strip_prefix(QUINTUS).unwrap_or(name);
    let library =
        LIBRARIES.iter().find(|library| library.name == bare || with_underscores(library.name) == bare)?;
    let mut text = library.text.to_owned();
    if bare != name {
        text.extend(exports(library).into_iter().filter_map(underscored_synonym));
    }
    Some(SourceText { name: Atom::new(&format!("{FOLDER}{name}.nl")), text: text.into() })
}

/// `changeArg` becomes `change_arg`.
fn with_underscores(name: &str) -> String {
    let letters = name.chars().flat_map(|letter| {
        letter.is_ascii_uppercase().then_some('_').into_iter().chain([letter.to_ascii_lowercase()])
    });
    letters.collect()
}

/// A clause that gives a predicate its name with underscores too.
fn underscored_synonym(functor: Functor) -> Option<String> {
    let (name, arity) = functor.parts();
    let synonym = Some(with_underscores(name)).filter(|synonym| synonym != name && arity > 0)?;
    let arguments = (0..arity).map(|index| format!("A{index}")).collect::<Vec<_>>().join(", ");
    Some(format!("{synonym}({arguments}) :- {name}({arguments}).\n"))
}

/// The predicates that a library defines for programs.
fn exports(library: &Library) -> Vec<Functor> {
    let mut source = TextSource::new(library.text);
    let mut reader = Reader::default();
    let mut functors = Vec::new();
    let operators = Operators::from_table(OPERATORS);
    while let Ok(Some(tree)) = reader.read(&mut source, &ReadOptions::new(&SYNTAX, &operators)) {
        let head = match tree.node(tree.root()) {
            Node::Compound(":-", &[head, _]) => tree.node(head),
            fact => fact,
        };
        let functor = match head {
            Node::Atom(name) => Functor::named(name, 0),
            Node::Compound(name, arguments) => Functor::named(name, arguments.len()),
            _ => continue,
        };
        if functor != Functor::QUERY && !functor.name_text().contains('$') && !functors.contains(&functor) {
            functors.push(functor);
        }
    }
    functors
}

pub fn predicates(_: &mut Machine, _: Scope) -> Vec<(String, Functor)> {
    let of_library = |library: &'static Library| {
        exports(library).into_iter().map(|functor| (library.name.to_owned(), functor))
    };
    LIBRARIES.iter().flat_map(of_library).collect()
}
