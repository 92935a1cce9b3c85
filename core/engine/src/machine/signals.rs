//! Getting the interpreter's attention: one comparison at each call serves collection, waking and signals.

use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize, Ordering::Relaxed};

use crate::{Machine, Response, Scope, Term};

/// Given a signal and the goal that was about to be called, says what to do in that goal's place.
pub type SignalHandler = fn(&mut Machine, i32, Term, Scope) -> Response;

#[derive(Default)]
pub(crate) struct Signals {
    /// A call stops for events when the top of the heap is above this.
    heap_limit: AtomicUsize,
    /// One bit for each signal that has arrived.
    arrived: AtomicU64,
}

/// The machine that signals go to.
static RECEIVER: AtomicPtr<Signals> = AtomicPtr::new(std::ptr::null_mut());

extern "C" fn note_signal(signal: libc::c_int) {
    // SAFETY: the receiver is a leaked reference, so it is null or valid for ever.
    if let Some(signals) = unsafe { RECEIVER.load(Relaxed).as_ref() } {
        signals.raise(signal);
    }
}

impl Signals {
    #[inline(always)]
    pub(crate) fn need_attention(&self, heap_top: *mut Term) -> bool {
        heap_top as usize > self.heap_limit.load(Relaxed)
    }

    pub(crate) fn limit_address(&self) -> u64 {
        self.heap_limit.as_ptr() as u64
    }

    /// Makes the next call stop for events.
    #[inline(always)]
    pub(crate) fn attend(&self) {
        self.heap_limit.store(0, Relaxed);
    }

    pub(super) fn stop_above(&self, heap_top: *mut Term) {
        self.heap_limit.store(heap_top as usize, Relaxed);
        if self.arrived.load(Relaxed) != 0 {
            self.attend();
        }
    }

    fn raise(&self, signal: i32) {
        self.arrived.fetch_or(1 << (signal & 63), Relaxed);
        self.attend();
    }

    pub(super) fn take(&self) -> Option<i32> {
        let signal = self.arrived.load(Relaxed).trailing_zeros();
        (signal < 64).then(|| {
            self.arrived.fetch_and(!(1 << signal), Relaxed);
            signal as i32
        })
    }
}

impl Machine {
    /// Has `handler` run at the first call after the signal arrives. `None` restores the system's default.
    /// Signal 0 is never sent by the system: it is for [`Machine::raise_signal`].
    pub fn on_signal(&mut self, signal: i32, handler: Option<SignalHandler>) {
        self.signal_handlers.retain(|(handled, _)| *handled != signal);
        self.signal_handlers.extend(handler.map(|handler| (signal, handler)));
        if RECEIVER.load(Relaxed).cast_const() != Arc::as_ptr(&self.signals) {
            RECEIVER.store(Arc::into_raw(Arc::clone(&self.signals)).cast_mut(), Relaxed);
        }
        let action = if handler.is_some() { note_signal as *const () as usize } else { libc::SIG_DFL };
        // SAFETY: the handler only stores to atomics.
        unsafe { libc::signal(signal, action) };
    }

    /// Acts as if the signal had arrived.
    pub fn raise_signal(&self, signal: i32) {
        self.signals.raise(signal);
    }
}
