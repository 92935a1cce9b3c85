//! Replacing a file whole.

use std::fs::{self, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::path::Path;

use trilogue_stream::replace::{self, Access};

type Way = fn(&Path, Access, &str) -> io::Result<()>;

/// Each writes the text, and then fails if that is `fault`.
const WAYS: [Way; 2] = [
    |path, access, text| {
        replace::file_with(path, access, |file| file.write_all(text.as_bytes()).and(verdict(text)))
    },
    |path, access, text| {
        replace::file_by_name(path, access, |draft| fs::write(draft, text).and(verdict(text)))
    },
];

fn verdict(text: &str) -> io::Result<()> {
    if text == "fault" { Err(io::Error::other(text)) } else { Ok(()) }
}

fn mode(path: &Path) -> u32 {
    path.metadata().unwrap().mode() & 0o7777
}

#[test]
fn a_replaced_file_keeps_its_mode_and_owner() {
    for write in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("f");
        fs::write(&path, "old").unwrap();
        // Only root can do this. For others, the owner to keep is themselves.
        let _ = chown(&path, Some(1234), Some(4321));
        fs::set_permissions(&path, Permissions::from_mode(0o640)).unwrap();
        let old = path.metadata().unwrap();
        write(&path, Access::Data, "new").unwrap();
        let new = path.metadata().unwrap();
        assert_eq!((new.uid(), new.gid(), mode(&path)), (old.uid(), old.gid(), 0o640));
        assert_eq!(fs::read_to_string(&path).unwrap(), "new");
        write(&path, Access::Program, "new").unwrap();
        assert_eq!(mode(&path), 0o750);
    }
}

#[test]
fn the_backup_of_a_private_file_is_private() {
    for write in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let [path, backup] = ["f", "backup"].map(|name| folder.path().join(name));
        write(&path, Access::Private, "text").unwrap();
        write(&backup, Access::Like(&path), "text").unwrap();
        assert_eq!([mode(&path), mode(&backup)], [0o600; 2]);
    }
}

#[test]
fn links_are_followed_even_to_a_file_that_is_not_there_yet() {
    for write in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let [first, second, file] = ["first", "d/second", "d/file"].map(|name| folder.path().join(name));
        fs::create_dir(folder.path().join("d")).unwrap();
        symlink("d/second", &first).unwrap();
        symlink("file", &second).unwrap();
        for text in ["made", "replaced"] {
            write(&first, Access::Data, text).unwrap();
            assert_eq!(fs::read_to_string(&file).unwrap(), text);
            assert!(first.is_symlink() && second.is_symlink());
        }
    }
}

#[test]
fn a_failure_leaves_the_old_file_and_nothing_else() {
    for write in WAYS {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("f");
        write(&path, Access::Data, "old").unwrap();
        write(&path, Access::Data, "fault").unwrap_err();
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
