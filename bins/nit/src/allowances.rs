//! The comments `nit: allow(CHECK, ...)`.

use std::ops::Range;

use trilogue_analysis::File;

use crate::finding::Finding;

const OPENING: &str = "nit: allow(";

/// The names that are allowed in some bytes of a file, each with its offset.
pub fn within(file: &File, span: Range<usize>) -> Vec<(usize, &str)> {
    let text = &file.text[span.clone()];
    let mut names = Vec::new();
    for (index, _) in text.match_indices(OPENING) {
        let mut offset = index + OPENING.len();
        let Some((list, _)) = text[offset..].split_once(')') else { continue };
        for item in list.split(',') {
            names.push((span.start + offset + item.len() - item.trim_start().len(), item.trim()));
            offset += item.len() + 1;
        }
    }
    names
}

/// Whether such a comment stands before the finding's clause or on one of its lines.
pub fn is_allowed(finding: &Finding, file: &File) -> bool {
    let offset = finding.place.span.start;
    let sentence = file.ends.partition_point(|end| *end <= offset);
    let line_end = |end: usize| file.line_at(end.saturating_sub(1)).end;
    let start = sentence.checked_sub(1).map_or(0, |previous| line_end(file.ends[previous]).min(offset));
    let end = file.ends.get(sentence).map_or(file.text.len(), |end| line_end(*end));
    within(file, start..end).iter().any(|(_, name)| *name == finding.check)
}
