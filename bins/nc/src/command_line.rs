//! The options of `nc`.

use std::path::PathBuf;

use clap::{Args, Parser};
use trilogue_tool::VERSION;

/// Compiles Prolog source, and links it into a program that needs nothing else to run. This is not netcat.
///
/// NAME.nl is compiled to the assembly text NAME.ns, which is assembled to the object NAME.no. SICStus source
/// (.pl, with objects in .po) and ALS source (.pro) can be linked too.
#[derive(Parser)]
#[command(name = "nc", version = VERSION)]
pub struct Arguments {
    #[command(flatten)]
    pub(crate) build: Build,

    /// Print the source with its grammar rules translated, and do nothing else
    #[arg(short = 'D')]
    pub(crate) expands_grammar: bool,

    /// Make option(FLAG) true while compiling
    #[arg(short = 'F', value_name = "FLAG")]
    pub(crate) flags: Vec<String>,

    /// Make each run of goals on the SQL tables of a `?- dbCons(Database)` into one query
    #[arg(short = 'U')]
    pub(crate) groups_sql: bool,

    /// The dialect of all the files [default: $TRILOGUE_DIALECT, then by suffix]
    #[arg(long, value_name = "NAME")]
    pub(crate) dialect: Option<String>,
}

// What `nc` and `rnc` both take.
#[derive(Args)]
#[command(args_override_self = true)]
pub struct Build {
    /// Source files, assembly texts and objects, in the order of loading
    #[arg(value_name = "FILE", required = true)]
    pub files: Vec<PathBuf>,

    /// Stop once the objects are made
    #[arg(short = 'c')]
    pub(crate) stops_at_objects: bool,

    /// Stop once the assembly texts are made
    #[arg(short = 'S')]
    pub stops_at_assembly: bool,

    /// Where to put the program
    #[arg(short = 'o', value_name = "PROGRAM", default_value = "a.out")]
    pub(crate) output: PathBuf,

    /// The predicate to call with the command line [default: main, or runtime_entry(start) for SICStus]
    #[arg(short = 'e', value_name = "NAME")]
    pub(crate) entry: Option<String>,

    /// Load a library into the program, before the files
    #[arg(short = 'l', value_name = "LIBRARY")]
    pub(crate) libraries: Vec<String>,

    /// An initial size, as are -v, -w and -x. Each is accepted, and memory grows as it is needed
    #[arg(short = 'u', short_aliases = ['v', 'w', 'x'], value_name = "KWORDS")]
    sizes: Vec<u64>,
}
