//! Why a stored file cannot be used, and what to do about it.

use std::path::Path;
use std::{fmt, io};

use trilogue_engine::{Problem, Stop};

use crate::Kind;

#[derive(Debug)]
pub enum Fault {
    System(io::Error),
    /// It lacks our magic number.
    Foreign,
    /// Its format has this version, which is later than ours.
    Newer(u32),
    Truncated,
    Damaged,
    /// It is a linked program with no state at its end.
    Stripped,
    /// It is of this kind and for this dialect, and another was wanted.
    Unsuitable(Kind, String),
    /// This line of assembly text is wrong.
    Line(usize, &'static str),
}

const REMEDY: &str = "make it again from its source";

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::System(error) => error.fmt(formatter),
            Fault::Foreign => write!(
                formatter,
                "Trilogue did not make this file, and cannot read the compiled code of other systems; {REMEDY}"
            ),
            Fault::Newer(version) => write!(
                formatter,
                "the file has format {version}, from a later release; upgrade Trilogue, or {REMEDY}"
            ),
            Fault::Truncated => write!(formatter, "the file is truncated; {REMEDY}"),
            Fault::Damaged => write!(formatter, "the file is damaged; {REMEDY}"),
            Fault::Stripped => write!(
                formatter,
                "the program has lost the Prolog code at the end of its file, as happens under strip; link it again"
            ),
            Fault::Unsuitable(kind, dialect) => {
                write!(
                    formatter,
                    "the file is {kind} for the dialect {dialect}, not what was asked for; load it as that, or {REMEDY}"
                )
            }
            Fault::Line(_, reason) => write!(formatter, "{reason}; correct it, or {REMEDY}"),
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Fault {
        Fault::System(error)
    }
}

impl Fault {
    /// The message, after the name of the file.
    pub fn about(&self, path: &Path) -> String {
        match self {
            Fault::Line(line, _) => format!("{}:{line}: {self}", path.display()),
            _ => format!("{}: {self}", path.display()),
        }
    }

    /// The same, as the error of a builtin.
    pub fn at(&self, path: &Path) -> Stop {
        Problem::System(self.about(path)).into()
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Problem::System(fault.to_string()).into()
    }
}
