//! Source text with its `#if`, `#elif`, `#else`, `#endif` and `#include` lines.
//!
//! The reader is shown the text only as far as the next such line. When it gets there, the line is obeyed and
//! blanked, along with any text that it rules out, and the clause is read again from its start. So a condition
//! runs after the clauses above it are loaded, may stand inside a clause, and moves nothing in the file.

use std::ops::Range;

use trilogue_syntax::{Position, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keyword {
    If,
    Elif,
    Else,
    Endif,
    Include,
}

#[derive(Clone)]
pub struct Line {
    pub keyword: Keyword,
    /// What follows the keyword.
    pub argument: String,
    pub position: Position,
    range: Range<usize>,
}

/// The bytes of a file, and how far they have been read.
pub struct Text {
    bytes: Vec<u8>,
    position: Position,
    /// The preprocessor lines that are yet to be obeyed, the next one last.
    lines: Vec<Line>,
    /// Where the next of them starts, or else the text ends.
    limit: usize,
    has_met_limit: bool,
}

fn keyword(line: &[u8]) -> Option<(Keyword, String)> {
    let line: String = line.strip_prefix(b"#")?.iter().copied().map(char::from).collect();
    let line = line.trim_start();
    let argument =
        line.trim_start_matches(|character: char| character.is_ascii_alphanumeric() || character == '_');
    let keyword = match &line[..line.len() - argument.len()] {
        "if" => Keyword::If,
        "elif" => Keyword::Elif,
        "else" => Keyword::Else,
        "endif" => Keyword::Endif,
        "include" => Keyword::Include,
        _ => return None,
    };
    Some((keyword, argument.trim().to_owned()))
}

impl Text {
    /// Each character of `text` stands for a byte.
    pub fn new(text: &str) -> Text {
        let bytes = crate::system::bytes_of(text);
        let (mut lines, mut start) = (Vec::new(), 0);
        for (line, number) in bytes.split(|byte| *byte == b'\n').zip(1..) {
            let (range, position) =
                (start..start + line.len(), Position { offset: start as u64, line: number, column: 1 });
            lines.extend(keyword(line).map(|(keyword, argument)| Line {
                keyword,
                argument,
                position,
                range,
            }));
            start += line.len() + 1;
        }
        lines.reverse();
        let mut text = Text { bytes, position: Position::START, lines, limit: 0, has_met_limit: false };
        text.rewind(Position::START);
        text
    }

    /// Goes back to a position that has been passed.
    pub fn rewind(&mut self, position: Position) {
        (self.position, self.has_met_limit) = (position, false);
        self.limit = self.lines.last().map_or(self.bytes.len(), |line| line.range.start);
    }

    /// The preprocessor line that the reader has run into, if it has. It stays in the text until it is blanked.
    pub fn take_line(&mut self) -> Option<Line> {
        self.lines.pop_if(|_| self.has_met_limit)
    }

    pub fn blank(&mut self, line: &Line) {
        self.bytes[line.range.clone()].fill(b' ');
    }

    /// Blanks the text after a line, up to the `#elif`, `#else` or `#endif` that belongs with it, and gives that.
    pub fn skip_branch(&mut self, after: &Line) -> Option<Line> {
        let mut depth = 0usize;
        let closer = std::iter::from_fn(|| self.lines.pop()).find(|line| {
            let closes = depth == 0 && matches!(line.keyword, Keyword::Elif | Keyword::Else | Keyword::Endif);
            depth = (depth + usize::from(line.keyword == Keyword::If))
                .saturating_sub((line.keyword == Keyword::Endif).into());
            closes
        });
        let end = closer.as_ref().map_or(self.bytes.len(), |closer| closer.range.end);
        self.bytes[after.range.end..end]
            .iter_mut()
            .filter(|byte| **byte != b'\n')
            .for_each(|byte| *byte = b' ');
        closer
    }

    /// Puts other text in the place of a line. The lines after it are no longer counted as in their file.
    pub fn splice(&mut self, line: &Line, text: &str) {
        let mut inserted = Text::new(text);
        let (start, growth) = (line.range.start, inserted.bytes.len());
        for (lines, distance) in [(&mut self.lines, growth), (&mut inserted.lines, start)] {
            lines
                .iter_mut()
                .for_each(|line| line.range = line.range.start + distance..line.range.end + distance);
        }
        self.bytes.splice(start..start, inserted.bytes);
        self.lines.extend(inserted.lines);
    }
}

impl Source for Text {
    #[inline]
    fn peek(&mut self, ahead: usize) -> Option<char> {
        let byte = self.bytes[..self.limit].get(self.position.offset as usize + ahead);
        self.has_met_limit |= byte.is_none();
        byte.copied().map(char::from)
    }

    #[inline]
    fn advance(&mut self) {
        let Some(character) = self.peek(0) else { return };
        let Position { offset, line, column } = &mut self.position;
        *offset += 1;
        (*line, *column) =
            if character == '\n' { (line.saturating_add(1), 1) } else { (*line, column.saturating_add(1)) };
    }

    #[inline]
    fn position(&self) -> Position {
        self.position
    }
}
