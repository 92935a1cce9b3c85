//! The source files that the arguments stand for.

use std::io::Read;
use std::path::{Path, PathBuf};

use trilogue_analysis::Input;
use walkdir::WalkDir;

use crate::settings::Settings;
use crate::{Dialect, about};

/// What standard input is called in reports.
pub const STANDARD_INPUT: &str = "<stdin>";

pub fn gather(
    arguments: &[PathBuf],
    dialects: &[Dialect],
    settings: &Settings,
) -> Result<Vec<Input>, String> {
    let (hyphen, mut inputs) = ([PathBuf::from("-")], Vec::new());
    for argument in if arguments.is_empty() { &hyphen } else { arguments } {
        if *argument == hyphen[0] {
            let (path, mut bytes) = (PathBuf::from(STANDARD_INPUT), Vec::new());
            std::io::stdin().read_to_end(&mut bytes).map_err(|error| about(&path, error))?;
            inputs.push(Input { path, bytes });
        } else if argument.is_dir() {
            let entries = WalkDir::new(argument).sort_by_file_name().into_iter();
            let is_hidden =
                |entry: &walkdir::DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
            for entry in entries.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
                let path = entry.map_err(|error| error.to_string())?.into_path();
                if implied(&path, dialects).is_some() && path.is_file() && !settings.excludes(&path) {
                    inputs.push(read(path)?);
                }
            }
        } else if !settings.excludes(argument) {
            let is_object = argument.extension().is_some_and(|suffix| suffix == "no");
            inputs.push(read(if is_object { argument.with_extension("nl") } else { argument.clone() })?);
        }
    }
    Ok(inputs)
}

fn read(path: PathBuf) -> Result<Input, String> {
    Ok(Input { bytes: std::fs::read(&path).map_err(|error| about(&path, error))?, path })
}

/// The dialect whose source files have this suffix.
pub fn implied(path: &Path, dialects: &[Dialect]) -> Option<Dialect> {
    let suffix = path.extension()?.to_string_lossy().to_lowercase();
    dialects.iter().copied().find(|dialect| dialect.profile.suffixes.first() == Some(&&*suffix))
}
