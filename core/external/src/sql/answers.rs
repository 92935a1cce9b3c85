//! The rows of a query, which has run to its end before the program sees the first. A long result waits in a file.

use std::collections::VecDeque;
use std::fs::File;
use std::io::Write;
use std::os::unix::fs::FileExt;

use super::value::{Row, Value};
use crate::fault::Fault;

/// About how many bytes of rows are kept in memory.
const BATCH: usize = 1 << 18;

#[derive(Default)]
pub(super) struct Answers {
    /// The next rows, then the lengths of the batches in the file, then the last rows.
    first: VecDeque<Row>,
    batches: VecDeque<usize>,
    last: Vec<Row>,
    last_size: usize,
    file: Option<File>,
    /// Where the next batch starts. The file's own position would be shared with a child of `fork`.
    offset: u64,
}

impl Answers {
    pub(super) fn push(&mut self, row: Row) -> Result<(), Fault> {
        let size = |value: &Value| size_of::<Value>() + value.atom_name().map_or(0, <[u8]>::len);
        self.last_size += size_of::<Row>() + row.iter().map(size).sum::<usize>();
        self.last.push(row);
        if self.last_size > BATCH {
            let bytes =
                postcard::to_stdvec(&std::mem::take(&mut self.last)).map_err(std::io::Error::other)?;
            let file = self.file.take().map_or_else(tempfile::tempfile, Ok)?;
            self.file.insert(file).write_all(&bytes)?;
            self.batches.push_back(bytes.len());
            self.last_size = 0;
        }
        Ok(())
    }

    pub(super) fn pop(&mut self) -> Result<Option<Row>, Fault> {
        if self.first.is_empty() {
            self.first = match self.file.as_ref().zip(self.batches.pop_front()) {
                Some((file, length)) => {
                    let mut bytes = vec![0; length];
                    file.read_exact_at(&mut bytes, self.offset)?;
                    self.offset += length as u64;
                    postcard::from_bytes(&bytes).map_err(std::io::Error::other)?
                }
                None => std::mem::take(&mut self.last).into(),
            };
        }
        Ok(self.first.pop_front())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.first.is_empty() && self.batches.is_empty() && self.last.is_empty()
    }
}
