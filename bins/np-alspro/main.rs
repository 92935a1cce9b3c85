//! `np-alspro`: np with the command line of `alspro`, under any name.

#![forbid(unsafe_code)]

use clap::Parser;
use trilogue_als::{ALS, USAGE};
use trilogue_tool::command_line::write_manuals_if_asked;

/// Runs ALS Prolog programs, with the command line of alspro
#[derive(Parser)]
#[command(name = "np-alspro", version, after_help = USAGE)]
struct Manual;

fn main() {
    write_manuals_if_asked::<Manual>();
    trilogue_np::main_as_vendor(trilogue::DIALECTS, &ALS)
}
