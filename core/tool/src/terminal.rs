//! The user's terminal: line editing, history, completion, and Ctrl-C.

use std::io::{self, IsTerminal};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::{DefaultHistory, History};
use rustyline::{
    Cmd, ConditionalEventHandler, Context, Event, EventContext, EventHandler, KeyEvent, RepeatCount,
};
use trilogue_engine::{Machine, Response, Stop};
use trilogue_stream::replace::{self, Access};
use trilogue_stream::{LineEditor, StreamId};

/// Makes Ctrl-C abandon the running goal, and gives standard input a line editor if it is a terminal.
pub fn prepare(machine: &mut Machine) {
    if !io::stdin().is_terminal() {
        return;
    }
    if let (true, Ok(editor), Some(input)) =
        (io::stdout().is_terminal(), Editor::new(), machine.streams.get_mut(StreamId::INPUT))
    {
        input.set_line_editor(Box::new(editor));
    }
    // The editor takes this signal for itself when it is made, so this comes second.
    machine.on_signal(libc::SIGINT, Some(|_, _, _, _| Response::Stop(Stop::Abort)));
}

struct Editor {
    editor: rustyline::Editor<Words, DefaultHistory>,
    history: Option<PathBuf>,
    answer: AnswerKey,
}

impl Editor {
    fn new() -> rustyline::Result<Editor> {
        let mut editor = rustyline::Editor::new()?;
        let answer = AnswerKey::default();
        editor.bind_sequence(KeyEvent::from(';'), EventHandler::Conditional(Box::new(answer.clone())));
        let history = std::env::home_dir().map(|home| home.join(".trilogue_history"));
        // There is no history at first, and a session is still useful without it.
        if let Some(path) = &history {
            let _ = editor.load_history(path);
        }
        Ok(Editor { editor, history, answer })
    }
}

/// Adds a line to the history file, to which other sessions may have added theirs.
fn remember(path: &Path, line: &str) -> rustyline::Result<()> {
    let mut history = DefaultHistory::new();
    if path.exists() {
        history.load(path)?;
    }
    if history.add(line)? {
        replace::file_by_name(path, Access::Private, |draft| history.save(draft))?;
    }
    Ok(())
}

impl LineEditor for Editor {
    fn read_line(&mut self, shown: &str, prompt: &str) -> io::Result<Option<String>> {
        // The editor redraws the whole line, so what is already on it becomes part of the prompt.
        let prompt = [shown, prompt].concat();
        let line = self.editor.readline(&prompt);
        match (line, self.answer.0.swap(AnswerKey::IDLE, Relaxed)) {
            (Ok(_), AnswerKey::PRESSED) => Ok(Some(";".to_owned())),
            (Ok(line), _) => {
                if line.trim().len() > 1
                    && self.editor.add_history_entry(&line).is_ok()
                    && let Some(path) = &self.history
                {
                    let _ = remember(path, &line);
                }
                Ok(Some(line))
            }
            (Err(ReadlineError::Interrupted), _) => Err(io::ErrorKind::Interrupted.into()),
            (Err(ReadlineError::Eof), _) => Ok(None),
            (Err(error), _) => Err(io::Error::other(error)),
        }
    }

    fn offer_words(&mut self, words: Vec<String>) {
        self.editor.set_helper(Some(Words(words)));
    }

    fn expect_answer(&mut self) {
        self.answer.0.store(AnswerKey::AWAITED, Relaxed);
    }
}

/// The state of the `;` key, which ends the line at once when an answer is awaited.
#[derive(Clone, Default)]
struct AnswerKey(Arc<AtomicU8>);

impl AnswerKey {
    const IDLE: u8 = 0;
    const AWAITED: u8 = 1;
    const PRESSED: u8 = 2;
}

impl ConditionalEventHandler for AnswerKey {
    fn handle(&self, _: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        let answers = context.line().is_empty()
            && self.0.compare_exchange(Self::AWAITED, Self::PRESSED, Relaxed, Relaxed).is_ok();
        answers.then_some(Cmd::AcceptLine)
    }
}

/// The names that can be completed, in order.
struct Words(Vec<String>);

impl Completer for Words {
    type Candidate = String;

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let start = line[..cursor].trim_end_matches(|last: char| last.is_alphanumeric() || last == '_').len();
        let prefix = &line[start..cursor];
        Ok((
            start,
            self.0.iter().filter(|word| !prefix.is_empty() && word.starts_with(prefix)).cloned().collect(),
        ))
    }
}

impl rustyline::hint::Hinter for Words {
    type Hint = String;
}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::Helper for Words {}
