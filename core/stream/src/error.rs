//! What can go wrong with a stream.

use std::{fmt, io};

use crate::{Content, Direction};

pub type Result<T> = std::result::Result<T, StreamError>;

#[derive(Debug)]
pub enum StreamError {
    /// The operation needs this direction, which the stream lacks.
    WrongDirection(Direction),
    /// The stream holds this content, and the operation is for the other kind.
    WrongType(Content),
    /// The end was already reported, and the stream's action for that is an error.
    PastEnd,
    /// The stream's encoding has no bytes for this character.
    Unrepresentable(char),
    /// The bytes at this offset are no character in the stream's encoding.
    BadEncoding {
        offset: u64,
    },
    /// The file's coding comment names this encoding, which is not supported.
    UnknownEncoding(String),
    CannotReposition,
    /// The table has no such open stream.
    Closed,
    Io(io::Error),
}

impl StreamError {
    /// Whether the reader at the other end of a pipe has gone.
    pub fn is_broken_pipe(&self) -> bool {
        matches!(self, Self::Io(error) if error.kind() == io::ErrorKind::BrokenPipe)
    }

    /// Whether a signal has ended a wait.
    pub fn is_interruption(&self) -> bool {
        matches!(self, Self::Io(error) if crate::interruption::is_cause_of(error))
    }

    pub fn is_disk_full(&self) -> bool {
        use io::ErrorKind::{QuotaExceeded, StorageFull};
        matches!(self, Self::Io(error) if matches!(error.kind(), StorageFull | QuotaExceeded))
    }
}

impl fmt::Display for StreamError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::WrongDirection(Direction::Input) => write!(out, "the stream is not open for input"),
            Self::WrongDirection(Direction::Output) => write!(out, "the stream is not open for output"),
            Self::WrongType(Content::Text) => write!(out, "the stream holds text, not bytes"),
            Self::WrongType(Content::Binary) => write!(out, "the stream holds bytes, not text"),
            Self::PastEnd => write!(out, "attempt to read past the end of the stream"),
            Self::Unrepresentable(character) => {
                write!(out, "the stream's encoding cannot represent U+{:04X}", u32::from(*character))
            }
            Self::BadEncoding { offset } => write!(out, "byte {offset} is invalid in the stream's encoding"),
            Self::UnknownEncoding(name) => write!(out, "unknown encoding `{name}`"),
            Self::CannotReposition => write!(out, "the stream cannot be repositioned"),
            Self::Closed => write!(out, "the stream is closed"),
            Self::Io(error) => error.fmt(out),
        }
    }
}

impl std::error::Error for StreamError {}

impl From<io::Error> for StreamError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
