//! Applying the fixes that findings carry, or showing them.

use std::collections::BTreeMap;
use std::path::Path;

use trilogue_analysis::{Edit, File, Input};

use crate::{Report, about, checks};

/// Each file that has fixes, with its edits. A file with a syntax error is left alone.
fn fixed(report: &Report, allows_unsafe: bool) -> impl Iterator<Item = (&File, Vec<Edit>)> {
    let mut edits: BTreeMap<usize, Vec<Edit>> = BTreeMap::new();
    for finding in &report.findings {
        if !finding.fix.is_empty() && (finding.is_fix_safe || allows_unsafe) {
            edits.entry(finding.place.file).or_default().extend(finding.fix.iter().cloned());
        }
    }
    for finding in report.findings.iter().filter(|finding| finding.check == checks::SYNTAX.name) {
        edits.remove(&finding.place.file);
    }
    edits.into_iter().map(|(file, mut edits)| {
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end, edit.text.clone()));
        edits.dedup();
        (&report.files[file], edits)
    })
}

pub fn difference(reports: &[Report], allows_unsafe: bool) -> String {
    reports
        .iter()
        .flat_map(|report| fixed(report, allows_unsafe))
        .map(|(file, edits)| file.difference(&edits))
        .collect()
}

/// Replaces each file whole, and says whether any changed. Nothing is written unless every one can be encoded.
pub fn apply(reports: &[Report], allows_unsafe: bool, encoding: Option<&str>) -> Result<bool, String> {
    let mut changes = Vec::new();
    for (file, edits) in reports.iter().flat_map(|report| fixed(report, allows_unsafe)) {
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
