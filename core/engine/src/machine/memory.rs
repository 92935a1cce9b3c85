//! How the heap, the stack and the trail grow, and when that is refused.
//!
//! Compiled code takes heap cells without asking, because a margin always lies beyond the point at which
//! the next call stops for a collection. Bindings are trailed without asking too: a cell is on the trail
//! at most once, and the trail has as much room as the whole heap.

use std::io;
use std::time::Duration;

use super::region::Region;
use crate::term::CycleGuard;
use crate::{Machine, Problem, Stop, Term};

const CELL: usize = size_of::<Term>();
/// The cells that may be taken from the heap between two checks.
pub(crate) const HEAP_MARGIN: usize = 1 << 17;
/// The cells that may be pushed on the stack between two checks.
const STACK_MARGIN: usize = 1 << 13;
/// The least growth of the heap between two collections.
const SMALLEST_INTERVAL: usize = 4 << 20;

/// Eager collection eases off beyond this much live data, or a large test would never end.
const EAGER_SIZE: usize = 16 << 10;
/// It also eases off after this many collections, for the sake of a long test.
const EAGER_COUNT: usize = 20_000;
/// The least that new atoms may take between two sweeps.
pub(super) const SMALLEST_ATOM_BUDGET: usize = 16 << 20;

pub(crate) struct Memory {
    pub(crate) heap: Region,
    pub(crate) stack: Region,
    pub(crate) trail: Region,
    limit: usize,
    /// Whether to collect at every chance, which tests the collector.
    is_eager: bool,
    /// The heap is collected when its top passes this.
    pub(super) collect_at: *mut Term,
    /// The next collection takes in the old cells too if there are more bytes of them than this.
    pub(super) old_budget: usize,
    pub(super) globals: Vec<Term>,
    /// Cells too old for a nested collection to look at, which hold the result of a lasting assignment.
    pub(super) remembered: Vec<*mut Term>,
    /// Atoms are reclaimed when new ones have taken this many bytes.
    pub(super) atom_budget: usize,
    pub(super) history: Usage,
}

/// What memory is in use, in bytes, and what collection has done so far.
#[derive(Clone, Copy, Default, Debug)]
pub struct Usage {
    pub heap: usize,
    pub heap_free: usize,
    pub stack: usize,
    pub stack_free: usize,
    pub trail: usize,
    pub program: usize,
    pub collections: usize,
    pub collected: usize,
    pub collecting: Duration,
    pub atom_collections: usize,
}

/// A variable of the machine that holds a term without copying it, and keeps it through backtracking.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Global(usize);

/// The share of a limit on the process that Prolog's data may have. The trail's unused room, the
/// collector's tables and the program itself need the rest.
fn share_of_process_limits() -> usize {
    let share = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the pointer is to a local of the right type.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        (limit.rlim_cur as usize).saturating_sub(32 << 20) / 3
    };
    share(libc::RLIMIT_AS).min(share(libc::RLIMIT_DATA))
}

impl Memory {
    pub(super) fn new(limit: usize) -> io::Result<Memory> {
        let limit = limit.min(share_of_process_limits());
        let heap = Region::new(SMALLEST_INTERVAL / 2 + HEAP_MARGIN * CELL, limit)?;
        let is_eager = std::env::var_os("TRILOGUE_EAGER_COLLECTION").is_some();
        Ok(Memory {
            collect_at: heap.start().wrapping_byte_add(if is_eager { 0 } else { SMALLEST_INTERVAL / 2 }),
            stack: Region::new(STACK_MARGIN * CELL * 4, limit)?,
            trail: Region::new(heap.size(), limit)?,
            heap,
            limit,
            is_eager,
            old_budget: 4 * SMALLEST_INTERVAL,
            globals: Vec::new(),
            remembered: Vec::new(),
            atom_budget: SMALLEST_ATOM_BUDGET,
            history: Usage::default(),
        })
    }
}

pub(super) fn exhausted() -> Stop {
    Problem::Resource("memory").into()
}

impl Machine {
    pub fn usage(&self) -> Usage {
        let Memory { heap, stack, trail, history, .. } = &self.memory;
        Usage {
            heap: heap.used(self.h),
            heap_free: heap.size() - heap.used(self.h),
            stack: stack.used(self.stack_top()),
            stack_free: stack.size() - stack.used(self.stack_top()),
            trail: trail.used(self.tr),
            program: self.database.bytes,
            ..*history
        }
    }

