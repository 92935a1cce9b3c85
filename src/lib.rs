//! Trilogue runs programs written for NU-Prolog, SICStus and ALS Prolog, each by its own rules. This library embeds
//! it in a Rust program.
//!
//! ```
//! use trilogue::{Engine, Value};
//!
//! let mut prolog = Engine::new("sicstus")?;
//! prolog.load_text("parent(tom, ann). parent(tom, bob).")?;
//!
//! let mut children = Vec::new();
//! for answer in prolog.query("parent(tom, Child)")? {
//!     children.push(answer?["Child"].clone());
//! }
//! assert_eq!(children, [Value::atom("ann"), Value::atom("bob")]);
//! # Ok::<(), trilogue::Error>(())
//! ```
//!
//! An [`Engine`] stays on the thread that made it, and its answers are [`Value`]s that can go anywhere.
//! `halt/0` ends a query and not the process, and signals are left alone unless [`Settings`] says otherwise.
//! Prolog code still has the rights of the process: it can read and write files, and run commands.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod closures;
mod conversion;
mod dialects;
mod engine;
mod error;
mod query;
mod value;

pub use closures::Solutions;
pub use engine::{Engine, Settings};
pub use error::Error;
pub use num_bigint::BigInt;
pub use query::{Answer, Answers};
/// ```
/// #[global_allocator]
/// static ALLOCATOR: trilogue::CountingAllocator = trilogue::CountingAllocator;
/// # fn main() {}
/// ```
///
pub use trilogue_engine::machine::allocation::CountingAllocator;
pub use value::Value;

// For the programs of this package.
#[doc(hidden)]
pub use dialects::DIALECTS;
