//! `rnc`: compiles only the blocks of NU-Prolog source that have changed.

#![forbid(unsafe_code)]

mod recompile;

use std::path::PathBuf;

use clap::Parser;
use trilogue_dialect::tool_chain::CompileOptions;
use trilogue_dialect::{Dialects, has_suffix};
use trilogue_nc::{Build, finish_all};
use trilogue_nu::NU;
use trilogue_nu::compiler::{self, revise::Products};
use trilogue_tool::command_line::write_manuals_if_asked;
use trilogue_tool::{VERSION, linked};

use recompile::recompile;

/// The only dialect of the programs that this one links.
static LINKED: Dialects = Dialects(&[&NU]);

/// Does what nc does, but compiles only the blocks of NAME.nl that differ from the backup NAME.nl@.
///
/// The backup is then brought up to date. If a file is given as NAME.nl@, the changed predicates are also put in
/// NAME@.no.
#[derive(Parser)]
#[command(name = "rnc", version = VERSION)]
struct Arguments {
    #[command(flatten)]
    build: Build,
}

fn main() {
    linked::run_if_linked(LINKED);
    write_manuals_if_asked::<Arguments>();
    let Arguments { build } = Arguments::parse();
    let options = CompileOptions { stops_at_assembly: build.stops_at_assembly, ..CompileOptions::default() };
    let products = |usual| if build.stops_at_assembly { Products::Assembly } else { usual };
    let update = |file: &PathBuf| {
        if has_suffix(file, "nl@") {
            recompile(&file.with_extension("nl"), products(Products::Changes))
        } else if has_suffix(file, "nl") {
            recompile(file, products(Products::Object))
        } else {
            compiler::build(file, &options)
        }
    };
    finish_all("rnc", build.files.iter().map(update));
    build.link(&NU);
}
