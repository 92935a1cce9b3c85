//! Findings as plain JSON.

use serde_json::{Value, json};

use super::Located;

pub fn json(findings: &[Located]) -> Value {
    findings.iter().copied().map(record).collect()
}

fn record(Located { files, file, finding }: Located) -> Value {
    let start = file.position(finding.place.span.start);
    let end = file.position(finding.place.span.end);
    let mut record = json!({
        "check": finding.check, "message": finding.message, "help": finding.help,
        "file": file.path.to_string_lossy(), "fixable": !finding.fix.is_empty() && finding.is_fix_safe,
        "line": start.0, "column": start.1, "end_line": end.0, "end_column": end.1,
    });
    if let Some((place, message)) = &finding.reason {
        let file = &files[place.file];
        let (line, column) = file.position(place.span.start);
        record["reason"] =
            json!({"message": message, "file": file.path.to_string_lossy(), "line": line, "column": column});
    }
    record
}
