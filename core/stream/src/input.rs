//! The reading half of a stream: the buffer, decoding, line ends and looking ahead.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::os::fd::AsRawFd;
use std::rc::Rc;

use crate::console::Console;
use crate::encoding::Decoded;
use crate::interruption::Device;
use crate::{Counts, EofAction, LineEnd, Options, Result, StreamError, signature};

const BLOCK_SIZE: usize = 32 * 1024;

pub(crate) enum Origin {
    File(Rc<File>),
    Memory(Cursor<Vec<u8>>),
    Reader(Box<dyn Read>),
    Console(Console),
}

/// One step through the text.
#[derive(Clone, Copy)]
pub(crate) struct Unit {
    /// `None` for bytes that are invalid in the encoding.
    pub character: Option<char>,
    width: usize,
}

pub(crate) struct Input {
    pub origin: Origin,
    pub options: Options,
    pub counts: Counts,
    /// Whether the end has been reported.
    pub past_end: bool,
    /// `buffer[start..]` is fetched and not yet consumed.
    buffer: Vec<u8>,
    start: usize,
    /// Each byte of `buffer[start..plain_end]` is known to be the character of its code.
    plain_end: usize,
    /// The device has given its end. Remembered, because a terminal gives it only once.
    exhausted: bool,
    /// The length of the line before this one.
    previous_column: u64,
    /// The place in `buffer` that reading may return to, and the counts there.
    mark: Option<(usize, Counts)>,
    /// What the device said when nobody was reading, for the next fetch to report.
    postponed: Option<StreamError>,
}

impl Input {
    pub fn new(origin: Origin, options: Options) -> Self {
        Self {
            origin,
            options,
            counts: Counts::default(),
            past_end: false,
            buffer: Vec::new(),
            start: 0,
            plain_end: 0,
            exhausted: false,
            previous_column: 0,
            mark: None,
            postponed: None,
        }
    }

    pub fn set_options(&mut self, options: Options) {
        self.options = options;
        self.plain_end = 0;
    }

    /// Adopts the encoding that the device declares at its start, if it declares one.
    pub fn read_signature(&mut self) -> Result<()> {
        while self.unread().len() < signature::REACH && !self.unread().contains(&b'\n') && self.fetch()? {}
        let declared = signature::detect(self.unread())?;
        self.options.signature = declared.is_some();
        if let Some((encoding, width)) = declared {
            self.options.encoding = encoding;
            self.start += width;
            self.counts.bytes += width as u64;
        }
        Ok(())
    }

    /// Takes the action for reading past the end, if the end has been reported.
    #[inline]
    pub fn begin(&mut self) -> Result<()> {
        if self.past_end {
            match self.options.eof_action {
                EofAction::Error => return Err(StreamError::PastEnd),
                EofAction::EofCode => {}
                EofAction::Reset => {
                    self.past_end = false;
                    self.exhausted = false;
                }
            }
        }
        Ok(())
    }

    /// The fast path: the character `ahead` places on, if it is known to need no decoding.
    #[inline]
    pub fn plain(&self, ahead: usize) -> Option<char> {
        let index = self.start + ahead;
        (index < self.plain_end).then(|| char::from(self.buffer[index]))
    }

    /// All the characters ahead that are known to need no decoding.
    #[inline]
    pub fn plain_bytes(&self) -> &[u8] {
        self.buffer.get(self.start..self.plain_end).unwrap_or(&[])
    }

    /// Consumes some of [`Input::plain_bytes`], among which is no line end.
    #[inline]
    pub fn skip_in_line(&mut self, count: usize) {
        self.start += count;
        self.counts.add_in_line(count);
    }

    /// Consumes the character that `plain(0)` gives, if it gives one.
    #[inline]
    pub fn take_plain(&mut self) -> Option<char> {
        let character = self.plain(0)?;
        self.consume(character, 1);
        Some(character)
    }

    pub fn get_char(&mut self) -> Result<Option<char>> {
        let offset = self.counts.bytes;
        let unit = self.take_unit()?;
        self.past_end = unit.is_none();
        unit.map(|unit| unit.character.ok_or(StreamError::BadEncoding { offset })).transpose()
    }

