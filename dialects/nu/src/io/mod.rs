//! Streams: how programs name them, and opening, choosing, positioning and closing them.

pub mod characters;
pub mod format;
pub mod read;
pub mod tokens;
pub mod write;

use std::io::SeekFrom;

use trilogue_engine::builtins::streams::{self, Chosen};
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::bytes::text_of_os;
use trilogue_stream::{Counts, Direction, Encoding, EndState, EofAction, Mode, Options, Stream, StreamId};
use trilogue_syntax::Source;

use crate::errors::{error_message, warn};
use crate::flags;
use crate::load::{expanded, path_text};
use crate::logic::named;
use crate::text::string;

const STANDARD: [(StreamId, &str); 3] =
    [(StreamId::INPUT, "user_input"), (StreamId::OUTPUT, "user_output"), (StreamId::ERROR, "user_error")];

const MODES: [(Mode, &str); 3] = [(Mode::Read, "read"), (Mode::Write, "write"), (Mode::Append, "append")];

/// Text is bytes, so the standard streams pass them unchanged. Reading past the end is fatal on them too.
pub fn start(machine: &mut Machine) {
    for (id, _) in STANDARD {
        if let Some(stream) = machine.streams.get_mut(id) {
            stream.configure(|options| {
                options.encoding = Encoding::Latin1;
                options.eof_action = EofAction::Error;
            });
        }
    }
}

pub fn stream_term(machine: &mut Machine, id: StreamId) -> Term {
    match STANDARD.iter().find(|(standard, _)| *standard == id) {
        Some((_, name)) => Term::atom(name),
        None => machine.structure("$stream", &[Term::count(id.number() as usize)]),
    }
}

pub fn stream_of(_: &mut Machine, term: Term, direction: Option<Direction>) -> Option<StreamId> {
    match term.as_name() {
        Some("user") => {
            Some(if direction == Some(Direction::Input) { StreamId::INPUT } else { StreamId::OUTPUT })
        }
        Some(name) => STANDARD.iter().find(|(_, standard)| *standard == name).map(|(id, _)| *id),
        None => Some(StreamId::from_number(named::<1>(term, "$stream")?[0].as_integer()? as u64)),
    }
}

pub fn unify_stream(call: &mut Call, index: usize, id: StreamId) -> Outcome {
    let term = stream_term(call, id);
    call.unify(index, term)
}

/// Says what is wrong with a call that then succeeds all the same.
fn complain(call: &mut Call, stop: Stop) -> Outcome {
    let Stop::Error(error) = &stop else { return Err(stop) };
    if matches!(error.problem, Problem::Resource(_)) {
        return Err(stop);
    }
    let goal = call.goal();
    let scope = call.scope();
    let message = error_message(call, &error.problem, goal, scope);
    warn(call, &message);
    Ok(true)
}

/// A file operation has failed. That is fatal if the flag `fileErrors` is on.
fn file_error(call: &mut Call, reason: &dyn std::fmt::Display) -> Outcome {
    if !flags::FILE_ERRORS.is_on(call) {
        return Ok(false);
    }
    complain(call, Problem::System(reason.to_string()).into())?;
    Err(Stop::Abort)
}

fn open_file(call: &mut Call, mode: Mode) -> Result<Option<StreamId>, Stop> {
    let path = expanded(&call.typed(0, "file_name", path_text)?);
    match call.open_stream(path.as_ref(), mode, Options::default())? {
        Ok(stream) => Ok(Some(call.streams.insert(stream))),
        Err(error) => file_error(call, &error).map(|_| None),
    }
}

/// An open stream on the file that the first argument names, unless that argument is a stream itself.
fn stream_on_file(call: &mut Call, suits: fn(&Stream) -> bool) -> Option<StreamId> {
    let name = call.term(0);
    let path = expanded(&path_text(name).filter(|_| stream_of(call, name, None).is_none())?);
    let is_on_it = |stream: &Stream| suits(stream) && stream.file_name() == Some(&path);
    call.streams.ids().into_iter().find(|id| call.streams.get(*id).is_some_and(is_on_it))
}

/// The first argument, which is a stream or the name of a file that is open.
fn stream_or_file(call: &mut Call) -> Result<Chosen, Stop> {
    stream_on_file(call, |_| true).map_or_else(|| call.stream(0), |id| Ok(Chosen { id, argument: Some(0) }))
}

/// The stream for `see/1` or `tell/1`, which is opened if need be.
fn redirection(call: &mut Call, mode: Mode) -> Result<Option<StreamId>, Stop> {
    let name = call.term(0);
    let is_input = mode == Mode::Read;
    if stream_of(call, name, None).is_some() {
        return Ok(Some(
            if is_input { call.input_stream(Some(0))? } else { call.output_stream(Some(0))? }.id,
        ));
    }
    match stream_on_file(call, if is_input { Stream::is_input } else { Stream::is_output }) {
        Some(id) => Ok(Some(id)),
        None => open_file(call, mode),
    }
}

