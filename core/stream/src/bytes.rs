//! Text whose characters stand for bytes, as it goes to and from the operating system.

use std::ffi::{OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::PathBuf;

/// The bytes that the characters of a text stand for. Text from another dialect that is not bytes becomes UTF-8.
pub fn bytes_of(text: &str) -> Vec<u8> {
    if text.is_ascii() {
        return text.as_bytes().to_vec();
    }
    let bytes: Result<Vec<u8>, _> = text.chars().map(u8::try_from).collect();
    bytes.unwrap_or_else(|_| text.as_bytes().to_vec())
}

pub fn text_of_bytes(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub fn os_string_of(text: &str) -> OsString {
    OsString::from_vec(bytes_of(text))
}

pub fn path_of(text: &str) -> PathBuf {
    os_string_of(text).into()
}

pub fn text_of_os(name: impl AsRef<OsStr>) -> String {
    text_of_bytes(name.as_ref().as_bytes())
}
