//! The password file, whose lines are `host:port:database:user:password`.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;

/// The password of the first line that fits a host, port, database and user. The error says why the file is not used.
pub(super) fn look_up(file: &Path, wanted: [&str; 4]) -> Result<Option<Vec<u8>>, String> {
    let ignored = |reason: &str| format!("the password file {} was ignored: {reason}", file.display());
    let metadata = file.metadata().map_err(|error| ignored(&error.to_string()))?;
    if !metadata.is_file() {
        return Err(ignored("it is not a plain file"));
    }
    if metadata.permissions().mode() & 0o077 != 0 {
        return Err(ignored("others have access to it; give it mode 0600"));
    }
    let text = std::fs::read(file).map_err(|error| ignored(&error.to_string()))?;
    let mut lines = text.split(|byte| matches!(byte, b'\n' | b'\r')).filter(|line| !line.starts_with(b"#"));
    Ok(lines.find_map(|line| password_in(line, wanted)))
}

fn password_in(mut line: &[u8], wanted: [&str; 4]) -> Option<Vec<u8>> {
    for value in wanted {
        let (field, rest) = first_field(line);
        if !line.starts_with(b"*:") && field != value.as_bytes() {
            return None;
        }
        line = rest?;
    }
    Some(first_field(line).0)
}

/// The text before the first colon that has no backslash, and what follows that colon.
fn first_field(line: &[u8]) -> (Vec<u8>, Option<&[u8]>) {
    let mut field = Vec::new();
    let mut bytes = line.iter();
    while let Some(byte) = bytes.next() {
        match byte {
            b':' => return (field, Some(bytes.as_slice())),
            b'\\' => field.push(*bytes.next().unwrap_or(byte)),
            _ => field.push(*byte),
        }
    }
    (field, None)
}
