//! The machine that the fuzz targets share. It has every dialect, and its streams lead nowhere.

use std::cell::RefCell;
use std::io;

use trilogue_engine::{Machine, Options, PinnedMachine, Profile, Scope, Stop};
use trilogue_stream::Streams;

const PROFILES: [&Profile; 5] = [
    &trilogue_nu::PROFILE,
    &trilogue_sicstus::PROFILE,
    &trilogue_sicstus::RELEASE_3,
    &trilogue_als::PROFILE,
    &trilogue_als::CLASSIC,
];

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
        let scope = machine.install(PROFILES[usize::from(*choice) % PROFILES.len()]).unwrap();
        let work = |machine: &mut Machine| -> Result<(), Stop> {
            check(machine, scope, rest);
            Ok(())
        };
        machine.undoing(work).unwrap();
    });
}
