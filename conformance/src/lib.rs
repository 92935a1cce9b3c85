//! Runs black-box cases as named tests. `conformance/README.md` describes the format.

#![forbid(unsafe_code)]

pub mod case;
pub mod execute;
mod verdict;

use std::error::Error;
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;
use std::{fs, process};

use libtest_mimic::{Arguments, Trial};
use walkdir::WalkDir;

use crate::execute::Runner;

/// Generous, because the binaries are unoptimised and the machine may be busy.
const TIME_LIMIT: Duration = Duration::from_secs(60);

/// Runs the cases that the command line selects, in parallel, and exits as a test harness does.
pub fn main(cases_dir: &Path, binaries_dir: &Path) {
    let arguments = Arguments::from_args();
    match trials(cases_dir, binaries_dir) {
        Ok(trials) => libtest_mimic::run(&arguments, trials).exit(),
        Err(error) => {
            eprintln!("error: {error}");
            process::exit(2);
        }
    }
}

/// A test for each case, named `DIALECT::TOPIC::CASE`.
fn trials(cases_dir: &Path, binaries_dir: &Path) -> Result<Vec<Trial>, Box<dyn Error>> {
    let runner = Arc::new(Runner::new(binaries_dir, TIME_LIMIT)?);
    let mut trials = Vec::new();
    for entry in WalkDir::new(cases_dir).sort_by_file_name() {
        let path = entry?.into_path();
        if path.extension().is_none_or(|extension| extension != "cases") {
            continue;
        }
        let shown = path.display();
        let text = fs::read_to_string(&path).map_err(|error| format!("{shown}: {error}"))?;
        let dialect = path.parent().and_then(Path::file_name).unwrap_or_default().to_string_lossy();
        let topic = path.file_stem().unwrap_or_default().to_string_lossy();
        for case in case::parse(&text).map_err(|error| format!("{shown}:{error}"))? {
            let name = format!("{dialect}::{topic}::{}", case.name);
            let heading = format!("{shown}:{} [{}]", case.line, case.source);
            let runner = runner.clone();
            let dialect = dialect.to_string();
            trials.push(Trial::test(name, move || {
                let outcome = runner.run(&case, &dialect).map_err(|error| format!("{heading}\n{error}"))?;
                Ok(verdict::judge(&case, &outcome).map_err(|fault| format!("{heading}\n{fault}"))?)
            }));
        }
    }
    Ok(trials)
}
