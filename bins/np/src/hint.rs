//! Noticing that a file with syntax errors was written for another dialect.

use std::path::Path;

use trilogue_dialect::{Dialect, Dialects};

/// A dialect in which the file reads without error, if it does not in this one.
pub fn likelier_dialect(
    path: &Path,
    encoding: Option<&str>,
    dialect: &Dialect,
    dialects: Dialects,
) -> Option<&'static Dialect> {
    let bytes = std::fs::read(path).ok()?;
    let reads_cleanly = |dialect: &Dialect| {
        let rules = &dialect.profile.source;
        let text = rules.decode(bytes.clone(), encoding);
        text.is_ok_and(|text| trilogue_source::reads_cleanly(&text, dialect.name(), rules))
    };
    if reads_cleanly(dialect) {
        return None;
    }
    dialects.iter().find(|other| reads_cleanly(other))
}
