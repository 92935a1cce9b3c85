//! Conversion between one character and its bytes.

use crate::{Result, StreamError};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Ascii,
    /// Every byte is the character of that code, so this also serves where text is bytes.
    #[default]
    Latin1,
    Latin2,
    Latin9,
    Windows1252,
    Utf8,
    Utf16Be,
    Utf16Le,
    Utf32Be,
    Utf32Le,
}

/// What stands at the start of some bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    /// A character, and its width in bytes.
    Character(char, usize),
    /// This many bytes that are no character.
    Malformed(usize),
    /// Too few bytes to tell.
    Incomplete,
}

impl Encoding {
    /// Finds an encoding by a usual name, whatever its letter case and punctuation.
    pub fn from_name(name: &str) -> Option<Self> {
        let key = name.to_ascii_lowercase().replace(|c: char| !c.is_ascii_alphanumeric(), "");
        Some(match key.as_str() {
            "ascii" | "usascii" | "ansix341968" => Self::Ascii,
            "latin1" | "isolatin1" | "iso88591" => Self::Latin1,
            "latin2" | "isolatin2" | "iso88592" => Self::Latin2,
            "latin9" | "isolatin9" | "iso885915" => Self::Latin9,
            "windows1252" | "cp1252" => Self::Windows1252,
            "utf8" => Self::Utf8,
            "utf16" | "utf16be" => Self::Utf16Be,
            "utf16le" => Self::Utf16Le,
            "utf32" | "utf32be" => Self::Utf32Be,
            "utf32le" => Self::Utf32Le,
            _ => return None,
        })
    }

    /// The registered name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Ascii => "ANSI_X3.4-1968",
            Self::Latin1 => "ISO-8859-1",
            Self::Latin2 => "ISO-8859-2",
            Self::Latin9 => "ISO-8859-15",
            Self::Windows1252 => "windows-1252",
            Self::Utf8 => "UTF-8",
            Self::Utf16Be => "UTF-16BE",
            Self::Utf16Le => "UTF-16LE",
            Self::Utf32Be => "UTF-32BE",
            Self::Utf32Le => "UTF-32LE",
        }
    }

    /// Whether each ASCII character is the one byte of its code.
    #[inline]
    pub fn extends_ascii(self) -> bool {
        !matches!(self, Self::Utf16Be | Self::Utf16Le | Self::Utf32Be | Self::Utf32Le)
    }

    pub(crate) fn decode(self, bytes: &[u8]) -> Decoded {
        let Some(&first) = bytes.first() else { return Decoded::Incomplete };
        match self {
            Self::Utf16Be => decode_utf16(bytes, u16::from_be_bytes),
            Self::Utf16Le => decode_utf16(bytes, u16::from_le_bytes),
            Self::Utf32Be => decode_utf32(bytes, u32::from_be_bytes),
            Self::Utf32Le => decode_utf32(bytes, u32::from_le_bytes),
            Self::Latin1 => Decoded::Character(char::from(first), 1),
            _ if first.is_ascii() => Decoded::Character(char::from(first), 1),
            Self::Ascii => Decoded::Malformed(1),
            Self::Utf8 => decode_utf8(bytes),
            Self::Latin2 => decode_by_table(first, encoding_rs::ISO_8859_2),
            Self::Latin9 => decode_by_table(first, encoding_rs::ISO_8859_15),
            Self::Windows1252 => decode_by_table(first, encoding_rs::WINDOWS_1252),
        }
    }

    /// Appends the character's bytes, or nothing if it has none.
    pub(crate) fn encode(self, character: char, bytes: &mut Vec<u8>) -> Result<()> {
        let unrepresentable = || StreamError::Unrepresentable(character);
        let mut push = |byte: Option<u8>| -> Result<()> {
            bytes.push(byte.ok_or_else(unrepresentable)?);
            Ok(())
        };
        match self {
            Self::Ascii => push(u8::try_from(character).ok().filter(u8::is_ascii))?,
            Self::Latin1 => push(u8::try_from(character).ok())?,
            Self::Latin2 => push(encode_by_table(character, encoding_rs::ISO_8859_2))?,
            Self::Latin9 => push(encode_by_table(character, encoding_rs::ISO_8859_15))?,
            Self::Windows1252 => push(encode_by_table(character, encoding_rs::WINDOWS_1252))?,
            Self::Utf8 => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
            Self::Utf16Be => encode_utf16(character, bytes, u16::to_be_bytes),
            Self::Utf16Le => encode_utf16(character, bytes, u16::to_le_bytes),
            Self::Utf32Be => bytes.extend(u32::from(character).to_be_bytes()),
            Self::Utf32Le => bytes.extend(u32::from(character).to_le_bytes()),
        }
        Ok(())
    }

    /// Decodes all of `bytes`, reading each invalid one as Latin-1.
    pub(crate) fn decode_leniently(self, mut bytes: &[u8]) -> String {
        let mut text = String::with_capacity(bytes.len());
        while let Some(&first) = bytes.first() {
            let (character, width) = match self.decode(bytes) {
                Decoded::Character(character, width) => (character, width),
                _ => (char::from(first), 1),
            };
            text.push(character);
            bytes = &bytes[width..];
        }
        text
    }
}

fn decode_utf8(bytes: &[u8]) -> Decoded {
    let width = bytes.first().map_or(0, |first| first.leading_ones() as usize);
    match str::from_utf8(&bytes[..width.min(bytes.len())]) {
        Ok(text) => text.chars().next().map_or(Decoded::Incomplete, |c| Decoded::Character(c, width)),
        Err(error) => error.error_len().map_or(Decoded::Incomplete, Decoded::Malformed),
    }
}

fn decode_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Decoded {
    let (pairs, _) = bytes.as_chunks();
    let is_high_surrogate = |unit| (0xD800..0xDC00).contains(&unit);
    match char::decode_utf16(pairs.iter().copied().map(unit)).next() {
        Some(Ok(character)) => Decoded::Character(character, 2 * character.len_utf16()),
        Some(Err(error)) if pairs.len() > 1 || !is_high_surrogate(error.unpaired_surrogate()) => {
            Decoded::Malformed(2)
        }
        _ => Decoded::Incomplete,
    }
}

fn encode_utf16(character: char, bytes: &mut Vec<u8>, pair: fn(u16) -> [u8; 2]) {
    bytes.extend(character.encode_utf16(&mut [0; 2]).iter().copied().flat_map(pair));
}

fn decode_utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let Some(&four) = bytes.first_chunk() else { return Decoded::Incomplete };
    char::from_u32(unit(four)).map_or(Decoded::Malformed(4), |character| Decoded::Character(character, 4))
}

fn decode_by_table(byte: u8, table: &'static encoding_rs::Encoding) -> Decoded {
    table
        .decode_without_bom_handling_and_without_replacement(&[byte])
        .and_then(|text| text.chars().next())
        .map_or(Decoded::Malformed(1), |character| Decoded::Character(character, 1))
}

fn encode_by_table(character: char, table: &'static encoding_rs::Encoding) -> Option<u8> {
    let mut utf8 = [0; 4];
    let (bytes, _, unmappable) = table.encode(character.encode_utf8(&mut utf8));
    bytes.first().copied().filter(|_| !unmappable)
}
