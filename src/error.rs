//! What can go wrong in an embedded engine.

use std::fmt;

use trilogue_engine::{Machine, Response, Scope, Stop, Term};
use trilogue_syntax::WriteOptions;

use crate::Value;
use crate::conversion::{Exporter, host_text};

/// Why something that was asked of an [`Engine`](crate::Engine) was not done. The engine can still be used.
#[derive(Clone, PartialEq, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The request itself is wrong, or the system refused it: a dialect that does not exist, say.
    Refused(String),
    /// A query does not read. The message has the line and the column.
    Syntax(String),
    /// A load went to its end, but met this many errors. Each was reported on standard error, with its place.
    Load(usize),
    /// Nothing caught an exception.
    Exception {
        /// What was thrown.
        ball: Value,
        /// The ball as the dialect writes it.
        text: String,
    },
    /// A term is cyclic, is nested more than 500 deep other than as a list, or would not fit within the memory limit.
    TooLarge,
    /// The program called `abort/0`, or the dialect aborted it.
    Aborted,
    /// The program called `halt`, with this status.
    Halted(i32),
}

impl Error {
    pub(crate) fn of(machine: &mut Machine, stop: Stop, scope: Scope) -> Error {
        match machine.present(stop, Term::TRUE, scope) {
            Response::Stop(Stop::Halt(status)) => Error::Halted(status),
            Response::Stop(Stop::Abort) => Error::Aborted,
            Response::Stop(Stop::Throw(ball)) => {
                let text =
                    host_text(machine, scope, &machine.message_text(ball, &WriteOptions::QUOTED, scope));
                Exporter::new(machine, scope)
                    .value(ball)
                    .map_or_else(|error| error, |ball| Error::Exception { ball, text })
            }
            // The dialect has printed its own message, and would have gone on.
            _ => Error::Refused("the dialect has reported an error on standard error".to_owned()),
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::Refused(message) | Error::Syntax(message) => formatter.write_str(message.trim_end()),
            Error::Load(1) => formatter.write_str("the program has an error"),
            Error::Load(count) => write!(formatter, "the program has {count} errors"),
            Error::Exception { text, .. } => write!(formatter, "uncaught exception: {text}"),
            Error::TooLarge => formatter.write_str("a term is cyclic, too deep or too large to copy"),
            Error::Aborted => formatter.write_str("the program was aborted"),
            Error::Halted(status) => write!(formatter, "the program halted with status {status}"),
        }
    }
}

impl std::error::Error for Error {}