fn close_stream(call: &mut Call, id: StreamId) -> Outcome {
    match call.waiting(|machine| machine.streams.close(id))? {
        Ok(()) => Ok(true),
        Err(error) if flags::FILE_ERRORS.is_on(call) => file_error(call, &error),
        // Output has been lost, which must not pass in silence.
        Err(error) => Err(Problem::System(error.to_string()).into()),
    }
}

fn unify_count(call: &mut Call, count: fn(Counts) -> u64) -> Outcome {
    let chosen = stream_or_file(call)?;
    let counts = call.on_stream(chosen, |stream| Ok(stream.counts()))?;
    call.unify_count(1, count(counts) as usize)
}

/// Lets a stream that has reported its end be read again.
pub fn clear_end(stream: &mut Stream) {
    if stream.is_input() {
        let action = stream.options().eof_action;
        stream.configure(|options| options.eof_action = EofAction::Reset);
        // With that action, beginning to read cannot be refused.
        let _ = stream.begin_read();
        stream.configure(|options| options.eof_action = action);
    }
}

/// The white space after a full stop is part of what ends a term.
fn finish_term(stream: &mut Stream) {
    if stream.peek(0).is_some_and(|next| next.is_ascii_whitespace()) {
        stream.advance();
    }
}

const POSITION: &str = "$position";

