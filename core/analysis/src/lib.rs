//! A program as it would be loaded, found without running any of it.
//!
//! A [`System`] is a dialect's live tables together with its [`Rules`]. [`load`] reads files by them and gives a
//! [`Program`]: its sentences, modules and predicates, and what each goal refers to.

mod conditions;
mod directives;
mod goals;
mod loader;
mod program;
mod recursion;
pub mod rules;
mod system;
mod term;

pub use loader::{Input, Request, load};
pub use program::{
    Clause, Fault, FaultKind, File, Import, Key, Module, Place, Predicate, Program, Reference, Target, Use,
};
pub use rules::Rules;
pub use system::System;
pub use term::{Indicator, Sentence, Term};
