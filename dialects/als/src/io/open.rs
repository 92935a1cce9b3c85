//! Opening and closing streams, aliases, and the `see` and `tell` predicates that are built on those.

use std::io::ErrorKind;

use trilogue_engine::builtins::atoms::Spelling;
use trilogue_engine::builtins::streams::Chosen;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::{
    Buffering, Content, Direction, EofAction, LineEnd, Mode, Options, Stream, StreamError, StreamId,
};

use super::options::{choice, count, each_option, switch};
use super::write::{DEPTH_COMPUTATIONS, Layout, SHORTEST_LINE};
use super::{Details, Kind, NotReady, Table};
use crate::edition::Edition;
use crate::globals;
use crate::system::{bytes_of, path_of};

pub const MODES: &[(&str, Mode)] = &[
    ("read", Mode::Read),
    ("write", Mode::Write),
    ("append", Mode::Append),
    ("read_write", Mode::ReadWrite),
];
pub const EOF_ACTIONS: &[(&str, EofAction)] =
    &[("error", EofAction::Error), ("eof_code", EofAction::EofCode), ("reset", EofAction::Reset)];
pub const NOT_READY_ACTIONS: &[(&str, NotReady)] =
    &[("wait", NotReady::Wait), ("error", NotReady::Error), ("snr_code", NotReady::Code)];
pub const CONTENTS: &[(&str, Content)] = &[("text", Content::Text), ("binary", Content::Binary)];
const BUFFERINGS: &[(&str, Buffering)] =
    &[("byte", Buffering::None), ("line", Buffering::Line), ("block", Buffering::Block)];
const NEWLINES: &[(&str, &str)] = &[("lf", "\n"), ("cr", "\r"), ("crlf", "\r\n")];
const LINE_ENDS: &[(&str, Option<LineEnd>)] = &[
    ("lf", Some(LineEnd::Lf)),
    ("cr", Some(LineEnd::Cr)),
    ("crlf", Some(LineEnd::CrLf)),
    ("universal", None),
];

/// What the options of `open/4` ask for.
pub struct Settings {
    pub options: Options,
    pub details: Details,
    aliases: Vec<String>,
}

impl Settings {
    pub fn of(call: &mut Call, list: Term) -> Result<Settings, Problem> {
        let mut options =
            Options { mixed_access: true, eof_action: EofAction::EofCode, ..Options::default() };
        let mut layout = Layout { max_depth: Edition::of(call.profile()).max_depth, ..Layout::UNLIMITED };
        let mut details = Details::default();
        let mut aliases = Vec::new();
        each_option(list, "stream_option", |name, option| {
            match name {
                ("alias", 1) => aliases.push(option.argument(0).as_name()?.to_owned()),
                ("type", 1) => options.content = choice(option, CONTENTS)?,
                ("reposition", 1) => options.reposition = Some(switch(option)?),
                ("eof_action", 1) => options.eof_action = choice(option, EOF_ACTIONS)?,
                ("buffering", 1) => options.buffering = choice(option, BUFFERINGS)?,
                ("bufsize", 1) => _ = count(option, 1)?,
                ("snr_action", 1) => details.not_ready = choice(option, NOT_READY_ACTIONS)?,
                ("prompt_goal", 1) if option.argument(0).is_callable() => {
                    details.prompt = Some((call.record(option.argument(0)), call.scope()));
                }
                ("write_eoln_type", 1) => details.newline = Some(choice(option, NEWLINES)?),
                ("read_eoln_type", 1) => {
                    let line_end = choice(option, LINE_ENDS)?;
                    options.line_end = line_end.unwrap_or_default();
                    details.has_own_line_end = line_end.is_some();
                }
                ("maxdepth", 1) => layout.max_depth = count(option, 1)?,
                ("line_length", 1) => layout.line_length = count(option, SHORTEST_LINE)?,
                ("depth_computation", 1) => layout.is_flat = choice(option, DEPTH_COMPUTATIONS)?,
                _ => return None,
            }
            Some(())
        })?;
        if let Some(taken) = aliases.iter().find(|alias| call.streams.by_alias(alias).is_some()) {
            return Err(Problem::Permission(
                "open",
                "source_sink",
                call.structure("alias", &[Term::atom(taken)]),
            ));
        }
        Ok(Settings { options, details: Details { layout: Some(layout), ..details }, aliases })
    }

    /// Enters a stream that was opened with these settings.
    pub fn install(self, machine: &mut Machine, stream: Stream) -> StreamId {
        let id = machine.streams.insert(stream);
        for alias in self.aliases.iter() {
            machine.streams.set_alias(alias, id);
        }
        let table = machine.state::<Table>();
        table.has_special_input |= self.details.prompt.is_some() || self.details.not_ready != NotReady::Wait;
        table.details.insert(id, self.details);
        id
    }
}

