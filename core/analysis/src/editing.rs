//! Changing the text of a file, so that the rest keeps its bytes, its encoding and its line ends.

use std::ops::Range;
use std::path::Path;

use encoding_rs::{Encoding, MACINTOSH, UTF_8, UTF_16BE, UTF_16LE};
use similar::TextDiff;
use trilogue_syntax::decode::Utf32;

use crate::File;

/// New text for some bytes of [`File::text`].
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Edit {
    pub span: Range<usize>,
    pub text: String,
}

impl Edit {
    pub fn insertion(offset: usize, text: String) -> Edit {
        Edit { span: offset..offset, text }
    }

    /// Makes edits that do not overlap. Insertions at one place keep their order.
    pub fn apply(text: &str, edits: &[Edit]) -> String {
        let mut edited = String::with_capacity(text.len());
        let mut copied = 0;
        for edit in in_order(edits) {
            edited.extend([&text[copied..edit.span.start], &edit.text]);
            copied = edit.span.end;
        }
        edited + &text[copied..]
    }
}

fn in_order(edits: &[Edit]) -> Vec<&Edit> {
    let mut edits: Vec<_> = edits.iter().collect();
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    edits
}

/// A way from the bytes of a file to its text.
#[derive(Clone, Copy)]
enum Coding {
    /// Each byte is a character.
    Bytes,
    Decoded(Charset),
    /// It is decoded, and then each byte of its UTF-8 is a character.
    Recoded(Charset),
}

#[derive(Clone, Copy)]
enum Charset {
    Named(&'static Encoding),
    Utf32(Utf32),
}

fn as_characters(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

fn as_bytes(text: &str) -> Option<Vec<u8>> {
    text.chars().map(|character| u8::try_from(character).ok()).collect()
}

impl Coding {
    fn decode(self, bytes: &[u8]) -> Option<String> {
        match self {
            Coding::Bytes => Some(as_characters(bytes)),
            Coding::Decoded(Charset::Utf32(order)) => order.decode(bytes).ok(),
            Coding::Decoded(Charset::Named(encoding)) => {
                encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Into::into)
            }
            Coding::Recoded(encoding) => {
                Some(as_characters(Coding::Decoded(encoding).decode(bytes)?.as_bytes()))
            }
        }
    }

    fn encode(self, text: &str) -> Option<Vec<u8>> {
        match self {
            Coding::Bytes => as_bytes(text),
            Coding::Recoded(encoding) => {
                Coding::Decoded(encoding).encode(str::from_utf8(&as_bytes(text)?).ok()?)
            }
            Coding::Decoded(Charset::Named(encoding)) if encoding == UTF_16LE => {
                Some(text.encode_utf16().flat_map(u16::to_le_bytes).collect())
            }
            Coding::Decoded(Charset::Named(encoding)) if encoding == UTF_16BE => {
                Some(text.encode_utf16().flat_map(u16::to_be_bytes).collect())
            }
            Coding::Decoded(Charset::Utf32(order)) => Some(order.encode(text)),
            Coding::Decoded(Charset::Named(encoding)) => {
                let (bytes, _, has_unmappable) = encoding.encode(text);
                (!has_unmappable).then(|| bytes.into())
            }
        }
    }
}

/// How many bytes at the start of `raw` stand for `text`, whose line ends have been made line feeds.
fn raw_length(raw: &str, text: &str) -> Option<usize> {
    let mut rest = raw;
    for (index, line) in text.split('\n').enumerate() {
        if index > 0 {
            rest = rest.strip_prefix("\r\n").or_else(|| rest.strip_prefix(['\r', '\n']))?;
        }
        rest = rest.strip_prefix(line)?;
    }
    Some(raw.len() - rest.len())
}

/// A path as `patch` reads it: ended by a tab if it has a space, and in C's quotes if it has anything stranger.
fn name_in_diff(path: &Path) -> String {
    let is_strange = |character: char| character.is_control() || character == '"' || character == '\\';
    match path.to_str().filter(|name| !name.contains(is_strange) && name.trim() == *name) {
        Some(name) if name.contains(' ') => format!("{name}\t"),
        Some(name) => name.to_owned(),
        None => {
            let escaped = |byte: &u8| match *byte {
                b' '..=b'~' if !b"\"\\".contains(byte) => char::from(*byte).to_string(),
                _ => format!("\\{byte:03o}"),
            };
            format!("\"{}\"", path.as_os_str().as_encoded_bytes().iter().map(escaped).collect::<String>())
        }
    }
}

impl File {
    /// What some edits change, as a unified diff.
    pub fn difference(&self, edits: &[Edit]) -> String {
        let name = name_in_diff(&self.path);
        let edited = Edit::apply(&self.text, edits);
        TextDiff::from_lines(&self.text, &edited).unified_diff().header(&name, &name).to_string()
    }