    pub fn peek_char(&mut self) -> Result<Option<char>> {
        let offset = self.counts.bytes;
        self.look(0)?.map(|unit| unit.character.ok_or(StreamError::BadEncoding { offset })).transpose()
    }

    #[inline]
    pub fn get_byte(&mut self) -> Result<Option<u8>> {
        let byte = self.peek_byte()?;
        match byte {
            Some(byte) => self.consume(char::from(byte), 1),
            None => self.past_end = true,
        }
        Ok(byte)
    }

    #[inline]
    pub fn peek_byte(&mut self) -> Result<Option<u8>> {
        if self.unread().is_empty() {
            self.fetch()?;
        }
        Ok(self.unread().first().copied())
    }

    /// Consumes one unit, valid or not.
    pub fn take_unit(&mut self) -> Result<Option<Unit>> {
        let unit = self.look(0)?;
        if let Some(Unit { character, width }) = unit {
            self.consume(character.unwrap_or(char::REPLACEMENT_CHARACTER), width);
        }
        Ok(unit)
    }

    /// The unit `ahead` places on. Fetches no more than it needs, because a fetch may wait.
    pub fn look(&mut self, ahead: usize) -> Result<Option<Unit>> {
        self.extend_plain();
        let known = ahead.min(self.plain_end - self.start);
        let mut offset = known;
        for _ in known..ahead {
            let Some(unit) = self.unit_at(offset)? else { return Ok(None) };
            offset += unit.width;
        }
        self.unit_at(offset)
    }

    /// Makes `bytes`, which spell `character`, the next to be read.
    pub fn unget(&mut self, character: char, bytes: &[u8]) {
        let reused = bytes.len().min(self.start);
        self.buffer.splice(self.start - reused..self.start, bytes.iter().copied());
        self.start -= reused;
        self.mark = None;
        self.plain_end = 0;
        self.past_end = false;
        self.counts.remove(character, bytes.len(), self.previous_column);
    }

    /// Whether the next read is sure not to wait for a person or another process.
    pub fn is_ready(&self) -> bool {
        self.exhausted
            || !self.unread().is_empty()
            || matches!(self.origin, Origin::File(_) | Origin::Memory(_))
    }

    pub fn set_mark(&mut self) {
        self.mark = Some((self.start, self.counts));
    }

    pub fn clear_mark(&mut self) {
        self.mark = None;
    }

    pub fn return_to_mark(&mut self) {
        if let Some((start, counts)) = self.mark {
            self.start = start;
            self.counts = counts;
            self.plain_end = 0;
        }
    }

    pub fn postpone(&mut self, error: StreamError) {
        self.postponed = Some(error);
    }

    /// Fetches until a line end or the end of the stream is among the unread bytes.
    pub fn fetch_whole_line(&mut self) -> Result<()> {
        let mut searched = 0;
        while !self.unread()[searched..].contains(&b'\n') {
            searched = self.unread().len();
            if !self.fetch()? {
                break;
            }
        }
        Ok(())
    }

    /// Drops what is fetched and not consumed, and forgets that the end was met.
    pub fn discard(&mut self) {
        self.buffer.clear();
        self.mark = None;
        self.start = 0;
        self.plain_end = 0;
        self.past_end = false;
        self.exhausted = false;
    }

    /// Consumes all that is fetched, and forgets that the end was met.
    pub fn skip_fetched(&mut self) {
        self.counts.add_bytes(&self.buffer[self.start..]);
        self.discard();
    }

    /// Moves the device, and returns its new offset.
    pub fn seek(&mut self, target: SeekFrom) -> Result<u64> {
        let offset = match &mut self.origin {
            Origin::File(file) => (&**file).seek(target)?,
            Origin::Memory(cursor) => cursor.seek(target)?,
            Origin::Reader(_) | Origin::Console(_) => return Err(StreamError::CannotReposition),
        };
        self.discard();
        Ok(offset)
    }

