//! Making a stream for each kind of device.

use std::ffi::CString;
use std::fs::{File, OpenOptions};
use std::io::{self, Cursor, IsTerminal, Read, Seek, SeekFrom, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::FileTypeExt;
use std::path::Path;
use std::rc::Rc;

use super::Stream;
use crate::console::Console;
use crate::input::{Input, Origin};
use crate::interruption::{self, Device};
use crate::output::{Output, Sink};
use crate::socket::{Channel, Endpoint};
use crate::{
    Buffering, Content, Counts, Direction, Encoding, EofAction, Mode, Options, Result, StreamError, signature,
};

impl Stream {
    /// Opens a file. Its name is kept as given.
    pub fn open(path: impl AsRef<Path>, mode: Mode, options: Options) -> Result<Self> {
        let path = path.as_ref();
        Self::from_named_file(Self::open_file(path, mode, options)?, path, mode, options)
    }

    /// The first half of [`Self::open`]. With a named pipe it waits for the other end, and a signal may interrupt that.
    pub fn open_file(path: &Path, mode: Mode, options: Options) -> io::Result<File> {
        let writes = mode != Mode::Read;
        if interruption::is_allowed() && !options.create_new && is_named_pipe(path) {
            return open_named_pipe(path, mode);
        }
        OpenOptions::new()
            .read(matches!(mode, Mode::Read | Mode::ReadWrite))
            .write(writes)
            .append(mode == Mode::Append)
            .truncate(mode == Mode::Write)
            .create(writes)
            .create_new(writes && options.create_new)
            .open(path)
    }

    /// Waits for what [`Self::from_named_file`] would wait for, in a way that a signal may interrupt.
    pub fn await_signature(file: &File, mode: Mode, options: Options) -> io::Result<()> {
        let is_wanted = mode == Mode::Read && options.signature && options.content == Content::Text;
        if is_wanted && !file.is_terminal() {
            interruption::prepare(file.as_raw_fd(), Direction::Input)
        } else {
            Ok(())
        }
    }

    /// The second half of [`Self::open`].
    pub fn from_named_file(file: File, path: &Path, mode: Mode, options: Options) -> Result<Self> {
        Ok(Self { file_name: Some(path.to_owned()), ..Self::from_file(file, mode, options)? })
    }

    /// Takes over a file that is open in `mode`.
    pub fn from_file(mut file: File, mode: Mode, options: Options) -> Result<Self> {
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(io::Error::from(io::ErrorKind::IsADirectory).into());
        }
        let seekable = metadata.is_file();
        if options.reposition == Some(true) && !seekable {
            return Err(StreamError::CannotReposition);
        }
        let start = if mode == Mode::Append { SeekFrom::End(0) } else { SeekFrom::Current(0) };
        let offset = if seekable { file.seek(start)? } else { 0 };
        let terminal = !seekable && file.is_terminal();
        let file = Rc::new(file);
        let origin = matches!(mode, Mode::Read | Mode::ReadWrite).then(|| Origin::File(file.clone()));
        let mut stream = Self::new(origin, (mode != Mode::Read).then(|| Sink::File(file)), options);
        stream.mode = mode;
        stream.seekable = seekable;
        stream.terminal = terminal;
        stream.set_counts(Counts { bytes: offset, ..Default::default() });
        stream.settle_signature()?;
        Ok(stream)
    }

    /// Reads `text`. Offsets are those of the string.
    pub fn from_text(text: String) -> Self {
        Self::in_memory(text.into_bytes(), Options::text(Encoding::Utf8))
    }

    /// Reads `bytes` as if they were a file.
    pub fn from_bytes(bytes: Vec<u8>, options: Options) -> Result<Self> {
        let mut stream = Self::in_memory(bytes, options);
        stream.settle_signature()?;
        Ok(stream)
    }

    /// Collects text for [`Self::take_text`].
    pub fn to_memory() -> Self {
        Self::new(None, Some(Sink::Memory), Options::text(Encoding::Utf8))
    }

    /// Counts text and throws it away.
    pub fn null() -> Self {
        Self::new(None, Some(Sink::Null), Options::text(Encoding::Utf8))
    }

    /// Reads from a pipe or the like. No signature is looked for, as that could wait.
    pub fn from_reader(reader: Box<dyn Read>, options: Options) -> Self {
        Self::new(Some(Origin::Reader(reader)), None, options)
    }

    /// Writes to a pipe or the like.
    pub fn to_writer(writer: Box<dyn Write>, options: Options) -> Self {
        Self::new(None, Some(Sink::Writer(writer)), options)
    }

    /// Joins two independent directions, as of a socket. Output is flushed before reading.
    pub fn duplex(reader: Box<dyn Read>, writer: Box<dyn Write>, options: Options) -> Self {
        Self::new(Some(Origin::Reader(reader)), Some(Sink::Writer(writer)), options)
    }

    /// Reads or writes a socket, or does both.
    pub fn on_socket(socket: Rc<Endpoint>, mode: Mode, options: Options) -> Self {
        let channel = || Box::new(Channel(Rc::clone(&socket)));
        let origin = matches!(mode, Mode::Read | Mode::ReadWrite).then(|| Origin::Reader(channel()));
        let stream = Self::new(origin, (mode != Mode::Read).then(|| Sink::Writer(channel())), options);
        Self { socket: Some(socket), ..stream }
    }

    /// Reads from a pipe that can be waited for.
    pub fn from_pipe(pipe: impl AsRawFd + 'static, options: Options) -> Self {
        Self { descriptor: Some(pipe.as_raw_fd()), ..Self::from_reader(Box::new(Device(pipe)), options) }
    }

    /// Writes to a pipe that can be waited for.
    pub fn to_pipe(pipe: impl AsRawFd + 'static, options: Options) -> Self {
        Self { descriptor: Some(pipe.as_raw_fd()), ..Self::to_writer(Box::new(Device(pipe)), options) }
    }

    /// Standard input, output and error on these devices. `terminals` tells which are terminals.
    pub(crate) fn standard(
        input: Box<dyn Read>,
        output: Box<dyn Write>,
        error: Box<dyn Write>,
        terminals: [bool; 3],
    ) -> [Self; 3] {
        let [input_is_terminal, output_is_terminal, error_is_terminal] = terminals;
        let options = |buffering| Options {
            buffering,
            lenient_decoding: true,
            eof_action: EofAction::Reset,
            ..Options::text(Encoding::Utf8)
        };
        let screen = if output_is_terminal {
            Output::shared(Sink::Terminal { writer: output, last_line: Vec::new() }, options(Buffering::Line))
        } else {
            Output::shared(Sink::Writer(output), options(Buffering::Block))
        };
        let errors = Output::shared(Sink::Writer(error), options(Buffering::None));
        errors.borrow_mut().follows = Some(screen.clone());
        errors.borrow_mut().shares_terminal = output_is_terminal && error_is_terminal;
        let console = Console::new(input, screen.clone(), input_is_terminal);
        let [output, error] = [screen, errors].map(|output| {
            let blank = Self::new(None, None, output.borrow().options);
            Self { output: Some(output), mode: Mode::Append, ..blank }
        });
        let mut streams =
            [Self::new(Some(Origin::Console(console)), None, options(Buffering::Line)), output, error];
        for (stream, terminal) in streams.iter_mut().zip(terminals) {
            stream.terminal = terminal;
        }
        streams[0].descriptor = Some(io::stdin().as_raw_fd());
        streams
    }

    fn in_memory(bytes: Vec<u8>, options: Options) -> Self {
        Self { seekable: true, ..Self::new(Some(Origin::Memory(Cursor::new(bytes))), None, options) }
    }

    fn new(origin: Option<Origin>, sink: Option<Sink>, options: Options) -> Self {
        let (mode, direction) = match (&origin, &sink) {
            (Some(_), Some(_)) => (Mode::ReadWrite, Direction::Input),
            (Some(_), None) => (Mode::Read, Direction::Input),
            (None, _) => (Mode::Write, Direction::Output),
        };
        Self {
            input: origin.map(|origin| Input::new(origin, options)),
            output: sink.map(|sink| Output::shared(sink, options)),
            mode,
            options,
            file_name: None,
            seekable: false,
            terminal: false,
            direction,
            held_error: None,
            socket: None,
            descriptor: None,
        }
    }

    /// Reads or writes the signature that the options ask for, and records whether there is one.
    fn settle_signature(&mut self) -> Result<()> {
        let mut settled = self.options;
        settled.signature &= settled.content == Content::Text && !self.terminal && self.counts().bytes == 0;
        if settled.signature {
            if let Some(input) = &mut self.input {
                input.read_signature()?;
                settled = input.options;
            } else if let Some(mark) = signature::byte_order_mark(settled.encoding) {
                self.output()?.put_mark(mark);
            } else {
                settled.signature = false;
            }
        }
        self.configure(|options| *options = settled);
        Ok(())
    }
}

fn is_named_pipe(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo())
}

/// The standard library's `open` goes on waiting after a signal.
fn open_named_pipe(path: &Path, mode: Mode) -> io::Result<File> {
    let name = CString::new(path.as_os_str().as_bytes())?;
    let access = match mode {
        Mode::Read => libc::O_RDONLY,
        Mode::ReadWrite => libc::O_RDWR,
        Mode::Write | Mode::Append => libc::O_WRONLY,
    };
    // SAFETY: the name ends in a zero.
    let open =
        || interruption::checked(unsafe { libc::open(name.as_ptr(), access | libc::O_CLOEXEC) } as isize);
    let descriptor = interruption::system_call(open)?;
    // SAFETY: the descriptor has just been opened, and nothing else owns it.
    Ok(unsafe { File::from_raw_fd(descriptor as i32) })
}
