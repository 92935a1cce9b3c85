//! Where the reader gets its characters, and positions in them.

/// A place in a text. Lines and columns count from 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Position {
    pub offset: u64,
    pub line: u32,
    pub column: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Span {
    pub start: Position,
    pub end: Position,
}

/// A supply of characters with a little look-ahead.
pub trait Source {
    /// The character this far beyond the next one, or `None` past the end.
    fn peek(&mut self, ahead: usize) -> Option<char>;
    fn advance(&mut self);
    fn position(&self) -> Position;

    /// The next characters as bytes, as far as that is cheap to know. Only a run of ASCII at the start counts.
    fn ascii_ahead(&self) -> &[u8] {
        &[]
    }

    /// Advances past some of [`Source::ascii_ahead`], among which is no line end.
    fn skip_in_line(&mut self, count: usize) {
        for _ in 0..count {
            self.advance();
        }
    }
}

impl Position {
    pub const START: Position = Position { offset: 0, line: 1, column: 1 };

    /// Moves over a character of a text in memory.
    #[inline]
    pub fn pass(&mut self, character: char) {
        self.offset += character.len_utf8() as u64;
        if character == '\n' {
            self.line = self.line.saturating_add(1);
            self.column = 1;
        } else {
            self.column = self.column.saturating_add(1);
        }
    }
}

/// Text in memory. Offsets count bytes.
#[derive(Clone)]
pub struct TextSource<'a> {
    text: &'a str,
    position: Position,
}

impl<'a> TextSource<'a> {
    pub fn new(text: &'a str) -> Self {
        TextSource { text, position: Position::START }
    }

    /// What has not been read.
    #[inline]
    pub fn rest(&self) -> &'a str {
        &self.text[self.position.offset as usize..]
    }
}

impl Source for TextSource<'_> {
    #[inline]
    fn peek(&mut self, ahead: usize) -> Option<char> {
        match self.text.as_bytes().get(self.position.offset as usize) {
            Some(&byte) if ahead == 0 && byte.is_ascii() => Some(byte.into()),
            _ => self.rest().chars().nth(ahead),
        }
    }

    #[inline]
    fn advance(&mut self) {
        if let Some(character) = self.peek(0) {
            self.position.pass(character);
        }
    }

    #[inline]
    fn ascii_ahead(&self) -> &[u8] {
        &self.text.as_bytes()[self.position.offset as usize..]
    }

    #[inline]
    fn skip_in_line(&mut self, count: usize) {
        self.position.offset += count as u64;
        self.position.column = self.position.column.saturating_add(count.try_into().unwrap_or(u32::MAX));
    }

    #[inline]
    fn position(&self) -> Position {
        self.position
    }
}
