//! A range of memory that grows without moving.

use std::io;
use std::ptr;
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::Term;

/// Regions are placed far apart, where nothing else asks for addresses, and map only what they use.
/// Reserving their whole range instead would count against `ulimit -v`.
static NEXT_PLACE: AtomicUsize = AtomicUsize::new(1 << 44);
const SPACING: usize = 1 << 38;
/// A multiple of every page size.
const GRANULE: usize = 1 << 16;
/// Beyond this size, fewer page faults are worth the coarser pages.
const LARGE: usize = 3 << 20;
const LARGE_PAGE: usize = 2 << 20;

pub(crate) struct Region {
    start: *mut u8,
    size: usize,
    /// The range set aside, on a system that would not give us the place we asked for.
    reserved: Option<usize>,
}

fn map(place: *mut u8, size: usize, protection: i32, flags: i32) -> io::Result<*mut u8> {
    let flags = flags | libc::MAP_PRIVATE | libc::MAP_ANON | trilogue_system::MAP_WITHOUT_SWAP;
    // SAFETY: the mapping is anonymous, and is fixed only inside a range that the region has reserved.
    let mapped = unsafe { libc::mmap(place.cast(), size, protection, flags, -1, 0) };
    if mapped == libc::MAP_FAILED { Err(io::Error::last_os_error()) } else { Ok(mapped.cast()) }
}

fn unmap(place: *mut u8, size: usize) {
    // SAFETY: callers pass a range that they mapped and no longer use.
    unsafe { libc::munmap(place.cast(), size) };
}

impl Region {
    /// A region of `size` bytes that can grow to about `limit`.
    pub(crate) fn new(size: usize, limit: usize) -> io::Result<Region> {
        let place = NEXT_PLACE.fetch_add(SPACING, Ordering::Relaxed) as *mut u8;
        let mut region = Region { start: place, size: 0, reserved: None };
        if region.grow(size).is_err() {
            let reserved = (limit.min(SPACING) * 2 + size).next_multiple_of(GRANULE);
            region.start = map(ptr::null_mut(), reserved, libc::PROT_NONE, 0)?;
            region.reserved = Some(reserved);
            region.grow(size)?;
        }
        Ok(region)
    }

    #[inline]
    pub(crate) fn start(&self) -> *mut Term {
        self.start.cast()
    }

    #[inline]
    pub(crate) fn end(&self) -> *mut Term {
        self.start.wrapping_add(self.size).cast()
    }

    #[inline]
    pub(crate) fn size(&self) -> usize {
        self.size
    }

    /// The bytes from the start up to `top`.
    #[inline]
    pub(crate) fn used(&self, top: *mut Term) -> usize {
        top as usize - self.start as usize
    }

    pub(crate) fn contains(&self, cell: *mut Term) -> bool {
        (self.start()..self.end()).contains(&cell)
    }

    /// The cells from the start up to `top`, which must all have been written.
    #[inline]
    pub(crate) fn words<'a>(&self, top: *mut Term) -> &'a [Term] {
        assert!(self.used(top) <= self.size);
        // SAFETY: the range is mapped, and every word is a valid `Term` as far as Rust can tell.
        unsafe { std::slice::from_raw_parts(self.start(), self.used(top) / size_of::<Term>()) }
    }

    /// Makes the region at least `size` bytes long.
    pub(crate) fn grow(&mut self, size: usize) -> io::Result<()> {
        if size <= self.size {
            return Ok(());
        }
        if size > self.reserved.unwrap_or(SPACING) {
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        let size = size.next_multiple_of(if size > LARGE { LARGE_PAGE } else { GRANULE });
        let end = self.end().cast();
        let added = size - self.size;
        let flags = if self.reserved.is_some() { libc::MAP_FIXED } else { 0 };
        let mapped = map(end, added, libc::PROT_READ | libc::PROT_WRITE, flags)?;
        if mapped != end {
            unmap(mapped, added);
            return Err(io::ErrorKind::OutOfMemory.into());
        }
        if size > LARGE {
            trilogue_system::advise_large_pages(mapped, added);
        }
        self.size = size;
        Ok(())
    }

    /// Gives back what lies beyond `size` bytes.
    pub(crate) fn shrink(&mut self, size: usize) {
        let size = size.next_multiple_of(LARGE_PAGE);
        if size < self.size {
            let end = self.start.wrapping_add(size);
            match self.reserved {
                Some(_) => drop(map(end, self.size - size, libc::PROT_NONE, libc::MAP_FIXED)),
                None => unmap(end, self.size - size),
            }
            self.size = size;
        }
    }
}

impl Drop for Region {
    fn drop(&mut self) {
        unmap(self.start, self.reserved.unwrap_or(self.size));
    }
}
