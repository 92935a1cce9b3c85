//! Applying the fixes that findings carry, or showing them.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use trilogue_analysis::{Edit, File, Input};

use crate::finding::Insertion;
use crate::{Report, about, checks};

/// Each file that has fixes, with its edits. A file with a syntax error is left alone.
fn fixed(report: &Report) -> impl Iterator<Item = (&File, Vec<Edit>)> {
    let mut insertions: BTreeMap<usize, BTreeSet<&Insertion>> = BTreeMap::new();
    for finding in report.findings.iter().filter(|finding| !finding.fix.is_empty()) {
        insertions.entry(finding.place.file).or_default().extend(&finding.fix);
    }
    for finding in report.findings.iter().filter(|finding| finding.check == checks::SYNTAX.name) {
        insertions.remove(&finding.place.file);
    }
    let edit = |insertion: &Insertion| Edit::insertion(insertion.offset, insertion.text.clone());
    insertions.into_iter().map(move |(file, all)| (&report.files[file], all.into_iter().map(edit).collect()))
}

pub fn difference(reports: &[Report]) -> String {
    reports.iter().flat_map(fixed).map(|(file, edits)| file.difference(&edits)).collect()
}

/// Replaces each file whole, and says whether any changed. Nothing is written unless every one can be encoded.
pub fn apply(reports: &[Report], encoding: Option<&str>) -> Result<bool, String> {
    let mut changes = Vec::new();
    for (file, edits) in reports.iter().flat_map(fixed) {
        if file.path == Path::new(Input::STANDARD) {
            return Err("--fix cannot change standard input; try --diff".to_owned());
        }
        let unwritable = || about(&file.path, "cannot be written back in its own encoding; try --diff");
        changes.push((file, file.edited(&edits, encoding).ok_or_else(unwritable)?));
    }
    for (file, bytes) in &changes {
        file.replace(bytes).map_err(|error| about(&file.path, error))?;
    }
    Ok(!changes.is_empty())
}
