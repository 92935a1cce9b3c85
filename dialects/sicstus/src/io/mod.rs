//! Input and output. A stream is `'$stream'(Number)`, an alias, or `user`.

pub mod characters;
mod cycles;
pub mod format;
pub mod memory;
pub mod open;
pub mod paths;
pub mod positions;
pub mod prompts;
pub mod properties;
pub mod read;
pub mod write;

use std::io;

use nix::errno::Errno;
use trilogue_engine::{Atom, Machine, Problem, Stop, Term, atom};
use trilogue_stream::{Direction, StreamId};

pub use prompts::is_interactive;

const ALIASES: [(&str, StreamId); 3] =
    [("user_input", StreamId::INPUT), ("user_output", StreamId::OUTPUT), ("user_error", StreamId::ERROR)];

pub fn name_standard_streams(machine: &mut Machine) {
    for (alias, id) in ALIASES {
        if machine.streams.by_alias(alias).is_none() {
            machine.streams.set_alias(alias, id);
        }
    }
}

pub fn user_input(machine: &Machine) -> StreamId {
    machine.streams.by_alias("user_input").unwrap_or(StreamId::INPUT)
}

pub fn user_output(machine: &Machine) -> StreamId {
    machine.streams.by_alias("user_output").unwrap_or(StreamId::OUTPUT)
}

pub fn user_error(machine: &Machine) -> StreamId {
    machine.streams.by_alias("user_error").unwrap_or(StreamId::ERROR)
}

pub fn stream_term(machine: &mut Machine, id: StreamId) -> Term {
    machine.structure("$stream", &[Term::count(id.number() as usize)])
}

/// The stream that a term other than an alias names, whether or not it is still open.
pub fn stream_of(machine: &mut Machine, term: Term, direction: Option<Direction>) -> Option<StreamId> {
    if let Some([number]) = term.unpack(atom!("$stream")) {
        return Some(StreamId::from_number(number.as_integer()?.try_into().ok()?));
    }
    match direction.filter(|_| term.as_atom() == Some(Atom::USER))? {
        Direction::Input => Some(user_input(machine)),
        Direction::Output => Some(user_output(machine)),
    }
}

/// The error for a file that could not be opened.
pub fn open_error(error: &io::Error, file: Term) -> Stop {
    match (error.kind(), error.raw_os_error().map(Errno::from_raw)) {
        (io::ErrorKind::NotFound | io::ErrorKind::NotADirectory, _) => Problem::Existence("file", file),
        (_, Some(Errno::EMFILE | Errno::ENFILE)) => Problem::Resource("file_handle"),
        (io::ErrorKind::InvalidData, _) => {
            Problem::System(format!("{}: {error}", file.as_name().unwrap_or("")))
        }
        _ => Problem::Permission("open", "file", file),
    }
    .at(0)
}
