//! Making a database whole or not at all. It is drafted in a hidden directory, which then takes its name.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use crate::STORE_FILE;
use crate::fault::Fault;
use crate::sqlite::sync_directory_of;

const DRAFT: &str = ".trilogue-draft-";

/// Makes the directory of `store`, with the file that `fill` writes and closes. Gives false if its name is taken.
pub(super) fn create(store: &Path, fill: impl FnOnce(&Path) -> Result<(), Fault>) -> Result<bool, Fault> {
    let directory = store.parent().unwrap_or(store);
    let Some(parent) = directory.parent().filter(|_| directory.symlink_metadata().is_err()) else {
        return Ok(false);
    };
    let cannot_make =
        |error: io::Error| Fault::Refused(format!("cannot make {}: {}", directory.display(), error.kind()));
    remove_abandoned_drafts(parent);
    let mut draft = tempfile::Builder::new().prefix(DRAFT).tempdir_in(parent).map_err(cannot_make)?;
    let claim = File::open(draft.path())?;
    // Where there are no locks, no draft is taken to be abandoned either.
    let _ = claim.lock();
    let file = draft.path().join(STORE_FILE);
    fill(&file)?;
    sync_directory_of(&file)?;
    // The winner of a race has a directory that is not empty, which no rename replaces.
    match fs::rename(draft.path(), directory) {
        Ok(()) => draft.disable_cleanup(true),
        Err(error) if matches!(error.kind(), ErrorKind::DirectoryNotEmpty | ErrorKind::AlreadyExists) => {
            return Ok(false);
        }
        Err(error) => return Err(cannot_make(error)),
    }
    sync_directory_of(directory)?;
    Ok(true)
}

/// Removes what killed processes left. A draft is locked from before it has a file until it has its name.
fn remove_abandoned_drafts(parent: &Path) {
    for entry in fs::read_dir(parent).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(DRAFT.as_bytes())
            && entry.path().join(STORE_FILE).exists()
            && File::open(entry.path()).is_ok_and(|draft| draft.try_lock().is_ok())
        {
            // Another user's draft may not be ours to remove.
            let _ = fs::remove_dir_all(entry.path());
        }
    }
}
