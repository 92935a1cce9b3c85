//! `revise`: edits NU-Prolog source, and compiles what has changed.

#![forbid(unsafe_code)]

mod recompile;

use std::path::PathBuf;

use clap::Parser;
use trilogue_dialect::has_suffix;
use trilogue_nc::finish_all;
use trilogue_nu::compiler::revise::{self, Products};
use trilogue_tool::VERSION;
use trilogue_tool::command_line::write_manuals_if_asked;

use recompile::recompile;

/// Edits each file as redit does, and then compiles its changes as rnc -c NAME.nl@ does.
#[derive(Parser)]
#[command(name = "revise", version = VERSION)]
struct Arguments {
    /// NU-Prolog source files
    #[arg(value_name = "NAME.nl", required = true)]
    files: Vec<PathBuf>,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    let update = |file: &PathBuf| {
        if !has_suffix(file, "nl") {
            return Err(format!("{}: the name of a source file must end in .nl", file.display()));
        }
        revise::edit(file).and_then(|()| recompile(file, Products::Changes))
    };
    finish_all("revise", Arguments::parse().files.iter().map(update));
}