    /// Replaces the file whole. It keeps its permissions, and any link to it.
    pub fn replace(&self, bytes: &[u8]) -> std::io::Result<()> {
        trilogue_stream::replace::file(&self.path, bytes)
    }

    /// The bytes of the file after some edits, or `None` if its encoding cannot hold them. `named` is the
    /// encoding with which it was asked for.
    pub fn edited(&self, edits: &[Edit], named: Option<&str>) -> Option<Vec<u8>> {
        if edits.is_empty() {
            return Some(self.bytes.clone());
        }
        let (mark, body) = self.bytes.split_at(match Utf32::of(&self.bytes) {
            Some(order) => order.mark_length(&self.bytes),
            None => Encoding::for_bom(&self.bytes).map_or(0, |(_, length)| length),
        });
        self.codings(named).into_iter().find_map(|coding| {
            let edited = coding.encode(&self.edited_raw(&coding.decode(body)?, edits)?)?;
            Some([mark, &edited].concat())
        })
    }

    /// The ways in which the file may have been decoded, the likeliest first.
    fn codings(&self, named: Option<&str>) -> Vec<Coding> {
        let comment = self.text.split_once("coding:").and_then(|(_, rest)| rest.split_whitespace().next());
        let comment = comment.map(|name| name.trim_end_matches([';', '*', '-']));
        let stems = comment.into_iter().chain(comment.and_then(|name| Some(name.rsplit_once('-')?.0)));
        let labelled = stems.chain(named).filter_map(|label| {
            let plain: Vec<u8> = label.bytes().filter(u8::is_ascii_alphanumeric).collect();
            Encoding::for_label(label.as_bytes()).or(Encoding::for_label(&plain))
        });
        let encodings = labelled.chain([UTF_8, UTF_16LE, UTF_16BE, MACINTOSH]).map(Charset::Named);
        let encodings = Utf32::of(&self.bytes).map(Charset::Utf32).into_iter().chain(encodings);
        let decoded = encodings.flat_map(|encoding| [Coding::Decoded(encoding), Coding::Recoded(encoding)]);
        decoded.chain([Coding::Bytes]).collect()
    }

    /// Makes the edits in text that still has its line ends, its `#!` line and what follows an end-of-file mark.
    fn edited_raw(&self, raw: &str, edits: &[Edit]) -> Option<String> {
        let first_end = raw.find(['\r', '\n']).unwrap_or(raw.len());
        let line_end =
            ["\r\n", "\r"].into_iter().find(|end| raw[first_end..].starts_with(end)).unwrap_or("\n");
        let (script_line, mut rest) = raw.split_at(if raw.starts_with("#!") { first_end } else { 0 });
        raw_length(rest, &self.text)?;
        let mut edited = script_line.to_owned();
        let mut copied = 0;
        for edit in in_order(edits) {
            let kept;
            (kept, rest) = rest.split_at(raw_length(rest, &self.text[copied..edit.span.start])?);
            rest = &rest[raw_length(rest, &self.text[edit.span.clone()])?..];
            edited.extend([kept, &edit.text.replace('\n', line_end)]);
            copied = edit.span.end;
        }
        Some(edited + rest)
    }
}
