//! The machine that the fuzz targets share. It has every dialect, and its streams lead nowhere.

#![forbid(unsafe_code)]

use std::cell::RefCell;
use std::io;

use trilogue::DIALECTS;
use trilogue_engine::{Machine, Options, PinnedMachine, Scope, Stop};
use trilogue_stream::Streams;

pub fn new_machine() -> PinnedMachine {
    let mut machine = Machine::new(Options { memory_limit: 64 << 20, ..Options::default() }).unwrap();
    machine.streams =
        Streams::with_devices(Box::new(io::empty()), Box::new(io::sink()), Box::new(io::sink()), [false; 3]);
    machine
}

thread_local! {
    static MACHINE: RefCell<PinnedMachine> = RefCell::new(new_machine());
}

/// Gives `check` the dialect that the first byte chooses, and the other bytes. What it builds is freed.
pub fn in_dialect(input: &[u8], check: impl FnOnce(&mut Machine, Scope, &[u8])) {
    let Some((choice, rest)) = input.split_first() else { return };
    MACHINE.with_borrow_mut(|machine| {
        let scope = machine.install(DIALECTS.0[usize::from(*choice) % DIALECTS.0.len()].profile).unwrap();
        let work = |machine: &mut Machine| -> Result<(), Stop> {
            check(machine, scope, rest);
            Ok(())
        };
        machine.undoing(work).unwrap();
    });
}
