//! Trilogue runs programs written for NU-Prolog, SICStus and ALS Prolog, each by its own rules.

mod dialects;

// For the programs of this package.
#[doc(hidden)]
pub use dialects::DIALECTS;
