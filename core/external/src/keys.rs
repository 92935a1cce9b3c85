//! The number by which an index knows a term. It is part of the format, so it must never change.

use trilogue_engine::{Number, Term};

/// The key of a term that could match any other.
pub(crate) const OPEN: i64 = 0;
/// Only this many parts of a term count, which also keeps its sharing from mattering.
const MOST_PARTS: usize = 256;

/// The 64-bit FNV-1a hash.
struct Hash(u64);

impl Hash {
    fn add(&mut self, bytes: &[u8]) {
        for byte in bytes {
            self.0 = (self.0 ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
        }
    }
}

/// [`OPEN`] if one of the parts that count is a variable. Two terms that unify have one key, or one is open.
pub(crate) fn key(term: Term) -> i64 {
    let mut hash = Hash(0xcbf2_9ce4_8422_2325);
    for part in term.subterms().take(MOST_PARTS) {
        match (part.functor(), part.as_number()) {
            (Some(functor), _) => {
                hash.add(functor.name_text().as_bytes());
                hash.add(&(functor.arity() as u32).to_le_bytes());
            }
            (_, Some(Number::Integer(value))) => hash.add(&value.to_le_bytes()),
            (_, Some(Number::BigInteger(value))) => hash.add(&value.to_signed_bytes_le()),
            (_, Some(Number::Float(value))) => hash.add(&value.to_le_bytes()),
            (None, None) => return OPEN,
        }
    }
    hash.0 as i64 | 1
}
