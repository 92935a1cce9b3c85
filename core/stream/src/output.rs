//! The writing half of a stream: encoding, line ends and the buffer.

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, Seek, SeekFrom, Write};
use std::mem;
use std::os::fd::AsRawFd;
use std::rc::Rc;

use crate::interruption::{self, Device};
use crate::{Buffering, Counts, LineEnd, Options, Result, StreamError};

const BLOCK_SIZE: usize = 32 * 1024;

/// Shared, because standard input and standard error flush standard output.
pub(crate) type SharedOutput = Rc<RefCell<Output>>;

pub(crate) enum Sink {
    File(Rc<File>),
    Writer(Box<dyn Write>),
    /// Also remembers its unfinished last line, which a line editor has to redraw.
    Terminal {
        writer: Box<dyn Write>,
        last_line: Vec<u8>,
    },
    /// Everything stays in the buffer.
    Memory,
    Null,
}

pub(crate) struct Output {
    sink: Sink,
    buffer: Vec<u8>,
    pub options: Options,
    pub counts: Counts,
    /// An output that is flushed before this one, so that the two appear in order.
    pub follows: Option<SharedOutput>,
    /// Whether that output is the same terminal, which then keeps the counts and the last line for both.
    pub shares_terminal: bool,
    /// Whether a signal has cut short a flush that nobody asked for by name.
    pub owes_flush: bool,
}

impl Output {
    pub fn shared(sink: Sink, options: Options) -> SharedOutput {
        let counts = Counts::default();
        Rc::new(RefCell::new(Self {
            sink,
            buffer: Vec::new(),
            options,
            counts,
            follows: None,
            shares_terminal: false,
            owes_flush: false,
        }))
    }

    #[inline]
    pub fn put_char(&mut self, character: char) -> Result<()> {
        if character.is_ascii() && self.passes_ascii() {
            return self.put_byte(character as u8);
        }
        self.encode(character)?;
        self.flush_if_due(|| character == '\n')
    }

    #[inline]
    pub fn put_byte(&mut self, byte: u8) -> Result<()> {
        self.buffer.push(byte);
        self.counts.add(char::from(byte), 1);
        self.flush_if_due(|| byte == b'\n')
    }

    pub fn put_str(&mut self, text: &str) -> Result<()> {
        if text.is_ascii() && self.passes_ascii() {
            return self.put_bytes(text.as_bytes());
        }
        let encoded = text.chars().try_for_each(|character| self.encode(character));
        self.flush_if_due(|| text.contains('\n')).and(encoded)
    }

