//! The forms in which `nit` writes.

mod data;
mod explanation;
mod graph;
mod sarif;
mod text;

pub use explanation::explanation;
pub use graph::graph;
pub use sarif::uri_path;
pub use text::add_listings;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde_json::{Value, json};
use trilogue_analysis::File;

use crate::Report;
use crate::command_line::Format;
use crate::finding::Finding;

/// A finding with the file that it is in, and the files of its program.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    pub files: &'a [File],
    pub file: &'a File,
    pub finding: &'a Finding,
}

pub fn render(format: Format, reports: &[Report]) -> String {
    let findings: Vec<Located> = reports.iter().flat_map(Report::located).collect();
    match format {
        Format::Full => findings.into_iter().map(text::excerpt).collect(),
        Format::Short => findings.into_iter().map(text::line).collect(),
        Format::Classic => text::classic(&findings),
        Format::Json => format!("{:#}\n", data::json(&findings)),
        Format::Sarif => format!("{:#}\n", sarif::log(reports)),
    }
}

/// How many findings each check has, the most first.
pub fn statistics(format: Format, reports: &[Report]) -> String {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for finding in reports.iter().flat_map(|report| &report.findings) {
        *counts.entry(finding.check).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
    if matches!(format, Format::Json) {
        let records: Value =
            counts.iter().map(|(check, count)| json!({"check": check, "count": count})).collect();
        return format!("{records:#}\n");
    }
    counts.iter().map(|(check, count)| format!("{count:>6}  {check}\n")).collect()
}

/// A line for each thing that could not be checked.
pub fn blind_spots(reports: &[Report]) -> String {
    let mut seen = FxHashSet::default();
    let mut text = String::new();
    for report in reports {
        for spot in &report.blind_spots {
            let file = &report.files[spot.place.file];
            let (line, column) = file.position(spot.place.span.start);
            let note = format!("nit: not checked: {}:{line}:{column}: {}\n", file.path.display(), spot.what);
            if seen.insert(note.clone()) {
                text += &note;
            }
        }
    }
    text
}
