//! Streams as arguments, and the builtins that choose and flush them.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use trilogue_stream::{Content, Direction, Mode, Options, Stream, StreamError, StreamId, interruption};

use crate::machine::Interruptible;
use crate::{Call, Machine, Outcome, Problem, Scope, Stop, Term, builtins};

/// The status of a process that a broken pipe has ended.
const BROKEN_PIPE: i32 = 141;

/// An open stream that a builtin is about to use, and the argument that named it, if one did.
#[derive(Clone, Copy, Debug)]
pub struct Chosen {
    pub id: StreamId,
    pub argument: Option<usize>,
}

impl Machine {
    /// The term by which the scope's dialect knows a stream.
    pub fn stream_term(&mut self, id: StreamId, scope: Scope) -> Term {
        (self.profile_of(scope).hooks.stream_term)(self, id)
    }

    /// The open stream that a stream term or an alias names.
    pub fn stream_named(
        &mut self,
        name: Term,
        direction: Option<Direction>,
        scope: Scope,
    ) -> Result<StreamId, Problem> {
        let id = match (
            (self.profile_of(scope).hooks.stream_of)(self, name.dereference(), direction),
            name.as_name(),
        ) {
            (Some(id), _) => Some(id),
            (None, Some(alias)) => self.streams.by_alias(alias),
            _ if name.is_variable() => return Err(Problem::unbound(name)),
            _ => return Err(Problem::Domain("stream_or_alias", name)),
        };
        id.filter(|id| self.streams.get(*id).is_some()).ok_or(Problem::Existence("stream", name))
    }

    /// Writes a message of the system. A stream that cannot take it is no reason to stop.
    pub fn print(&mut self, id: StreamId, text: &str) {
        if let Some(stream) = self.streams.get_mut(id) {
            let _ = stream.put_str(text);
        }
    }
}

impl Call<'_> {
    /// The open stream that an argument names, whatever its direction.
    pub fn stream(&mut self, index: usize) -> Result<Chosen, Stop> {
        self.chosen(index, None)
    }

    #[inline]
    fn chosen(&mut self, index: usize, direction: Option<Direction>) -> Result<Chosen, Stop> {
        let name = self.term(index);
        let scope = self.scope();
        let id = self.stream_named(name, direction, scope).map_err(|problem| problem.at(index))?;
        Ok(Chosen { id, argument: Some(index) })
    }

    #[inline(always)]
    fn directed(&mut self, index: Option<usize>, direction: Direction) -> Result<Chosen, Stop> {
        let Some(index) = index else {
            let id = if direction == Direction::Input { self.streams.input() } else { self.streams.output() };
            return Ok(Chosen { id, argument: None });
        };
        let name = self.term(index);
        let fits = |stream: &Stream| {
            if direction == Direction::Input { stream.is_input() } else { stream.is_output() }
        };
        match (self.profile().hooks.stream_of)(self, name, Some(direction)) {
            Some(id) if self.streams.get(id).is_some_and(fits) => Ok(Chosen { id, argument: Some(index) }),
            _ => self.directed_by_alias(index, direction),
        }
    }

    /// Also gives the error for an argument that names no suitable stream.
    #[inline(never)]
    fn directed_by_alias(&mut self, index: usize, direction: Direction) -> Result<Chosen, Stop> {
        let chosen = self.chosen(index, Some(direction))?;
        self.on_stream(chosen, |stream| {
            let fits = if direction == Direction::Input { stream.is_input() } else { stream.is_output() };
            if fits { Ok(chosen) } else { Err(StreamError::WrongDirection(direction)) }
        })
    }

    /// The input stream that an argument names, or with no argument the current one.
    #[inline]
    pub fn input_stream(&mut self, index: Option<usize>) -> Result<Chosen, Stop> {
        self.directed(index, Direction::Input)
    }

    /// The output stream that an argument names, or with no argument the current one.
    #[inline]
    pub fn output_stream(&mut self, index: Option<usize>) -> Result<Chosen, Stop> {
        self.directed(index, Direction::Output)
    }

    /// For a builtin that takes a stream first when it has more than `others` arguments: that argument.
    #[inline]
    pub fn leading_stream(&self, others: usize) -> Option<usize> {
        (self.arity() > others).then_some(0)
    }

    /// Does something to a stream, and makes its error a Prolog error. If a signal interrupts a read, it is handled, and
    /// `action` starts again with the same input.
    #[inline]
    pub fn on_stream<T>(
        &mut self,
        chosen: Chosen,
        mut action: impl FnMut(&mut Stream) -> Result<T, StreamError>,
    ) -> Result<T, Stop> {
        let result = match self.streams.get_mut(chosen.id) {
            Some(stream) if stream.is_interruptible() => self.on_slow_stream(chosen.id, action)?,
            Some(stream) => action(stream),
            None => Err(StreamError::Closed),
        };
        result.map_err(|error| self.stream_error(chosen, &error))
    }

    #[inline(never)]
    fn on_slow_stream<T>(
        &mut self,
        id: StreamId,
        mut action: impl FnMut(&mut Stream) -> Result<T, StreamError>,
    ) -> Result<Result<T, StreamError>, Stop> {
        let result = self.waiting(|machine| {
            machine.streams.get_mut(id).ok_or(StreamError::Closed)?.attempt(&mut action)
        })?;
        if !self.streams.get(id).is_some_and(Stream::owes_flush) {
            return Ok(result);
        }
        let flushed = self.waiting(|machine| machine.streams.get_mut(id).map_or(Ok(()), Stream::flush))?;
        Ok(flushed.and(result))
    }

    /// [`Machine::patiently`] in the scope of this call.
    pub fn waiting<T, E: Interruptible>(
        &mut self,
        attempt: impl FnMut(&mut Machine) -> Result<T, E>,
    ) -> Result<Result<T, E>, Stop> {
        let scope = self.scope();
        self.patiently(scope, attempt)
    }

    /// Opens a file. A named pipe makes that wait, and signals are handled meanwhile.
    pub fn open_stream(
        &mut self,
        path: &Path,
        mode: Mode,
        options: Options,
    ) -> Result<Result<Stream, StreamError>, Stop> {
        let file = match self.waiting(|_| Stream::open_file(path, mode, options))? {
            Ok(file) => file,
            Err(error) => return Ok(Err(error.into())),
        };
        let awaited = self.waiting(|_| Stream::await_signature(&file, mode, options))?;
        Ok(awaited
            .map_err(StreamError::from)
            .and_then(|()| Stream::from_named_file(file, path, mode, options)))
    }

    /// Flushes every stream, and handles signals while a device makes that wait.
    pub fn flush_streams(&mut self) -> Result<Result<(), StreamError>, Stop> {
        self.waiting(|machine| machine.streams.flush_all())
    }

    /// Runs a command, after what has been written, and handles signals until it ends. If the handler of one gives
    /// up the goal, the command is left running.
    pub fn run_command(&mut self, command: &mut Command) -> Result<io::Result<ExitStatus>, Stop> {
        // A stream that cannot be written says so at its next use.
        let _ = self.flush_streams()?;
        match command.spawn() {
            Ok(mut child) => self.waiting(|_| interruption::wait_for_child(&mut child)),
            Err(error) => Ok(Err(error)),
        }
    }

    pub fn put_text(&mut self, chosen: Chosen, text: &str) -> Outcome {
        self.on_stream(chosen, |stream| stream.put_str(text).map(|()| true))
    }

    #[cold]
    pub fn stream_error(&mut self, chosen: Chosen, error: &StreamError) -> Stop {
        if error.is_broken_pipe() && chosen.id.is_standard() {
            return Stop::Halt(BROKEN_PIPE);
        }
        let scope = self.scope();
        let name = match chosen.argument {
            Some(index) => self.term(index),
            None => self.stream_term(chosen.id, scope),
        };
        let action =
            if self.streams.get(chosen.id).is_some_and(Stream::is_input) { "input" } else { "output" };
        let problem = match error {
            StreamError::WrongDirection(Direction::Input) => Problem::Permission("input", "stream", name),
            StreamError::WrongDirection(Direction::Output) => Problem::Permission("output", "stream", name),
            StreamError::WrongType(Content::Text) => Problem::Permission(action, "text_stream", name),
            StreamError::WrongType(Content::Binary) => Problem::Permission(action, "binary_stream", name),
            StreamError::PastEnd => Problem::Permission("input", "past_end_of_stream", name),
            StreamError::CannotReposition => Problem::Permission("reposition", "stream", name),
            StreamError::Unrepresentable(_) | StreamError::BadEncoding { .. } => {
                Problem::Representation("character")
            }
            StreamError::Closed => Problem::Existence("stream", name),
            _ if error.is_disk_full() => Problem::Resource("disk_space"),
            _ => Problem::System(error.to_string()),
        };
        match chosen.argument {
            Some(index) => problem.at(index),
            None => problem.into(),
        }
    }
}

