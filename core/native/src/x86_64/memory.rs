//! Executable memory. Units share blocks, which are writable only while no code runs.

use std::cell::RefCell;
use std::rc::Rc;

use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};

const BLOCK_SIZE: usize = 64 << 10;
const ALIGNMENT: usize = 64;

/// Freed when the last code in it is. It is empty only while it is being written.
pub(super) type Block = RefCell<Option<ExecutableBuffer>>;

#[derive(Default)]
pub(super) struct Memory {
    current: Rc<Block>,
}

impl Memory {
    /// Places code that does not depend on its address. `None` if the system refuses.
    pub(super) fn place(&mut self, code: &[u8]) -> Option<(u64, Rc<Block>)> {
        let has_room = |buffer: &ExecutableBuffer| buffer.len() + code.len() + ALIGNMENT <= buffer.size();
        let mut buffer = if self.current.borrow().as_ref().is_some_and(has_room) {
            // Losing this block would take running code with it, and it has been through both changes before.
            self.current.take()?.make_mut().expect("a block of native code could not be opened again")
        } else {
            self.current = Rc::default();
            MutableBuffer::new(code.len().max(BLOCK_SIZE)).ok()?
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
        self.current.replace(Some(buffer));
        Some((address, Rc::clone(&self.current)))
    }
}
