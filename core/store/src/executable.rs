//! Linked programs: a copy of the running binary, then a stored state, then a trailer that says where that begins.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use crate::{Fault, Stored, files};

const MARK: [u8; 8] = *b"TrilLink";
const TRAILER: u64 = 16;

/// The running binary. Linux can give it even after its file has been replaced.
fn own_binary() -> io::Result<File> {
    File::open("/proc/self/exe").or_else(|_| File::open(std::env::current_exe()?))
}

/// Where the state of a linked program lies in it.
fn state_range(file: &File) -> io::Result<Option<std::ops::Range<u64>>> {
    let (end, mut trailer) = (file.metadata()?.len().saturating_sub(TRAILER), [[0; 8]; 2]);
    file.read_exact_at(trailer.as_flattened_mut(), end)?;
    Ok((trailer[1] == MARK).then(|| u64::from_le_bytes(trailer[0]).min(end)..end))
}

/// Writes a program that starts from this state.
pub fn write(path: &Path, state: &Stored) -> Result<(), Fault> {
    let binary = own_binary()?;
    let length = state_range(&binary)?.map_or(u64::MAX, |old| old.start);
    Ok(files::replace_with(path, 0o777, |file| {
        let start = io::copy(&mut binary.take(length), file)?;
        file.write_all(&[&state.to_bytes()[..], &start.to_le_bytes(), &MARK].concat())
    })?)
}

/// The state of this process, if it is a linked program.
pub fn own_state() -> Option<Result<Stored, Fault>> {
    let binary = own_binary().ok()?;
    let range = state_range(&binary).ok()??;
    let mut bytes = vec![0; (range.end - range.start) as usize];
    Some(
        binary
            .read_exact_at(&mut bytes, range.start)
            .map_err(Fault::from)
            .and_then(|()| Stored::from_bytes(&bytes)),
    )
}
