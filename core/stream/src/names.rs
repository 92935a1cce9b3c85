//! File names, and other words of the operating system's, as Unicode text from which they can be had again.
//!
//! A name is any bytes. Each byte that is not part of a character in UTF-8 becomes one of the private-use characters
//! U+10FE80 to U+10FEFF. Should a name have one of those itself, each of its bytes is treated in the same way.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

use trilogue_syntax::decode::TextModel;

use crate::bytes;

const ESCAPES: u32 = 0x10_fe00;

fn escape(byte: &u8) -> char {
    char::from_u32(ESCAPES + u32::from(*byte)).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn escaped_byte(character: char) -> Option<u8> {
    u8::try_from(u32::from(character).checked_sub(ESCAPES)?).ok().filter(|byte| !byte.is_ascii())
}

pub fn text(name: impl AsRef<OsStr>) -> String {
    let mut text = String::new();
    for chunk in name.as_ref().as_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            match escaped_byte(character) {
                Some(_) => text.extend(character.to_string().as_bytes().iter().map(escape)),
                None => text.push(character),
            }
        }
        text.extend(chunk.invalid().iter().map(escape));
    }
    text
}

pub fn os_string(text: &str) -> OsString {
    let mut name = Vec::with_capacity(text.len());
    for character in text.chars() {
        match escaped_byte(character) {
            Some(byte) => name.push(byte),
            None => name.extend(character.encode_utf8(&mut [0; 4]).bytes()),
        }
    }
    OsString::from_vec(name)
}

pub fn path(text: &str) -> PathBuf {
    os_string(text).into()
}

/// The path that a text names in a dialect with this kind of text.
pub fn path_in(model: TextModel, text: &str) -> PathBuf {
    if model == TextModel::Bytes { bytes::path_of(text) } else { path(text) }
}

/// The text that stands for a name in such a dialect.
pub fn text_in(model: TextModel, name: impl AsRef<OsStr>) -> String {
    if model == TextModel::Bytes { bytes::text_of_os(name) } else { text(name) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_name_comes_back_from_its_text() {
        for name in
            [&b"caf\xe9"[..], "caf\u{e9}".as_bytes(), "\u{10fee9}\u{10fe41}".as_bytes(), b"\xc3(\xff\xf4\x8f"]
        {
            assert_eq!(os_string(&text(OsStr::from_bytes(name))).as_bytes(), name);
        }
        assert_eq!(text("caf\u{e9}"), "caf\u{e9}");
    }
}
