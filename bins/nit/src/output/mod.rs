//! The forms in which `nit` writes.

mod data;
mod explanation;
mod graph;
mod text;

pub use data::uri_path;
pub use explanation::explanation;
pub use graph::graph;
pub use text::add_listings;

use trilogue_analysis::File;

use crate::Report;
use crate::command_line::Format;
use crate::finding::Finding;

/// A finding with the file that it is in.
type Located<'a> = (&'a File, &'a Finding);

pub fn render(format: Format, reports: &[Report]) -> String {
    let located = reports.iter().flat_map(|report| {
        report.findings.iter().map(|finding| (&report.files[finding.place.file], finding))
    });
    let findings: Vec<Located> = located.collect();
    match format {
        Format::Full => findings.into_iter().map(text::excerpt).collect(),
        Format::Short => findings.into_iter().map(text::line).collect(),
        Format::Classic => text::classic(&findings),
        Format::Json => format!("{:#}\n", data::json(&findings)),
        Format::Sarif => format!("{:#}\n", data::sarif(&findings)),
    }
}
