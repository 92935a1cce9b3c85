//! File names as text, system properties, and what the file system says about a name.

use std::path::{Path, PathBuf};
use std::time::UNIX_EPOCH;
use std::{env, fs};

use nix::unistd::{AccessFlags, User, access};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::names::{self, text};

use crate::errors;
use crate::load::libraries;

pub const STARTUP_DIRECTORY: &str = "SP_STARTUP_DIR";

/// The system properties that were given on the command line, or noted at the start.
#[derive(Default)]
pub struct Properties(pub Vec<(String, String)>);

/// The file that an argument names.
pub fn path_at(call: &Call, index: usize) -> Result<PathBuf, Stop> {
    Ok(names::path(call.name(index)?))
}

fn working_directory() -> String {
    env::current_dir().map_or_else(|_| "/".to_owned(), text)
}

/// Makes the working directory the value of [`STARTUP_DIRECTORY`], unless it has one.
pub fn note_startup_directory(machine: &mut Machine) {
    let properties = &mut machine.state::<Properties>().0;
    if properties.iter().all(|(name, _)| name != STARTUP_DIRECTORY) {
        properties.push((STARTUP_DIRECTORY.to_owned(), working_directory()));
    }
}

/// The properties that are not just environment variables. An earlier one hides a later one.
fn own_properties(machine: &mut Machine) -> Vec<(String, String)> {
    let program = env::current_exe().unwrap_or_default();
    let directory = text(program.parent().unwrap_or(&program));
    let standard = [
        ("SP_APP_PATH", text(&program)),
        ("SP_APP_DIR", directory.clone()),
        ("SP_RT_PATH", text(&program)),
        ("SP_RT_DIR", directory),
        ("SP_LIBRARY_DIR", libraries::DIRECTORY.to_owned()),
        ("SP_TEMP_DIR", text(env::temp_dir())),
    ];
    let given = machine.state::<Properties>().0.iter().rev().cloned();
    given.chain(standard.map(|(name, value)| (name.to_owned(), value))).collect()
}

/// A system property, or else the environment variable of that name.
pub fn property(machine: &mut Machine, name: &str) -> Option<String> {
    let own = own_properties(machine).into_iter().find(|(known, _)| known == name);
    own.map(|(_, value)| value).or_else(|| Some(text(env::var_os(names::os_string(name))?)))
}

/// Where relative names start: the directory of the file being loaded, or else the working directory.
pub fn context_directory(machine: &Machine) -> String {
    let file =
        machine.loads().last().map(|load| Path::new(load.name.name())).filter(|file| file.is_absolute());
    file.and_then(Path::parent).map_or_else(working_directory, text)
}

