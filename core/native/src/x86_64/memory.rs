//! Executable memory. Units share blocks, which are writable only while no code runs.

use std::cell::RefCell;
use std::rc::Rc;

use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};
use trilogue_engine::machine::allocation;

const BLOCK_SIZE: usize = 64 << 10;
const ALIGNMENT: usize = 64;

/// Freed when the last code in it is.
#[derive(Default)]
pub(super) struct Block {
    /// Empty while it is being written.
    buffer: RefCell<Option<ExecutableBuffer>>,
    /// What it adds to the memory in use.
    size: usize,
}

impl Drop for Block {
    fn drop(&mut self) {
        allocation::note_freed(self.size);
    }
}

#[derive(Default)]
pub(super) struct Memory {
    current: Rc<Block>,
}

impl Memory {
    /// Places code that does not depend on its address. `None` if the system refuses.
    pub(super) fn place(&mut self, code: &[u8]) -> Option<(u64, Rc<Block>)> {
        let has_room = |buffer: &ExecutableBuffer| buffer.len() + code.len() + ALIGNMENT <= buffer.size();
        let mut buffer = if self.current.buffer.borrow().as_ref().is_some_and(has_room) {
            // Losing this block would take running code with it, and it has been through both changes before.
            self.current.buffer.take()?.make_mut().expect("a block of native code could not be opened again")
        } else {
            let size = code.len().max(BLOCK_SIZE);
            allocation::note_taken(size);
            self.current = Rc::new(Block { buffer: RefCell::new(None), size });
            MutableBuffer::new(size).ok()?
        };
        let start = buffer.len().next_multiple_of(ALIGNMENT);
        buffer.set_len(start + code.len());
        buffer[start..].copy_from_slice(code);
        let sealed = buffer.make_exec();
        let buffer = if start == 0 {
            sealed.ok()?
        } else {
            sealed.expect("a block of native code could not be sealed again")
        };
        let address = buffer.as_ptr() as u64 + start as u64;
        self.current.buffer.replace(Some(buffer));
        Some((address, Rc::clone(&self.current)))
    }
}