    pub fn put_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        self.buffer.extend_from_slice(bytes);
        self.counts.add_bytes(bytes);
        self.flush_if_due(|| bytes.contains(&b'\n'))
    }

    /// Writes bytes that count as no character.
    pub fn put_mark(&mut self, mark: &[u8]) {
        self.buffer.extend_from_slice(mark);
        self.counts.bytes += mark.len() as u64;
    }

    #[inline]
    fn passes_ascii(&self) -> bool {
        self.options.encoding.extends_ascii() && matches!(self.options.line_end, LineEnd::Lf | LineEnd::Any)
    }

    fn encode(&mut self, character: char) -> Result<()> {
        let before = self.buffer.len();
        let spelling: &[char] = match (character, self.options.line_end) {
            ('\n', LineEnd::Cr) => &['\r'],
            ('\n', LineEnd::CrLf) => &['\r', '\n'],
            _ => &[character],
        };
        for &part in spelling {
            self.options.encoding.encode(part, &mut self.buffer)?;
        }
        self.counts.add(character, self.buffer.len() - before);
        Ok(())
    }

    #[inline]
    fn flush_if_due(&mut self, ended_line: impl FnOnce() -> bool) -> Result<()> {
        let asked = match self.options.buffering {
            Buffering::Block => false,
            Buffering::Line => ended_line(),
            Buffering::None => true,
        };
        if asked || self.buffer.len() >= BLOCK_SIZE { self.flush_or_owe() } else { Ok(()) }
    }

    /// The text is in the buffer by now, so a write must not look as if it had to be repeated.
    fn flush_or_owe(&mut self) -> Result<()> {
        match self.flush() {
            Err(error) if error.is_interruption() => {
                self.owes_flush = true;
                Ok(())
            }
            outcome => outcome,
        }
    }

    pub fn has_unsent(&self) -> bool {
        !self.buffer.is_empty()
    }

    /// Hands the buffer to the device. What the device refuses is reported once and dropped, so that
    /// the stream can still be closed. What a signal or a device that never waits holds up stays in the buffer.
    pub fn flush(&mut self) -> Result<()> {
        self.owes_flush = false;
        if self.buffer.is_empty() {
            return Ok(());
        }
        if let Some(earlier) = &self.follows {
            let mut earlier = earlier.borrow_mut();
            earlier.flush_for_another();
            if self.shares_terminal {
                earlier.note_shown(&self.buffer);
            }
        }
        match self.drain() {
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => Ok(()),
            Err(error) if !interruption::is_cause_of(&error) => {
                self.buffer.clear();
                Err(error.into())
            }
            written => Ok(written?),
        }
    }

    /// Flushes on behalf of another stream, which a failure here must not stop. What was refused
    /// stays buffered, and so fails again for this stream's own user.
    pub fn flush_for_another(&mut self) {
        let _ = self.drain();
    }

    /// Removes from the buffer as much as the device takes.
    fn drain(&mut self) -> io::Result<()> {
        match &mut self.sink {
            _ if self.buffer.is_empty() => Ok(()),
            Sink::File(file) => drain_into(&mut Device(file.as_raw_fd()), &mut self.buffer),
            Sink::Writer(writer) => drain_into(writer, &mut self.buffer),
            Sink::Terminal { writer, last_line } => {
                extend_last_line(last_line, &self.buffer);
                drain_into(writer, &mut self.buffer)
            }
            Sink::Memory => Ok(()),
            Sink::Null => {
                self.buffer.clear();
                Ok(())
            }
        }
    }

    /// Moves the device, and returns its new offset.
    pub fn seek(&mut self, target: SeekFrom) -> Result<u64> {
        self.flush()?;
        match &self.sink {
            Sink::File(file) => Ok((&**file).seek(target)?),
            _ => Err(StreamError::CannotReposition),
        }
    }

    /// What a memory sink has collected. Other sinks give nothing.
    pub fn take_bytes(&mut self) -> Vec<u8> {
        if matches!(self.sink, Sink::Memory) { mem::take(&mut self.buffer) } else { Vec::new() }
    }

    /// The text before the cursor, if this is a terminal that has been flushed.
    pub fn unfinished_line(&self) -> String {
        match &self.sink {
            Sink::Terminal { last_line, .. } => self.options.encoding.decode_leniently(last_line),
            _ => String::new(),
        }
    }

    /// Notes that a terminal has echoed the end of a line that the user typed.
    pub fn note_echoed_line(&mut self) {
        if let Sink::Terminal { last_line, .. } = &mut self.sink {
            last_line.clear();
            self.counts.add('\n', 0);
        }
    }

    /// Notes that another stream has written to this terminal.
    fn note_shown(&mut self, bytes: &[u8]) {
        if let Sink::Terminal { last_line, .. } = &mut self.sink {
            extend_last_line(last_line, bytes);
            self.counts.add_bytes(bytes);
        }
    }

    /// The counts of the device, which include what another stream has written to a shared terminal.
    pub fn device_counts(&self) -> Counts {
        match &self.follows {
            Some(earlier) if self.shares_terminal => earlier.borrow().counts,
            _ => self.counts,
        }
    }
}

impl Drop for Output {
    /// A last resort: closing a stream flushes it first, and reports a failure.
    fn drop(&mut self) {
        let _ = self.flush();
    }
}

fn extend_last_line(last_line: &mut Vec<u8>, bytes: &[u8]) {
    last_line.extend_from_slice(bytes);
    if let Some(end) = last_line.iter().rposition(|&byte| byte == b'\n') {
        last_line.drain(..=end);
    }
}

fn drain_into(writer: &mut dyn Write, buffer: &mut Vec<u8>) -> io::Result<()> {
    while !buffer.is_empty() {
        match writer.write(buffer) {
            Ok(0) => return Err(io::ErrorKind::WriteZero.into()),
            Ok(count) => drop(buffer.drain(..count)),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    writer.flush()
}
