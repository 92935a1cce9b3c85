//! The user's terminal: line editing, history, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::path::PathBuf;

use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use trilogue_engine::{Machine, Response, Stop};
use trilogue_stream::{LineEditor, StreamId};

/// Makes Ctrl-C abandon the running goal, and gives standard input a line editor if it is a terminal.
pub fn prepare(machine: &mut Machine) {
    if !io::stdin().is_terminal() {
        return;
    }
    machine.on_signal(libc::SIGINT, Some(|_, _, _, _| Response::Stop(Stop::Abort)));
    if let (true, Ok(mut editor), Some(input)) =
        (io::stdout().is_terminal(), DefaultEditor::new(), machine.streams.get_mut(StreamId::INPUT))
    {
        let history = std::env::home_dir().map(|home| home.join(".trilogue_history"));
        // There is no history at first, and a session is still useful without it.
        history.iter().for_each(|path| _ = editor.load_history(path));
        input.set_line_editor(Box::new(Editor { editor, history }));
    }
}

struct Editor {
    editor: DefaultEditor,
    history: Option<PathBuf>,
}

impl LineEditor for Editor {
    fn read_line(&mut self, shown: &str, prompt: &str) -> io::Result<Option<String>> {
        // The editor redraws the whole line, so what is already on it becomes part of the prompt.
        let prompt = [shown, prompt].concat();
        loop {
            match self.editor.readline(&prompt) {
                Ok(line) => {
                    if line.trim().len() > 1 && self.editor.add_history_entry(&line).is_ok() {
                        self.history.iter().for_each(|path| _ = self.editor.append_history(path));
                    }
                    return Ok(Some(line));
                }
                Err(ReadlineError::Interrupted) => {}
                Err(ReadlineError::Eof) => return Ok(None),
                Err(error) => return Err(io::Error::other(error)),
            }
        }
    }
}
