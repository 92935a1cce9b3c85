//! How much has passed through a stream.

/// The counts of a stream, all from zero. They are also a position that it can return to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    /// The offset in the device.
    pub bytes: u64,
    pub characters: u64,
    /// The line ends passed.
    pub lines: u64,
    /// The characters since the last line end.
    pub column: u64,
}

impl Counts {
    /// Counts a character that takes `width` bytes in the device.
    #[inline]
    pub(crate) fn add(&mut self, character: char, width: usize) {
        self.bytes += width as u64;
        self.characters += 1;
        if character == '\n' {
            self.lines += 1;
            self.column = 0;
        } else {
            self.column += 1;
        }
    }

    /// Counts characters of one byte each, none of which ends a line.
    #[inline]
    pub(crate) fn add_in_line(&mut self, count: usize) {
        self.bytes += count as u64;
        self.characters += count as u64;
        self.column += count as u64;
    }

    /// Counts bytes that are a character each.
    #[inline]
    pub(crate) fn add_bytes(&mut self, bytes: &[u8]) {
        self.add_in_line(bytes.len());
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.lines += bytes.iter().filter(|&&byte| byte == b'\n').count() as u64;
            self.column = (bytes.len() - last - 1) as u64;
        }
    }

    /// Undoes [`Self::add`]. A line end restores `previous_column`.
    pub(crate) fn remove(&mut self, character: char, width: usize, previous_column: u64) {
        self.bytes = self.bytes.saturating_sub(width as u64);
        self.characters = self.characters.saturating_sub(1);
        if character == '\n' {
            self.lines = self.lines.saturating_sub(1);
            self.column = previous_column;
        } else {
            self.column = self.column.saturating_sub(1);
        }
    }
}
