//! What a link to `call/N` remembers of the closures that it has called, for native code to read.

use std::cell::Cell;

use super::Link;
use crate::{Functor, Term};

/// How many closures one link remembers.
pub const PLACES: usize = 64;
/// A closure's place is the top bits of its functor and module, combined by exclusive or, times this.
pub const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub struct Closure {
    /// That of an atom has arity 0.
    pub(crate) functor: u64,
    /// The atom in its prefix, or 0 if it has none.
    pub(crate) module: u64,
    pub(crate) link: Option<&'static Link>,
}

pub(crate) struct Closures([Cell<Closure>; PLACES]);

impl Closures {
    pub(super) fn new() -> Box<Closures> {
        Box::new(Closures(std::array::from_fn(|_| Cell::default())))
    }

    pub(super) fn clear(&self) {
        for place in self.0.iter() {
            place.set(Closure::default());
        }
    }

    #[inline]
    pub(crate) fn remember(&self, functor: Functor, module: Option<Term>, link: &'static Link) {
        let functor = functor.0;
        let module = module.map_or(0, Term::bits);
        let place = (functor ^ module).wrapping_mul(MULTIPLIER) >> (64 - PLACES.ilog2());
        self.0[place as usize].set(Closure { functor, module, link: Some(link) });
    }
}
