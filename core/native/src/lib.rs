//! Machine code for hot predicates. [`trilogue_engine::native`] explains how it fits in.

#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code, reason = "this processor has no back end"))]
mod analysis;
#[cfg(target_arch = "x86_64")]
mod x86_64;

use trilogue_engine::Machine;
use trilogue_engine::native::{Backend, THRESHOLD};

#[cfg(target_arch = "x86_64")]
fn backend() -> Option<Box<dyn Backend>> {
    Some(Box::new(x86_64::Compiler::default()))
}

#[cfg(not(target_arch = "x86_64"))]
fn backend() -> Option<Box<dyn Backend>> {
    None
}

/// Has the machine compile its hot procedures, if its options allow that and this processor has a back end.
/// `TRILOGUE_JIT_THRESHOLD` replaces the number of calls that are interpreted first, or says `never`.
pub fn enable(machine: &mut Machine) {
    let setting = std::env::var("TRILOGUE_JIT_THRESHOLD").unwrap_or_default();
    if let Some(backend) = backend().filter(|_| machine.options.native && setting != "never") {
        machine.set_backend(backend, setting.parse().unwrap_or(THRESHOLD));
    }
}
