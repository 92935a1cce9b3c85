//! Times `np` beside the other Prolog systems that are installed. `benches/README.md` gives the method.

mod lookups;
mod measure;
mod report;
mod scale;
mod suite;

use std::io;
use std::num::NonZeroU32;
use std::path::{self, PathBuf};
use std::process::ExitCode;

use clap::Parser;

use crate::report::Table;
use crate::suite::{Benchmark, Suite, System};

/// Times np beside SWI-Prolog and GNU Prolog's native code.
#[derive(Parser)]
struct Arguments {
    /// Run only the benchmarks whose name contains this
    filter: Option<String>,
    /// Keep the best of this many runs
    #[arg(long, default_value = "3")]
    runs: NonZeroU32,
    /// Stop a run after this many seconds of processor time
    #[arg(long, value_name = "SECONDS", default_value_t = 120)]
    time_limit: u64,
    /// Measure how np's time and memory grow with the size of the work, instead
    #[arg(long)]
    scale: bool,
    /// Time the finite-domain models, instead
    #[arg(long, conflicts_with = "scale")]
    constraints: bool,
    /// Time lookups in an external database of two sizes, instead
    #[arg(long, conflicts_with_all = ["scale", "constraints"])]
    lookups: bool,
    /// The binary to measure
    #[arg(long, value_name = "PATH", default_value = "target/release/np")]
    np: PathBuf,
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::from(2)
        }
    }
}

/// Tells whether every benchmark ran and gave equal checksums.
fn run(arguments: &Arguments) -> io::Result<bool> {
    if !arguments.np.is_file() {
        return Err(io::Error::other(format!("{} is not built", arguments.np.display())));
    }
    let filter = arguments.filter.as_deref().unwrap_or_default();
    if arguments.scale {
        return scale::run(&path::absolute(&arguments.np)?, filter, arguments.runs.get()).map(|()| true);
    }
    if arguments.lookups {
        return lookups::run(&path::absolute(&arguments.np)?, arguments.runs.get()).map(|()| true);
    }
    let mut benchmarks = if arguments.constraints { Benchmark::models()? } else { Benchmark::all()? };
    benchmarks.retain(|benchmark| benchmark.name().contains(filter));
    if benchmarks.is_empty() {
        return Err(io::Error::other(format!("no benchmark's name contains `{filter}`")));
    }
    measure::limit_processor_time(arguments.time_limit)?;
    let scratch = tempfile::tempdir()?;
    let peers = System::installed_peers();
    let suite = Suite { np: path::absolute(&arguments.np)?, peers: &peers, scratch: scratch.path() };
    let mut table = Table::new(&peers);
    println!("{}", table.heading());
    let mut all_ran = true;
    for benchmark in &benchmarks {
        let runs = arguments.runs.get().saturating_mul(benchmark.repetitions());
        match suite.commands(benchmark).and_then(|commands| measure::race(commands, runs, scratch.path())) {
            Ok(best) => println!("{}", table.row(benchmark, &best)),
            Err(error) => {
                println!("{} FAILED: {error}", benchmark.name());
                all_ran = false;
            }
        }
    }
    print!("{}", table.summary());
    Ok(all_ran)
}