fn kind_of(name: Term) -> Result<Kind, Problem> {
    match name.parts() {
        Some((_, 0)) => Ok(Kind::File),
        Some(("atom", 1)) => Ok(Kind::Atom),
        Some(("string" | "code_list", 1)) => Ok(Kind::Codes),
        Some(("char_list", 1)) => Ok(Kind::Chars),
        Some(("null_stream", 1)) => Ok(Kind::Null),
        Some(("socket", _)) => Ok(Kind::Socket),
        Some(("url", _)) => Err(Problem::System("url streams are not supported".to_owned())),
        _ if name.is_variable() => Err(Problem::unbound(name)),
        _ => Err(Problem::Domain("source_sink", name)),
    }
}

/// The text of a source in memory.
fn contents(call: &Call, kind: Kind, name: Term) -> Result<String, Problem> {
    let given = name.argument(0);
    let spelled =
        |spelling| given.as_list()?.into_iter().map(|term| call.character_of(term, spelling).ok()).collect();
    let text = match kind {
        Kind::Atom => given.as_name().map(str::to_owned),
        Kind::Codes => spelled(Spelling::Codes),
        Kind::Chars => spelled(Spelling::Chars),
        _ => Some(String::new()),
    };
    text.ok_or_else(|| given.first_variable().map_or(Problem::Domain("source_sink", name), Problem::unbound))
}

fn open(call: &mut Call, name: Term, mode: Mode, mut settings: Settings) -> Result<StreamId, Stop> {
    let kind = kind_of(name)?;
    if kind != Kind::File && settings.options.reposition.replace(false) == Some(true) {
        return Err(refusal(call, &StreamError::CannotReposition, name).into());
    }
    let options = settings.options;
    let opened = match (name.as_name(), mode) {
        (Some(file), _) => call.open_stream(&path_of(file), mode, options)?,
        _ if kind == Kind::Socket => Ok(Stream::on_socket(super::sockets::open(call, name)?, mode, options)),
        (None, Mode::Read) => Stream::from_bytes(bytes_of(&contents(call, kind, name)?), options),
        (None, _) => {
            let mut stream = if kind == Kind::Null { Stream::null() } else { Stream::to_memory() };
            stream.configure(|own| *own = options);
            settings.details.result = (kind != Kind::Null).then(|| globals::hold(call, name.argument(0)));
            Ok(stream)
        }
    };
    let stream = opened.map_err(|error| refusal(call, &error, name))?;
    settings.details.kind = kind;
    Ok(settings.install(call, stream))
}

fn refusal(machine: &mut Machine, error: &StreamError, name: Term) -> Problem {
    match error {
        StreamError::Io(error) if error.kind() == ErrorKind::NotFound => {
            Problem::Existence("source_sink", name)
        }
        StreamError::CannotReposition => {
            Problem::Permission("open", "source_sink", machine.structure("reposition", &[Term::TRUE]))
        }
        _ => Problem::Permission("open", "source_sink", name),
    }
}

fn close(call: &mut Call, chosen: Chosen, is_forced: bool) -> Outcome {
    let flushed = call.on_stream(chosen, |stream| if stream.is_output() { stream.flush() } else { Ok(()) });
    let result = match call.streams.remove(chosen.id) {
        Some(stream) => call.state::<Table>().details.remove(&chosen.id).map(|details| (stream, details)),
        None => None,
    };
    flushed.or_else(|stop| if is_forced { Ok(()) } else { Err(stop) })?;
    let Some((mut stream, Details { kind, result: Some(global), .. })) = result else { return Ok(true) };
    let text = stream.take_text();
    let result = globals::release(call, global);
    call.reserve(2 * text.len())?;
    let value = match kind {
        Kind::Codes => call.code_list(&text),
        Kind::Chars => call.char_list(&text),
        _ => Atom::transient(&text).into(),
    };
    Ok(call.unify_terms(result, value))
}

/// The open stream that the argument names, or else a new one for that source or sink, with its name as alias.
fn selected(call: &mut Call, direction: Direction) -> Result<StreamId, Stop> {
    let name = call.bound(0)?;
    let scope = call.scope();
    let is_input = direction == Direction::Input;
    let fits = |id: &StreamId| {
        call.streams.get(*id).is_some_and(if is_input { Stream::is_input } else { Stream::is_output })
    };
    let has_name = |id: &StreamId| {
        let file = call.streams.get(*id).and_then(Stream::file_name);
        file.is_some() && file == name.as_name().map(path_of).as_deref()
    };
    // A file that is being written may be read too, and then only the first of its streams has the alias.
    let aliased = name.as_name().and_then(|alias| call.streams.by_alias(alias)).filter(has_name);
    let twins = aliased.into_iter().flat_map(|_| call.streams.ids().into_iter().filter(has_name));
    if let Some(id) = aliased.into_iter().chain(twins).find(fits) {
        return Ok(id);
    }
    if aliased.is_none() && call.stream_named(name, Some(direction), scope).is_ok() {
        return Ok(if is_input { call.input_stream(Some(0)) } else { call.output_stream(Some(0)) }?.id);
    }
    let mut settings = Settings::of(call, Term::NIL)?;
    settings.aliases.extend(name.as_name().filter(|_| aliased.is_none()).map(str::to_owned));
    open(call, name, if is_input { Mode::Read } else { Mode::Write }, settings)
}

