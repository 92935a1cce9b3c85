//! Streams as ALS Prolog has them: their descriptors, and what it keeps about each beyond the shared stream.

pub mod characters;
pub mod open;
pub mod options;
pub mod printf;
pub mod properties;
pub mod read;
pub mod sockets;
pub mod write;

use std::sync::LazyLock;

use rustc_hash::{FxHashMap, FxHashSet};
use trilogue_engine::builtins as shared;
use trilogue_engine::machine::Global;
use trilogue_engine::{Atom, Builtin, Functor, Machine, Record, Scope, Term};
use trilogue_stream::{Direction, Encoding, Stream, StreamId};

use crate::edition::Edition;
use crate::system::text_of_os;
use write::Layout;

const DESCRIPTOR: &str = "stream_descriptor";
const DESCRIPTOR_ARITY: usize = 20;
/// The argument of a descriptor that holds the stream's number.
const NUMBER: usize = 6;

/// What a stream is connected to.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    File,
    Atom,
    Codes,
    Chars,
    Null,
    Pipe,
    Socket,
}

/// What reading does when the stream has nothing ready.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum NotReady {
    #[default]
    Wait,
    Error,
    Code,
}

#[derive(Default)]
pub struct Details {
    pub kind: Kind,
    /// The term that is unified with the text of a memory sink when that is closed.
    pub result: Option<Global>,
    /// `None` for the edition's default.
    pub layout: Option<Layout>,
    /// What `nl` writes, if not a line feed.
    pub newline: Option<&'static str>,
    /// Whether `read` and `get_line` end lines only as the stream itself does, and not at any carriage return.
    pub has_own_line_end: bool,
    pub not_ready: NotReady,
    pub prompt: Option<(Record, Scope)>,
}

#[derive(Default)]
pub struct Table {
    pub details: FxHashMap<StreamId, Details>,
    /// Whether any stream has had a prompt goal or an action for not being ready. Until then reading skips both.
    pub has_special_input: bool,
}

pub fn details(machine: &mut Machine, id: StreamId) -> &mut Details {
    machine.state::<Table>().details.entry(id).or_default()
}

pub fn layout(machine: &mut Machine, id: StreamId, scope: Scope) -> Layout {
    let max_depth = Edition::of(machine.profile_of(scope)).max_depth;
    details(machine, id).layout.unwrap_or(Layout { max_depth, ..Layout::UNLIMITED })
}

pub fn start(machine: &mut Machine) {
    let aliases: [(StreamId, &[&str]); 3] = [
        (StreamId::INPUT, &["user_input", "warning_input", "debugger_input"]),
        (StreamId::OUTPUT, &["user_output", "warning_output", "debugger_output"]),
        (StreamId::ERROR, &["error_stream"]),
    ];
    for (id, names) in aliases {
        if let Some(stream) = machine.streams.get_mut(id) {
            stream.configure(|options| {
                options.encoding = Encoding::Latin1;
                options.mixed_access = true;
            });
        }
        for name in names.iter() {
            machine.streams.set_alias(name, id);
        }
    }
    if machine.options.batch {
        machine.streams.set_alias("debugger_output", StreamId::ERROR);
    }
}

/// Whether the original had the builtin in its module `sio`.
pub fn is_stream_builtin(functor: Functor) -> bool {
    const GROUPS: [&[Builtin]; 7] = [
        shared::characters::BUILTINS,
        shared::streams::BUILTINS,
        characters::BUILTINS,
        open::BUILTINS,
        properties::BUILTINS,
        read::BUILTINS,
        write::BUILTINS,
    ];
    static NAMES: LazyLock<FxHashSet<(&str, usize)>> = LazyLock::new(|| {
        let signatures = GROUPS.into_iter().flatten().flat_map(Builtin::signatures);
        signatures.map(|signature| (signature.name, signature.arity())).collect()
    });
    NAMES.contains(&functor.parts())
}

/// The name of a standard stream or of a file, and otherwise of the kind of stream.
pub fn source_name(machine: &mut Machine, id: StreamId, scope: Scope) -> String {
    let standard = Edition::of(machine.profile_of(scope)).stream_names.get(id.number() as usize);
    let file = machine.streams.get(id).and_then(Stream::file_name).map(text_of_os);
    file.unwrap_or_else(|| standard.copied().unwrap_or_else(|| kind_name(machine, id)).to_owned())
}

fn kind_name(machine: &mut Machine, id: StreamId) -> &'static str {
    match details(machine, id).kind {
        _ if id.is_standard() => "console",
        Kind::File => "file",
        Kind::Atom => "atom",
        Kind::Codes => "string",
        Kind::Chars => "char_list",
        Kind::Null => "null_stream",
        Kind::Pipe => "pipe",
        Kind::Socket => "socket",
    }
}

/// The descriptor of a stream. It holds only what stays the same while the stream is open, so two descriptors
/// of one stream are identical.
pub fn stream_term(machine: &mut Machine, id: StreamId) -> Term {
    let kind = Term::atom(kind_name(machine, id));
    let stream = machine.streams.get(id);
    let has = |property: fn(&Stream) -> bool, yes, no| {
        Term::atom(if stream.is_some_and(property) { yes } else { no })
    };
    let input = has(Stream::is_input, "input", "noinput");
    let output = has(Stream::is_output, "output", "nooutput");
    let moves = has(Stream::can_reposition, "true", "false");
    let name =
        stream.and_then(Stream::file_name).map_or(kind, |name| Atom::transient(&text_of_os(name)).into());
    let mut fields = [Term::small(0); DESCRIPTOR_ARITY];
    fields[..NUMBER].copy_from_slice(&[
        Atom::EMPTY.into(),
        Term::atom("open"),
        kind,
        name,
        machine.cons(input, output),
        moves,
    ]);
    fields[NUMBER] = Term::small(id.number() as i64);
    machine.structure(DESCRIPTOR, &fields)
}

pub fn stream_of(machine: &mut Machine, term: Term, direction: Option<Direction>) -> Option<StreamId> {
    match term.parts()? {
        (DESCRIPTOR, DESCRIPTOR_ARITY) => {
            Some(StreamId::from_number(term.argument(NUMBER).as_integer()? as u64))
        }
        ("user", 0) if direction == Some(Direction::Output) => machine.streams.by_alias("user_output"),
        ("user", 0) => machine.streams.by_alias("user_input"),
        _ => None,
    }
}
