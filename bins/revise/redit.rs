//! `redit`: edits NU-Prolog source, and keeps a backup for `rnc`.

#![forbid(unsafe_code)]

use std::path::PathBuf;

use clap::Parser;
use trilogue_nc::finish_all;
use trilogue_nu::compiler::revise;
use trilogue_tool::VERSION;
use trilogue_tool::command_line::write_manuals_if_asked;

/// Runs $VISUAL, $EDITOR or vi on each file. NAME.nl is first copied to the backup NAME.nl@, unless that exists.
#[derive(Parser)]
#[command(name = "redit", version = VERSION)]
struct Arguments {
    /// The files to edit
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
}

fn main() {
    write_manuals_if_asked::<Arguments>();
    finish_all("redit", Arguments::parse().files.iter().map(|file| revise::edit(file)));
}
