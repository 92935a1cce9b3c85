//! Prolog streams, with no knowledge of terms: a [`Stream`] moves characters or bytes to or from a
//! device, and [`Streams`] is the table of those that are open.
//!
//! ```
//! use trilogue_stream::Stream;
//!
//! let mut input = Stream::from_text("hi".to_owned());
//! let mut output = Stream::to_memory();
//! while let Some(character) = input.get_char()? {
//!     output.put_char(character.to_ascii_uppercase())?;
//! }
//! assert_eq!(output.take_text(), "HI");
//! # Ok::<(), trilogue_stream::StreamError>(())
//! ```

pub mod bytes;
mod console;
mod counts;
mod encoding;
mod error;
mod input;
pub mod interruption;
pub mod names;
mod options;
mod output;
pub mod replace;
mod signature;
pub mod socket;
mod stream;
mod table;
pub mod termination;

pub use console::LineEditor;
pub use counts::Counts;
pub use encoding::Encoding;
pub use error::{Result, StreamError};
pub use options::{Buffering, Content, Direction, EndState, EofAction, LineEnd, Mode, Options};
pub use stream::Stream;
pub use table::{StreamId, Streams};