/// Unifies the argument, which must be unbound or an open stream, with a stream.
fn is_current(call: &mut Call, current: StreamId) -> Outcome {
    let given = call.term(0);
    let scope = call.scope();
    if given.is_variable() {
        let term = call.stream_term(current, scope);
        return call.unify(0, term);
    }
    match (call.profile().hooks.stream_of)(call, given, None) {
        Some(id) if call.streams.get(id).is_some() => Ok(id == current),
        _ => Err(Problem::Domain("stream", given).at(0)),
    }
}

builtins!(
    /// `current_input(?Stream)`: Stream is the current input.
    pub fn current_input(call: &mut Call) -> Outcome {
        is_current(call, call.streams.input())
    }

    /// `current_output(?Stream)`: Stream is the current output.
    pub fn current_output(call: &mut Call) -> Outcome {
        is_current(call, call.streams.output())
    }

    /// `set_input(+Stream)`: Makes Stream the current input.
    pub fn set_input(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(Some(0))?;
        call.streams.set_input(chosen.id);
        Ok(true)
    }

    /// `set_output(+Stream)`: Makes Stream the current output.
    pub fn set_output(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(Some(0))?;
        call.streams.set_output(chosen.id);
        Ok(true)
    }

    /// `flush_output`, `flush_output(+Stream)`: Sends what has been written on its way.
    pub fn flush_output(call: &mut Call) -> Outcome {
        let chosen = call.output_stream(call.leading_stream(0))?;
        call.on_stream(chosen, Stream::flush).map(|()| true)
    }

    /// `at_end_of_stream`, `at_end_of_stream(+Stream)`: Nothing is left to read.
    pub fn at_end_of_stream(call: &mut Call) -> Outcome {
        let chosen = if call.arity() == 0 { call.input_stream(None)? } else { call.stream(0)? };
        call.on_stream(chosen, |stream| Ok(stream.is_input() && stream.at_end()?))
    }
);
