//! Streams whose device may make them wait: knowing whether it would, and giving up for a signal.

use super::Stream;
use crate::{Content, Result, StreamError, interruption};

impl Stream {
    /// Whether a signal could end a wait of this stream.
    #[inline]
    pub fn is_interruptible(&self) -> bool {
        !self.seekable && interruption::is_watching()
    }

    /// Does something that a signal may interrupt. What it has read is then unread again, so it can be repeated.
    /// Writing is not interrupted but cut short: see [`Self::owes_flush`].
    pub fn attempt<T>(&mut self, action: impl FnOnce(&mut Stream) -> Result<T>) -> Result<T> {
        if !self.is_interruptible() {
            return action(self);
        }
        if let Some(input) = &mut self.input {
            input.set_mark();
        }
        let result = interruption::allowing(|| action(self));
        if let Some(input) = &mut self.input {
            match result.as_ref().is_err_and(StreamError::is_interruption) {
                // A terminal, too, drops what has been typed before Ctrl-C.
                true if self.terminal && interruption::has_arrived(libc::SIGINT) => input.skip_fetched(),
                true => input.return_to_mark(),
                false => {}
            }
            input.clear_mark();
        }
        result
    }

    /// Whether a signal has cut short a flush that the stream's buffering asked for.
    pub fn owes_flush(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.borrow().owes_flush)
    }

    /// Whether some of what was written has not gone to the device.
    pub fn has_unsent(&self) -> bool {
        self.output.as_ref().is_some_and(|output| output.borrow().has_unsent())
    }

    /// Fetches what the device has now, and says whether a whole byte or character, the end or an error can be read
    /// without waiting. On a socket that serves lines it must be a whole line.
    pub fn can_read_now(&mut self) -> bool {
        let wants_line = self.socket.as_ref().is_some_and(|socket| socket.serves_lines());
        let content = self.options.content;
        let Some(input) = &mut self.input else { return true };
        let outcome = interruption::without_waiting(|| match content {
            _ if wants_line => input.fetch_whole_line(),
            Content::Text => input.look(0).map(drop),
            Content::Binary => input.peek_byte().map(drop),
        });
        match outcome {
            Ok(()) => true,
            Err(error) if error.is_interruption() => false,
            Err(error) => {
                input.postpone(error);
                true
            }
        }
    }
}
