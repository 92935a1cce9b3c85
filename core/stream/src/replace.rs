//! Replacing a file, so that it is either whole or as it was before. Every tool and backup writes through here.
//!
//! The contents go into a draft beside the file. The draft takes the file's mode and owner, is synced, and then takes
//! its name. A symbolic link stays a link, and a device such as `/dev/null` stays a device.

use std::fs::{self, File, Metadata, Permissions};
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
use std::path::{self, Path, PathBuf};

use trilogue_system::nameless;

use crate::termination::Postponed;

const DRAFT_PREFIX: &str = ".trilogue";
const MOST_LINKS: usize = 40;

/// Who may use the file, if it is new. The umask limits each of these.
#[derive(Clone, Copy)]
pub enum Access<'a> {
    Data,
    /// It can be run. An old file becomes runnable by those who can read it.
    Program,
    Private,
    /// The same people as for this other file, of which it is a backup.
    Like(&'a Path),
}

impl Access<'_> {
    fn mode(self) -> io::Result<u32> {
        Ok(match self {
            Access::Data => 0o666,
            Access::Program => 0o777,
            Access::Private => 0o600,
            Access::Like(model) => model.metadata()?.mode() & 0o777,
        })
    }
}

/// Makes `bytes` the contents of the file.
pub fn file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    file_with(path, Access::Data, |file| file.write_all(bytes))
}

/// Has `fill` write the contents of the file.
pub fn file_with<E: From<io::Error>>(
    path: &Path,
    access: Access,
    fill: impl FnOnce(&mut File) -> Result<(), E>,
) -> Result<(), E> {
    let Some(target) = Target::at(path, access)? else {
        return fill(&mut File::options().write(true).open(path)?);
    };
    let mut drafts = tempfile::Builder::new();
    drafts.prefix(DRAFT_PREFIX);
    if let Some(mut draft) = nameless::create(target.folder(), target.draft_mode) {
        fill(&mut draft)?;
        target.finish(&draft)?;
        let _postponed = Postponed::begin();
        let named = drafts.make_in(target.folder(), |name| nameless::link(&draft, name))?;
        named.persist(&target.path).map_err(|failure| failure.error)?;
    } else {
        let _postponed = Postponed::begin();
        let mut draft = drafts.make_in(target.folder(), |name| target.create_draft(name))?;
        fill(draft.as_file_mut())?;
        target.finish(draft.as_file())?;
        draft.persist(&target.path).map_err(|failure| failure.error)?;
    }
    Ok(target.sync_folder()?)
}

/// For a writer that wants a name: `make` is given one that is free, in a folder that it may also use for other files.
pub fn file_by_name<E: From<io::Error>>(
    path: &Path,
    access: Access,
    make: impl FnOnce(&Path) -> Result<(), E>,
) -> Result<(), E> {
    let target = Target::at(path, access)?;
    let _postponed = Postponed::begin();
    let folder = tempfile::Builder::new()
        .prefix(DRAFT_PREFIX)
        .permissions(Permissions::from_mode(0o700))
        .tempdir_in(target.as_ref().map_or_else(std::env::temp_dir, |target| target.folder().to_owned()))?;
    let name = folder.path().join("draft");
    make(&name)?;
    let mut draft = File::open(&name)?;
    let Some(target) = target else {
        io::copy(&mut draft, &mut File::options().write(true).open(path)?)?;
        return Ok(());
    };
    // Making a file is the only way to apply the umask without changing it.
    let model = target.create_draft(&folder.path().join("mode"))?;
    draft.set_permissions(model.metadata()?.permissions())?;
    target.finish(&draft)?;
    fs::rename(name, &target.path)?;
    Ok(target.sync_folder()?)
}

/// A regular file that is to be replaced or made.
struct Target {
    path: PathBuf,
    old: Option<Metadata>,
    is_program: bool,
    /// Nobody else may read the draft of an old file before it has that file's mode.
    draft_mode: u32,
}

impl Target {
    /// `None` for anything but a regular file, which is written where it is.
    fn at(path: &Path, access: Access) -> io::Result<Option<Target>> {
        let old = match path.metadata() {
            Ok(old) if !old.is_file() => return Ok(None),
            Ok(old) => Some(old),
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            Err(error) => return Err(error),
        };
        let draft_mode = if old.is_some() { 0o600 } else { access.mode()? };
        let is_program = matches!(access, Access::Program);
        Ok(Some(Target { path: behind_links(path)?, old, is_program, draft_mode }))
    }

    fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(&self.path)
    }

    fn create_draft(&self, name: &Path) -> io::Result<File> {
        File::options().write(true).create_new(true).mode(self.draft_mode).open(name)
    }

    /// Gives the draft the old file's owner and mode, and puts it on the disk.
    fn finish(&self, draft: &File) -> io::Result<()> {
        if let Some(old) = &self.old {
            let mut mode = old.mode() & 0o7777;
            if self.is_program {
                mode |= (mode & 0o444) >> 2;
            }
            // Only root can give a file away. Rights that were meant for one owner or group do not pass to another.
            let new = draft.metadata()?;
            if new.uid() != old.uid() && fchown(draft, Some(old.uid()), None).is_err() {
                mode &= !0o4000;
            }
            if new.gid() != old.gid() && fchown(draft, None, Some(old.gid())).is_err() {
                mode = (mode & !0o2070) | ((mode & 0o007) << 3);
            }
            // A file system without modes refuses any change of them.
            if new.mode() & 0o7777 != mode {
                draft.set_permissions(Permissions::from_mode(mode))?;
            }
        }
        draft.sync_all()
    }

    /// Makes the new name last, unless the folder cannot be read or its file system has no such operation.
    fn sync_folder(&self) -> io::Result<()> {
        use ErrorKind::{InvalidInput, PermissionDenied, Unsupported};
        match File::open(self.folder()).and_then(|folder| folder.sync_all()) {
            Err(error) if matches!(error.kind(), PermissionDenied | InvalidInput | Unsupported) => Ok(()),
            outcome => outcome,
        }
    }
}

/// The file that a path leads to, which need not exist.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(next) = path.read_link() else { return Ok(path) };
        path.pop();
        path.push(next);
    }
    Err(io::Error::from_raw_os_error(libc::ELOOP))
}
