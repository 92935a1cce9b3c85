//! The directories that a program gives to aliases such as `library`.

use crate::{Rules, Term, USER};

pub const LIBRARY: &str = "library";
/// The alias under which the directories of the search path are kept. No program can spell it.
pub const SEARCH_PATH: &str = "\0";
/// How many aliases may be defined one by another.
const MAX_DEPTH: usize = 8;

/// The name of a file or a directory, which may be relative to an alias.
#[derive(PartialEq)]
pub struct Location {
    pub alias: Option<&'static str>,
    pub path: String,
}

impl Location {
    /// What `a/b`, `'a/b'` or `alias(a/b)` names.
    pub fn of(term: Term) -> Option<Location> {
        let alias = term.parts().filter(|parts| parts.1 == 1).map(|parts| parts.0);
        let path = if alias.is_some() { term.argument(0) } else { term };
        let steps: Option<Vec<_>> = path.operands("/").into_iter().map(Term::text).collect();
        Some(Location { alias, path: steps?.join("/") })
    }
}

/// Each alias with a directory, or with `None` for one that only running would tell.
#[derive(Default)]
pub struct SearchPaths(Vec<(&'static str, Option<Location>)>);

impl SearchPaths {
    /// Remembers what a term says if it is the head of a hook, which may be written or asserted.
    pub fn note(&mut self, term: Term, rules: &Rules) {
        let (alias, directory) = match term.parts() {
            Some((name, 1)) if rules.library_paths.contains(&name) => (Some(LIBRARY), term.argument(0)),
            Some((name, 1)) if rules.search_paths.contains(&name) => (Some(SEARCH_PATH), term.argument(0)),
            Some((name, 2)) if rules.alias_paths == Some(name) => (term.argument(0).atom(), term.argument(1)),
            _ => return,
        };
        let entry = alias.map(|alias| (alias, Location::of(directory.unqualified(USER).0)));
        self.0.extend(entry.filter(|entry| !self.0.contains(entry)));
    }

    pub fn defines(&self, alias: &str) -> bool {
        self.0.iter().any(|entry| entry.0 == alias)
    }

    /// The plain paths that a location may stand for, in order.
    pub fn paths(&self, location: &Location) -> Vec<String> {
        let mut paths = Vec::new();
        let mut pending = vec![(location.alias, location.path.clone(), 0)];
        while let Some((alias, path, depth)) = pending.pop() {
            if alias.is_none() {
                paths.push(path);
            } else if depth < MAX_DEPTH {
                let entries = self.0.iter().rev().filter(|entry| Some(entry.0) == alias);
                // An alias that is defined by itself is followed once.
                let directories = entries
                    .filter_map(|entry| entry.1.as_ref())
                    .filter(|directory| directory.alias != alias || depth == 0);
                pending.extend(
                    directories
                        .map(|directory| (directory.alias, format!("{}/{path}", directory.path), depth + 1)),
                );
            }
        }
        paths
    }
}