/// Unifies the argument with the name by which `see/1` or `tell/1` would select a stream again.
fn unify_selected(call: &mut Call, id: StreamId) -> Outcome {
    let standard = Edition::of(call.profile()).terminal_names.get(id.number() as usize);
    if standard.is_some() && call.term(0) == Atom::USER.into() {
        return Ok(true);
    }
    let name = standard.copied().or(call.streams.aliases_of(id).first().copied()).map(Atom::transient);
    let term = name.map_or_else(|| super::stream_term(call, id), Term::from);
    call.unify(0, term)
}

builtins!(
    /// `open(+Name, +Mode, -Stream)`, `open(+Name, +Mode, -Stream, +Options)`: Opens a file, or `atom(A)`,
    /// `string(L)`, `code_list(L)`, `char_list(L)`, `null_stream(N)` or `socket(...)`. A sink in memory is
    /// unified with its text when it is closed.
    fn open_stream(call: &mut Call) -> Outcome {
        let name = call.bound(0)?;
        let mode = call.name(1)?;
        let kind = kind_of(name)?;
        let mode = MODES.iter().find(|(known, _)| *known == mode).map(|(_, mode)| *mode);
        let mode = mode.filter(|mode| {
            matches!(kind, Kind::File | Kind::Socket) || matches!(mode, Mode::Read | Mode::Write)
        });
        let mode = mode.ok_or(Problem::Domain("io_mode", call.term(1)))?;
        if !call.term(2).is_variable() {
            return Err(Problem::Uninstantiation(call.term(2)).at(2));
        }
        let settings = Settings::of(call, if call.arity() == 4 { call.term(3) } else { Term::NIL })?;
        let id = open(call, name, mode, settings)?;
        let descriptor = super::stream_term(call, id);
        call.unify(2, descriptor)
    }

    /// `close(+Stream)`, `close(+Stream, +Options)`: Closes a stream, unless it is a standard one. With
    /// `force(true)`, a failure to write the last of it is no error.
    fn close_stream(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        let mut is_forced = false;
        if call.arity() == 2 {
            each_option(call.term(1), "close_option", |name, option| {
                if name != ("force", 1) {
                    return None;
                }
                is_forced = switch(option)?;
                Some(())
            })?;
        }
        close(call, chosen, is_forced)
    }

    /// `see(+Name)`: Makes Name the current input, and opens it if it is not open.
    fn see(call: &mut Call) -> Outcome {
        let id = selected(call, Direction::Input)?;
        call.streams.set_input(id);
        Ok(true)
    }

    /// `tell(+Name)`: Makes Name the current output, and opens it if it is not open.
    fn tell(call: &mut Call) -> Outcome {
        let id = selected(call, Direction::Output)?;
        call.streams.set_output(id);
        Ok(true)
    }

    /// `seeing(?Name)`: Name is the current input.
    fn seeing(call: &mut Call) -> Outcome {
        unify_selected(call, call.streams.input())
    }

    /// `telling(?Name)`: Name is the current output.
    fn telling(call: &mut Call) -> Outcome {
        unify_selected(call, call.streams.output())
    }

    /// `seen`: Closes the current input.
    fn seen(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(None)?;
        close(call, chosen, false)
    }

    /// `told`: Closes the current output.
    fn told(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(None)?;
        call.streams.set_output(StreamId::OUTPUT);
        close(call, chosen, false)
    }

    /// `assign_alias(+Alias, +Stream)`, `reset_alias(+Alias, +Stream)`: Makes Alias name Stream, whatever it named
    /// before.
    fn assign_alias(call: &mut Call) -> Outcome {
        let alias = call.name(0)?;
        let chosen = call.stream(1)?;
        call.streams.set_alias(alias, chosen.id);
        Ok(true)
    }

    /// `cancel_alias(+Alias)`: Makes Alias name no stream.
    fn cancel_alias(call: &mut Call) -> Outcome {
        let alias = call.name(0)?;
        call.streams.remove_alias(alias);
        Ok(true)
    }

    /// `current_alias(?Alias, ?Stream)`: Alias names Stream.
    fn current_alias(call: &mut Call) -> Outcome {
        let mut rows = Vec::new();
        for id in call.streams.ids() {
            let descriptor = super::stream_term(call, id);
            rows.extend(
                call.streams
                    .aliases_of(id)
                    .into_iter()
                    .map(|alias| [Atom::transient(alias).into(), descriptor]),
            );
        }
        call.unify_each(0, &rows)
    }

    /// `is_stream(@Name, ?Stream)`: Name is an open stream or the alias of one, and Stream is its descriptor.
    fn is_stream(call: &mut Call) -> Outcome {
        let Ok(chosen) = call.stream(0) else { return Ok(false) };
        let descriptor = super::stream_term(call, chosen.id);
        call.unify(1, descriptor)
    }
);
