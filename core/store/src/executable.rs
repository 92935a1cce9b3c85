//! Linked programs: a copy of the running binary, then a stored state, then a trailer that says where that begins.

use std::fs::File;
use std::io::{self, Read, Write};
use std::os::unix::fs::FileExt;
use std::path::Path;

use trilogue_stream::replace::{self, Access};

use crate::{Fault, Stored};

const MARK: [u8; 8] = *b"TrilLink";
const TRAILER: u64 = 16;

/// Linking sets the last of these bytes in its copy of the binary, and the others are there to find it by. It stays
/// when a tool such as `strip` drops the state, so the program knows that it had one.
static LINK_FLAG: [u8; 17] = *b"\xf3\x9bTrilogueLink\x8e\xd1\0";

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

/// The running binary. Linux can give it even after its file has been replaced.
fn own_binary() -> io::Result<File> {
    File::open("/proc/self/exe").or_else(|_| File::open(std::env::current_exe()?))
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
    let binary = own_binary()?;
    let length = state_range(&binary)?.map_or(u64::MAX, |old| old.start);
    let flag = link_flag_offset(&binary)?;
    Ok(replace::file_with(path, Access::Program, |file| {
        io::copy(&mut (&binary).take(flag), file)?;
        file.write_all(&[1])?;
        (&binary).read_exact(&mut [0])?;
        let start = flag + 1 + io::copy(&mut binary.take(length - flag - 1), file)?;
        state.write_to(file)?;
        file.write_all(&[start.to_le_bytes(), MARK].concat())
    })?)
}

/// The state of this process, if it is a linked program.
pub fn own_state() -> Option<Result<Stored, Fault>> {
    let [.., is_linked] = link_flag();
    match own_binary().and_then(|binary| Ok((state_range(&binary)?, binary))) {
        Ok((Some(range), binary)) => Some(read_state(&binary, range)),
        _ if is_linked == 0 => None,
        Ok((None, _)) => Some(Err(Fault::Stripped)),
        Err(error) => {
            let reason =
                format!("the program cannot read its own file, which holds its Prolog code: {error}");
            Some(Err(io::Error::other(reason).into()))
        }
    }
}

fn read_state(binary: &File, range: std::ops::Range<u64>) -> Result<Stored, Fault> {
    let mut bytes = vec![0; (range.end - range.start) as usize];
    binary.read_exact_at(&mut bytes, range.start)?;
    Stored::from_bytes(&bytes)
}
