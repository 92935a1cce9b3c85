//! Revising a source file: editing it, and compiling only the blocks that differ from its backup, `NAME.nl@`.

use std::io::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use similar::{Algorithm, DiffOp};
use trilogue_dialect::tool_chain::CompileOptions;
use trilogue_engine::{Atom, Call, Functor, Machine, ModuleId, Outcome, Problem, Stop, Term, builtins};
use trilogue_store::assembly::Listing;
use trilogue_store::{Encoder, Fault, Terms};
use trilogue_stream::bytes::{bytes_of, path_of, text_of_os};
use trilogue_stream::replace::{self, Access};

use super::blocks::Blocks;
use super::translate::translate;
use super::{Failure, about, assembled, in_isolation, read_listing, write_listing, write_object};
use crate::database::{indicated, split_clause};
use crate::load::loader::goal_of;
use crate::logic::named;
use crate::{library, load, system};

fn backup_of(source: &Path) -> PathBuf {
    source.with_extension("nl@")
}

/// `NAME@.SUFFIX`, which is for the changes to `NAME.nl`.
fn changes_of(source: &Path, suffix: &str) -> PathBuf {
    let mut name = source.with_extension("").into_os_string();
    name.extend(["@.", suffix].map(std::ffi::OsStr::new));
    name.into()
}

fn back_up(source: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let backup = backup_of(source);
    replace::file_with(&backup, Access::Like(source), |file| file.write_all(bytes)).map_err(about(&backup))
}

/// Runs the user's editor on a file. If that is source and has no backup, it is given one first.
pub fn edit(file: &Path) -> Result<(), Failure> {
    let backup = backup_of(file);
    if file.extension().is_some_and(|suffix| suffix == "nl") && file.exists() && !backup.exists() {
        back_up(file, &std::fs::read(file).map_err(about(file))?)?;
    }
    // The editor must not take the name for an option.
    let is_plain = !file.to_string_lossy().starts_with(['-', '+']);
    match system::process::editor(&Path::new(if is_plain { "" } else { "." }).join(file)).status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("the editor failed on {} ({status})", file.display())),
        Err(error) => Err(format!("cannot run the editor: {error}")),
    }
}

/// Which files [`recompile`] brings up to date, besides the backup. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Products {
    Assembly,
    Object,
    /// `NAME@.nl`, `NAME@.ns` and `NAME@.no`.
    Changes,
}

/// How many blocks were compiled, and how many there are.
pub struct Effort {
    pub compiled: usize,
    pub blocks: usize,
}

/// For each block, the number that it has in the backup if it has not changed.
fn counterparts(old: &Blocks, new: &Blocks) -> Vec<Option<usize>> {
    let mut counterparts = vec![None; new.0.len()];
    for operation in similar::capture_diff_slices(Algorithm::Patience, &old.0, &new.0) {
        if let DiffOp::Equal { old_index, new_index, len } = operation {
            for offset in 0..len {
                counterparts[new_index + offset] = Some(old_index + offset);
            }
        }
    }
    counterparts
}

/// Gives what a full compilation would. The old code is used if it is the backup's, and its blocks are independent.
fn updated_listing(
    source: &Path,
    old: &Blocks,
    new: &Blocks,
    kept: &[Option<usize>],
) -> Result<(Listing, usize), Failure> {
    let options = CompileOptions::default();
    let is_usable = |earlier: &Listing| {
        earlier.source == Some(old.checksum()) && earlier.blocks.len() == old.0.len() && kept[0] == Some(0)
    };
    if let Some(earlier) = read_listing(&source.with_extension("ns")).ok().filter(is_usable) {
        let mut listing = translate(source, new, |block| block == 0 || kept[block].is_none(), &options)?;
        if listing.source.is_some() {
            for (code, kept) in listing.blocks.iter_mut().zip(kept).skip(1) {
                for block in kept.iter() {
                    code.clone_from(&earlier.blocks[*block]);
                }
            }
            return Ok((listing, 1 + kept.iter().filter(|kept| kept.is_none()).count()));
        }
    }
    Ok((translate(source, new, |_| true, &options)?, new.0.len()))
}

/// The predicate that a clause or a `when` declaration belongs to.
fn owner(sentence: Term) -> Option<Functor> {
    match goal_of(sentence) {
        Some(goal) => named::<2>(goal, "when")?[0].functor(),
        None => split_clause(sentence).ok().map(|(functor, ..)| functor),
    }
}

