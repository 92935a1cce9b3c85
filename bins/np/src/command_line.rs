//! What the command line asks for.

use std::path::PathBuf;

use clap::{CommandFactory, FromArgMatches, Parser};
use trilogue_dialect::{Dialect, Dialects};
use trilogue_engine::Options;
use trilogue_tool::command_line::{environment_dialect, named_dialect, write_manuals_if_asked};

use crate::dump::Indicator;

/// Runs programs written for NU-Prolog, SICStus or ALS Prolog: loads the files, then runs the goal or
/// enters the dialect's top level.
#[derive(Parser)]
#[command(name = "np", version)]
struct Arguments {
    /// Source files, loaded in order as compiled code
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The dialect of the files after it [default: $TRILOGUE_DIALECT, then by suffix, then nu]
    #[arg(long, value_name = "NAME")]
    dialect: Vec<String>,

    /// Run GOAL once and exit: 0 if it succeeds, 1 if it fails, 2 after an uncaught error
    #[arg(short, long, allow_hyphen_values = true)]
    goal: Vec<String>,

    /// Exit with status 2 if there is any error while loading
    #[arg(long)]
    strict: bool,

    /// The most memory that the program may use, such as 512M
    #[arg(long, value_name = "SIZE", default_value = "4G", value_parser = size)]
    memory_limit: usize,

    /// The encoding of source files that do not name their own
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,

    /// Let integers overflow as they did in the original system
    #[arg(long)]
    legacy_integers: bool,

    /// Interpret only: make no native code
    #[arg(long)]
    no_jit: bool,

    /// Print library, name and arity of every predicate that the dialect provides
    #[arg(long)]
    list_predicates: bool,

    /// Print the instructions of a predicate once the files are loaded
    #[arg(long, value_name = "[MODULE:]NAME/ARITY", allow_hyphen_values = true, value_parser = Indicator::parse)]
    dump_code: Vec<Indicator>,

    /// Arguments for the program
    #[arg(last = true, value_name = "ARG")]
    arguments: Vec<std::ffi::OsString>,
}

const SMALLEST_LIMIT: usize = 1 << 20;

/// A number of bytes, with K, M, G or T after it for the powers of 1024.
fn size(text: &str) -> Result<usize, String> {
    let upper = text.to_ascii_uppercase();
    let unit_start = upper.find(|character: char| !character.is_ascii_digit()).unwrap_or(upper.len());
    let (digits, unit) = upper.split_at(unit_start);
    let power = ["", "K", "M", "G", "T"].iter().position(|known| *known == unit.trim_end_matches(['I', 'B']));
    match power.and_then(|power| digits.parse::<usize>().ok()?.checked_mul(1 << (10 * power))) {
        Some(bytes) if bytes >= SMALLEST_LIMIT => Ok(bytes),
        Some(_) => Err("the smallest limit is 1M".to_owned()),
        None => Err("give a whole number with K, M or G after it, such as 512M".to_owned()),
    }
}

pub struct Request {
    pub files: Vec<(PathBuf, &'static Dialect)>,
    /// The dialect of the goals and of the top level.
    pub dialect: &'static Dialect,
    /// Every dialect that there is.
    pub dialects: Dialects,
    pub goals: Vec<String>,
    pub is_strict: bool,
    pub lists_predicates: bool,
    /// The predicates whose instructions are to be printed.
    pub dumps: Vec<Indicator>,
    pub options: Options,
}

/// Reads the process's command line, and exits with a message if it is wrong.
pub fn request(dialects: Dialects) -> Request {
    write_manuals_if_asked::<Arguments>();
    let matches = Arguments::command().get_matches();
    let arguments = Arguments::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let places = |name: &str| matches.indices_of(name).into_iter().flatten();
    let named: Vec<(usize, &Dialect)> = (places("dialect").zip(&arguments.dialect))
        .map(|(place, name)| (place, named_dialect::<Arguments>(dialects, name)))
        .collect();
    let from_environment = environment_dialect::<Arguments>(dialects);
    let named_before = |place: usize| {
        named.iter().rfind(|(own, _)| *own < place).map(|(_, dialect)| *dialect).or(from_environment)
    };
    let files: Vec<_> = (places("files").zip(&arguments.files))
        .map(|(place, path)| (path.clone(), named_before(place).unwrap_or_else(|| dialects.implied_by(path))))
        .collect();
    let of_last_file = files.last().map(|(_, dialect)| *dialect);
    let dialect = named_before(usize::MAX).or(of_last_file).unwrap_or(dialects.first());
    let options = Options {
        takes_signals: true,
        memory_limit: arguments.memory_limit,
        legacy_integers: arguments.legacy_integers,
        native: !arguments.no_jit,
        batch: !arguments.goal.is_empty() || arguments.list_predicates || !arguments.dump_code.is_empty(),
        encoding: arguments.encoding,
        program: std::env::args_os().next().unwrap_or_default().to_string_lossy().into_owned(),
        arguments: arguments.arguments.iter().map(trilogue_stream::names::text).collect(),
    };
    Request {
        files,
        dialect,
        dialects,
        goals: arguments.goal,
        is_strict: arguments.strict,
        lists_predicates: arguments.list_predicates,
        dumps: arguments.dump_code,
        options,
    }
}
