//! What stands in for PostgreSQL in a build that leaves it out.

use crate::fault::Fault;

/// There can be none.
pub(crate) enum Session {}

impl Session {
    pub(crate) fn open(_url: &str) -> Result<Session, Fault> {
        Err(Fault::LacksFeature("postgresql"))
    }

    pub(crate) fn run(&self, _commands: &str) -> Result<(), Fault> {
        match *self {}
    }

    pub(crate) fn is_idle(&self) -> bool {
        match *self {}
    }
}
