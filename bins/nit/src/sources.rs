//! The source files that the arguments stand for.

use std::path::PathBuf;

use trilogue_analysis::{Dialect, Input};
use walkdir::WalkDir;

use crate::settings::Settings;

pub fn gather(
    arguments: &[PathBuf],
    dialects: &[Dialect],
    settings: &Settings,
) -> Result<Vec<Input>, String> {
    let (hyphen, mut inputs) = ([PathBuf::from("-")], Vec::new());
    for argument in if arguments.is_empty() { &hyphen } else { arguments } {
        if *argument == hyphen[0] {
            inputs.push(Input::standard()?);
        } else if argument.is_dir() {
            let entries = WalkDir::new(argument).sort_by_file_name().into_iter();
            let is_hidden =
                |entry: &walkdir::DirEntry| entry.file_name().as_encoded_bytes().starts_with(b".");
            for entry in entries.filter_entry(|entry| entry.depth() == 0 || !is_hidden(entry)) {
                let path = entry.map_err(|error| error.to_string())?.into_path();
                if Dialect::implied(&path, dialects).is_some() && path.is_file() && !settings.excludes(&path)
                {
                    inputs.push(Input::read(path)?);
                }
            }
        } else if !settings.excludes(argument) {
            let is_object = argument.extension().is_some_and(|suffix| suffix == "no");
            inputs.push(Input::read(if is_object {
                argument.with_extension("nl")
            } else {
                argument.clone()
            })?);
        }
    }
    Ok(inputs)
}
