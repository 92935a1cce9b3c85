//! Applying the fixes that findings carry, or showing them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use similar::TextDiff;
use trilogue_analysis::File;

use crate::finding::Insertion;
use crate::sources::STANDARD_INPUT;
use crate::{Report, about, checks};

type Encoding = fn(String) -> Option<Vec<u8>>;

/// Each file that has fixes, with its new text. A file with a syntax error is left alone.
fn fixed(report: &Report) -> impl Iterator<Item = (&File, String)> {
    let mut insertions: BTreeMap<usize, BTreeSet<&Insertion>> = BTreeMap::new();
    for finding in report.findings.iter().filter(|finding| !finding.fix.is_empty()) {
        insertions.entry(finding.place.file).or_default().extend(&finding.fix);
    }
    for finding in report.findings.iter().filter(|finding| finding.check == checks::SYNTAX.name) {
        insertions.remove(&finding.place.file);
    }
    insertions.into_iter().map(|(file, insertions)| {
        let (file, mut text, mut copied) = (&report.files[file], String::new(), 0);
        for insertion in insertions {
            text.extend([&file.text[copied..insertion.offset], &insertion.text]);
            copied = insertion.offset;
        }
        (file, text + &file.text[copied..])
    })
}

pub fn difference(reports: &[Report]) -> String {
    let of_file = |(file, text): (&File, String)| {
        let name = file.path.to_string_lossy();
        TextDiff::from_lines(&file.text, &text).unified_diff().header(&name, &name).to_string()
    };
    reports.iter().flat_map(fixed).map(of_file).collect()
}

/// Replaces each file whole, and says whether any changed. Nothing is written unless every one can be encoded.
pub fn apply(reports: &[Report]) -> Result<bool, String> {
    let encoded = |(file, text): (&File, String)| Ok((file.path.clone(), encode(file, &text)?));
    let changes: Vec<_> = reports.iter().flat_map(fixed).map(encoded).collect::<Result<_, String>>()?;
    for (path, bytes) in &changes {
        replace(path, bytes).map_err(|error| about(path, error))?;
    }
    Ok(!changes.is_empty())
}

/// Keeps the file's permissions, and any link to it.
fn replace(path: &Path, bytes: &[u8]) -> std::io::Result<()> {
    let (path, permissions) = (path.canonicalize()?, path.metadata()?.permissions());
    trilogue_store::files::replace(&path, bytes)?;
    std::fs::set_permissions(path, permissions)
}

/// New text for a file, in the encoding and with the line ends that give back the bytes that it has now.
fn encode(file: &File, text: &str) -> Result<Vec<u8>, String> {
    if file.path == Path::new(STANDARD_INPUT) {
        return Err("--fix cannot change standard input; try --diff".to_owned());
    }
    let original = std::fs::read(&file.path).map_err(|error| about(&file.path, error))?;
    let encodings: [Encoding; 2] = [
        |text| Some(text.into_bytes()),
        |text| text.chars().map(|character| u8::try_from(character).ok()).collect(),
    ];
    let mut ways = encodings.into_iter().flat_map(|encoding| [(encoding, "\n"), (encoding, "\r\n")]);
    (ways.find(|(encoding, end)| encoding(file.text.replace('\n', end)).as_ref() == Some(&original)))
        .and_then(|(encoding, end)| encoding(text.replace('\n', end)))
        .ok_or_else(|| about(&file.path, "cannot be written back in its own encoding; try --diff"))
}