    #[inline]
    fn unread(&self) -> &[u8] {
        &self.buffer[self.start..]
    }

    #[inline]
    fn consume(&mut self, character: char, width: usize) {
        if character == '\n' {
            self.previous_column = self.counts.column;
        }
        self.start += width;
        self.counts.add(character, width);
    }

    fn extend_plain(&mut self) {
        self.plain_end = self.plain_end.max(self.start);
        if self.options.encoding.extends_ascii() {
            let rest = &self.buffer[self.plain_end..];
            let is_plain = |byte: &u8| byte.is_ascii() && *byte != b'\r';
            // Whole chunks are tested with no early exit, which the compiler does many bytes at a time.
            let is_all_plain = |chunk: &&[u8; 32]| chunk.iter().fold(true, |all, byte| all & is_plain(byte));
            let whole = 32 * rest.as_chunks().0.iter().take_while(is_all_plain).count();
            self.plain_end += whole + rest[whole..].iter().take_while(|byte| is_plain(byte)).count();
        }
    }

    /// The unit that begins `offset` bytes on, with any line end turned into `'\n'`.
    fn unit_at(&mut self, offset: usize) -> Result<Option<Unit>> {
        let Some(unit) = self.decode_at(offset)? else { return Ok(None) };
        let line_end = self.options.line_end;
        if unit.character != Some('\r') || line_end == LineEnd::Lf {
            return Ok(Some(unit));
        }
        let newline = |width| Unit { character: Some('\n'), width };
        if line_end == LineEnd::Cr {
            return Ok(Some(newline(unit.width)));
        }
        Ok(Some(match self.decode_at(offset + unit.width)? {
            Some(Unit { character: Some('\n'), width }) => newline(unit.width + width),
            _ if line_end == LineEnd::Any => newline(unit.width),
            _ => unit,
        }))
    }

    fn decode_at(&mut self, offset: usize) -> Result<Option<Unit>> {
        let width = loop {
            match self.options.encoding.decode(&self.unread()[offset..]) {
                Decoded::Character(character, width) => {
                    return Ok(Some(Unit { character: Some(character), width }));
                }
                Decoded::Malformed(width) => break width,
                Decoded::Incomplete if self.fetch()? => {}
                Decoded::Incomplete => break self.unread().len() - offset,
            }
        };
        Ok(self.unread().get(offset).map(|&byte| {
            if self.options.lenient_decoding {
                Unit { character: Some(char::from(byte)), width: 1 }
            } else {
                Unit { character: None, width }
            }
        }))
    }

    /// Adds to the unread bytes, and tells whether there were any to add.
    #[cold]
    fn fetch(&mut self) -> Result<bool> {
        if self.exhausted {
            return Ok(false);
        }
        if let Some(error) = self.postponed.take() {
            return Err(error);
        }
        let spent = self.mark.as_mut().map_or(self.start, |(start, _)| std::mem::take(start));
        self.buffer.drain(..spent);
        self.plain_end = self.plain_end.saturating_sub(spent);
        self.start -= spent;
        let before = self.buffer.len();
        match &mut self.origin {
            Origin::File(file) => read_block(&mut Device(file.as_raw_fd()), &mut self.buffer)?,
            Origin::Memory(cursor) => drop(cursor.take(BLOCK_SIZE as u64).read_to_end(&mut self.buffer)?),
            Origin::Reader(reader) => read_block(reader, &mut self.buffer)?,
            Origin::Console(console) => console.fetch_line(&mut self.buffer)?,
        }
        self.exhausted = self.buffer.len() == before;
        Ok(!self.exhausted)
    }
}

/// Appends what one read gives: a second could wait for bytes that nobody has asked for.
fn read_block(reader: &mut dyn Read, buffer: &mut Vec<u8>) -> io::Result<()> {
    let before = buffer.len();
    buffer.resize(before + BLOCK_SIZE, 0);
    let outcome = loop {
        match reader.read(&mut buffer[before..]) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            outcome => break outcome,
        }
    };
    buffer.truncate(before + outcome.as_ref().map_or(0, |&count| count));
    outcome.map(drop)
}
