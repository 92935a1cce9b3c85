//! Where a stream stands, and moving it.

use std::io::{self, SeekFrom};

use super::Stream;
use crate::{Counts, Direction, Result, StreamError};

impl Stream {
    /// The counts of the direction last used.
    #[inline]
    pub fn counts(&self) -> Counts {
        match (&self.input, &self.output, self.direction) {
            (_, Some(output), Direction::Output) => output.borrow().device_counts(),
            (Some(input), _, _) => input.counts,
            _ => Counts::default(),
        }
    }

    /// The number of characters since the last line end.
    pub fn column(&self) -> u64 {
        self.counts().column
    }

    /// Returns to where [`Self::counts`] gave `counts`.
    pub fn restore(&mut self, counts: Counts) -> Result<()> {
        self.seek(SeekFrom::Start(counts.bytes))?;
        self.set_counts(counts);
        Ok(())
    }

    /// Moves to a byte offset, and returns it as counted from the start. Lines cannot be known there,
    /// so they are counted afresh, and each byte before it is taken for a character.
    pub fn seek(&mut self, target: SeekFrom) -> Result<u64> {
        if !self.can_reposition() {
            return Err(StreamError::CannotReposition);
        }
        let here = self.counts().bytes;
        let target = match target {
            SeekFrom::Current(0) => return Ok(here),
            // The device is ahead of the program by what is buffered.
            SeekFrom::Current(distance) => SeekFrom::Start(
                here.checked_add_signed(distance).ok_or(io::Error::from(io::ErrorKind::InvalidInput))?,
            ),
            absolute => absolute,
        };
        let bytes =
            if self.is_input() { self.input()?.seek(target)? } else { self.output()?.seek(target)? };
        self.set_counts(Counts { bytes, characters: bytes, lines: 0, column: 0 });
        Ok(bytes)
    }

    pub(super) fn set_counts(&mut self, counts: Counts) {
        if let Some(input) = &mut self.input {
            input.counts = counts;
        }
        if let Some(output) = &self.output {
            output.borrow_mut().counts = counts;
        }
    }

    /// Prepares for an operation in `direction`.
    #[inline]
    pub(super) fn face(&mut self, direction: Direction) -> Result<()> {
        if self.direction == direction { Ok(()) } else { self.turn(direction) }
    }

    /// Changes direction. In a file, one direction goes on from where the other stopped.
    #[cold]
    fn turn(&mut self, direction: Direction) -> Result<()> {
        let counts = self.counts();
        let (Some(input), Some(output)) = (&mut self.input, &self.output) else {
            return Err(StreamError::WrongDirection(direction));
        };
        output.borrow_mut().flush()?;
        if self.seekable {
            input.seek(SeekFrom::Start(counts.bytes))?;
            self.set_counts(counts);
        } else {
            // Leaving the fast path makes the next read turn back, and so flush.
            input.set_options(self.options);
        }
        self.direction = direction;
        Ok(())
    }
}
