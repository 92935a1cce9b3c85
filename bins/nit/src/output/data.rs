//! Findings as data for programs: plain JSON, and SARIF.

use std::path::Path;

use serde_json::{Value, json};

use super::Located;
use crate::checks;

fn region((file, finding): Located) -> [(usize, usize); 2] {
    [finding.place.span.start, finding.place.span.end].map(|offset| file.position(offset))
}

pub fn json(findings: &[Located]) -> Value {
    let record = |&(file, finding): &Located| {
        let [start, end] = region((file, finding));
        json!({
            "check": finding.check, "message": finding.message, "help": finding.help,
            "file": file.path.to_string_lossy(), "fixable": !finding.fix.is_empty(),
            "line": start.0, "column": start.1, "end_line": end.0, "end_column": end.1,
        })
    };
    findings.iter().map(record).collect()
}

pub fn sarif(findings: &[Located]) -> Value {
    let result = |&(file, finding): &Located| {
        let [start, end] = region((file, finding));
        json!({
            "ruleId": finding.check, "level": "warning", "message": {"text": finding.full_message()},
            "locations": [{"physicalLocation": {
                "artifactLocation": {"uri": uri_path(&file.path)},
                "region": {"startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1},
            }}],
        })
    };
    let rules: Value = checks::all()
        .map(|check| json!({"id": check.name, "fullDescription": {"text": check.explanation}}))
        .collect();
    json!({
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {"name": "nit", "version": env!("CARGO_PKG_VERSION"), "rules": rules}},
            "columnKind": "unicodeCodePoints",
            "results": findings.iter().map(result).collect::<Value>(),
        }],
    })
}

/// A path with the escapes that a URI needs.
pub fn uri_path(path: &Path) -> String {
    let escaped = |byte: &u8| {
        if byte.is_ascii_alphanumeric() || b"/-._~".contains(byte) {
            char::from(*byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    path.as_os_str().as_encoded_bytes().iter().map(escaped).collect()
}
