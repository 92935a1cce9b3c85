//! Finding the source file that a name stands for.

use std::path::{Path, PathBuf};

use trilogue_engine::database::End;
use trilogue_engine::{Atom, Functor, Machine, ProcedureId, Scope, Stop, Term};

use crate::system::{path_of, text_of_os};

const SUFFIXES: [&str; 3] = ["", ".pro", ".pl"];

/// The procedure `builtins:searchdir/1`, whose facts name the directories to search.
fn search_facts(machine: &mut Machine, scope: Scope) -> (ProcedureId, Scope) {
    let scope = scope.in_module(machine.module_named(Atom::new("builtins")));
    (machine.define(scope, Functor::named("searchdir", 1)), scope)
}

/// Makes the directories of `ALSPATH` the ones to search.
pub fn start(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    let listed = std::env::var_os("ALSPATH").unwrap_or_default();
    let directories = std::env::split_paths(&listed).map(text_of_os).filter(|name| !name.is_empty());
    search_first(machine, &directories.collect::<Vec<_>>(), scope)
}

/// Has these directories searched before the others.
pub fn search_first(machine: &mut Machine, directories: &[String], scope: Scope) -> Result<(), Stop> {
    let (id, scope) = search_facts(machine, scope);
    directories.iter().rev().try_for_each(|directory| {
        let fact = machine.structure("searchdir", &[Term::atom(directory)]);
        machine.add_clause(id, (fact, Term::TRUE), scope, End::Front, None).map(drop)
    })
}

fn directories(machine: &mut Machine, scope: Scope) -> Vec<PathBuf> {
    let (id, _) = search_facts(machine, scope);
    let names =
        machine.clauses(id).into_iter().filter_map(|fact| machine.clause_terms(fact).0.argument(0).as_name());
    names.map(path_of).collect()
}

fn with_a_suffix(path: &Path) -> Option<PathBuf> {
    let spelled = |suffix: &str| {
        let mut name = path.as_os_str().to_owned();
        name.push(suffix);
        PathBuf::from(name)
    };
    SUFFIXES.into_iter().map(spelled).find(|path| path.exists() && !path.is_dir())
}

/// The name is tried as it is and with each suffix: in the current directory, then in the search directories.
pub fn find(machine: &mut Machine, name: &Path, scope: Scope) -> Option<PathBuf> {
    with_a_suffix(name).or_else(|| {
        directories(machine, scope).into_iter().find_map(|directory| with_a_suffix(&directory.join(name)))
    })
}

/// The same as [`find`], after a look beside the file that includes it.
pub fn find_included(machine: &mut Machine, name: &Path, includer: &Path, scope: Scope) -> Option<PathBuf> {
    with_a_suffix(&includer.with_file_name(name)).or_else(|| find(machine, name, scope))
}
