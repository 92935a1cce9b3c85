//! What stands in for SQLite in a build that leaves it out.

use std::path::Path;

use crate::fault::Fault;

/// There can be none.
pub(crate) enum File {}

impl File {
    pub(crate) fn open(_path: &Path, _creates: bool) -> Result<File, Fault> {
        Err(Fault::LacksFeature("sqlite"))
    }

    pub(crate) fn run(&self, _commands: &str) -> Result<(), Fault> {
        match *self {}
    }

    pub(crate) fn is_idle(&self) -> bool {
        match *self {}
    }

    pub(crate) fn is_stale(&self) -> bool {
        match *self {}
    }

    pub(crate) fn fold_log(&self) {
        match *self {}
    }

    pub(crate) fn disown(&self) -> bool {
        match *self {}
    }
}
