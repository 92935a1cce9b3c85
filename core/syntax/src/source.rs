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
}
