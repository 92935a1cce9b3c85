//! The one container of every binary file: magic number, version, length, body and checksum.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::{Fault, Terms};

const MAGIC: &[u8; 12] = b"\x89Trilogue\r\n\x1a";
const VERSION: u32 = 1;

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

#[derive(PartialEq, Debug, Serialize, Deserialize)]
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

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], Fault> {
    let (field, rest) = bytes.split_first_chunk().ok_or(Fault::Truncated)?;
    *bytes = rest;
    Ok(*field)
}

impl Stored {
    pub fn to_bytes(&self) -> Vec<u8> {
        let body = postcard::to_stdvec(self).expect("every sequence has a known length");
        let mut bytes =
            [&MAGIC[..], &VERSION.to_le_bytes(), &(body.len() as u64).to_le_bytes(), &body].concat();
        bytes.extend(crc32fast::hash(&bytes).to_le_bytes());
        bytes
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Stored, Fault> {
        let Some(mut rest) = bytes.strip_prefix(MAGIC) else {
            return Err(if MAGIC.starts_with(bytes) { Fault::Truncated } else { Fault::Foreign });
        };
        let version = u32::from_le_bytes(take(&mut rest)?);
        if version > VERSION {
            return Err(Fault::Newer(version));
        }
        let length = u64::from_le_bytes(take(&mut rest)?) as usize;
        let (body, mut rest) = rest.split_at_checked(length).ok_or(Fault::Truncated)?;
        let checked = &bytes[..bytes.len() - rest.len()];
        if u32::from_le_bytes(take(&mut rest)?) != crc32fast::hash(checked) || !rest.is_empty() {
            return Err(Fault::Damaged);
        }
        postcard::from_bytes(body).map_err(|_| Fault::Damaged)
    }

    pub fn read(path: &Path) -> Result<Stored, Fault> {
        Stored::from_bytes(&std::fs::read(path)?)
    }

    pub fn write(&self, path: &Path) -> Result<(), Fault> {
        Ok(trilogue_stream::replace::file(path, &self.to_bytes())?)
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
