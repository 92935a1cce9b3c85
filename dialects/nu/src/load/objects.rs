//! Loading compiled code: the clauses and goals of an object file, or of the assembly text for one.

use std::path::Path;

use trilogue_engine::{Atom, Machine, Scope, Stop};
use trilogue_store::assembly::Listing;
use trilogue_store::{Fault, Kind, Stored, Terms};

use super::loader::{Loader, report};
use super::{Manner, as_one_load};
use crate::{PROFILE, compiler};

pub fn read(machine: &mut Machine, path: &Path) -> Result<Terms, Stop> {
    let terms = std::fs::read(path).map_err(Fault::from).and_then(|bytes| {
        if path.extension().is_some_and(|suffix| suffix == "ns") {
            compiler::assembled(machine, &Listing::parse(&bytes)?)
        } else {
            Stored::from_bytes(&bytes)?.open(Kind::Object, PROFILE.name)
        }
    });
    terms.map_err(|fault| fault.at(path))
}

/// Loads the sentences as those of `file`.
pub fn load(machine: &mut Machine, scope: Scope, file: Atom, sentences: &Terms) -> Result<(), Stop> {
    let mut loader = Loader::new(file, Manner::Compiled);
    as_one_load(machine, |machine| {
        machine.load_without_text(file, scope, |machine| {
            sentences.for_each(machine, |machine, sentence| {
                let result = loader.obey(machine, scope, sentence);
                report(machine, scope, result)
            })?;
            let result = loader.finish(machine, scope);
            report(machine, scope, result)
        })
    })
}
