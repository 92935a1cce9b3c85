//! Opening, syncing and closing SQLite files.

use std::io::ErrorKind;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use percent_encoding::{NON_ALPHANUMERIC, percent_encode};
use rusqlite::config::DbConfig;
use rusqlite::{Connection, ErrorCode, MAIN_DB, OpenFlags};

use crate::STORE_FILE;
use crate::fault::Fault;

/// How long a change waits for another process to finish its own.
const PATIENCE: Duration = Duration::from_secs(60);

/// The time and size of a file and of its log.
type Stamp = [Option<(SystemTime, u64)>; 2];

pub(crate) struct File {
    pub(crate) connection: Connection,
    pub(crate) path: PathBuf,
    /// How the file stood when it was opened, if it is read without locks.
    snapshot: Option<Stamp>,
}

fn log_of(path: &Path) -> PathBuf {
    let mut name = path.canonicalize().unwrap_or_else(|_| path.to_owned()).into_os_string();
    name.push("-wal");
    name.into()
}

fn stamp(path: &Path) -> Stamp {
    [path, &log_of(path)].map(|file| file.metadata().and_then(|it| Ok((it.modified()?, it.len()))).ok())
}

fn configure(connection: &Connection) -> rusqlite::Result<()> {
    connection.busy_timeout(PATIENCE)?;
    connection.set_prepared_statement_cache_capacity(128);
    // Without these, a sync on macOS leaves the data in the drive's cache.
    connection.execute_batch("PRAGMA fullfsync = on; PRAGMA checkpoint_fullfsync = on")?;
    // With a write-ahead log, as our own files have, a commit then survives the death of the process.
    if connection.pragma_query_value(None, "journal_mode", |row| row.get::<_, String>(0))? == "wal" {
        connection.pragma_update(None, "synchronous", "normal")?;
    }
    Ok(())
}

impl File {
    pub(crate) fn open(path: &Path, creates: bool) -> Result<File, Fault> {
        let creation = if creates { OpenFlags::SQLITE_OPEN_CREATE } else { OpenFlags::empty() };
        let flags = OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_NO_MUTEX | creation;
        let connection = Connection::open_with_flags(path, flags)?;
        // A log of a reader's making would keep the store's owner from writing.
        if connection.is_readonly(MAIN_DB)? && path.ends_with(STORE_FILE) && !log_of(path).exists() {
            return File::open_snapshot(path);
        }
        let Err(error) = configure(&connection) else {
            return Ok(File { connection, path: path.to_owned(), snapshot: None });
        };
        let cannot_make_log = error.sqlite_error().is_some_and(|it| {
            it.code == ErrorCode::CannotOpen || it.extended_code == rusqlite::ffi::SQLITE_READONLY_DIRECTORY
        });
        drop(connection);
        if cannot_make_log { File::open_snapshot(path) } else { Err(error.into()) }
    }

    /// Opens a file beside which the log and its index cannot be made. It is good until it [`File::is_stale`].
    fn open_snapshot(path: &Path) -> Result<File, Fault> {
        let snapshot = stamp(path);
        let has_log = snapshot[1].is_some();
        let name = percent_encode(path.as_os_str().as_bytes(), NON_ALPHANUMERIC);
        let uri = format!("file:{name}?{}", if has_log { "vfs=unix-none" } else { "immutable=1" });
        let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_URI;
        let connection = Connection::open_with_flags(uri, flags)?;
        connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true)?;
        // This keeps the log's index in memory.
        connection.pragma_update(None, "locking_mode", "exclusive")?;
        Ok(File { connection, path: path.to_owned(), snapshot: Some(snapshot) })
    }

    pub(crate) fn run(&self, commands: &str) -> Result<(), Fault> {
        Ok(self.connection.execute_batch(commands)?)
    }

    /// Whether no transaction is open.
    pub(crate) fn is_idle(&self) -> bool {
        self.connection.is_autocommit()
    }

    /// Whether the file is read without locks, and a process that may write it has done so.
    pub(crate) fn is_stale(&self) -> bool {
        self.snapshot.is_some_and(|snapshot| snapshot != stamp(&self.path))
    }

    /// Puts every committed change on the disk. A reader may keep some in the log, so that is synced too.
    pub(crate) fn sync(&self) -> Result<(), Fault> {
        if self.connection.is_readonly(MAIN_DB)? {
            return Ok(());
        }
        let frames: i64 =
            self.connection.query_row("PRAGMA wal_checkpoint(passive)", [], |row| row.get(1))?;
        let log = log_of(&self.path);
        // SQLite holds no lock on the log itself, which closing it here would drop.
        match std::fs::File::open(&log).and_then(|log| log.sync_all()) {
            Err(error) if error.kind() == ErrorKind::NotFound && frames < 0 && self.path.exists() => Ok(()),
            Err(error) => Err(Fault::Refused(format!("cannot sync {}: {error}", self.path.display()))),
            Ok(()) => sync_directory_of(&log),
        }
    }

    /// Moves the log into the file, as far as the readers in other processes allow.
    pub(crate) fn fold_log(&self) {
        // Whatever is not moved is safe where it is.
        let _ = self.connection.query_row("PRAGMA wal_checkpoint(passive)", [], |_| Ok(()));
    }

    /// Readies a connection that came through `fork` to be closed without touching the file. Until it is closed,
    /// SQLite takes the parent's locks for this process's. One in a transaction cannot be: that would undo it.
    pub(crate) fn disown(&self) -> bool {
        self.connection.is_autocommit()
            && self.connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true).is_ok()
    }
}

/// Makes the name of a file outlast a loss of power.
pub(crate) fn sync_directory_of(file: &Path) -> Result<(), Fault> {
    match std::fs::File::open(file.parent().unwrap_or(file)).and_then(|directory| directory.sync_all()) {
        // Some directories cannot be read, and some file systems do not sync them.
        Err(error) if matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::InvalidInput) => Ok(()),
        result => Ok(result?),
    }
}

/// Makes the changes of `work` all or none, within any transaction that is open.
pub(crate) fn as_one<T>(
    connection: &Connection,
    work: impl FnOnce() -> Result<T, Fault>,
) -> Result<T, Fault> {
    let (begin, commit, undo) = match connection.is_autocommit() {
        true => ("BEGIN IMMEDIATE", "COMMIT", "ROLLBACK"),
        false => ("SAVEPOINT change", "RELEASE change", "ROLLBACK TO change; RELEASE change"),
    };
    connection.prepare_cached(begin)?.execute([])?;
    let result =
        work().and_then(|value| Ok(connection.prepare_cached(commit)?.execute([]).map(|_| value)?));
    // The first fault is the one to report.
    result.inspect_err(|_| _ = connection.execute_batch(undo))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_connection_asks_for_full_syncs() {
        let folder = tempfile::tempdir().unwrap();
        let file = super::File::open(&folder.path().join("file"), true).unwrap();
        for setting in ["fullfsync", "checkpoint_fullfsync"] {
            assert!(file.connection.pragma_query_value(None, setting, |row| row.get::<_, bool>(0)).unwrap());
        }
    }
}
