//! The device behind standard input, which gives one line at a time, each after its prompt.

use std::io::{self, BufRead, BufReader, Read};

use crate::Result;
use crate::output::SharedOutput;

const BLOCK_SIZE: usize = 32 * 1024;

/// A replacement for the plain reading of standard input.
pub trait LineEditor {
    /// Shows `prompt` and returns the next line without its line end, or `None` at the end of input.
    /// `shown` is what the program has already written on the terminal's current line.
    fn read_line(&mut self, shown: &str, prompt: &str) -> io::Result<Option<String>>;

    /// Gives the words that may be completed from now on.
    fn offer_words(&mut self, _words: Vec<String>) {}

    /// Says that the next line only answers whether another solution is wanted, so `;` needs no line end.
    fn expect_answer(&mut self) {}
}

pub(crate) struct Console {
    keyboard: BufReader<Box<dyn Read>>,
    screen: SharedOutput,
    /// Whether the screen shows what is typed.
    echoes: bool,
    pub editor: Option<Box<dyn LineEditor>>,
    pub prompt: String,
    /// Stands in for `prompt` once.
    pub next_prompt: Option<String>,
}

impl Console {
    pub fn new(keyboard: Box<dyn Read>, screen: SharedOutput, echoes: bool) -> Self {
        let keyboard = BufReader::with_capacity(BLOCK_SIZE, keyboard);
        Self { keyboard, screen, echoes, editor: None, prompt: String::new(), next_prompt: None }
    }

    /// Appends a line to `buffer`, or nothing at the end of input.
    pub fn fetch_line(&mut self, buffer: &mut Vec<u8>) -> Result<()> {
        let once = self.next_prompt.take();
        let prompt = once.as_deref().unwrap_or(&self.prompt);
        let before = buffer.len();
        if let Some(editor) = &mut self.editor {
            self.screen.borrow_mut().flush_for_another();
            let shown = self.screen.borrow().unfinished_line();
            if let Some(line) = editor.read_line(&shown, prompt)? {
                buffer.extend(line.bytes().chain([b'\n']));
            }
        } else {
            let mut screen = self.screen.borrow_mut();
            screen.put_str(prompt)?;
            // Flushing only when the read could wait spares a filter a system call for every line.
            if !self.keyboard.buffer().contains(&b'\n') {
                screen.flush_for_another();
            }
            self.keyboard.read_until(b'\n', buffer)?;
        }
        if self.echoes && buffer[before..].ends_with(b"\n") {
            self.screen.borrow_mut().note_echoed_line();
        }
        Ok(())
    }
}
