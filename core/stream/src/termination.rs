//! Putting off the signals that would end the process, while it has temporary files to remove.

use std::sync::atomic::{AtomicI32, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::{mem, ptr};

use libc::{SIGALRM, SIGHUP, SIGINT, SIGPIPE, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

const FATAL: [i32; 10] =
    [SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGALRM, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];

/// How many values of [`Postponed`] there are.
static HOLDERS: Mutex<usize> = Mutex::new(0);
/// The signal that has been put off, or 0.
static ARRIVED: AtomicI32 = AtomicI32::new(0);

extern "C" fn note(signal: libc::c_int) {
    ARRIVED.store(signal, Relaxed);
}

/// While this lives, a signal that would end the process waits. It is caught rather than blocked, because a child
/// process would inherit a block.
pub struct Postponed(());

impl Postponed {
    #[must_use]
    pub fn begin() -> Postponed {
        let mut holders = HOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
        if *holders == 0 {
            exchange_actions(libc::SIG_DFL, note as *const () as usize);
        }
        *holders += 1;
        Postponed(())
    }
}

impl Drop for Postponed {
    fn drop(&mut self) {
        let mut holders = HOLDERS.lock().unwrap_or_else(PoisonError::into_inner);
        *holders -= 1;
        if *holders > 0 {
            return;
        }
        exchange_actions(note as *const () as usize, libc::SIG_DFL);
        let signal = ARRIVED.swap(0, Relaxed);
        if signal != 0 {
            // SAFETY: this touches no memory.
            unsafe { libc::raise(signal) };
        }
    }
}

/// Gives the action `new` to each fatal signal that has the action `old`.
fn exchange_actions(old: libc::sighandler_t, new: libc::sighandler_t) {
    for signal in FATAL {
        // SAFETY: zeros are a valid action, the pointer is to a local, and our handler only stores to an atomic.
        unsafe {
            let mut current: libc::sigaction = mem::zeroed();
            if libc::sigaction(signal, ptr::null(), &raw mut current) == 0 && current.sa_sigaction == old {
                libc::signal(signal, new);
            }
        }
    }
}
