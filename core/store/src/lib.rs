//! Stored files, as `docs/formats.md` describes them. They hold terms and never compiled code, so any later release
//! can open them and compile again.
//!
//! [`Terms`] are the contents of every [`Stored`] file. [`state`] turns a program into terms and back, [`executable`]
//! joins a file to the running binary, and [`assembly`] is the readable form of clauses.

pub mod assembly;
mod container;
pub mod executable;
mod fault;
pub mod state;
mod terms;

pub use container::{Kind, Stored, is_stored};
pub use fault::Fault;
pub use terms::{Decoder, Encoder, Terms};