/// The whole of every predicate that has a part in the changed code, and no other goal than its declarations.
fn changed_predicates(machine: &mut Machine, listing: &Listing, changes: &Listing) -> Result<Terms, Fault> {
    let mut changed = FxHashSet::default();
    let mut encoder = Encoder::default();
    changes.assemble(machine, |_, sentence| changed.extend(owner(sentence)))?;
    let mut dynamic = Vec::new();
    listing.assemble(machine, |_, sentence| {
        let declared = goal_of(sentence).and_then(|goal| indicated(named::<1>(goal, "dynamic")?[0]).ok());
        dynamic.extend(declared.into_iter().flatten().filter(|functor| changed.contains(functor)));
    })?;
    for functor in dynamic {
        let indicator = machine.indicator(functor);
        let goal = machine.structure("dynamic", &[indicator]);
        encoder.entry(machine, "?-", &[goal]);
    }
    listing.assemble(machine, |_, sentence| {
        if owner(sentence).is_some_and(|functor| changed.contains(&functor)) {
            encoder.push(sentence);
        }
    })?;
    Ok(encoder.finish())
}

/// Brings the products of a source file up to date, and then its backup. After an error in it, nothing is written.
pub fn recompile(source: &Path, products: Products) -> Result<Effort, Failure> {
    let bytes = std::fs::read(source).map_err(about(source))?;
    let backup = backup_of(source);
    let text = source.with_extension("ns");
    let new = Blocks::of(&bytes).map_err(about(source))?;
    let old = std::fs::read(&backup).and_then(|bytes| Blocks::of(&bytes)).unwrap_or(Blocks(Vec::new()));
    let kept = counterparts(&old, &new);
    let (listing, compiled) = updated_listing(source, &old, &new, &kept)?;
    write_listing(&text, &listing)?;
    if products >= Products::Object {
        let terms = in_isolation(|machine, _| assembled(machine, &listing).map_err(about(&text)))?;
        write_object(&source.with_extension("no"), terms)?;
    }
    if products == Products::Changes {
        let changed = || (0..kept.len()).filter(|block| kept[*block].is_none());
        let changes =
            Listing { source: None, blocks: changed().map(|block| listing.blocks[block].clone()).collect() };
        let terms =
            in_isolation(|machine, _| changed_predicates(machine, &listing, &changes).map_err(about(&text)))?;
        let shown = [0].into_iter().chain(changed().filter(|block| *block > 0));
        let shown: String = shown.map(|block| new.0[block].as_str()).collect();
        let path = changes_of(source, "nl");
        replace::file(&path, &bytes_of(&shown)).map_err(about(&path))?;
        write_listing(&changes_of(source, "ns"), &changes)?;
        write_object(&changes_of(source, "no"), terms)?;
    }
    back_up(source, &bytes)?;
    Ok(Effort { compiled, blocks: new.0.len() })
}

/// The file, as it was loaded or as it is named, that `revise/0,1` is asked for.
fn chosen_file(call: &mut Call) -> Result<Atom, Stop> {
    let is_own = |file: &Atom| !library::is_library_file(*file) && *file != Atom::USER;
    if call.arity() == 0 {
        let latest = load::loaded_files(call).iter().copied().rfind(is_own);
        return Ok(latest.ok_or_else(|| Problem::System("no file has been loaded".to_owned()))?);
    }
    let procedures = call.procedures_of(ModuleId::USER).into_iter().map(|id| call.procedure(id));
    let mut namesakes =
        procedures.filter(|procedure| Some(procedure.functor.name()) == call.term(0).as_atom());
    if let Some(file) = namesakes.find_map(|procedure| procedure.file.filter(is_own)) {
        return Ok(file);
    }
    let path = load::expanded(&call.typed(0, "file_name", load::path_text)?);
    let path =
        std::path::absolute(&path).ok().filter(|path| path.extension().is_some_and(|suffix| suffix == "nl"));
    let path = path.ok_or(Problem::Existence("predicate_or_file", call.term(0)))?;
    let object = Atom::new(&text_of_os(path.with_extension("no")));
    Ok(if load::loaded_files(call).contains(&object) { object } else { Atom::new(&text_of_os(path)) })
}

builtins!(
    /// `revise`, `revise(+Name)`: Edits the file `Name.nl`, or that of the predicate Name, or the latest one. What has
    /// changed is then compiled and loaded.
    fn revise(call: &mut Call) -> Outcome {
        let file = chosen_file(call)?;
        let scope = call.scope().in_module(ModuleId::USER);
        let source = path_of(file.name()).with_extension("nl");
        call.streams.flush_all().map_err(|error| Problem::System(error.to_string()))?;
        edit(&source).and_then(|()| recompile(&source, Products::Changes)).map_err(Problem::System)?;
        let changes = load::objects::read(call, &changes_of(&source, "no"))?;
        let files = load::loaded_files(call);
        files.retain(|known| *known != file);
        files.push(file);
        load::objects::load(call, scope, file, &changes).map(|()| true)
    }
);
