//! Finding the source file that a name stands for.

use std::path::{Path, PathBuf};

use trilogue_engine::{Atom, Functor, Machine};

use crate::system::path_of;

const SUFFIXES: [&str; 3] = ["", ".pro", ".pl"];

/// The `searchdir/1` facts of the module `builtins`, and then the directories of `ALSPATH`.
fn directories(machine: &mut Machine) -> Vec<PathBuf> {
    let module = machine.module_named(Atom::new("builtins"));
    let facts = machine.local_procedure(module, Functor::named("searchdir", 1)).map(|id| machine.clauses(id));
    let named =
        facts.into_iter().flatten().filter_map(|fact| machine.clause_terms(fact).0.argument(0).as_name());
    let mut directories: Vec<PathBuf> = named.map(path_of).collect();
    directories.extend(std::env::var_os("ALSPATH").iter().flat_map(std::env::split_paths));
    directories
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
pub fn find(machine: &mut Machine, name: &Path) -> Option<PathBuf> {
    with_a_suffix(name).or_else(|| {
        directories(machine).into_iter().find_map(|directory| with_a_suffix(&directory.join(name)))
    })
}

/// The same as [`find`], after a look beside the file that includes it.
pub fn find_included(machine: &mut Machine, name: &Path, includer: &Path) -> Option<PathBuf> {
    with_a_suffix(&includer.with_file_name(name)).or_else(|| find(machine, name))
}
