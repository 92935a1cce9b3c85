//! Calling C functions, as private builtins on which a dialect builds its own declarations.
//!
//! A function is named by its library's file and its symbol, and is linked when it is first called. So a clause
//! that calls one can be stored.

// Without calls, only the builtins on memory use sessions and values.
#![cfg_attr(not(feature = "calls"), allow(dead_code))]

#[cfg_attr(not(feature = "calls"), path = "absent.rs")]
mod functions;
#[cfg(feature = "calls")]
mod interface;
pub mod linker;
pub mod memory;
mod queries;
mod session;
mod values;

pub use functions::BUILTINS;
