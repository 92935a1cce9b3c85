//! Reading and writing C's memory. As in C, the program answers for its addresses.

use trilogue_engine::{Call, Outcome, Problem, Stop, builtins};

use crate::session::Session;
use crate::values::Kind;

/// The address in the first argument, and the kind in the second.
fn place(call: &Call) -> Result<(*mut u8, Kind), Stop> {
    let kind = call.typed(1, "foreign_kind", |kind| {
        Kind::of(kind).filter(|kind| !matches!(kind, Kind::Codes | Kind::Reference | Kind::Handle))
    })?;
    match call.count(0)? {
        0 => Err(Problem::Domain("address", call.term(0)).at(0)),
        address => Ok((address as *mut u8, kind)),
    }
}

builtins!(
    /// `'$foreign_allocate'(+Size, -Address)`: Takes so many zero bytes from C's heap.
    fn allocate(call: &mut Call) -> Outcome {
        // SAFETY: any size may be asked for.
        match unsafe { libc::calloc(call.count(0)?.max(1), 1) } as usize {
            0 => Err(Problem::Resource("memory").into()),
            address => call.unify_count(1, address),
        }
    }

    /// `'$foreign_free'(+Address)`: Gives memory back to C's heap.
    fn free(call: &mut Call) -> Outcome {
        // SAFETY: the program's promise.
        unsafe { libc::free(call.count(0)? as *mut libc::c_void) };
        Ok(true)
    }

    /// `'$foreign_load'(+Address, +Kind, ?Value)`: Value is of this kind, and is at Address.
    fn load(call: &mut Call) -> Outcome {
        let (address, kind) = place(call)?;
        let scope = call.scope();
        let mut word = [0; 8];
        // SAFETY: the program's promise.
        let value = unsafe {
            address.copy_to_nonoverlapping(word.as_mut_ptr(), kind.size());
            Session::new(call, scope).term_of(kind, u64::from_le_bytes(word))?
        };
        call.unify(2, value)
    }

    /// `'$foreign_store'(+Address, +Kind, +Value)`: Puts a value of this kind at Address.
    fn store(call: &mut Call) -> Outcome {
        let (address, kind) = place(call)?;
        let scope = call.scope();
        let value = call.term(2);
        let word = Session::new(call, scope).value_for(kind, value).map_err(|problem| problem.at(2))?;
        // SAFETY: the program's promise.
        unsafe { address.copy_from_nonoverlapping(word.to_le_bytes().as_ptr(), kind.size()) };
        Ok(true)
    }
);
