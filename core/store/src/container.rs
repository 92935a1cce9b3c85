//! The one container of every binary file: magic number, version, length, body and checksum.

use std::fmt;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use trilogue_stream::replace::{self, Access};

use crate::terms::{deserialize, serialize};
use crate::{Fault, Terms};

const MAGIC: &[u8; 12] = b"\x89Trilogue\r\n\x1a";
const VERSION: u32 = 1;
/// The version of a file that starts with lines of shell, and whose entries may say where it was saved.
const SCRIPT_VERSION: u32 = 2;

/// What the terms of a file mean. The order of the variants is part of the format.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Serialize, Deserialize)]
pub enum Kind {
    /// Clauses and goals to add to a program.
    Object,
    /// A whole program.
    State,
}

impl fmt::Display for Kind {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Kind::Object => "an object",
            Kind::State => "a saved state",
        })
    }
}

#[derive(PartialEq, Debug)]
pub struct Stored {
    pub kind: Kind,
    /// The name of the profile by whose rules the terms run.
    pub dialect: String,
    pub terms: Terms,
}

/// Whether there is such a file, and it has our magic number.
pub fn is_stored(path: &Path) -> bool {
    let mut start = [0; MAGIC.len()];
    File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == *MAGIC
}

/// What follows the lines of shell, if a file starts with any. Text has no zero, where another system's code has.
fn behind_script(bytes: &[u8]) -> &[u8] {
    let text_end = memchr::memchr(0, bytes).unwrap_or(bytes.len());
    memchr::memmem::find(&bytes[..text_end], MAGIC).map_or(bytes, |start| &bytes[start..])
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], Fault> {
    let (field, rest) = bytes.split_first_chunk().ok_or(Fault::Truncated)?;
    *bytes = rest;
    Ok(*field)
}

impl Stored {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write_to(&mut bytes).expect("a vector takes all that is written to it");
        bytes
    }

    /// Writes the container, with no copy of the terms.
    pub(crate) fn write_to(&self, output: &mut impl Write) -> io::Result<()> {
        self.write_version(VERSION, output)
    }

    fn write_version(&self, version: u32, output: &mut impl Write) -> io::Result<()> {
        let mut heading = Vec::new();
        serialize(&(self.kind, &self.dialect), &mut heading);
        self.terms.add_heading(&mut heading);
        let length = (heading.len() + self.terms.serialized().len()) as u64;
        let mut checksum = crc32fast::Hasher::new();
        for part in
            [MAGIC, &version.to_le_bytes()[..], &length.to_le_bytes(), &heading, self.terms.serialized()]
        {
            checksum.update(part);
            output.write_all(part)?;
        }
        output.write_all(&checksum.finalize().to_le_bytes())
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Stored, Fault> {
        let bytes = behind_script(bytes);
        let Some(mut rest) = bytes.strip_prefix(MAGIC) else {
            return Err(if MAGIC.starts_with(bytes) { Fault::Truncated } else { Fault::Foreign });
        };
        let version = u32::from_le_bytes(take(&mut rest)?);
        if version > SCRIPT_VERSION {
            return Err(Fault::Newer(version));
        }
        let length = u64::from_le_bytes(take(&mut rest)?) as usize;
        let (mut body, mut rest) = rest.split_at_checked(length).ok_or(Fault::Truncated)?;
        let checked = &bytes[..bytes.len() - rest.len()];
        if u32::from_le_bytes(take(&mut rest)?) != crc32fast::hash(checked) || !rest.is_empty() {
            return Err(Fault::Damaged);
        }
        let (kind, dialect) = deserialize(&mut body)?;
        Ok(Stored { kind, dialect, terms: Terms::from_bytes(body)? })
    }

    pub fn read(path: &Path) -> Result<Stored, Fault> {
        Stored::from_bytes(&std::fs::read(path)?)
    }

    pub fn write(&self, path: &Path) -> Result<(), Fault> {
        Ok(replace::file_with(path, Access::Data, |file| self.write_to(file))?)
    }

    /// Writes a file that can be run: lines of shell, which must not come to their end, and then the container.
    /// A file that is there already keeps the mode that its owner gave it.
    pub fn write_behind_script(&self, script: &str, path: &Path) -> Result<(), Fault> {
        let access = if path.exists() { Access::Data } else { Access::Program };
        Ok(replace::file_with(path, access, |file| {
            file.write_all(script.as_bytes())?;
            self.write_version(SCRIPT_VERSION, file)
        })?)
    }

    /// The terms, if the file is what the caller wants.
    pub fn open(self, kind: Kind, dialect: &str) -> Result<Terms, Fault> {
        if self.kind == kind && self.dialect == dialect {
            Ok(self.terms)
        } else {
            Err(Fault::Unsuitable(self.kind, self.dialect))
        }
    }
}
