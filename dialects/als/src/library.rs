//! The parts of the system that are written in Prolog. A library is loaded when one of its predicates is first
//! called, so a program never asks for it.

use rustc_hash::FxHashSet;
use trilogue_engine::builtins as shared;
use trilogue_engine::profile::Library;
use trilogue_engine::{Functor, Machine, Scope, Stop};

macro_rules! embedded {
    ($folder:literal, $name:literal) => {
        Library { name: $name, text: include_str!(concat!("../", $folder, "/", $name, ".pl")) }
    };
}

pub const PRELUDE: &[Library] =
    &[shared::SOLUTIONS, shared::LISTS, shared::GRAMMAR, embedded!("prolog", "prelude")];

pub const LIBRARIES: &[Library] = &[
    embedded!("library", "errors"),
    embedded!("library", "globals"),
    embedded!("library", "grammar"),
    embedded!("library", "listing"),
    embedded!("library", "structures"),
];

/// The names of the libraries that are loaded, each with its dialect's system scope.
#[derive(Default)]
struct Loaded(FxHashSet<(&'static str, Scope)>);

/// The name and arity of each predicate that a library declares, read without parsing it. A declaration
/// starts its line, and its head holds only modes.
fn declared(library: &Library) -> impl Iterator<Item = (&'static str, usize)> {
    library.text.lines().filter_map(|line| {
        let head = line.strip_prefix(":- builtin(")?;
        let (name, rest) = head.split_at(head.find(['(', ','])?);
        let modes = rest.strip_prefix('(').and_then(|rest| rest.split_once(')'));
        Some((name.trim_matches('\''), modes.map_or(0, |(modes, _)| modes.split(',').count())))
    })
}

/// Loads the library that defines a predicate, and says whether there was one to load.
pub fn load_definition(machine: &mut Machine, functor: Functor, scope: Scope) -> Result<bool, Stop> {
    let system = machine.system_scope(scope);
    let mut libraries = machine.profile_of(scope).libraries.iter();
    match libraries.find(|library| declared(library).any(|known| known == functor.parts())) {
        Some(library) if machine.state::<Loaded>().0.insert((library.name, system)) => {
            machine.load_system(system, library).map(|()| true)
        }
        _ => Ok(false),
    }
}

/// Loads what `consult(comp_d10)` asks for, which is the one library that does not come by itself.
pub fn load_dec10(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    let system = machine.system_scope(scope);
    machine.export(system.module, Functor::named("memberchk", 2));
    for name in ["mode", "public"] {
        machine.dialect_mut(scope).operators.define(1150, trilogue_syntax::OperatorKind::Fx, name);
    }
    machine.load_system(system, &embedded!("library", "comp_d10"))
}

/// What a program can call besides the exports of the system module. All of it acts as a builtin.
pub fn predicates(machine: &mut Machine, scope: Scope) -> Vec<(String, Functor)> {
    /// The documented predicates among those whose names start with `$`, which the engine does not export.
    const DOCUMENTED: [&str; 9] = [
        "$access",
        "$c_",
        "$exported_proc",
        "$findterm",
        "$nextproc",
        "$procinfo",
        "$resolve_module",
        "$strlen",
        "$uia_",
    ];
    let profile = machine.profile_of(scope);
    let system = machine.module(machine.dialect(scope).system);
    let signatures = profile.builtins.iter().copied().flatten().flat_map(|builtin| builtin.signatures());
    let names = signatures.map(|signature| (signature.name, signature.arity()));
    let is_public =
        |name: &str| !name.starts_with('$') || DOCUMENTED.iter().any(|start| name.starts_with(start));
    (names.chain(profile.libraries.iter().flat_map(declared)))
        .filter(|known| is_public(known.0) && !profile.hidden.contains(known))
        .map(|(name, arity)| Functor::named(name, arity))
        .filter(|functor| !system.is_exported(*functor))
        .map(|functor| ("system".to_owned(), functor))
        .collect()
}
