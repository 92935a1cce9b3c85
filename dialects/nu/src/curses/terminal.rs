//! The terminal under the windows: its size, its modes and its keys. It must understand ANSI sequences.

use std::io;

use nix::sys::termios::{
    self, InputFlags, LocalFlags, OutputFlags, SetArg, SpecialCharacterIndices as Special, Termios,
};
use trilogue_stream::{Direction, interruption};

use super::window::Point;

const USUAL_SIZE: Point = (24, 80);

pub(super) fn size() -> Point {
    let mut size = libc::winsize { ws_row: 0, ws_col: 0, ws_xpixel: 0, ws_ypixel: 0 };
    // SAFETY: the request fills a structure of this type.
    unsafe { libc::ioctl(libc::STDOUT_FILENO, libc::TIOCGWINSZ, &raw mut size) };
    let choose = |variable: &str, reported: u16, usual: usize| {
        let set = std::env::var(variable).ok().and_then(|text| text.parse::<u16>().ok());
        set.into_iter().chain([reported]).find(|count| *count > 0).map_or(usual, usize::from)
    };
    (choose("LINES", size.ws_row, USUAL_SIZE.0), choose("COLUMNS", size.ws_col, USUAL_SIZE.1))
}

/// Nothing, if the input is no terminal.
pub(super) fn modes() -> Option<Termios> {
    termios::tcgetattr(io::stdin()).ok()
}

pub(super) fn set_modes(modes: Option<&Termios>) {
    // A terminal that has gone has no modes to keep.
    if let Some(modes) = modes {
        let _ = termios::tcsetattr(io::stdin(), SetArg::TCSADRAIN, modes);
    }
}

/// Switches `cbreak`, `raw`, `newline` or the terminal's own `echo`.
pub(super) fn switch(mode: &str, is_on: bool) {
    let Some(mut modes) = modes() else { return };
    match mode {
        "echo" => modes.local_flags.set(LocalFlags::ECHO, is_on),
        "newline" => {
            modes.input_flags.set(InputFlags::ICRNL, is_on);
            modes.output_flags.set(OutputFlags::ONLCR, is_on);
        }
        _ => {
            modes.local_flags.set(LocalFlags::ICANON, !is_on);
            modes.local_flags.set(LocalFlags::ISIG | LocalFlags::IEXTEN, !(is_on && mode == "raw"));
            modes.input_flags.set(InputFlags::IXON, !(is_on && mode == "raw"));
            modes.control_chars[Special::VMIN as usize] = 1;
            modes.control_chars[Special::VTIME as usize] = 0;
        }
    }
    set_modes(Some(&modes));
}

/// The `erase` or the `kill` character, or the `speed`.
pub(super) fn setting(name: &str) -> Option<usize> {
    let modes = modes()?;
    match name {
        "erase" => Some(modes.control_chars[Special::VERASE as usize].into()),
        "kill" => Some(modes.control_chars[Special::VKILL as usize].into()),
        // SAFETY: the pointer is to a whole structure.
        _ => speed(unsafe { libc::cfgetospeed(&libc::termios::from(modes)) }),
    }
}

fn speed(code: libc::speed_t) -> Option<usize> {
    use libc::{B300, B1200, B2400, B4800, B9600, B19200, B38400, B57600, B115200};
    let codes = [B300, B1200, B2400, B4800, B9600, B19200, B38400, B57600, B115200];
    let rates = [300, 1200, 2400, 4800, 9600, 19200, 38400, 57600, 115_200];
    Some(codes.iter().position(|known| *known == code).map_or(code as usize, |index| rates[index]))
}

/// The next key, past any line editor, or -1. The input must be a terminal.
pub(super) fn key(is_immediate: bool) -> io::Result<i64> {
    let before = modes();
    let mut byte = [0];
    if is_immediate && before.as_ref().is_some_and(|modes| modes.local_flags.contains(LocalFlags::ICANON)) {
        switch("cbreak", true);
    }
    let ready = interruption::prepare(libc::STDIN_FILENO, Direction::Input);
    let count = ready.map(|()| nix::unistd::read(io::stdin(), &mut byte));
    set_modes(before.as_ref());
    Ok(if count? == Ok(1) { byte[0].into() } else { -1 })
}