builtins!(
    /// `open(+File, +Mode, -Stream)`: Opens File to `read`, `write` or `append`. If that cannot be done it
    /// fails, or aborts if the flag `fileErrors` is on.
    fn open(call: &mut Call) -> Outcome {
        let mode =
            call.typed(1, "mode", |term| MODES.iter().find(|(_, name)| term.as_name() == Some(name)))?.0;
        open_file(call, mode)?.map_or(Ok(false), |id| unify_stream(call, 2, id))
    }

    /// `openNullStream(-Stream)`: Opens a stream that discards what is written to it.
    fn open_null_stream(call: &mut Call) -> Outcome {
        let id = call.streams.insert(Stream::null());
        unify_stream(call, 0, id)
    }

    /// `openStreamFromString(+String, -Stream)`: Opens a stream that reads String.
    fn open_from_string(call: &mut Call) -> Outcome {
        let stream = Stream::from_text(string(call, 0)?);
        let id = call.streams.insert(stream);
        unify_stream(call, 1, id)
    }

    /// `openStreamToString(-Stream)`: Opens a stream that keeps its output for `closeStreamToString/2`.
    fn open_to_string(call: &mut Call) -> Outcome {
        let id = call.streams.insert(Stream::to_memory());
        unify_stream(call, 0, id)
    }

    /// `closeStreamToString(+Stream, ?String)`: Closes a stream of `openStreamToString/1`, which was sent
    /// String.
    fn close_to_string(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(Some(0))?;
        let text = call.on_stream(chosen, |stream| Ok(stream.take_text()))?;
        Ok(close_stream(call, chosen.id)? && call.unify_codes(1, &text)?)
    }

    /// `close(+Stream)`: Closes a stream, or one that is open on the file of this name. The standard ones
    /// stay open.
    fn close(call: &mut Call) -> Outcome {
        match stream_or_file(call)?.id {
            StreamId::ERROR => Err(Problem::Permission("close", "stream", call.term(0)).at(0)),
            id => close_stream(call, id),
        }
    }

    /// `see(+File)`: Makes a stream, or a file, the current input. A file is opened unless it is open
    /// already.
    fn see(call: &mut Call) -> Outcome {
        Ok(redirection(call, Mode::Read)?.map(|id| call.streams.set_input(id)).is_some())
    }

    /// `tell(+File)`: Makes a stream, or a file, the current output. A file is opened unless it is open
    /// already.
    fn tell(call: &mut Call) -> Outcome {
        Ok(redirection(call, Mode::Write)?.map(|id| call.streams.set_output(id)).is_some())
    }

    /// `seen`: Closes the current input, which becomes `user_input` again.
    fn seen(call: &mut Call) -> Outcome {
        close_stream(call, call.streams.input())
    }

    /// `told`: Closes the current output, which becomes `user_output` again.
    fn told(call: &mut Call) -> Outcome {
        let id = call.streams.output();
        call.streams.set_output(StreamId::OUTPUT);
        close_stream(call, id)
    }

    /// `currentInput(?Stream)`, `seeing(?Stream)`: Stream is the current input.
    fn current_input(call: &mut Call) -> Outcome {
        let given = call.term(0);
        let id = call.streams.input();
        Ok(stream_of(call, given, Some(Direction::Input)) == Some(id) || unify_stream(call, 0, id)?)
    }

    /// `currentOutput(?Stream)`, `telling(?Stream)`: Stream is the current output.
    fn current_output(call: &mut Call) -> Outcome {
        let given = call.term(0);
        let id = call.streams.output();
        Ok(stream_of(call, given, Some(Direction::Output)) == Some(id) || unify_stream(call, 0, id)?)
    }

    /// `setInput(+Stream)`: Makes Stream the current input.
    fn set_input(call: &mut Call) -> Outcome {
        streams::set_input(call)
    }

    /// `setOutput(+Stream)`: Makes Stream the current output.
    fn set_output(call: &mut Call) -> Outcome {
        streams::set_output(call)
    }

    /// `flushOutput(+Stream)`: Sends what has been written on its way.
    fn flush_output(call: &mut Call) -> Outcome {
        streams::flush_output(call)
    }

    /// `currentStream(?File, ?Mode, ?Stream)`: Stream is open on File.
    fn current_stream(call: &mut Call) -> Outcome {
        let open = call.streams.ids();
        let row = |id: StreamId| {
            let stream = call.streams.get(id)?;
            let (_, mode) = MODES.iter().find(|(mode, _)| *mode == stream.mode())?;
            Some([
                Atom::transient(&text_of_os(stream.file_name()?)).into(),
                Term::atom(mode),
                stream_term(call, id),
            ])
        };
        let rows: Vec<[Term; 3]> = open.into_iter().filter_map(row).collect();
        call.unify_each(0, &rows)
    }

    /// `characterCount(+Stream, ?Count)`: So many characters have been read or written.
    fn character_count(call: &mut Call) -> Outcome {
        unify_count(call, |counts| counts.characters)
    }

    /// `lineCount(+Stream, ?Line)`: The number of the line that Stream is on, from 1.
    fn line_count(call: &mut Call) -> Outcome {
        unify_count(call, |counts| counts.lines + 1)
    }

    /// `linePosition(+Stream, ?Count)`: So many characters have passed since the last line end.
    fn line_position(call: &mut Call) -> Outcome {
        unify_count(call, |counts| counts.column)
    }

    /// `ftell(+Stream, ?Offset)`: Stream is so many bytes into its file.
    fn offset(call: &mut Call) -> Outcome {
        unify_count(call, |counts| counts.bytes)
    }

    /// `fseek(+Stream, +Offset, +Whence)`: Moves to Offset bytes from the `beginning`, the `current` place or
    /// the `end`.
    fn seek(call: &mut Call) -> Outcome {
        let chosen = stream_or_file(call)?;
        let offset = call.integer(1)?;
        let target = match (call.name(2)?, u64::try_from(offset)) {
            ("beginning", Ok(offset)) => SeekFrom::Start(offset),
            ("beginning", Err(_)) => return file_error(call, &"the offset is negative"),
            ("current", _) => SeekFrom::Current(offset),
            ("end", _) => SeekFrom::End(offset),
            _ => return Err(Problem::Domain("beginning,_current_or_end", call.term(2)).at(2)),
        };
        match call.on_stream(chosen, |stream| Ok(stream.seek(target)))? {
            Ok(_) => Ok(true),
            Err(error) => file_error(call, &error),
        }
    }

    /// `streamPosition(+Stream, ?Old, ?New)`: Stream was at Old, and moves to New, which an earlier call
    /// gave.
    fn stream_position(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        let old = call.on_stream(chosen, |stream| Ok(stream.counts()))?;
        let parts =
            [old.bytes, old.characters, old.lines, old.column].map(|count| Term::count(count as usize));
        let position = call.structure(POSITION, &parts);
        if !call.unify(1, position)? {
            return Ok(false);
        }
        let count = |part: Term| u64::try_from(part.as_integer()?).ok();
        let new = named::<4>(call.term(2), POSITION).map(|parts| parts.map(count));
        let Some([Some(bytes), Some(characters), Some(lines), Some(column)]) = new else { return Ok(false) };
        if !call.term(2).is_identical(position) {
            call.on_stream(chosen, |stream| stream.restore(Counts { bytes, characters, lines, column }))?;
        }
        Ok(true)
    }

    /// `streamEof(+Stream)`: A read from Stream has met its end.
    fn is_past_end(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(Some(0))?;
        Ok(call.on_stream(chosen, Stream::end_state)? == EndState::Past)
    }

    /// `clearIOError(+Stream)`: Forgets that Stream has met its end, so that it can be read again.
    fn clear_error(call: &mut Call) -> Outcome {
        let chosen =
            if call.term(0) == Atom::USER.into() { call.input_stream(Some(0))? } else { call.stream(0)? };
        call.on_stream(chosen, |stream| {
            clear_end(stream);
            Ok(true)
        })
    }
);
