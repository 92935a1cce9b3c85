//! The choices made when a stream is opened.

use crate::Encoding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Read,
    /// Creates the file, or empties it.
    Write,
    Append,
    /// Both directions. A file keeps its contents, and has one position for both.
    ReadWrite,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Input,
    Output,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Content {
    #[default]
    Text,
    Binary,
}

/// How the device represents what the program sees as `'\n'`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum LineEnd {
    #[default]
    Lf,
    Cr,
    CrLf,
    /// Reads any of the three, and writes a line feed.
    Any,
}

/// What reading does once the end has been reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EofAction {
    #[default]
    Error,
    /// Reports the end again.
    EofCode,
    /// Asks the device again.
    Reset,
}

/// Where an input stream stands in relation to its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndState {
    Not,
    At,
    Past,
}

/// When output is handed to the device.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Buffering {
    /// After every operation.
    None,
    Line,
    #[default]
    Block,
}

/// The settings of a stream. By default it is Latin-1 text that passes every byte unchanged.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub content: Content,
    /// Allows byte operations on text, and character operations on binary content.
    pub mixed_access: bool,
    pub encoding: Encoding,
    /// Reads a byte that is invalid in the encoding as Latin-1, instead of reporting it.
    pub lenient_decoding: bool,
    /// Reading: a byte-order mark or a coding comment overrides `encoding`. Writing: an empty file
    /// starts with a byte-order mark. Once a file is open, this tells whether that happened.
    pub signature: bool,
    pub line_end: LineEnd,
    pub eof_action: EofAction,
    pub buffering: Buffering,
    /// Whether repositioning is required or forbidden. With `None`, the device decides.
    pub reposition: Option<bool>,
    /// Refuses to open a file for output if it exists.
    pub create_new: bool,
}

impl Options {
    pub fn text(encoding: Encoding) -> Self {
        Self { encoding, ..Self::default() }
    }

    pub fn binary() -> Self {
        Self { content: Content::Binary, ..Self::default() }
    }
}
