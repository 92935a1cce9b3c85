//! Changing the file system, and the properties of a file. Every name here is absolute.

use std::env;
use std::fs::{self, Metadata};
use std::io::{self, ErrorKind};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::time::UNIX_EPOCH;

use nix::unistd::{AccessFlags, Gid, Group, Uid, User, access};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Term, builtins};

use super::system::datime;
use crate::io::paths::path_at;

/// Success, or the error for an action on the first argument, which is of this kind.
fn done(call: &Call, result: io::Result<()>, action: &'static str, kind: &'static str) -> Outcome {
    result.map(|()| true).map_err(|error| match error.kind() {
        ErrorKind::NotFound => Problem::Existence(kind, call.term(0)).at(0),
        _ => Problem::Permission(action, kind, call.term(0)).at(0),
    })
}

fn boolean(value: bool) -> Term {
    Term::atom(if value { "true" } else { "false" })
}

fn name_or_number(name: Option<String>, number: u32) -> Term {
    name.map_or(Term::small(number.into()), |name| Atom::transient(&name).into())
}

/// The classes of process that have the permission whose bit for `other` is given.
fn who_can(machine: &mut Machine, metadata: &Metadata, bit: u32) -> Term {
    let classes = [("user", bit << 6), ("group", bit << 3), ("other", bit)];
    let allowed = classes.into_iter().filter(|(_, bit)| metadata.mode() & bit != 0);
    machine.list_onto(allowed.map(|(class, _)| Term::atom(class)), Term::NIL)
}

fn properties(machine: &mut Machine, file: &Path, metadata: &Metadata) -> Vec<(&'static str, Term)> {
    let may = |flags| boolean(access(file, flags).is_ok());
    let has = |bit: u32| boolean(metadata.mode() & bit != 0);
    let (enterable, who_can_enter) =
        if metadata.is_dir() { ("searchable", "who_can_search") } else { ("executable", "who_can_execute") };
    let mut rows = vec![
        ("readable", may(AccessFlags::R_OK)),
        ("writable", may(AccessFlags::W_OK)),
        (enterable, may(AccessFlags::X_OK)),
    ];
    if !metadata.is_dir() {
        rows.push(("size_in_bytes", machine.integer_term(metadata.len() as i64)));
    }
    let created = metadata.created().ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok());
    for (stamp, local, seconds) in [
        (
            "create_timestamp",
            "create_localtime",
            created.map_or(metadata.ctime(), |age| age.as_secs() as i64),
        ),
        ("modify_timestamp", "modify_localtime", metadata.mtime()),
        ("access_timestamp", "access_localtime", metadata.atime()),
    ] {
        rows.push((stamp, machine.integer_term(seconds)));
        rows.extend(datime(machine, seconds).map(|time| (local, time)));
    }
    let user = metadata.uid();
    let group = metadata.gid();
    let user_name = User::from_uid(Uid::from_raw(user)).ok().flatten().map(|user| user.name);
    let group_name = Group::from_gid(Gid::from_raw(group)).ok().flatten().map(|group| group.name);
    rows.extend([
        ("set_user_id", has(0o4000)),
        ("set_group_id", has(0o2000)),
        ("save_text", has(0o1000)),
        ("who_can_read", who_can(machine, metadata, 4)),
        ("who_can_write", who_can(machine, metadata, 2)),
        (who_can_enter, who_can(machine, metadata, 1)),
        ("owner_user_id", Term::small(user.into())),
        ("owner_group_id", Term::small(group.into())),
        ("owner_user_name", name_or_number(user_name, user)),
        ("owner_group_name", name_or_number(group_name, group)),
    ]);
    rows
}

builtins!(
    /// `'$rename'(+Old, +New, +Kind)`: Gives a `file` or a `directory` another name.
    fn rename(call: &mut Call) -> Outcome {
        done(call, fs::rename(path_at(call, 0)?, path_at(call, 1)?), "rename", call.atom(2)?.lasting_name())
    }

    /// `'$delete_file'(+File)`: Deletes a file, or a symbolic link.
    fn delete_file(call: &mut Call) -> Outcome {
        done(call, fs::remove_file(path_at(call, 0)?), "delete", "file")
    }

    /// `'$delete_directory'(+Directory)`: Deletes a directory. Fails if it is not empty.
    fn delete_directory(call: &mut Call) -> Outcome {
        match fs::remove_dir(path_at(call, 0)?) {
            Err(error) if error.kind() == ErrorKind::DirectoryNotEmpty => Ok(false),
            result => done(call, result, "delete", "directory"),
        }
    }

    /// `'$delete_tree'(+Directory)`: Deletes a directory and all that is in it. No symbolic link is followed.
    fn delete_tree(call: &mut Call) -> Outcome {
        done(call, fs::remove_dir_all(path_at(call, 0)?), "delete", "directory")
    }

    /// `'$make_directory'(+Directory)`: Creates a directory.
    fn make_directory(call: &mut Call) -> Outcome {
        done(call, fs::create_dir(path_at(call, 0)?), "create", "directory")
    }

    /// `'$change_directory'(+Directory)`: Sets the working directory.
    fn change_directory(call: &mut Call) -> Outcome {
        done(call, env::set_current_dir(path_at(call, 0)?), "search", "directory")
    }

    /// `'$file_property'(+File, ?Property, ?Value)`: A property of a file or a directory that exists.
    fn file_property(call: &mut Call) -> Outcome {
        let file = &path_at(call, 0)?;
        let Ok(metadata) = fs::metadata(file) else { return Ok(false) };
        let rows = properties(call, file, &metadata).into_iter();
        let wanted = call.name(1).ok();
        let rows: Vec<_> = rows
            .filter(|(name, _)| wanted.is_none_or(|wanted| wanted == *name))
            .map(|(name, value)| [Term::atom(name), value])
            .collect();
        call.unify_each(1, &rows)
    }
);