/// The name with `$PROPERTY` and `~user` at its start replaced, made absolute, and rid of `.` and `..`.
/// There is none if the property or the user is unknown, or if the name leads above the root.
pub fn rewrite(machine: &mut Machine, name: &str, context: &str) -> Option<String> {
    let mut name = name.to_owned();
    for sign in ['$', '~'] {
        let Some(rest) = name.strip_prefix(sign) else { continue };
        let (key, rest) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let start = match (sign, key) {
            ('$', _) => property(machine, key)?,
            (_, "") => property(machine, "HOME")?,
            _ => text(User::from_name(key).ok()??.dir),
        };
        name = Some(start).filter(|start| !start.is_empty())? + rest;
    }
    let mut parts = Vec::new();
    for part in (if name.starts_with('/') { "" } else { context }).split('/').chain(name.split('/')) {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(format!("/{}", parts.join("/")))
}

/// The error for a name that [`rewrite`] refuses.
pub fn unusable(name: Term) -> Stop {
    Problem::Permission("open", "file", name).into()
}

/// Whether a name fits a pattern in which `?` is any character and `*` any number of them.
fn matches(pattern: &[char], name: &[char]) -> bool {
    let mut next = 0;
    let mut position = 0;
    let mut retry = None;
    while position < name.len() {
        match (pattern.get(next), retry) {
            (Some('*'), _) => {
                retry = Some((next + 1, position));
                next += 1;
            }
            (Some(&wanted), _) if wanted == '?' || wanted == name[position] => {
                next += 1;
                position += 1;
            }
            (_, Some((after_star, start))) => {
                next = after_star;
                position = start + 1;
                retry = Some((after_star, start + 1));
            }
            _ => return false,
        }
    }
    pattern[next..].iter().all(|wanted| *wanted == '*')
}

fn is_embedded(call: &Call, file: &str) -> bool {
    libraries::text_at(call.profile(), file).is_some()
}

fn atoms(names: impl IntoIterator<Item = String>) -> Vec<Term> {
    names.into_iter().map(|name| Atom::transient(&name).into()).collect()
}

builtins!(
    /// `'$rewrite_path'(+Name, +Place, +Goal, -File)`: File is Name made absolute for Goal. Place is the value
    /// of the option `relative_to`, or `[]`.
    fn rewrite_path(call: &mut Call) -> Outcome {
        let name = call.name(0)?;
        let usual = context_directory(call);
        let context = match call.name(1)? {
            "[]" => Some(usual),
            "" => Some(working_directory()),
            place => rewrite(call, place, &usual)
                .map(|place| if names::path(&place).is_file() { place + "/.." } else { place }),
        };
        let Some(file) = context.and_then(|context| rewrite(call, name, &context)) else {
            let stop = unusable(call.term(0));
            let goal = call.term(2);
            let scope = call.scope();
            return Err(errors::blame(call, stop, goal, scope));
        };
        call.unify_name(3, &file)
    }

    /// `'$has_extension'(+File)`: The last part of the name has an extension.
    fn has_extension(call: &mut Call) -> Outcome {
        Ok(Path::new(call.name(0)?).extension().is_some())
    }

    /// `'$source_suffixes'(-Suffixes)`: What is tried after the name of a source file.
    fn source_suffixes(call: &mut Call) -> Outcome {
        let suffixes: Vec<Term> =
            call.profile().source.search.suffixes.iter().copied().map(Term::atom).collect();
        call.unify_list(0, &suffixes)
    }

    /// `'$spellings'(+Path, +Suffixes, -Files)`: The files that Path may mean, best first.
    fn spellings(call: &mut Call) -> Outcome {
        let suffixes: Vec<Term> = call.term(1).elements().collect();
        let suffixes: Vec<&str> = suffixes.iter().filter_map(Term::as_name).collect();
        let prefers_own = call.profile().source.search.prefers_own_suffix;
        let files = trilogue_source::spellings(&names::path(call.name(0)?), &suffixes, prefers_own);
        call.unify_list(2, &atoms(files.into_iter().map(text)))
    }

    /// `'$file_kind'(+File, ?Kind)`: File exists, and is a `directory` or a `file`.
    fn file_kind(call: &mut Call) -> Outcome {
        let file = call.name(0)?;
        match fs::metadata(names::path(file)) {
            _ if is_embedded(call, file) => call.unify_name(1, "file"),
            Ok(metadata) => call.unify_name(1, if metadata.is_dir() { "directory" } else { "file" }),
            Err(_) => Ok(false),
        }
    }

    /// `'$file_allows'(+File, +Kind, +Mode)`: A file of this kind, which exists, allows this mode of access.
    fn file_allows(call: &mut Call) -> Outcome {
        let file = call.name(0)?;
        let wanted = match (call.name(2)?, call.name(1)?) {
            ("read", _) if !is_embedded(call, file) => AccessFlags::R_OK,
            ("write" | "append", _) => AccessFlags::W_OK,
            ("execute" | "executable", "file") | ("search" | "searchable", "directory") => AccessFlags::X_OK,
            _ => return Ok(true),
        };
        Ok(access(&names::path(file), wanted).is_ok())
    }

    /// `'$file_stamp'(+File, ?Stamp)`: Stamp is different after the file has changed.
    fn file_stamp(call: &mut Call) -> Outcome {
        let modified = fs::metadata(path_at(call, 0)?).and_then(|metadata| metadata.modified()).ok();
        let age = modified.and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default();
        let stamp = call.integer_term(age.as_nanos() as i64);
        call.unify(1, stamp)
    }

    /// `'$directory_matches'(+Directory, +Pattern, -Files)`: The members of Directory that fit Pattern, in order.
    fn directory_matches(call: &mut Call) -> Outcome {
        let pattern: Vec<char> = call.name(1)?.chars().collect();
        let entries = fs::read_dir(path_at(call, 0)?).into_iter().flatten().flatten();
        let fitting =
            entries.filter(|entry| matches(&pattern, &text(entry.file_name()).chars().collect::<Vec<_>>()));
        let mut files: Vec<String> = fitting.map(|entry| text(entry.path())).collect();
        files.sort_unstable();
        call.unify_list(2, &atoms(files))
    }

    /// `'$program_directories'(-Directories)`: The directories in `PATH`.
    fn program_directories(call: &mut Call) -> Outcome {
        let path = property(call, "PATH").unwrap_or_default();
        call.unify_list(0, &atoms(path.split(':').map(str::to_owned)))
    }

    /// `'$system_property'(?Name, ?Value)`: A system property that is not just an environment variable.
    fn system_property(call: &mut Call) -> Outcome {
        let mut rows: Vec<[Term; 2]> = Vec::new();
        for (name, value) in own_properties(call) {
            let name = Atom::transient(&name).into();
            if rows.iter().all(|[known, _]| *known != name) {
                rows.push([name, Atom::transient(&value).into()]);
            }
        }
        call.unify_each(0, &rows)
    }
);

#[cfg(test)]
mod tests {
    fn matches(pattern: &str, name: &str) -> bool {
        super::matches(&pattern.chars().collect::<Vec<_>>(), &name.chars().collect::<Vec<_>>())
    }

    #[test]
    fn a_star_gives_back_what_the_rest_of_the_pattern_needs() {
        assert!(matches("*.pl", "a.pl.pl"));
        assert!(matches("a*b?*", "abbc"));
        assert!(!matches("*.pl", "a.plx"));
    }

    #[test]
    fn brackets_in_a_pattern_stand_for_themselves() {
        assert!(matches("[ab]", "[ab]"));
        assert!(!matches("[ab]", "a"));
    }
}
