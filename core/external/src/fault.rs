//! What can go wrong with a database.

use std::fmt;

use trilogue_engine::{Problem, Stop};

#[derive(Debug)]
pub enum Fault {
    #[cfg(feature = "sqlite")]
    Sqlite(rusqlite::Error),
    #[cfg(feature = "postgresql")]
    Postgres(postgres::Error),
    Io(std::io::Error),
    /// The file is not a store of ours.
    Foreign,
    /// The store has this version of the format, which is later than ours.
    Newer(i32),
    Damaged,
    NoTable(String),
    NeedsFile,
    /// The build lacks this Cargo feature.
    LacksFeature(&'static str),
    /// Any other reason why something cannot be done.
    Refused(String),
}

impl Fault {
    pub(crate) fn refused(reason: impl Into<String>) -> Fault {
        Fault::Refused(reason.into())
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            #[cfg(feature = "sqlite")]
            Fault::Sqlite(error) => error.fmt(out),
            #[cfg(feature = "postgresql")]
            Fault::Postgres(error) => match (error.as_db_error(), std::error::Error::source(error)) {
                (Some(refusal), _) => out.write_str(refusal.message()),
                (None, Some(cause)) => write!(out, "{error}: {cause}"),
                (None, None) => error.fmt(out),
            },
            Fault::Io(error) => error.fmt(out),
            Fault::Foreign => out.write_str(
                "this is not a database of Trilogue's; if another system made it, export its contents as text there",
            ),
            Fault::Newer(version) => write!(out, "the database has format {version}, and needs a later Trilogue"),
            Fault::Damaged => out.write_str("the database is damaged; restore it from a backup"),
            Fault::NoTable(name) => write!(out, "the database has no relation {name}"),
            Fault::Refused(reason) => out.write_str(reason),
            Fault::LacksFeature(name) => {
                write!(out, "this database cannot be used: Trilogue was built without the Cargo feature `{name}`")
            }
            Fault::NeedsFile => out.write_str("terms can be kept only in a file, not on a server"),
        }
    }
}

#[cfg(feature = "sqlite")]
impl From<rusqlite::Error> for Fault {
    fn from(error: rusqlite::Error) -> Fault {
        match error.sqlite_error_code() {
            Some(rusqlite::ErrorCode::NotADatabase) => Fault::Foreign,
            Some(rusqlite::ErrorCode::DatabaseCorrupt) => Fault::Damaged,
            _ => Fault::Sqlite(error),
        }
    }
}

#[cfg(feature = "postgresql")]
impl From<postgres::Error> for Fault {
    fn from(error: postgres::Error) -> Fault {
        Fault::Postgres(error)
    }
}

impl From<std::io::Error> for Fault {
    fn from(error: std::io::Error) -> Fault {
        Fault::Io(error)
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        match fault {
            #[cfg(feature = "sqlite")]
            Fault::Sqlite(error) if error.sqlite_error_code() == Some(rusqlite::ErrorCode::DiskFull) => {
                Problem::Resource("disk_space").into()
            }
            fault => Problem::System(fault.to_string()).into(),
        }
    }
}
