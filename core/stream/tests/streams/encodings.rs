//! Encodings, signatures and line ends.

use std::io::{self, Read};

use trilogue_stream::{Encoding, LineEnd, Options, Stream, StreamError};

use crate::rest;

/// Gives one byte a read, so that every character is split between fetches.
struct Trickle(io::Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn trickle(bytes: &[u8], options: Options) -> Stream {
    Stream::from_reader(Box::new(Trickle(io::Cursor::new(bytes.to_vec()))), options)
}

fn written(text: &str, options: Options) -> Vec<u8> {
    let mut stream = Stream::to_memory();
    stream.configure(|settings| *settings = options);
    stream.put_str(text).unwrap();
    stream.take_bytes()
}

fn detecting(bytes: &[u8]) -> Result<Stream, StreamError> {
    Stream::from_bytes(bytes.to_vec(), Options { signature: true, ..Options::default() })
}

#[test]
fn every_encoding_writes_and_reads_its_own_bytes() {
    let samples: [(Encoding, &str, &[u8]); 10] = [
        (Encoding::Ascii, "a", b"a"),
        (Encoding::Latin1, "aé", b"a\xE9"),
        (Encoding::Latin2, "ał", b"a\xB3"),
        (Encoding::Latin9, "a€", b"a\xA4"),
        (Encoding::Windows1252, "a€", b"a\x80"),
        (Encoding::Utf8, "aé😀", b"a\xC3\xA9\xF0\x9F\x98\x80"),
        (Encoding::Utf16Be, "a😀", b"\0a\xD8\x3D\xDE\0"),
        (Encoding::Utf16Le, "a😀", b"a\0\x3D\xD8\0\xDE"),
        (Encoding::Utf32Be, "😀", b"\0\x01\xF6\0"),
        (Encoding::Utf32Le, "😀", b"\0\xF6\x01\0"),
    ];
    for (encoding, text, bytes) in samples {
        assert_eq!(written(text, Options::text(encoding)), bytes, "{encoding:?}");
        assert_eq!(rest(&mut trickle(bytes, Options::text(encoding))), text, "{encoding:?}");
        assert_eq!(Encoding::from_name(encoding.name()), Some(encoding));
    }
}

#[test]
fn a_character_outside_the_encoding_is_refused() {
    for encoding in [Encoding::Ascii, Encoding::Latin1, Encoding::Latin2] {
        let mut stream = Stream::to_memory();
        stream.set_encoding(encoding);
        assert!(matches!(stream.put_str("a€b"), Err(StreamError::Unrepresentable('€'))));
        assert_eq!(stream.take_text(), "a");
    }
}

#[test]
fn invalid_bytes_are_reported_and_reading_goes_on() {
    let mut stream = trickle(b"\xFFa\xC3", Options::text(Encoding::Utf8));
    assert!(matches!(stream.get_char(), Err(StreamError::BadEncoding { offset: 0 })));
    assert_eq!(stream.get_char().unwrap(), Some('a'));
    assert!(matches!(stream.get_char(), Err(StreamError::BadEncoding { offset: 2 })));
    assert_eq!(stream.get_char().unwrap(), None);
}

#[test]
fn lenient_decoding_reads_invalid_bytes_as_latin_1() {
    let options = Options { lenient_decoding: true, ..Options::text(Encoding::Utf8) };
    assert_eq!(rest(&mut trickle(b"\xE9t\xC3\xA9\xE9", options)), "étéé");
}

#[test]
fn a_byte_order_mark_selects_the_encoding_and_is_skipped() {
    for bytes in
        [&b"\xEF\xBB\xBF\xC3\xA9"[..], b"\xFF\xFE\xE9\0", b"\xFE\xFF\0\xE9", b"\xFF\xFE\0\0\xE9\0\0\0"]
    {
        let mut stream = detecting(bytes).unwrap();
        assert!(stream.options().signature);
        assert_eq!(rest(&mut stream), "é");
    }
    assert!(!detecting(b"plain").unwrap().options().signature);
}

#[test]
fn a_coding_comment_selects_the_encoding() {
    let stream = detecting(b"\n% -*- Mode: Prolog; coding: utf-8-unix -*-\n").unwrap();
    assert_eq!(stream.options().encoding, Encoding::Utf8);
    assert!(
        matches!(detecting(b"% -*- coding: runes -*-"), Err(StreamError::UnknownEncoding(name)) if name == "runes")
    );
}

#[test]
fn line_ends_are_translated_both_ways() {
    for (line_end, read, write) in [
        (LineEnd::Lf, "a\r\nb\rc\n", "a\n"),
        (LineEnd::Cr, "a\n\nb\nc\n", "a\r"),
        (LineEnd::CrLf, "a\nb\rc\n", "a\r\n"),
        (LineEnd::Any, "a\nb\nc\n", "a\n"),
    ] {
        let options = Options { line_end, ..Options::default() };
        assert_eq!(rest(&mut trickle(b"a\r\nb\rc\n", options)), read);
        assert_eq!(written("a\n", options), write.as_bytes());
    }
}
