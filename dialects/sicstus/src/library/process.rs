//! Child processes, each known by its process identifier.

use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{self, Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use nix::errno::Errno;
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;
use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::names;
use trilogue_stream::{Content, Encoding, Options, Stream, interruption};

use crate::io::open::{EOF_ACTIONS, LINE_ENDS, TYPES};
use crate::{io, options};

/// How often a wait with a time limit looks at the process.
const POLLING_INTERVAL: Duration = Duration::from_millis(2);

#[derive(Default)]
struct Children {
    /// Those that the program may still ask about.
    held: Vec<Child>,
    /// The others, which are kept until they have ended so that they do not linger as zombies.
    released: Vec<Child>,
}

/// Where a standard stream of a child leads, as an argument of `'$spawn'/9` says.
enum Connection {
    Shared,
    Null,
    Pipe(Options),
}

/// The options of a stream on a pipe or a socket, from the list in this argument.
pub(super) fn channel_options(list: Term, index: usize, mut options: Options) -> Result<Options, Stop> {
    for option in options::of(list.elements(), index, "stream_option")? {
        match option.name() {
            "type" => options.content = option.one_of(&TYPES)?,
            "eol" => {
                options.line_end = option.one_of(&LINE_ENDS)?;
                options.content = Content::Text;
            }
            "eof" | "eof_action" => options.eof_action = option.one_of(&EOF_ACTIONS)?,
            "encoding" => {
                options.encoding = option.parsed(|name| Encoding::from_name(name.as_name()?))?;
                options.content = Content::Text;
            }
            _ => return Err(option.invalid()),
        }
    }
    Ok(options)
}

impl Connection {
    fn at(call: &Call, index: usize) -> Result<Connection, Stop> {
        let specification = call.term(index);
        let [_, list] = match specification.as_name() {
            Some("std") => return Ok(Connection::Shared),
            Some("null") => return Ok(Connection::Null),
            _ => call.typed(index, "pipe", |term| term.unpack(Atom::new("pipe")))?,
        };
        Ok(Connection::Pipe(channel_options(list, index, Options::text(Encoding::Utf8))?))
    }

    fn end(&self) -> Stdio {
        match self {
            Connection::Shared => Stdio::inherit(),
            Connection::Null => Stdio::null(),
            Connection::Pipe(_) => Stdio::piped(),
        }
    }

    fn options(&self) -> Option<Options> {
        if let Connection::Pipe(options) = self { Some(*options) } else { None }
    }
}

fn command(call: &Call) -> Result<Command, Stop> {
    let mut command = Command::new(names::path(call.name(0)?));
    command.args(call.list(1)?.iter().filter_map(Term::as_name).map(names::os_string));
    command.current_dir(names::path(call.name(3)?));
    let variables = call.list(2)?.into_iter();
    for (name, value) in
        variables.filter_map(|pair| pair.argument(0).as_atom().zip(pair.argument(1).as_atom()))
    {
        command.env(names::os_string(name.name()), names::os_string(value.name()));
    }
    if call.name(4)? == "true" {
        command.process_group(0);
    }
    Ok(command)
}

fn system_error(error: impl ToString) -> Stop {
    Problem::System(error.to_string()).into()
}

fn find(machine: &mut Machine, id: i64) -> Option<&mut Child> {
    let Children { held, released } = machine.state();
    held.iter_mut().rev().chain(released).find(|child| i64::from(child.id()) == id)
}

/// How the child has ended, if it does by the deadline.
fn await_end(child: &mut Child, deadline: Option<Instant>) -> std::io::Result<Option<ExitStatus>> {
    let Some(deadline) = deadline else { return interruption::wait_for_child(child).map(Some) };
    while child.try_wait()?.is_none() && Instant::now() < deadline {
        interruption::sleep_until(Some(Instant::now() + POLLING_INTERVAL))?;
    }
    child.try_wait()
}

fn signal_at(call: &Call, index: usize) -> Result<Option<Signal>, Stop> {
    let specification = call.bound(index)?;
    let signal = match (specification.as_integer(), specification.as_name()) {
        (Some(0), _) => return Ok(None),
        (Some(number), _) => i32::try_from(number).ok().and_then(|number| Signal::try_from(number).ok()),
        (_, Some("SIGPOLL")) => Some(Signal::SIGIO),
        (_, name) => name.and_then(|name| name.parse().ok()),
    };
    signal.map(Some).ok_or_else(|| Problem::Domain("signal", specification).at(index))
}

builtins!(
    /// `'$spawn'(+Program, +Arguments, +Environment, +Directory, +Detached, +Input, +Output, +Error, -Id)`: Starts a
    /// process. Environment is a list of `Name=Value`, and a stream is `std`, `null` or `pipe(Stream, Options)`.
    fn spawn(call: &mut Call) -> Outcome {
        let [input, output, error] =
            [Connection::at(call, 5)?, Connection::at(call, 6)?, Connection::at(call, 7)?];
        call.flush_streams()?.map_err(system_error)?;
        call.state::<Children>().released.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        let spawned = command(call)?.stdin(input.end()).stdout(output.end()).stderr(error.end()).spawn();
        let program = call.name(0)?;
        let mut child = spawned.map_err(|error| system_error(format!("{program}: {error}")))?;
        let streams = [
            child.stdin.take().zip(input.options()).map(|(end, how)| Stream::to_pipe(end, how)),
            child.stdout.take().zip(output.options()).map(|(end, how)| Stream::from_pipe(end, how)),
            child.stderr.take().zip(error.options()).map(|(end, how)| Stream::from_pipe(end, how)),
        ];
        for (stream, index) in streams.into_iter().zip(5..) {
            let Some(stream) = stream else { continue };
            let id = call.streams.insert(stream);
            let term = io::stream_term(call, id);
            let variable = call.term(index).argument(0);
            call.unify_terms(variable, term);
        }
        let id = child.id();
        call.state::<Children>().held.push(child);
        call.unify_count(8, id as usize)
    }

    /// `'$await_process'(+Id, +Seconds, -Status)`: Waits for a child to end, for so long or for `infinite`.
    fn await_process(call: &mut Call) -> Outcome {
        let limit = call.term(1).as_number().map(|seconds| seconds.to_float().max(0.0));
        let limit = limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        let id = call.integer(0)?;
        let missing = Problem::Existence("process", call.term(0));
        call.flush_streams()?.map_err(system_error)?;
        let deadline = interruption::deadline_after(limit);
        let ended =
            call.waiting(|machine| find(machine, id).map(|child| await_end(child, deadline)).transpose())?;
        let ended = ended.transpose().ok_or_else(|| missing.at(0))?;
        let status = match ended.map_err(system_error)?.map(|status| (status.code(), status.signal())) {
            Some((Some(code), _)) => call.structure("exit", &[Term::small(code.into())]),
            Some((_, Some(signal))) => call.structure("killed", &[Term::small(signal.into())]),
            _ => Term::atom("timeout"),
        };
        call.unify(2, status)
    }

    /// `'$holds_process'(+Id)`: The child has not been released.
    fn holds_process(call: &mut Call) -> Outcome {
        let id = call.integer(0)?;
        Ok(call.state::<Children>().held.iter().any(|child| i64::from(child.id()) == id))
    }

    /// `'$release_process'(+Id)`: The program has no more use for the child's status.
    fn release_process(call: &mut Call) -> Outcome {
        let id = call.integer(0)?;
        let Children { held, released } = call.state();
        released.extend(held.extract_if(.., |child| i64::from(child.id()) == id));
        Ok(true)
    }

    /// `'$signal_process'(+Id, +Signal)`: Sends a signal, given by name or number, to one process.
    fn signal_process(call: &mut Call) -> Outcome {
        let id = call.integer(0)?;
        let signal = signal_at(call, 1)?;
        let culprit = call.term(0);
        // The identifier of a child that has been waited for may be another's by now.
        if find(call, id).is_some_and(|child| matches!(child.try_wait(), Ok(Some(_)))) {
            return Ok(true);
        }
        // To the system, a number below 1 means a whole group of processes.
        let target = i32::try_from(id).ok().filter(|id| *id > 0).map(Pid::from_raw);
        match target.ok_or(Errno::ESRCH).and_then(|target| kill(target, signal)) {
            Ok(()) => Ok(true),
            Err(Errno::ESRCH) => Err(Problem::Existence("process", culprit).at(0)),
            Err(_) => Err(Problem::Permission("signal", "process", culprit).at(0)),
        }
    }

    /// `'$own_process'(-Id)`: The identifier of this process.
    fn own_process(call: &mut Call) -> Outcome {
        call.unify_count(0, process::id() as usize)
    }
);