    /// Lowers the memory limit, unless it is that low already.
    pub fn limit_memory(&mut self, bytes: usize) {
        self.memory.limit = self.memory.limit.min(bytes);
    }

    /// The bytes that may still be taken.
    fn allowance(&self) -> usize {
        let Usage { heap, stack, trail, program, .. } = self.usage();
        self.memory.limit.saturating_sub(heap + stack + trail + program + self.bags.bytes())
    }

    /// Refuses, with the resource error, if this many more bytes would pass the memory limit.
    pub fn afford(&self, bytes: usize) -> Result<(), Stop> {
        if bytes < self.allowance() { Ok(()) } else { Err(exhausted()) }
    }

    /// Makes room for this many heap cells, or gives the resource error. Call it before building a term
    /// whose size the program chose: the constructors themselves never refuse.
    #[inline]
    pub fn reserve(&mut self, cells: usize) -> Result<(), Stop> {
        if cells <= self.heap_room() {
            return Ok(());
        }
        self.afford(cells.saturating_mul(CELL))?;
        self.grow_heap(cells * CELL).map_err(|_| exhausted())
    }

    #[inline]
    fn heap_room(&self) -> usize {
        ((self.memory.heap.end() as usize - self.h as usize) / CELL).saturating_sub(HEAP_MARGIN)
    }

    /// Takes cells from the heap. The caller fills every one.
    #[inline]
    pub(crate) fn allocate(&mut self, cells: usize) -> *mut Term {
        if cells >= self.heap_room() {
            self.grow_heap(cells * CELL).unwrap_or_else(|error| self.give_up(&error));
        }
        let start = self.h;
        self.h = start.wrapping_add(cells);
        start
    }

    #[cold]
    fn grow_heap(&mut self, bytes: usize) -> io::Result<()> {
        let Memory { heap, trail, .. } = &mut self.memory;
        let size = heap.used(self.h) + bytes + 2 * HEAP_MARGIN * CELL;
        heap.grow(size)?;
        trail.grow(trail.used(self.tr) + heap.size())
    }

    /// The system refused memory below our own limit, at a point where nothing can be thrown.
    #[cold]
    fn give_up(&mut self, error: &io::Error) -> ! {
        let _ = self.streams.flush_all();
        eprintln!("error: the system has no more memory ({error}); try a lower --memory-limit");
        std::process::exit(2)
    }

    /// Makes room for a trail entry that restores a value.
    #[inline]
    pub(super) fn reserve_trail(&mut self) {
        let Memory { heap, trail, .. } = &mut self.memory;
        let needed = trail.used(self.tr) + heap.size() + 2 * CELL;
        if needed > trail.size() {
            trail.grow(needed + needed / 8).unwrap_or_else(|error| self.give_up(&error));
            // Collection also tidies the trail, and notices if the limit has been passed.
            self.memory.collect_at = self.memory.heap.start();
            self.signals.attend();
        }
    }

    /// Makes room for this many stack cells, or gives the resource error.
    #[cold]
    pub(crate) fn grow_stack(&mut self, cells: usize) -> Result<(), Stop> {
        self.afford((cells + STACK_MARGIN) * CELL)?;
        self.extend_stack(cells).map_err(|_| exhausted())
    }

    fn extend_stack(&mut self, cells: usize) -> io::Result<()> {
        let used = self.memory.stack.used(self.stack_top());
        let spare = (used / 2).min(self.allowance());
        self.memory.stack.grow(used + spare + (cells + 2 * STACK_MARGIN) * CELL)?;
        self.stack_limit = self.memory.stack.end().wrapping_sub(STACK_MARGIN);
        Ok(())
    }

    /// Takes cells from the stack, and gives the end of them. A passed limit is reported at the next call.
    #[inline]
    pub(super) fn allocate_stack(&mut self, cells: usize) -> *mut Term {
        let end = self.stack_top().wrapping_add(cells);
        if end > self.stack_limit {
            self.extend_stack(cells).unwrap_or_else(|error| self.give_up(&error));
            if self.allowance() < STACK_MARGIN * CELL {
                self.memory.collect_at = self.memory.heap.start();
                self.signals.attend();
            }
        }
        end
    }

    pub(super) fn set_limits(&mut self) {
        self.stack_limit = self.memory.stack.end().wrapping_sub(STACK_MARGIN);
        self.signals.stop_above(self.memory.collect_at);
    }

