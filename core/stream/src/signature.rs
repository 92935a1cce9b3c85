//! Finds the encoding that a file declares at its start.

use crate::{Encoding, Result, StreamError};

/// How far into a file a declaration is looked for.
pub(crate) const REACH: usize = 1024;

/// A mark comes before any other that is a prefix of it.
const MARKS: [(Encoding, &[u8]); 5] = [
    (Encoding::Utf8, b"\xEF\xBB\xBF"),
    (Encoding::Utf32Le, b"\xFF\xFE\0\0"),
    (Encoding::Utf32Be, b"\0\0\xFE\xFF"),
    (Encoding::Utf16Le, b"\xFF\xFE"),
    (Encoding::Utf16Be, b"\xFE\xFF"),
];

pub(crate) fn byte_order_mark(encoding: Encoding) -> Option<&'static [u8]> {
    MARKS.iter().find(|(marked, _)| *marked == encoding).map(|&(_, mark)| mark)
}

/// The encoding that `start` declares, and how many of its bytes are not part of the text.
pub(crate) fn detect(start: &[u8]) -> Result<Option<(Encoding, usize)>> {
    if let Some(&(encoding, mark)) = MARKS.iter().find(|(_, mark)| start.starts_with(mark)) {
        return Ok(Some((encoding, mark.len())));
    }
    let text = String::from_utf8_lossy(&start[..start.len().min(REACH)]);
    let Some(name) = coding_comment(&text) else { return Ok(None) };
    let encoding = Encoding::from_name(name).ok_or_else(|| StreamError::UnknownEncoding(name.to_owned()))?;
    Ok(Some((encoding, 0)))
}

/// The name in `-*- coding: NAME -*-` on the first line that is not empty, less any line-end suffix.
fn coding_comment(text: &str) -> Option<&str> {
    let line = text.trim_start().split(['\n', '\r']).next()?;
    let (settings, _) = line.split_once("-*-")?.1.split_once("-*-")?;
    let mut pairs = settings.split(';').filter_map(|setting| setting.split_once(':'));
    let name = pairs.find(|(key, _)| key.trim().eq_ignore_ascii_case("coding"))?.1.trim();
    Some(["-unix", "-dos", "-mac"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(name))
}
