//! Prompts. Those for terms and characters appear only when someone is there to read them.

use trilogue_engine::{Atom, Call, Machine, Outcome, builtins};
use trilogue_stream::{Stream, StreamId};

use super::{user_error, user_input};

struct Prompting {
    prompt: Atom,
    /// Whether to prompt even though the input is not a terminal.
    is_forced: bool,
}

impl Default for Prompting {
    fn default() -> Prompting {
        Prompting { prompt: Atom::new("|: "), is_forced: false }
    }
}

fn is_at_terminal(machine: &Machine) -> bool {
    machine.streams.get(user_input(machine)).is_some_and(Stream::is_terminal)
}

/// Whether a user is there to answer.
pub fn is_interactive(machine: &mut Machine) -> bool {
    machine.state::<Prompting>().is_forced || is_at_terminal(machine)
}

pub fn force(machine: &mut Machine) {
    machine.state::<Prompting>().is_forced = true;
}

/// Sets the prompt for reading from standard input, and gives the one before.
pub fn replace(machine: &mut Machine, prompt: Atom) -> Atom {
    if is_interactive(machine)
        && let Some(input) = machine.streams.get_mut(StreamId::INPUT)
    {
        input.set_prompt(prompt.name());
    }
    std::mem::replace(&mut machine.state::<Prompting>().prompt, prompt.keep())
}

fn set_next(machine: &mut Machine, prompt: &str) {
    let id = user_input(machine);
    if let Some(input) = machine.streams.get_mut(id) {
        input.set_next_prompt(Some(prompt));
    }
}

builtins!(
    /// `prompt(?Old, +New)`: Exchanges the prompt that is shown when a program reads from the terminal.
    fn prompt(call: &mut Call) -> Outcome {
        let old = call.state::<Prompting>().prompt;
        if !call.unify(0, old)? {
            return Ok(false);
        }
        let new = call.atom(1)?;
        replace(call, new);
        Ok(true)
    }

    /// `'$is_interactive'`: A user is there to answer.
    fn interactive(call: &mut Call) -> Outcome {
        Ok(is_interactive(call))
    }

    /// `'$first_prompt'(+Prompt)`: Has Prompt shown for the next line of input, if a user is there.
    fn first_prompt(call: &mut Call) -> Outcome {
        let prompt = call.name(0)?;
        if is_interactive(call) {
            set_next(call, prompt);
        }
        Ok(true)
    }

    /// `'$show_prompt'(+Prompt)`: Shows Prompt on `user_error`, in place of the usual one.
    fn show_prompt(call: &mut Call) -> Outcome {
        let prompt = call.name(0)?;
        let output = user_error(call);
        call.print(output, prompt);
        set_next(call, "");
        Ok(true)
    }

    /// `'$expect_answer'`: Lets the `;` key answer the next question at once.
    fn expect_answer(call: &mut Call) -> Outcome {
        call.expect_answer();
        Ok(true)
    }

    /// `'$after_answer'`: Ends the line of a question, unless the echo of its answer has.
    fn after_answer(call: &mut Call) -> Outcome {
        if !is_at_terminal(call) {
            let output = user_error(call);
            call.print(output, "\n");
        }
        Ok(true)
    }

    /// `'$skip_blank_line'(+Stream)`: Reads what is left of the line after a term, as far as it is layout.
    fn skip_blank_line(call: &mut Call) -> Outcome {
        let chosen = call.input_stream(Some(0))?;
        call.on_stream(chosen, |stream| {
            while stream.is_ready()
                && !stream.at_end()?
                && stream.peek_char()?.is_some_and(char::is_whitespace)
            {
                if stream.get_char()? == Some('\n') {
                    break;
                }
            }
            Ok(true)
        })
    }
);
