//! Findings in SARIF 2.1.0, with what GitHub's code scanning needs.

use std::ops::Range;
use std::path::Path;

use rustc_hash::FxHashMap;
use serde_json::{Value, json};
use trilogue_analysis::{Edit, File, Place};

use super::Located;
use crate::Report;
use crate::checks::{self, Check};

pub fn log(reports: &[Report]) -> Value {
    let mut occurrences: FxHashMap<u64, usize> = FxHashMap::default();
    let mut results = Vec::new();
    for located in reports.iter().flat_map(Report::located) {
        let hash = fingerprint(located);
        let occurrence = occurrences.entry(hash).or_default();
        *occurrence += 1;
        results.push(result(located, &format!("{hash:016x}:{occurrence}")));
    }
    let notifications = reports.iter().flat_map(|report| {
        report.blind_spots.iter().map(|spot| {
            json!({
                "level": "note", "message": {"text": format!("Not checked: {}.", spot.what)},
                "locations": [location(&report.files, &spot.place)],
            })
        })
    });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": {"driver": {
                "name": "nit", "version": env!("CARGO_PKG_VERSION"),
                "rules": checks::all().map(rule).collect::<Value>(),
            }},
            "columnKind": "unicodeCodePoints",
            "invocations": [{
                "executionSuccessful": true, "toolExecutionNotifications": notifications.collect::<Value>(),
            }],
            "results": results,
        }],
    })
}

fn rule(check: &Check) -> Value {
    let Check { name, explanation, faulty, sound, .. } = check;
    let first_sentence = explanation.split_inclusive(". ").next().unwrap_or(explanation).trim_end();
    json!({
        "id": name, "shortDescription": {"text": first_sentence}, "fullDescription": {"text": explanation},
        "help": {"text": format!("{explanation}\n\nReported:\n{faulty}\n\nNot reported:\n{sound}")},
    })
}

fn result(Located { files, file, finding }: Located, fingerprint: &str) -> Value {
    let mut result = json!({
        "ruleId": finding.check, "level": "warning", "message": {"text": finding.full_message()},
        "locations": [location(files, &finding.place)],
        "partialFingerprints": {"nit/v1": fingerprint},
    });
    if let Some((place, message)) = &finding.reason {
        let mut related = location(files, place);
        related["message"] = json!({"text": message});
        result["relatedLocations"] = json!([related]);
    }
    if !finding.fix.is_empty() {
        let replacement = |edit: &Edit| json!({"deletedRegion": edited_region(file, &edit.span), "insertedContent": {"text": edit.text}});
        result["fixes"] = json!([{
            "description": {"text": if finding.is_fix_safe { "A safe fix" } else { "An unsafe fix" }},
            "artifactChanges": [{
                "artifactLocation": {"uri": uri_path(&file.path)},
                "replacements": finding.fix.iter().map(replacement).collect::<Value>(),
            }],
        }]);
    }
    result
}

/// The FNV-1a hash of what stays the same when a finding moves within its file. It must not change between releases.
fn fingerprint(Located { file, finding, .. }: Located) -> u64 {
    let text =
        [&uri_path(&file.path), finding.check, &finding.message, &finding.source_line(file)].join("\n");
    text.bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn location(files: &[File], place: &Place) -> Value {
    let file = &files[place.file];
    json!({"physicalLocation": {
        "artifactLocation": {"uri": uri_path(&file.path)}, "region": region(file, &place.span),
    }})
}

fn region(file: &File, span: &Range<usize>) -> Value {
    let start = position(file, span.start);
    let end = position(file, span.end);
    json!({"startLine": start.0, "startColumn": start.1, "endLine": end.0, "endColumn": end.1})
}

/// What a fix replaces. That is by offsets in a file of plain UTF-8, so that it can be applied without counting lines.
fn edited_region(file: &File, span: &Range<usize>) -> Value {
    let is_plain = |raw: &&str| !raw.contains(['\r', '\u{feff}']);
    let Some(raw) = str::from_utf8(&file.bytes).ok().filter(is_plain) else { return region(file, span) };
    let offset = |byte: usize| {
        let (line, column) = position(file, byte);
        raw.split_inclusive('\n').take(line - 1).map(|line| line.chars().count()).sum::<usize>() + column - 1
    };
    json!({"charOffset": offset(span.start), "charLength": offset(span.end) - offset(span.start)})
}

/// A line, and a column in code points even where the dialect takes each byte of UTF-8 as a character.
fn position(file: &File, offset: usize) -> (usize, usize) {
    let (line, column) = file.position(offset);
    let before = &file.text[file.line_at(offset).start..offset];
    let bytes: Option<Vec<u8>> = before.chars().map(|character| u8::try_from(character).ok()).collect();
    let decoded = bytes.and_then(|bytes| String::from_utf8(bytes).ok());
    (line, decoded.map_or(column, |text| text.chars().count() + 1))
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
