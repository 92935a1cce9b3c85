//! An open stream and its properties. What can be done with one is in the submodules.

mod open;
mod position;
mod read;
mod waiting;
mod write;

use std::cell::RefMut;
use std::os::fd::RawFd;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::input::Input;
use crate::output::{Output, SharedOutput};
use crate::socket::Endpoint;
use crate::{Content, Direction, Encoding, LineEnd, Mode, Options, Result, StreamError};

pub struct Stream {
    input: Option<Input>,
    output: Option<SharedOutput>,
    mode: Mode,
    options: Options,
    file_name: Option<PathBuf>,
    /// Whether the device can be moved. If it also has both directions, they share its position.
    seekable: bool,
    terminal: bool,
    /// The direction last used.
    direction: Direction,
    /// The first error met while serving a parser.
    held_error: Option<StreamError>,
    socket: Option<Rc<Endpoint>>,
    /// The descriptor of a pipe or the like, which the stream keeps open.
    descriptor: Option<RawFd>,
}

impl Stream {
    pub fn mode(&self) -> Mode {
        self.mode
    }

    pub fn socket(&self) -> Option<&Rc<Endpoint>> {
        self.socket.as_ref()
    }

    /// The device to wait for, if using the stream could ever mean waiting.
    pub fn descriptor(&self) -> Option<RawFd> {
        self.socket.as_ref().map(|socket| socket.descriptor()).or(self.descriptor)
    }

    pub fn is_input(&self) -> bool {
        self.input.is_some()
    }

    pub fn is_output(&self) -> bool {
        self.output.is_some()
    }

    pub fn is_terminal(&self) -> bool {
        self.terminal
    }

    pub fn can_reposition(&self) -> bool {
        self.seekable && self.options.reposition != Some(false)
    }

    pub fn file_name(&self) -> Option<&Path> {
        self.file_name.as_deref()
    }

    pub fn set_file_name(&mut self, name: PathBuf) {
        self.file_name = Some(name);
    }

    /// The settings in force, with the encoding that was detected.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Changes the settings from here on, also for input that is fetched and not yet consumed.
    pub fn configure(&mut self, change: impl FnOnce(&mut Options)) {
        change(&mut self.options);
        if let Some(input) = &mut self.input {
            input.set_options(self.options);
        }
        if let Some(output) = &self.output {
            output.borrow_mut().options = self.options;
        }
    }

    pub fn set_encoding(&mut self, encoding: Encoding) {
        self.configure(|options| options.encoding = encoding);
    }

    /// Changes what ends a line of input, and gives what did. This is cheap enough to do for each term.
    pub fn replace_input_line_end(&mut self, line_end: LineEnd) -> LineEnd {
        self.input.as_mut().map_or(line_end, |input| std::mem::replace(&mut input.options.line_end, line_end))
    }

    /// Checks that the stream can move this content in this direction.
    #[inline]
    pub fn check(&self, direction: Direction, content: Content) -> Result<()> {
        let open = match direction {
            Direction::Input => self.is_input(),
            Direction::Output => self.is_output(),
        };
        if !open {
            Err(StreamError::WrongDirection(direction))
        } else if content != self.options.content && !self.options.mixed_access {
            Err(StreamError::WrongType(self.options.content))
        } else {
            Ok(())
        }
    }

    #[inline]
    fn input(&mut self) -> Result<&mut Input> {
        self.face(Direction::Input)?;
        self.input.as_mut().ok_or(StreamError::WrongDirection(Direction::Input))
    }

    #[inline]
    fn output(&mut self) -> Result<RefMut<'_, Output>> {
        self.face(Direction::Output)?;
        let output = self.output.as_ref().ok_or(StreamError::WrongDirection(Direction::Output))?;
        Ok(output.borrow_mut())
    }
}
