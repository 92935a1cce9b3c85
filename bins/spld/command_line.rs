//! The options of `spld`.

use std::path::PathBuf;

use clap::{Parser, ValueEnum};
use trilogue_sicstus::c_build::CompilerOptions;
use trilogue_tool::VERSION;

/// Makes an executable that restores a saved state, loads files, and calls user:runtime_entry(start)
#[derive(Parser)]
#[command(name = "spld", version = VERSION, infer_long_args = true, args_override_self = true)]
pub struct Arguments {
    /// A .sav file, Prolog files to load at the start, and C code for the static resources
    #[arg(value_name = "FILE")]
    pub files: Vec<PathBuf>,

    /// Where to put the executable
    #[arg(short, long, value_name = "FILE", default_value = "a.out")]
    pub output: PathBuf,

    /// What the executable does at the start [default: by the files]
    #[arg(long, value_enum)]
    pub main: Option<Main>,

    /// The same as --main=prolog
    #[arg(short = 'D', long)]
    pub development: bool,

    /// Prefer static resources. This implies --embed-sav-file and --resources-from-sav
    #[arg(short = 'S', long = "static")]
    pub is_static: bool,

    /// Foreign resources to build in, and data resources as FILE=/NAME
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub resources: Vec<String>,

    /// Where to look for foreign resources
    #[arg(long, value_name = "DIRECTORIES", value_delimiter = ':')]
    pub respath: Vec<PathBuf>,

    /// Build in the foreign resources of the embedded state
    #[arg(long, overrides_with = "no_resources_from_sav")]
    resources_from_sav: bool,

    /// Load them from their files at run time
    #[arg(long)]
    no_resources_from_sav: bool,

    /// Build in the .sav file
    #[arg(long, overrides_with = "no_embed_sav_file")]
    embed_sav_file: bool,

    /// Read it at run time
    #[arg(long)]
    no_embed_sav_file: bool,

    /// Prompt even if standard input is not a terminal
    #[arg(short, long)]
    pub interactive: bool,

    /// Refused, as are --userhook, --window and --nocompile: there is no main program in C
    #[arg(long, aliases = ["userhook", "window", "nocompile"])]
    pub shared: bool,

    /// Accepted, and without effect, as are --keep, --no-moveable, --no-locale, --[no-]embed-rt-sav and
    /// --[no-]embed-license. Every executable has the compiler and the libraries
    #[arg(short = 'E', long, aliases = [
        "keep", "no-moveable", "no-locale", "embed-rt-sav", "no-embed-rt-sav", "embed-license", "no-embed-license",
    ])]
    extended_rt: bool,

    /// Accepted, and without effect, as are --locale, --namebase, --license-file and the --with_ options
    #[arg(long, value_name = "VALUE", aliases = [
        "locale", "namebase", "license-file", "with_jdk", "with_tcltk", "with_tcl", "with_tk", "with_bdb",
    ])]
    exechome: Vec<String>,

    #[command(flatten)]
    pub compiler: CompilerOptions,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Main {
    /// Take the command line of sicstus, and enter the top level
    Prolog,
    /// Restore the state, and then do as for load
    Restore,
    /// Load the files, and call runtime_entry(start)
    Load,
    /// Refused
    User,
    /// Refused
    None,
}

impl Arguments {
    pub fn embeds_state(&self) -> bool {
        self.embed_sav_file || self.is_static && !self.no_embed_sav_file
    }

    pub fn takes_resources_from_state(&self) -> bool {
        self.resources_from_sav || self.is_static && !self.no_resources_from_sav
    }
}
