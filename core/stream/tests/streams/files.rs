//! Opening and repositioning files.

use std::fs;
use std::io::SeekFrom;

use tempfile::NamedTempFile;
use trilogue_stream::{Encoding, EofAction, Mode, Options, Stream, StreamError};

use crate::rest;

fn file(contents: &str) -> NamedTempFile {
    let file = NamedTempFile::new().unwrap();
    fs::write(&file, contents).unwrap();
    file
}

#[test]
fn writing_replaces_and_appending_adds_with_one_mark() {
    let file = file("old");
    let options = Options { signature: true, ..Options::text(Encoding::Utf8) };
    Stream::open(&file, Mode::Write, options).unwrap().put_str("a").unwrap();
    Stream::open(&file, Mode::Append, options).unwrap().put_str("b").unwrap();
    assert_eq!(fs::read_to_string(&file).unwrap(), "\u{FEFF}ab");
}

#[test]
fn an_existing_file_can_be_protected() {
    let file = file("old");
    assert!(Stream::open(&file, Mode::Write, Options { create_new: true, ..Options::default() }).is_err());
    assert_eq!(fs::read_to_string(&file).unwrap(), "old");
}

#[test]
fn a_directory_is_refused() {
    let directory = tempfile::tempdir().unwrap();
    assert!(matches!(Stream::open(&directory, Mode::Read, Options::default()), Err(StreamError::Io(_))));
}

#[test]
fn restoring_a_position_restores_its_counts_and_leaves_the_end() {
    let mut stream = Stream::open(file("a\nbc"), Mode::Read, Options::default()).unwrap();
    stream.get_line().unwrap();
    let saved = stream.counts();
    rest(&mut stream);
    stream.restore(saved).unwrap();
    assert_eq!(stream.counts(), saved);
    assert_eq!(rest(&mut stream), "bc");
}

#[test]
fn seeking_is_relative_to_the_program_and_not_the_buffer() {
    let mut stream = Stream::open(file("abcdef"), Mode::Read, Options::binary()).unwrap();
    stream.get_byte().unwrap();
    assert_eq!(stream.seek(SeekFrom::Current(2)).unwrap(), 3);
    assert!(stream.seek(SeekFrom::Current(-9)).is_err());
    assert_eq!(stream.get_byte().unwrap(), Some(b'd'));
    assert_eq!(stream.seek(SeekFrom::End(-1)).unwrap(), 5);
    stream.configure(|options| options.reposition = Some(false));
    assert!(matches!(stream.seek(SeekFrom::Start(0)), Err(StreamError::CannotReposition)));
}

#[test]
fn reading_and_writing_share_one_position() {
    let file = file("abcd");
    let mut stream = Stream::open(&file, Mode::ReadWrite, Options::default()).unwrap();
    assert_eq!(stream.get_char().unwrap(), Some('a'));
    stream.put_char('X').unwrap();
    assert_eq!(rest(&mut stream), "cd");
    stream.put_char('Y').unwrap();
    stream.seek(SeekFrom::Start(0)).unwrap();
    assert_eq!(rest(&mut stream), "aXcdY");
}

#[test]
fn resetting_at_the_end_sees_a_file_grow() {
    let file = file("a");
    let options = Options { eof_action: EofAction::Reset, ..Options::default() };
    let mut stream = Stream::open(&file, Mode::Read, options).unwrap();
    assert_eq!(rest(&mut stream), "a");
    fs::write(&file, "ab").unwrap();
    assert_eq!(rest(&mut stream), "b");
}
