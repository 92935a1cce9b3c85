//! Writing to a stream.

use super::Stream;
use crate::{Content, Direction, Result};

impl Stream {
    #[inline]
    pub fn put_char(&mut self, character: char) -> Result<()> {
        self.check(Direction::Output, Content::Text)?;
        self.output()?.put_char(character)
    }

    /// Writes `text`, as far as the first character that the encoding cannot represent.
    pub fn put_str(&mut self, text: &str) -> Result<()> {
        self.check(Direction::Output, Content::Text)?;
        self.output()?.put_str(text)
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) -> Result<()> {
        self.check(Direction::Output, Content::Binary)?;
        self.output()?.put_byte(byte)
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.check(Direction::Output, Content::Binary)?;
        self.output()?.put_bytes(bytes)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.output()?.flush()
    }

    /// Removes the text that a memory stream has collected. Any other stream gives none.
    pub fn take_text(&mut self) -> String {
        let bytes = self.take_bytes();
        self.options.encoding.decode_leniently(&bytes)
    }

    /// Removes the bytes that a memory stream has collected. Any other stream gives none.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        self.output.as_ref().map(|output| output.borrow_mut().take_bytes()).unwrap_or_default()
    }
}
