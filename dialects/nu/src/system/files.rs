//! Files and directories.

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::PathBuf;

use nix::sys::stat::{Mode, umask};
use nix::unistd::{self, AccessFlags};
use trilogue_engine::{Call, Outcome, Stop, Term, builtins};

use super::{atom_of, string_of, unify_fields};
use crate::load::{expanded, path_text};

fn path(call: &Call, index: usize) -> Result<PathBuf, Stop> {
    Ok(expanded(&call.typed(index, "file_name", path_text)?))
}

fn mode(call: &Call, index: usize) -> Result<u32, Stop> {
    call.typed(index, "mode", |term| u32::try_from(term.as_integer()?).ok())
}

builtins!(
    /// `access(+Path, +Mode)`: The file exists, and may be read (4), written (2) or executed (1), as Mode
    /// asks.
    fn access(call: &mut Call) -> Outcome {
        Ok(unistd::access(&path(call, 0)?, AccessFlags::from_bits_truncate(mode(call, 1)? as i32)).is_ok())
    }

    /// `cd(+Directory)`, `chdir(+Directory)`: Changes the working directory.
    fn change_directory(call: &mut Call) -> Outcome {
        Ok(std::env::set_current_dir(path(call, 0)?).is_ok())
    }

    /// `getwd(?Directory)`: The working directory, as an atom.
    fn working_directory(call: &mut Call) -> Outcome {
        std::env::current_dir().map_or(Ok(false), |directory| call.unify(0, atom_of(directory)))
    }

    /// `chmod(+Path, +Mode)`: Sets the file's permissions.
    fn change_mode(call: &mut Call) -> Outcome {
        Ok(fs::set_permissions(path(call, 0)?, fs::Permissions::from_mode(mode(call, 1)?)).is_ok())
    }

    /// `umask(+Mask)`: Sets the permissions that new files are denied.
    fn set_mask(call: &mut Call) -> Outcome {
        umask(Mode::from_bits_truncate(mode(call, 0)? as _));
        Ok(true)
    }

    /// `directory(+Directory, ?Names)`: The names in Directory, as strings, with `.` and `..`.
    fn directory(call: &mut Call) -> Outcome {
        let Ok(entries) = fs::read_dir(path(call, 0)?) else { return Ok(false) };
        let mut names: Vec<_> = entries.flatten().map(|entry| entry.file_name()).collect();
        names.sort_unstable();
        let all = [".".into(), "..".into()].into_iter().chain(names);
        let strings: Vec<Term> = all.map(|name| string_of(call, name)).collect();
        call.unify_list(1, &strings)
    }

    /// `link(+Existing, +New)`: Gives a file another name.
    fn link(call: &mut Call) -> Outcome {
        Ok(fs::hard_link(path(call, 0)?, path(call, 1)?).is_ok())
    }

    /// `rename(+Old, +New)`: Renames a file or a directory.
    fn rename(call: &mut Call) -> Outcome {
        Ok(fs::rename(path(call, 0)?, path(call, 1)?).is_ok())
    }

    /// `unlink(+Path)`: Removes a name of a file.
    fn unlink(call: &mut Call) -> Outcome {
        Ok(fs::remove_file(path(call, 0)?).is_ok())
    }

    /// `mkdir(+Directory)`: Makes a directory.
    fn make_directory(call: &mut Call) -> Outcome {
        Ok(fs::create_dir(path(call, 0)?).is_ok())
    }

    /// `rmdir(+Directory)`: Removes an empty directory.
    fn remove_directory(call: &mut Call) -> Outcome {
        Ok(fs::remove_dir(path(call, 0)?).is_ok())
    }

    /// `truncate(+File, +Length)`: Cuts File down to Length bytes, if it is longer.
    fn truncate(call: &mut Call) -> Outcome {
        let length = call.count(1)? as u64;
        let shorten = |file: fs::File| file.set_len(length.min(file.metadata()?.len()));
        Ok(fs::File::options().write(true).open(path(call, 0)?).and_then(shorten).is_ok())
    }

    /// `makeTemp(+Template, ?Name)`: Makes a new file, whose Name is Template with its final `XXXXXX` filled
    /// in.
    fn make_temporary(call: &mut Call) -> Outcome {
        unistd::mkstemp(&path(call, 0)?).map_or(Ok(false), |(_, name)| call.unify(1, atom_of(name)))
    }

    /// `stat(+Path, ?Status)`: What the system knows of a file, as a list of `Name = Integer`.
    fn status(call: &mut Call) -> Outcome {
        let Ok(file) = fs::metadata(path(call, 0)?) else { return Ok(false) };
        let fields = [
            ("ino", file.ino() as i64),
            ("mode", file.mode().into()),
            ("nlink", file.nlink() as i64),
            ("uid", file.uid().into()),
            ("dev", file.dev() as i64),
            ("gid", file.gid().into()),
            ("size", file.size() as i64),
            ("atime", file.atime()),
            ("mtime", file.mtime()),
            ("ctime", file.ctime()),
            ("blocks", file.blocks() as i64),
        ];
        let fields = fields.map(|(name, value)| (name, call.integer_term(value)));
        unify_fields(call, &fields)
    }
);
