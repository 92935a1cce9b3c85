//! `redit`, `rnc` and `revise`: editing NU-Prolog source, and compiling only what has changed.

use std::path::{Path, PathBuf};

use clap::Parser;
use trilogue_nu::compiler::Failure;
use trilogue_nu::compiler::revise::{self, Effort, Products};

use crate::nc::{Build, VERSION, finish_all, has_suffix};

/// Runs $VISUAL, $EDITOR or vi on each file. NAME.nl is first copied to the backup NAME.nl@, unless that exists.
#[derive(Parser)]
#[command(name = "redit", version = VERSION)]
pub struct Redit {
    /// The files to edit
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

/// Does what nc does, but compiles only the blocks of NAME.nl that differ from the backup NAME.nl@.
///
/// The backup is then brought up to date. If a file is given as NAME.nl@, the changed predicates are also put in
/// NAME@.no.
#[derive(Parser)]
#[command(name = "rnc", version = VERSION)]
pub struct Rnc {
    #[command(flatten)]
    build: Build,
}

/// Edits each file as redit does, and then compiles its changes as rnc -c NAME.nl@ does.
#[derive(Parser)]
#[command(name = "revise", version = VERSION)]
pub struct Revise {
    /// NU-Prolog source files
    #[arg(value_name = "NAME.nl", required = true)]
    files: Vec<PathBuf>,
}

fn recompile(source: &Path, products: Products) -> Result<(), Failure> {
    let Effort { compiled, blocks } = revise::recompile(source, products)?;
    println!("{} updated: {compiled} of {blocks} blocks compiled", source.with_extension("ns").display());
    println!("Backup file {} updated", source.with_extension("nl@").display());
    Ok(())
}

pub fn redit() {
    finish_all("redit", Redit::parse().files.iter().map(|file| revise::edit(file)));
}

pub fn rnc() {
    let Rnc { build } = Rnc::parse();
    let products = |usual| if build.stops_at_assembly { Products::Assembly } else { usual };
    let update = |file: &PathBuf| {
        if has_suffix(file, "nl@") {
            recompile(&file.with_extension("nl"), products(Products::Changes))
        } else if has_suffix(file, "nl") {
            recompile(file, products(Products::Object))
        } else {
            build.compile(file, &[])
        }
    };
    finish_all("rnc", build.files.iter().map(update));
    build.link_objects();
}

pub fn revise() {
    let update = |file: &PathBuf| {
        if !has_suffix(file, "nl") {
            return Err(format!("{}: the name of a source file must end in .nl", file.display()));
        }
        revise::edit(file).and_then(|()| recompile(file, Products::Changes))
    };
    finish_all("revise", Revise::parse().files.iter().map(update));
}
