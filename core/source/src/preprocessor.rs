//! Source text, which may have lines for a preprocessor, such as `#if` and `#include`.
//!
//! The reader is shown the text only as far as the next such line. When it gets there, the line is obeyed and
//! blanked, along with any text that it rules out, and the clause is read again from its start. So a condition
//! runs after the clauses above it are loaded, may stand inside a clause, and moves nothing in the file.

use std::ops::Range;

use trilogue_syntax::{Position, Source};

use crate::sections::{Mark, Marks};

#[derive(Clone, Copy)]
pub enum Keyword {
    Mark(Mark),
    Include,
}

pub struct Line {
    pub keyword: Keyword,
    /// What follows the keyword.
    pub argument: String,
    pub position: Position,
    pub range: Range<usize>,
}

/// The text of a file, and how far it has been read. Offsets count bytes.
pub struct Text {
    text: String,
    position: Position,
    /// The preprocessor lines that are yet to be obeyed, the next one last.
    lines: Vec<Line>,
    /// Where the next of them starts, or else the text ends.
    limit: usize,
    has_met_limit: bool,
}

fn keyword<'a>(line: &'a str, marks: &Marks) -> Option<(Keyword, &'a str)> {
    let line = line.strip_prefix('#')?.trim_start();
    let argument =
        line.trim_start_matches(|character: char| character.is_ascii_alphanumeric() || character == '_');
    let keyword = match &line[..line.len() - argument.len()] {
        "include" => Keyword::Include,
        name => Keyword::Mark(marks.named(name)?),
    };
    Some((keyword, argument.trim()))
}

/// The preprocessor lines of a text, the first one last.
fn lines_of(text: &str, marks: &Marks) -> Vec<Line> {
    let mut lines = Vec::new();
    let mut start = 0;
    for (line, number) in text.split('\n').zip(1..) {
        if let Some((keyword, argument)) = keyword(line, marks) {
            let position = Position { offset: start as u64, line: number, column: 1 };
            lines.push(Line {
                keyword,
                argument: argument.to_owned(),
                position,
                range: start..start + line.len(),
            });
        }
        start += line.len() + 1;
    }
    lines.reverse();
    lines
}

impl Text {
    /// With no marks there is no preprocessor.
    pub fn new(text: &str, marks: Option<&Marks>) -> Text {
        let lines = marks.map(|marks| lines_of(text, marks)).unwrap_or_default();
        let mut text =
            Text { text: text.to_owned(), position: Position::START, lines, limit: 0, has_met_limit: false };
        text.rewind(Position::START);
        text
    }

    /// Goes back to a position that has been passed.
    pub fn rewind(&mut self, position: Position) {
        self.position = position;
        self.has_met_limit = false;
        self.limit = self.next_line_start();
    }

    /// Where the next preprocessor line starts, or else the text ends.
    pub fn next_line_start(&self) -> usize {
        self.lines.last().map_or(self.text.len(), |line| line.range.start)
    }

    /// Takes the next preprocessor line. It stays in the text until it is blanked.
    pub fn take_line(&mut self) -> Option<Line> {
        self.lines.pop()
    }

    /// Whether the reader has run into a preprocessor line.
    pub fn has_met_line(&self) -> bool {
        self.has_met_limit && !self.lines.is_empty()
    }

    /// Puts spaces in the place of all but line ends.
    pub fn blank(&mut self, range: Range<usize>) {
        let blanks: String =
            self.text[range.clone()].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
        self.text.replace_range(range, &blanks);
    }

    /// Puts other text before a line. The lines after it are no longer counted as in their file.
    pub fn splice(&mut self, line: &Line, text: &str, marks: &Marks) {
        let start = line.range.start;
        let mut inserted = lines_of(text, marks);
        for (lines, distance) in [(&mut self.lines, text.len()), (&mut inserted, start)] {
            for line in lines {
                line.range = line.range.start + distance..line.range.end + distance;
            }
        }
        self.text.insert_str(start, text);
        self.lines.extend(inserted);
    }
}

impl Source for Text {
    #[inline]
    fn peek(&mut self, ahead: usize) -> Option<char> {
        let offset = self.position.offset as usize;
        let character = match self.text.as_bytes()[..self.limit].get(offset) {
            Some(&byte) if ahead == 0 && byte.is_ascii() => return Some(byte.into()),
            _ => self.text[offset..self.limit].chars().nth(ahead),
        };
        self.has_met_limit |= character.is_none();
        character
    }

    #[inline]
    fn advance(&mut self) {
        if let Some(character) = self.peek(0) {
            self.position.pass(character);
        }
    }

    #[inline]
    fn position(&self) -> Position {
        self.position
    }
}
