//! Decides how the interpreter passes from one instruction to the next.
//!
//! Handlers end in a call to the next handler. That is only a jump, and so only safe, where the optimiser
//! makes sibling calls; every other build returns to a loop instead.

use std::env;

fn main() {
    let optimised = matches!(env::var("OPT_LEVEL").as_deref(), Ok("2" | "3"));
    let checked = env::var_os("CARGO_CFG_DEBUG_ASSERTIONS").is_some();
    let known_processor = matches!(env::var("CARGO_CFG_TARGET_ARCH").as_deref(), Ok("x86_64" | "aarch64"));
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(sibling_calls)");
    if optimised && known_processor && !checked {
        println!("cargo::rustc-cfg=sibling_calls");
    }
}
