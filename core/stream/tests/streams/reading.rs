//! The end of a stream, its counts, and serving a parser.

use std::io::{self, Read};

use trilogue_stream::{
    Content, Counts, Direction, Encoding, EndState, EofAction, Options, Stream, StreamError,
};
use trilogue_syntax::{Position, Source};

use crate::rest;

fn text(text: &str) -> Stream {
    Stream::from_text(text.to_owned())
}

#[test]
fn a_stream_is_before_then_at_then_past_its_end() {
    let mut stream = text("a");
    assert_eq!(stream.end_state().unwrap(), EndState::Not);
    stream.get_char().unwrap();
    assert_eq!(stream.peek_char().unwrap(), None);
    assert_eq!(stream.end_state().unwrap(), EndState::At);
    assert_eq!(stream.get_char().unwrap(), None);
    assert_eq!(stream.end_state().unwrap(), EndState::Past);
    assert!(matches!(stream.peek_char(), Err(StreamError::PastEnd)));
    stream.configure(|options| options.eof_action = EofAction::EofCode);
    assert_eq!(stream.get_char().unwrap(), None);
}

#[test]
fn direction_and_content_are_checked() {
    let mut stream = text("a");
    assert!(matches!(stream.put_char('a'), Err(StreamError::WrongDirection(Direction::Output))));
    assert!(matches!(Stream::null().get_char(), Err(StreamError::WrongDirection(Direction::Input))));
    assert!(matches!(stream.get_byte(), Err(StreamError::WrongType(Content::Text))));
    stream.configure(|options| options.mixed_access = true);
    assert_eq!(stream.get_byte().unwrap(), Some(b'a'));
}

#[test]
fn reading_and_writing_count_alike() {
    let expected = Counts { bytes: 7, characters: 6, lines: 1, column: 3 };
    let mut input = text("ab\ncéd");
    let mut output = Stream::null();
    output.put_str(&rest(&mut input)).unwrap();
    assert_eq!((input.counts(), output.counts()), (expected, expected));
}

#[test]
fn characters_put_back_are_read_again() {
    let mut stream = text("a\n");
    assert_eq!(rest(&mut stream), "a\n");
    stream.unget('\n').unwrap();
    assert_eq!(stream.counts(), Counts { bytes: 1, characters: 1, lines: 0, column: 1 });
    stream.unget('é').unwrap();
    assert_eq!(rest(&mut stream), "é\n");
}

#[test]
fn a_last_line_needs_no_line_end() {
    let mut stream = text("one\n\ntwo");
    let lines: Vec<_> = std::iter::from_fn(|| stream.get_line().unwrap()).collect();
    assert_eq!(lines, ["one", "", "two"]);
}

#[test]
fn a_parser_can_look_ahead_across_blocks() {
    let source = "abé\ncd".repeat(20_000);
    let characters: Vec<char> = source.chars().collect();
    let mut stream = text(&source);
    for index in 0..characters.len() {
        for ahead in [3, 0, 1] {
            assert_eq!(stream.peek(ahead), characters.get(index + ahead).copied());
        }
        stream.advance();
    }
    assert_eq!(stream.position(), Position { offset: 140_000, line: 20_001, column: 3 });
}

#[test]
fn errors_met_by_a_parser_are_held() {
    struct Failing;
    impl Read for Failing {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let mut stream = Stream::from_reader(Box::new(b"\xFF".chain(Failing)), Options::text(Encoding::Utf8));
    assert_eq!(stream.peek(0), Some(char::REPLACEMENT_CHARACTER));
    stream.advance();
    assert!(matches!(stream.take_error(), Some(StreamError::BadEncoding { offset: 0 })));
    assert_eq!(stream.peek(0), None);
    assert!(matches!(stream.take_error(), Some(StreamError::Io(_))));
}
