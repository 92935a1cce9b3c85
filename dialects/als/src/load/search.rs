//! Finding the source file that a name stands for.

use std::path::{Path, PathBuf};

use trilogue_engine::database::End;
use trilogue_engine::{Atom, Functor, Machine, ProcedureId, Scope, Stop, Term};
use trilogue_source::Purpose;

use crate::system::{path_of, text_of_os};

/// The procedure `builtins:searchdir/1`, whose facts name the directories to search.
fn search_facts(machine: &mut Machine, scope: Scope) -> (ProcedureId, Scope) {
    let scope = scope.in_module(machine.module_named(Atom::new("builtins")));
    (machine.define(scope, Functor::named("searchdir", 1)), scope)
}

/// Makes the directories of `ALSPATH` the ones to search.
pub fn start(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    let directories = machine.profile_of(scope).source.search.initial_path();
    search_first(machine, &directories.into_iter().map(text_of_os).collect::<Vec<_>>(), scope)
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
        machine.clauses(id).into_iter().filter_map(|fact| machine.clause_terms(fact).0.argument(0).as_atom());
    names.map(|name| path_of(name.name())).collect()
}

/// The file that a name stands for, in the file that is being read.
pub fn find(machine: &mut Machine, name: &Path, purpose: Purpose, scope: Scope) -> Option<PathBuf> {
    let search = &machine.profile_of(scope).source.search;
    let file = machine.loads().last().map(|load| path_of(load.name.name()));
    search.find(name, &search.directories(purpose, file.as_deref(), &directories(machine, scope)))
}
