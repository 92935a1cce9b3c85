//! Linked programs: a copy of the running binary, then a stored state, then a trailer that says where that begins.
//! On a system that signs binaries, nothing may follow the copy, and the state is a file beside it.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use trilogue_stream::replace::{self, Access};
use trilogue_system::{SIGNS_BINARIES, own_binary};

use crate::{Fault, Stored};

const MARK: [u8; 8] = *b"TrilLink";
const TRAILER: u64 = 16;

/// Linking sets the last of these bytes in its copy of the binary, and the others are there to find it by. It stays
/// when a tool such as `strip` drops the state, so the program knows that it had one.
static LINK_FLAG: [u8; 17] = *b"\xf3\x9bTrilogueLink\x8e\xd1\0";

/// The values that linking gives it.
const STATE_FOLLOWS: u8 = 1;
const STATE_IS_BESIDE: u8 = 2;

fn link_flag() -> [u8; 17] {
    // SAFETY: the pointer is to a static. The read is volatile because the file's bytes may not be the compiler's.
    unsafe { (&raw const LINK_FLAG).read_volatile() }
}

/// Where the last byte of [`LINK_FLAG`] lies in a binary.
fn link_flag_offset(binary: &File) -> io::Result<u64> {
    let [label @ .., _] = link_flag();
    let mut block = vec![0; 1 << 20];
    let mut start = 0;
    loop {
        let length = binary.read_at(&mut block, start)?;
        if let Some(index) = memchr::memmem::find(&block[..length], &label) {
            return Ok(start + (index + label.len()) as u64);
        }
        if length <= label.len() {
            return Err(io::Error::other("the binary to be linked is compressed or damaged"));
        }
        start += (length - label.len()) as u64;
    }
}

/// Where the state of a linked program lies in it.
fn state_range(file: &File) -> io::Result<Option<std::ops::Range<u64>>> {
    let end = file.metadata()?.len().saturating_sub(TRAILER);
    let mut trailer = [[0; 8]; 2];
    file.read_exact_at(trailer.as_flattened_mut(), end)?;
    Ok((trailer[1] == MARK).then(|| u64::from_le_bytes(trailer[0]).min(end)..end))
}

/// Writes a program that starts from this state.
pub fn write(path: &Path, state: &Stored) -> Result<(), Fault> {
    write_with(path, |file| state.write_to(file))
}

/// Writes a program whose state is in a form of the linker's own.
pub fn write_with(path: &Path, write_state: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), Fault> {
    if SIGNS_BINARIES {
        return write_beside(path, write_state);
    }
    Ok(replace::file_with(path, Access::Program, |file| {
        let start = copy_own_binary(file, STATE_FOLLOWS)?;
        write_state(file)?;
        file.write_all(&[start.to_le_bytes(), MARK].concat())
    })?)
}

/// Writes a program with its state in a file beside it. Neither is replaced unless the program could be signed.
pub fn write_as_two_files(path: &Path, state: &Stored) -> Result<(), Fault> {
    write_beside(path, |file| state.write_to(file))
}

fn write_beside(path: &Path, write_state: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), Fault> {
    replace::file_by_name(path, Access::Program, |draft| {
        copy_own_binary(&mut File::create(draft)?, STATE_IS_BESIDE)?;
        trilogue_system::sign(draft)?;
        Ok(replace::file_with(&state_beside(path), Access::Data, write_state)?)
    })
}

/// The name of a program, behind any symbolic links, with `.state` added.
fn state_beside(program: &Path) -> PathBuf {
    program.canonicalize().unwrap_or_else(|_| program.to_owned()).with_added_extension("state")
}

/// Copies the running binary without any state that it has, sets the copy's flag, and gives its length.
fn copy_own_binary(copy: &mut File, flag: u8) -> io::Result<u64> {
    let binary = own_binary()?;
    let length = state_range(&binary)?.map_or(u64::MAX, |old| old.start);
    let offset = link_flag_offset(&binary)?;
    io::copy(&mut (&binary).take(offset), copy)?;
    copy.write_all(&[flag])?;
    (&binary).read_exact(&mut [0])?;
    Ok(offset + 1 + io::copy(&mut binary.take(length - offset - 1), copy)?)
}

/// The state of this process, if it is a linked program.
pub fn own_state() -> Option<Result<Stored, Fault>> {
    Some(own_state_bytes()?.and_then(|bytes| Stored::from_bytes(&bytes)))
}

/// What [`write_with`] wrote, if this process is a linked program.
pub fn own_state_bytes() -> Option<Result<Vec<u8>, Fault>> {
    let [.., flag] = link_flag();
    if flag == STATE_IS_BESIDE {
        return Some(read_state_beside());
    }
    match own_binary().and_then(|binary| Ok((state_range(&binary)?, binary))) {
        Ok((Some(range), binary)) => Some(read_state(&binary, range)),
        _ if flag == 0 => None,
        Ok((None, _)) => Some(Err(Fault::Stripped)),
        Err(error) => {
            let reason =
                format!("the program cannot read its own file, which holds its Prolog code: {error}");
            Some(Err(io::Error::other(reason).into()))
        }
    }
}

fn read_state_beside() -> Result<Vec<u8>, Fault> {
    let path = state_beside(&std::env::current_exe()?);
    let bytes = std::fs::read(&path).map_err(|error| {
        io::Error::other(format!(
            "cannot read {}, which holds the program's Prolog code: {error}",
            path.display()
        ))
    })?;
    Ok(bytes)
}

fn read_state(binary: &File, range: std::ops::Range<u64>) -> Result<Vec<u8>, Fault> {
    let mut bytes = vec![0; (range.end - range.start) as usize];
    binary.read_exact_at(&mut bytes, range.start)?;
    Ok(bytes)
}
