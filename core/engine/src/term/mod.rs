//! Terms: their cells, atoms and numbers, walks over them, and copies that outlive the heap.

mod atom;
mod atom_table;
pub(crate) mod cell;
mod cycles;
mod number;
mod order;
pub(crate) mod record;
mod walk;

pub use atom::{Atom, Functor, HeldAtom};
pub(crate) use atom::{AtomMarks, AtomUser};
pub use cell::{Shape, Term};
pub(crate) use cycles::SMALL_WALK;
pub use cycles::{CycleGuard, Pending};
pub use number::Number;
pub use order::NumberOrder;
pub use record::Record;
pub use walk::{Elements, Subterms};
