//! Finding the source file that a name stands for.

use std::path::{Path, PathBuf};

/// Where and under which names a dialect looks for a file.
#[derive(Clone, Copy)]
pub struct Search {
    /// What is tried after the name, in order.
    pub suffixes: &'static [&'static str],
    /// Whether a name that has a suffix is first tried as it is.
    pub prefers_own_suffix: bool,
    /// Where a file that is loaded is sought, in order.
    pub loaded: &'static [Place],
    /// Where a file that is included is sought.
    pub included: &'static [Place],
    /// The environment variable that lists the directories with which the search path starts out.
    pub path_variable: Option<&'static str>,
    /// The names that the system loads without a file.
    pub own_names: &'static [&'static str],
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place {
    WorkingDirectory,
    /// The directory of the file that is being read.
    BesideFile,
    /// The directories that the program has named, which only the host knows.
    SearchPath,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Load,
    Include,
}

/// The path with each suffix. With `prefers_own_suffix`, one that has a suffix is first tried as it is.
pub fn spellings(path: &Path, suffixes: &[&str], prefers_own_suffix: bool) -> Vec<PathBuf> {
    let mut suffixes = suffixes.to_vec();
    if prefers_own_suffix && path.extension().is_some() {
        suffixes.retain(|suffix| !suffix.is_empty());
        suffixes.insert(0, "");
    }
    let spelled = |suffix: &str| {
        let mut name = path.as_os_str().to_owned();
        name.push(suffix);
        PathBuf::from(name)
    };
    suffixes.into_iter().map(spelled).collect()
}

impl Search {
    /// A name is taken as it is, beside the file that gives it.
    pub const PLAIN: Search = Search {
        suffixes: &[""],
        prefers_own_suffix: false,
        loaded: &[Place::BesideFile],
        included: &[Place::BesideFile],
        path_variable: None,
        own_names: &["user"],
    };

    /// The files that a path may mean, best first.
    pub fn spellings(&self, path: &Path) -> Vec<PathBuf> {
        spellings(path, self.suffixes, self.prefers_own_suffix)
    }

    pub fn places(&self, purpose: Purpose) -> &'static [Place] {
        match purpose {
            Purpose::Load => self.loaded,
            Purpose::Include => self.included,
        }
    }

    /// The directories to look in, in order. `file` is the one that is being read, if any is.
    pub fn directories(
        &self,
        purpose: Purpose,
        file: Option<&Path>,
        search_path: &[PathBuf],
    ) -> Vec<PathBuf> {
        let mut directories = Vec::new();
        for place in self.places(purpose) {
            match place {
                Place::WorkingDirectory => directories.push(PathBuf::new()),
                Place::BesideFile => {
                    directories.push(file.and_then(Path::parent).unwrap_or(Path::new("")).to_owned())
                }
                Place::SearchPath => directories.extend_from_slice(search_path),
            }
        }
        directories
    }

    /// The first file that the name may mean in one of the directories.
    pub fn find(&self, name: &Path, directories: &[PathBuf]) -> Option<PathBuf> {
        let mut candidates = directories.iter().flat_map(|directory| self.spellings(&directory.join(name)));
        candidates.find(|path| path.exists() && !path.is_dir())
    }

    /// The search path before a program changes it.
    pub fn initial_path(&self) -> Vec<PathBuf> {
        let listed = self.path_variable.and_then(std::env::var_os).unwrap_or_default();
        std::env::split_paths(&listed).filter(|directory| !directory.as_os_str().is_empty()).collect()
    }
}