    /// Whether cells that survive a collection count as old, and are left out of the next few. That has more
    /// bindings undone on backtracking, which a lasting assignment would let a program see.
    pub(super) fn is_generational(&self) -> bool {
        !self.dialects.iter().any(|dialect| dialect.profile.semantics.assigns_lastingly)
    }

    /// Chooses when to collect next, and fits the regions to that. The interval grows with the work that
    /// a collection takes, so collecting stays a fixed share of the time.
    pub(super) fn plan_memory(&mut self, was_whole: bool) -> Result<(), Stop> {
        let Usage { heap, stack, trail, .. } = self.usage();
        let scanned = if self.is_generational() { 0 } else { heap };
        let wanted = SMALLEST_INTERVAL.max(3 * scanned + 2 * (stack + trail));
        let allowance = self.allowance();
        if was_whole {
            self.memory.old_budget = heap + (2 * heap).max(4 * SMALLEST_INTERVAL).min(allowance / 2);
        }
        let mut interval = wanted.min(allowance) & !(CELL - 1);
        let mut enough = allowance > self.memory.limit / 8;
        if self.grow_heap(interval).is_err() {
            (interval, enough) = (self.heap_room() * CELL, false);
        }
        self.memory.heap.shrink(2 * (heap + interval) + 2 * HEAP_MARGIN * CELL);
        self.memory.trail.shrink(2 * (trail + self.memory.heap.size()));
        self.memory.stack.shrink(4 * stack + 2 * SMALLEST_INTERVAL);
        if self.memory.is_eager {
            self.memory.old_budget *= usize::from(!self.memory.history.collections.is_multiple_of(4));
            let age = self.memory.history.collections.saturating_sub(EAGER_COUNT);
            interval = interval.min((heap + stack).saturating_sub(EAGER_SIZE) / 4 + age) & !(CELL - 1);
        }
        self.memory.collect_at = self.h.wrapping_byte_add(interval);
        self.set_limits();
        match (enough, was_whole) {
            (true, _) => Ok(()),
            (false, true) => Err(exhausted()),
            (false, false) => {
                self.memory.old_budget = 0;
                self.collect()
            }
        }
    }

    /// Asks for a collection of the whole heap at the next call.
    pub fn request_collection(&mut self) {
        self.memory.old_budget = 0;
        self.memory.collect_at = self.memory.heap.start().wrapping_sub(1);
        self.signals.attend();
    }

    pub fn new_global(&mut self, value: Term) -> Global {
        self.memory.globals.push(Term::NIL);
        let global = Global(self.memory.globals.len() - 1);
        self.set_global(global, value);
        global
    }

    pub fn global(&self, global: Global) -> Term {
        self.memory.globals[global.0].resolve()
    }

    pub fn set_global(&mut self, global: Global, value: Term) {
        self.memory.globals[global.0] = self.made_lasting(value);
    }

    /// Puts values in the place of references to bound variables, in the part of a term that is newer than
    /// any choice point. So `f(X)`, made while X was bound, keeps that value when X loses it.
    fn look_through_new_cells(&mut self, term: Term) {
        let (mut next, mut pending, mut guard) = (Some(term), Vec::new(), CycleGuard::default());
        while let Some(term) = next.take().or_else(|| pending.pop()) {
            if term.address() < self.hb || guard.repeats(term) {
                continue;
            }
            for index in 0..term.arity() {
                let argument = term.argument(index);
                self.set_argument(term, index, argument);
                if argument.is_compound() {
                    pending.extend(next.replace(argument));
                }
            }
        }
    }

    /// Gives back the memory that an abandoned computation took, if that is much.
    pub(super) fn trim_memory(&mut self) {
        let Usage { heap, heap_free, stack, stack_free, .. } = self.usage();
        if heap_free + stack_free > 8 * (heap + stack + SMALLEST_INTERVAL) {
            self.request_collection();
        }
    }

    /// Keeps backtracking from taking the term away. Its variables are unbound again as usual.
    pub(super) fn made_lasting(&mut self, value: Term) -> Term {
        let value = value.resolve();
        if value.is_pointer() {
            self.look_through_new_cells(value);
            (self.lasting_floor, self.heap_floor, self.hb) = (self.h, self.h, self.h);
        }
        value
    }
}
