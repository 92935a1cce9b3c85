//! Running other programs, forking, and ending.

use std::ffi::OsString;
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::Path;
use std::process::{Command, ExitStatus};
use std::time::Duration;

use nix::unistd::{self, ForkResult};
use trilogue_engine::{Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::bytes::os_string_of;
use trilogue_stream::{Options, Stream, StreamId, interruption};

use crate::io::unify_stream;
use crate::text::{text, text_of};

/// The shell's status for a program that it cannot run, as `wait` reports it.
const CANNOT_RUN: i32 = 127 << 8;

/// What has been written must come out before another process writes, and must not be written by both.
fn flush(call: &mut Call) -> Result<(), Stop> {
    // A stream that cannot be written says so at its next use.
    call.flush_streams().map(drop)
}

fn run(call: &mut Call, command: &mut Command) -> Result<i32, Stop> {
    Ok(call.run_command(command)?.map_or(CANNOT_RUN, ExitStatus::into_raw))
}

/// Runs a program that takes over the terminal. Ctrl-C is then for that program, so it does not end this wait.
fn hand_over(machine: &mut Machine, command: &mut Command) -> i32 {
    let _ = machine.streams.flush_all();
    command.status().map_or(CANNOT_RUN, ExitStatus::into_raw)
}

/// A child that has ended, and its status. With `WNOHANG` and no such child, the number is 0.
fn reap(options: i32) -> io::Result<(usize, i32)> {
    let mut status = 0;
    // SAFETY: the pointer is to a local of the right type.
    let child = unsafe { libc::waitpid(-1, &raw mut status, options) };
    Ok((interruption::checked(child as isize)?, status))
}

/// Lets the user edit a file. The editor's variable is a command line, which may hold options.
pub fn edit(machine: &mut Machine, file: &Path) -> bool {
    hand_over(machine, &mut editor(file)) == 0
}

/// The command for [`edit`].
pub fn editor(file: &Path) -> Command {
    let mut command = Command::new("/bin/sh");
    command.args(["-c", r#"${VISUAL:-${EDITOR:-vi}} "$1""#, "sh"]).arg(file);
    command
}

/// The first two arguments as a program and its arguments, which begin with the name that it is to have.
fn program(call: &Call) -> Result<Command, Stop> {
    let word = |term: Term| {
        let text = text_of(term).or_else(|| Some(term.as_integer()?.to_string()));
        text.as_deref().map(os_string_of).ok_or_else(|| Problem::expected("atom_or_string", term).at(1))
    };
    let words: Vec<OsString> = call.list(1)?.into_iter().map(word).collect::<Result<_, _>>()?;
    let mut command = Command::new(os_string_of(&text(call, 0)?));
    if let Some((name, arguments)) = words.split_first() {
        command.arg0(name).args(arguments);
    }
    Ok(command)
}

fn refusal(error: nix::Error) -> Stop {
    Problem::System(error.desc().to_owned()).into()
}

/// The number of the new process, or `None` in that process itself.
fn fork(call: &mut Call) -> Result<Option<Term>, Stop> {
    flush(call)?;
    // SAFETY: the process has one thread, so the child may do whatever the parent could.
    Ok(match unsafe { unistd::fork() }.map_err(refusal)? {
        ForkResult::Parent { child } => Some(Term::small(child.as_raw().into())),
        ForkResult::Child => None,
    })
}

builtins!(
    /// `exit(+Status)`: Ends the process.
    fn exit(call: &mut Call) -> Outcome {
        Err(Stop::Halt(call.integer(0)? as i32))
    }

    /// `system(+Command)`, `system(+Command, ?Status)`, `shell(+Command)`: Has `sh` run a string or an atom.
    /// Status is as `wait/2` gives it.
    fn system(call: &mut Call) -> Outcome {
        let line = os_string_of(&text(call, 0)?);
        let status = run(call, Command::new("/bin/sh").arg("-c").arg(line))?;
        if call.arity() == 2 { call.unify(1, Term::small(status.into())) } else { Ok(true) }
    }

    /// `system(+Program, +Arguments, ?Status)`: Runs Program with no shell. Arguments begin with its own
    /// name.
    fn run_program(call: &mut Call) -> Outcome {
        let mut command = program(call)?;
        let status = run(call, &mut command)?;
        call.unify(2, Term::small(status.into()))
    }

    /// `'$edit'(+File)`: Lets the user edit a file.
    fn edit_file(call: &mut Call) -> Outcome {
        let file = os_string_of(&text(call, 0)?);
        Ok(edit(call, file.as_ref()))
    }

    /// `sh`, `csh`: Runs that shell until it ends.
    fn interactive_shell(call: &mut Call) -> Outcome {
        let mut shell = Command::new(call.functor().name_text());
        Ok(hand_over(call, &mut shell) != CANNOT_RUN)
    }

    /// `exec(+Program, +Arguments)`: Replaces this process by Program, or fails. Arguments begin with its own
    /// name.
    fn exec(call: &mut Call) -> Outcome {
        let mut command = program(call)?;
        flush(call)?;
        let _refused = command.exec();
        Ok(false)
    }

    /// `fork`, `fork(?Child)`: Makes a copy of this process, in which the call fails.
    fn fork_plain(call: &mut Call) -> Outcome {
        fork(call)?.map_or(Ok(false), |child| Ok(call.arity() == 0 || call.unify(0, child)?))
    }

    /// `fork(?Child, -Read, -Write)`: The same as `fork/1`, with streams from the child's output and to its
    /// input.
    fn fork_with_pipes(call: &mut Call) -> Outcome {
        let (from_child, output) = unistd::pipe().map_err(refusal)?;
        let (input, to_child) = unistd::pipe().map_err(refusal)?;
        let Some(child) = fork(call)? else {
            unistd::dup2_stdin(input).and_then(|()| unistd::dup2_stdout(output)).map_err(refusal)?;
            // What the parent had read ahead is not the child's to read.
            let reader = Stream::from_pipe(io::stdin(), Options::default());
            if let Some(stream) = call.streams.get_mut(StreamId::INPUT) {
                *stream = reader;
            }
            return Ok(false);
        };
        let read = call.streams.insert(Stream::from_pipe(from_child, Options::default()));
        let write = call.streams.insert(Stream::to_pipe(to_child, Options::default()));
        Ok(call.unify(0, child)? && unify_stream(call, 1, read)? && unify_stream(call, 2, write)?)
    }

    /// `wait(?Child, ?Status)`: Waits for a child process to end. Status is 256 times its exit code, or its
    /// signal. Fails if a signal comes first.
    fn wait(call: &mut Call) -> Outcome {
        flush(call)?;
        let ended =
            interruption::allowing(|| interruption::system_call(|| reap(0))).or_else(|_| reap(libc::WNOHANG));
        let scope = call.scope();
        call.handle_signals(scope)?;
        let Ok((child @ 1.., status)) = ended else { return Ok(false) };
        Ok(call.unify_count(0, child)? && call.unify(1, Term::small(status.into()))?)
    }

    /// `sleep(+Seconds)`: Does nothing for that long, or until a signal comes.
    fn sleep(call: &mut Call) -> Outcome {
        let time = Duration::from_secs(call.count(0)? as u64);
        flush(call)?;
        // The only error is the signal that ends it.
        let _ =
            interruption::allowing(|| interruption::sleep_until(interruption::deadline_after(Some(time))));
        let scope = call.scope();
        call.handle_signals(scope).map(|()| true)
    }
);
