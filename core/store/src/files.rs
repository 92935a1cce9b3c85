//! Writing a file so that it is either whole or as it was before.

use std::fs::{File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// Makes `bytes` the contents of the file.
pub fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_with(path, 0o666, |file| file.write_all(bytes))
}

/// Has `fill` write a temporary file beside `path`, which then takes its name. The umask limits `mode`.
pub(crate) fn replace_with(
    path: &Path,
    mode: u32,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    // A link stays a link, and a device such as /dev/null stays a device.
    let path = std::fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        return fill(&mut File::options().write(true).open(path)?);
    }
    let mut temporary = tempfile::Builder::new()
        .prefix(".trilogue")
        .permissions(Permissions::from_mode(mode))
        .tempfile_in(path.parent().unwrap_or(&path))?;
    fill(temporary.as_file_mut())?;
    temporary.persist(path)?;
    Ok(())
}
