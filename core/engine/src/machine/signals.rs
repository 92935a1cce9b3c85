//! Getting the interpreter's attention: one comparison at each call serves collection, waking and signals.
//!
//! A builtin that waits or works for long handles signals itself, and then goes on from where it was.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicPtr, AtomicU64, AtomicUsize, Ordering::Relaxed};

use trilogue_stream::StreamError;
use trilogue_stream::interruption::{self, SYSTEM_SIGNALS};

use crate::{Machine, Problem, Response, Scope, Stop, Term};

/// Given a signal and the goal that was about to be called, says what to do in that goal's place.
pub type SignalHandler = fn(&mut Machine, i32, Term, Scope) -> Response;

#[derive(Default)]
pub(crate) struct Signals {
    /// A call stops for events when the top of the heap is above this.
    heap_limit: AtomicUsize,
    /// One bit for each signal that has arrived.
    arrived: AtomicU64,
    /// How many have been taken.
    taken: AtomicU64,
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

    /// Whether the system has sent a signal that is not yet handled.
    #[inline(always)]
    pub(crate) fn are_pending(&self) -> bool {
        self.arrived.load(Relaxed) & SYSTEM_SIGNALS != 0
    }

    pub(super) fn taken(&self) -> u64 {
        self.taken.load(Relaxed)
    }

    fn take(&self, among: u64) -> Option<i32> {
        let signal = (self.arrived.load(Relaxed) & among).trailing_zeros();
        (signal < 64).then(|| {
            self.arrived.fetch_and(!(1 << signal), Relaxed);
            self.taken.fetch_add(1, Relaxed);
            signal as i32
        })
    }
}

impl Machine {
    /// Has `handler` run at the first call after the signal arrives. `None` restores the system's default.
    /// Signal 0 is never sent by the system: it is for [`Machine::raise_signal`].
    ///
    /// If the machine may not [take signals](Machine::require_signals), the process stays as it is.
    pub fn on_signal(&mut self, signal: i32, handler: Option<SignalHandler>) {
        self.signal_handlers.retain(|(handled, _)| *handled != signal);
        self.signal_handlers.extend(handler.map(|handler| (signal, handler)));
        if !self.options.takes_signals {
            return;
        }
        if RECEIVER.load(Relaxed).cast_const() != Arc::as_ptr(&self.signals) {
            let signals: &'static Signals = Box::leak(Box::new(Arc::clone(&self.signals)));
            RECEIVER.store(std::ptr::from_ref(signals).cast_mut(), Relaxed);
            interruption::watch(&signals.arrived);
        }
        let action = if handler.is_some() { note_signal as *const () as usize } else { libc::SIG_DFL };
        // SAFETY: the handler only stores to atomics.
        unsafe { libc::signal(signal, action) };
    }

    /// Gives an error unless the machine may take signals. Call it before anything that would have one sent.
    pub fn require_signals(&self) -> Result<(), Stop> {
        if self.options.takes_signals {
            return Ok(());
        }
        Err(Problem::System("this needs signals, which the program that embeds Prolog has kept".to_owned())
            .into())
    }

    /// Acts as if the signal had arrived.
    pub fn raise_signal(&self, signal: i32) {
        self.signals.raise(signal);
    }

    /// The next of these signals that has arrived and has a handler.
    pub(super) fn take_signal(&mut self, among: u64) -> Option<(i32, SignalHandler)> {
        std::iter::from_fn(|| self.signals.take(among))
            .find_map(|signal| self.signal_handlers.iter().copied().find(|(handled, _)| *handled == signal))
    }

    /// Runs the handlers of the signals that have arrived, in the middle of a builtin. To them the interrupted goal
    /// is `true`. The builtin must give up if one of them fails, throws or aborts.
    pub fn handle_signals(&mut self, scope: Scope) -> Result<(), Stop> {
        while let Some((signal, handler)) = self.take_signal(SYSTEM_SIGNALS) {
            let goes_on = match handler(self, signal, Term::TRUE, scope) {
                Response::Stop(stop) => return Err(stop),
                Response::Fail => false,
                Response::Run(goal, scope) => self.solve(goal, scope)?,
            };
            if !goes_on {
                return Err(Problem::Abandoned.into());
            }
        }
        Ok(())
    }

    /// Does something that may wait. Each time that a signal ends the wait, handles that and tries again.
    /// `attempt` must run no Prolog code.
    pub fn patiently<T, E: Interruptible>(
        &mut self,
        scope: Scope,
        mut attempt: impl FnMut(&mut Machine) -> Result<T, E>,
    ) -> Result<Result<T, E>, Stop> {
        loop {
            match interruption::allowing(|| attempt(self)) {
                Err(error) if error.is_interruption() => self.handle_signals(scope)?,
                outcome => return Ok(outcome),
            }
        }
    }
}

/// An error that may only mean that a signal has ended a wait.
pub trait Interruptible {
    fn is_interruption(&self) -> bool;
}

impl Interruptible for io::Error {
    fn is_interruption(&self) -> bool {
        interruption::is_cause_of(self)
    }
}

impl Interruptible for StreamError {
    fn is_interruption(&self) -> bool {
        StreamError::is_interruption(self)
    }
}
