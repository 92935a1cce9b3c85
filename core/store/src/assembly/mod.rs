//! Assembly text: clauses and goals as the instructions of an abstract machine, from which they can be rebuilt.
//!
//! It stays at the level of the clause. Registers, indexing and inlining are settled when a predicate is first
//! called, and so are free to change from one release to the next.

mod assemble;
mod generate;
mod operands;

use std::fmt::{self, Write};

pub use generate::generate;

use crate::Fault;

const MAGIC: &str = "trilogue_assembly ";
const VERSION: u32 = 1;

/// The code of one source file.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Listing {
    /// The [`checksum`] of the source, if its blocks after the first can be compiled apart from each other.
    pub source: Option<u32>,
    /// The instructions for each block of the source.
    pub blocks: Vec<String>,
}

/// The lines before the first block.
const HEADER_LINES: usize = 2;

pub fn checksum(text: &str) -> u32 {
    crc32fast::hash(text.as_bytes())
}

fn optional_checksum(word: &str) -> Option<Option<u32>> {
    if word == "none" { Some(None) } else { u32::from_str_radix(word, 16).ok().map(Some) }
}

impl fmt::Display for Listing {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let source = self.source.map_or("none".to_owned(), |source| format!("{source:08x}"));
        let mut text = format!("{MAGIC}{VERSION}\nsource {source}\n");
        self.blocks.iter().try_for_each(|block| write!(text, "block\n{block}"))?;
        writeln!(formatter, "{text}checksum {:08x}", checksum(&text))
    }
}

impl Listing {
    /// Checks a file as a whole. Its instructions are not read until it is [assembled](Listing::assemble).
    pub fn parse(bytes: &[u8]) -> Result<Listing, Fault> {
        if !bytes.starts_with(MAGIC.as_bytes()) {
            return Err(if MAGIC.as_bytes().starts_with(bytes) { Fault::Truncated } else { Fault::Foreign });
        }
        let text = str::from_utf8(bytes).map_err(|_| Fault::Damaged)?;
        let version = text[MAGIC.len()..].lines().next().and_then(|version| version.parse().ok());
        if let Some(version) = version.filter(|version| *version > VERSION) {
            return Err(Fault::Newer(version));
        }
        let (checked, last) = text.split_at(text.trim_end().rfind('\n').ok_or(Fault::Truncated)? + 1);
        let stated =
            last.trim_end().strip_prefix("checksum ").and_then(optional_checksum).ok_or(Fault::Truncated)?;
        if stated.is_some_and(|stated| stated != checksum(checked)) {
            let reason = "the text has changed, and an edited file must end with `checksum none`";
            return Err(Fault::Line(checked.lines().count() + 1, reason));
        }
        let mut lines = checked.split_inclusive('\n').skip(1);
        let source =
            lines.next().and_then(|line| optional_checksum(line.trim_end().strip_prefix("source ")?));
        let source = source.ok_or(Fault::Line(HEADER_LINES, "`source` was expected"))?;
        let mut blocks: Vec<String> = Vec::new();
        for line in lines {
            match blocks.last_mut() {
                _ if line.trim_end() == "block" => blocks.push(String::new()),
                Some(block) => block.push_str(line),
                None => return Err(Fault::Line(HEADER_LINES + 1, "`block` was expected")),
            }
        }
        // Edited code is no longer that of its source.
        Ok(Listing { source: stated.and(source), blocks })
    }
}
