//! The operating system. A call that it refuses simply fails.

pub mod clock;
pub mod files;
pub mod identity;
pub mod process;
pub mod signals;

use std::ffi::OsStr;

use trilogue_engine::{Atom, Call, Machine, Outcome, Term};
use trilogue_stream::bytes::text_of_os;

fn atom_of(name: impl AsRef<OsStr>) -> Term {
    Atom::transient(&text_of_os(name)).into()
}

fn string_of(machine: &mut Machine, text: impl AsRef<OsStr>) -> Term {
    machine.code_list(&text_of_os(text))
}

/// Unifies the last argument with a list of `Name = Value`.
fn unify_fields(call: &mut Call, fields: &[(&str, Term)]) -> Outcome {
    let field = |(name, value): &(&str, Term)| call.compound(Atom::EQUAL, &[Term::atom(name), *value]);
    let fields: Vec<Term> = fields.iter().map(field).collect();
    call.unify_list(call.arity() - 1, &fields)
}
