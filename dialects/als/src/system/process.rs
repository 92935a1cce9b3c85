//! The environment, and running other programs.

use std::os::fd::OwnedFd;
use std::process::{Child, Command, Stdio};

use trilogue_engine::database::End;
use trilogue_engine::{Call, Functor, Machine, Outcome, Problem, Scope, Stop, Term, builtins};
use trilogue_stream::{Mode, Stream};

use super::files::system_name;
use super::{os_string_of, text_of_os};
use crate::io::open::Settings;
use crate::io::options::each_option;
use crate::io::{Kind, stream_term};
use crate::text::text_of;

const ONLY_LOCAL: &str = "rexec/2 runs only local commands: host, username and password are not supported";

/// The commands that `rexec/2` has started, until they are seen to have ended.
#[derive(Default)]
struct Children(Vec<Child>);

/// Makes the fact `command_line/1`, which programs may also change.
pub fn start(machine: &mut Machine, scope: Scope) -> Result<(), Stop> {
    let system = machine.system_scope(scope);
    let functor = Functor::named("command_line", 1);
    let id = machine.define(system, functor);
    machine.export(system.module, functor);
    let words: Vec<Term> = machine
        .options
        .arguments
        .iter()
        .map(|word| Term::atom(&text_of_os(trilogue_stream::names::os_string(word))))
        .collect();
    let words = machine.list_of(&words);
    let fact = machine.structure("command_line", &[words]);
    machine.add_clause(id, (fact, Term::TRUE), system, End::Back, None).map(drop)
}

/// The shell, set to run a script.
fn shell(script: &str) -> Command {
    let mut command = Command::new("/bin/sh");
    command.arg("-c").arg(os_string_of(script));
    command
}

fn system_error(error: std::io::Error) -> Problem {
    Problem::System(error.to_string())
}

/// Makes one end of a pipe into a stream, and unifies the option's first argument with it.
fn connect(call: &mut Call, (option, mut settings): (Term, Settings), (end, mode): (OwnedFd, Mode)) -> bool {
    settings.details.kind = Kind::Pipe;
    let stream = match mode {
        Mode::Read => Stream::from_pipe(end, settings.options),
        _ => Stream::to_pipe(end, settings.options),
    };
    let id = settings.install(call, stream);
    let descriptor = stream_term(call, id);
    call.unify_terms(option.argument(0), descriptor)
}

builtins!(
    /// `getenv(+Name, ?Value)`: The environment variable is set, to the atom Value.
    fn getenv(call: &mut Call) -> Outcome {
        let value = system_name(call).and_then(|name| std::env::var_os(os_string_of(&name)));
        value.map_or(Ok(false), |value| call.unify_name(1, &text_of_os(value)))
    }

    /// `system(+Command)`: Has the shell run Command, and waits for it.
    fn system(call: &mut Call) -> Outcome {
        let script = call.typed(0, "atom", text_of)?;
        call.run_command(&mut shell(&script))?.map_err(system_error)?;
        Ok(true)
    }

    /// `'$run'(+Command, +Argument)`: The same as `system/1`, with one more word that the shell leaves as it is.
    fn run_with_argument(call: &mut Call) -> Outcome {
        let script = format!("{} \"$1\"", call.name(0)?);
        let argument = os_string_of(call.name(1)?);
        // This is for an editor, which takes over the terminal and Ctrl-C with it.
        let _ = call.flush_streams()?;
        shell(&script).arg("sh").arg(argument).status().map_err(system_error)?;
        Ok(true)
    }

    /// `rexec(+Command, +Options)`: Starts Command on this machine. `wstream(Stream, OpenOptions)` connects a
    /// stream to its input, `rstream` one to its output and `estream` one to its errors.
    fn rexec(call: &mut Call) -> Outcome {
        let script = call.name(0)?;
        let mut wanted = [None; 3];
        let mut is_remote = false;
        each_option(call.term(1), "rexec_option", |name, option| {
            match name {
                ("wstream", 2) => wanted[0] = Some(option),
                ("rstream", 2) => wanted[1] = Some(option),
                ("estream", 2) => wanted[2] = Some(option),
                ("host" | "username" | "password", 1) => is_remote = true,
                _ => return None,
            }
            Some(())
        })?;
        if is_remote {
            return Err(Problem::System(ONLY_LOCAL.to_owned()).into());
        }
        let mut pipes = Vec::new();
        for option in wanted.into_iter().flatten() {
            pipes.push((option, Settings::of(call, option.argument(1))?));
        }
        let [input, output, errors] =
            wanted.map(|option| option.map_or_else(Stdio::inherit, |_| Stdio::piped()));
        // A stream that cannot be written says so when the program next uses it.
        let _ = call.flush_streams()?;
        let mut child =
            shell(script).stdin(input).stdout(output).stderr(errors).spawn().map_err(system_error)?;
        let ends = [
            child.stdin.take().map(|end| (end.into(), Mode::Write)),
            child.stdout.take().map(|end| (end.into(), Mode::Read)),
            child.stderr.take().map(|end| (end.into(), Mode::Read)),
        ];
        let Children(children) = call.state();
        children.retain_mut(|child| matches!(child.try_wait(), Ok(None)));
        children.push(child);
        Ok(pipes.into_iter().zip(ends.into_iter().flatten()).all(|(pipe, end)| connect(call, pipe, end)))
    }

    /// `sys_env(?System, ?Variation, ?Processor)`: The kind of operating system, its name, and the processor.
    fn environment(call: &mut Call) -> Outcome {
        use std::env::consts::{ARCH, FAMILY, OS};
        Ok(call.unify_name(0, FAMILY)? && call.unify_name(1, OS)? && call.unify_name(2, ARCH)?)
    }

    /// `sys_searchdir(?Directory)`: Directory holds the running program, which has the libraries inside it.
    fn own_directory(call: &mut Call) -> Outcome {
        let program = std::env::current_exe().map_err(system_error)?;
        program.parent().map_or(Ok(false), |directory| call.unify_name(0, &text_of_os(directory)))
    }
);
