//! The operating system. Its names and ALS Prolog's text are both bytes, so they pass unchanged.

pub mod clock;
pub mod files;
pub mod process;

pub use trilogue_stream::bytes::{bytes_of, os_string_of, path_of, text_of_bytes, text_of_os};
