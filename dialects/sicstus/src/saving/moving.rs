//! A saved state that has been moved, with the files around it: the atoms that name those files follow it.

use std::path::Path;

use trilogue_engine::{Atom, Machine, Stop};
use trilogue_store::state::Entry;
use trilogue_store::{Encoder, Terms};
use trilogue_stream::names;

/// The first entry of a state.
pub(super) const DIRECTORY: (&str, usize) = ("directory", 1);

pub(super) fn note_directory(machine: &mut Machine, encoder: &mut Encoder, file: &str) {
    let directory = file.rsplit_once('/').map_or("", |(directory, _)| directory);
    encoder.entry(machine, DIRECTORY.0, &[Atom::transient(directory).into()]);
}

/// Renames the atoms that begin with the directory where the state was saved. `file` is where it is now.
pub(super) fn follow(machine: &mut Machine, terms: &mut Terms, file: &Path) -> Result<(), Stop> {
    // Every path begins with the root, those of the libraries too.
    let Some(old) = saved_directory(machine, terms)?.filter(|old| !old.is_empty()) else { return Ok(()) };
    let target = if file.is_symlink() { file.canonicalize().ok() } else { None };
    let new = target.as_deref().unwrap_or(file).parent().map(names::text).unwrap_or_default();
    for name in &mut terms.names {
        match name.strip_prefix(&old) {
            Some("") => name.clone_from(&new),
            Some(rest) if rest.starts_with('/') => *name = format!("{}{rest}", new.trim_end_matches('/')),
            _ => {}
        }
    }
    Ok(())
}

fn saved_directory(machine: &mut Machine, terms: &Terms) -> Result<Option<String>, Stop> {
    let first = terms.decoder().next(machine)?.map(Entry).filter(|entry| entry.kind() == DIRECTORY);
    Ok(first.map(|entry| entry.atom(0)).transpose()?.map(|directory| directory.name().to_owned()))
}
