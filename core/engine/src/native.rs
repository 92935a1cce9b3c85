//! What a native back end is given, and when it is asked.
//!
//! Native code takes over threaded code one cell at a time: each piece has the calling convention of a
//! handler, and replaces the handler in its cell. Return addresses and alternatives are still addresses of
//! cells, and a piece may leave any case to the handler that it replaced. So collection, waking, signals
//! and redefinition know nothing of it.

use std::any::Any;
use std::rc::Rc;
use std::time::{Duration, Instant};

pub use crate::compile::instruction::*;
use crate::compile::select;
use crate::database::ClauseRef;
pub use crate::interpreter::Code;
use crate::interpreter::call_in_line;
use crate::{Functor, Machine, ProcedureId, Term};

/// Where things are, in bytes.
pub mod layout {
    use std::mem::offset_of;

    use crate::Machine;
    use crate::machine::stack::{ChoiceFields, FrameFields};
    pub use crate::term::cell::{ATOM, ATTRIBUTED, BOXED, FLOAT_HEADER, INTEGER, LIST, STRUCTURE};

    macro_rules! offsets {
        ($record:ty, $origin:expr; $($name:ident = $field:ident),*) => {
            $(pub const $name: i32 = offset_of!($record, $field) as i32 - $origin as i32;)*
        };
    }

    offsets!(Machine, 0; X = x, H = h, E = e, HB = hb, TR = tr, CP = cp, B = b, B0 = b0, WOKEN = woken);
    offsets!(Machine, 0; HEAP_FLOOR = heap_floor, LASTING_FLOOR = lasting_floor, STACK_LIMIT = stack_limit, CLEANUP = cleanup);

    // Frames and choice points are known by their ends, and their terms lie below their fields.
    pub const FRAME_SIZE: i32 = size_of::<FrameFields>() as i32;
    offsets!(FrameFields, FRAME_SIZE; FRAME_PREVIOUS = previous, FRAME_CONTINUATION = continuation);
    pub const CHOICE_SIZE: i32 = size_of::<ChoiceFields>() as i32;
    offsets!(ChoiceFields, CHOICE_SIZE; CHOICE_COUNT = count, CHOICE_CP = cp, CHOICE_E = e, CHOICE_TR = tr);
    offsets!(ChoiceFields, CHOICE_SIZE; CHOICE_H = h, CHOICE_PREVIOUS = previous, CHOICE_ALTERNATIVE = alternative);
}

/// Threaded code, and the instructions from which it was made.
pub struct Part {
    pub instructions: Vec<Instruction>,
    pub code: Rc<Code>,
}

/// What to compile: a procedure's selection and its clauses, or one clause.
pub struct Unit {
    pub parts: Vec<Part>,
    /// The name of the procedure that begins at the first part, if one does.
    pub procedure: Option<Functor>,
    /// Which arguments were unbound in the call that made it hot: a hint at which terms it builds.
    pub unbound: Vec<bool>,
    /// The address of the word that a call compares with the top of the heap.
    pub heap_limit: u64,
    /// Unifies any two terms. It takes nothing from the heap.
    pub unify: extern "C" fn(&mut Machine, Term, Term) -> bool,
    /// The address of a function of the machine, the cell of a `Builtin` instruction, and the address of its
    /// arguments. It gives the cell to go on with. The heap's top and the frame must be in the machine.
    pub call_builtin: u64,
}

pub struct Compiled {
    /// For each part, the cells to take over and the addresses of their code.
    pub entries: Vec<Vec<(usize, u64)>>,
    /// Keeps that code in memory.
    pub memory: Rc<dyn Any>,
}

/// # Safety
/// The code at each entry must do what the handler of its cell does.
pub unsafe trait Backend {
    /// `None` if the system refuses executable memory. The back end is not asked again.
    fn compile(&mut self, unit: &Unit) -> Option<Compiled>;
}

#[derive(Default)]
pub(crate) struct Policy {
    backend: Option<Box<dyn Backend>>,
    threshold: u16,
    statistics: Statistics,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Statistics {
    /// How many procedures, and clauses of dynamic ones, have been made native.
    pub count: usize,
    pub time: Duration,
}

extern "C" fn unify(machine: &mut Machine, left: Term, right: Term) -> bool {
    machine.unify_terms(left, right)
}

impl Machine {
    /// Has procedures made native once they have been called more than `threshold` times.
    pub fn set_backend(&mut self, backend: Box<dyn Backend>, threshold: u16) {
        (self.native.backend, self.native.threshold) = (Some(backend), threshold.min(u16::MAX - 1));
    }

    pub fn native_statistics(&self) -> Statistics {
        self.native.statistics
    }

    /// Whether the procedure's calls are still being counted.
    #[inline]
    pub(crate) fn is_warming_up(&self, id: ProcedureId) -> bool {
        let procedure = self.procedure(id);
        procedure.calls <= self.native.threshold.into()
            && !procedure.is_searched
            && self.native.backend.is_some()
    }

    #[inline]
    pub(crate) fn count_call(&mut self, id: ProcedureId) {
        if self.is_warming_up(id) {
            self.procedure_mut(id).calls += 1;
            if !self.is_warming_up(id) {
                self.make_procedure_native(id);
            }
        }
    }

    #[inline]
    pub(crate) fn count_run(&mut self, clause: ClauseRef) {
        let calls = clause.get().calls.get();
        clause.get().calls.set(calls.saturating_add(1));
        if calls == self.native.threshold && self.native.backend.is_some() {
            self.make_native(clause.procedure(), |machine| machine.part_of(clause).into_iter().collect());
        }
    }

    fn part_of(&mut self, clause: ClauseRef) -> Option<Part> {
        let code = Some(self.code_of(clause)).filter(|code| code.native.get().is_none())?;
        Some(Part { instructions: self.instructions_of(clause).0, code })
    }

    #[cold]
    fn make_procedure_native(&mut self, id: ProcedureId) {
        self.make_native(id, |machine| {
            let clauses = machine.clauses(id);
            let selection = machine.procedure(id).code.clone().filter(|_| clauses.len() != 1);
            let selection = selection.map(|code| Part { instructions: select(machine, id), code });
            selection
                .into_iter()
                .chain(clauses.into_iter().filter_map(|clause| machine.part_of(clause)))
                .collect()
        });
        self.relink(self.procedure(id).functor);
    }

    #[cold]
    fn make_native(&mut self, id: ProcedureId, parts: impl FnOnce(&mut Machine) -> Vec<Part>) {
        let started = Instant::now();
        let unbound = self.x[..self.procedure(id).functor.arity()]
            .iter()
            .map(|argument| argument.is_variable())
            .collect();
        let (heap_limit, call_builtin) = (self.signals.limit_address(), call_in_line as *const () as u64);
        let (parts, own) = (parts(self), self.procedure(id));
        let is_whole =
            parts.first().zip(own.code.as_ref()).is_some_and(|(part, code)| Rc::ptr_eq(&part.code, code));
        let unit = Unit {
            parts,
            procedure: is_whole.then_some(own.functor),
            unbound,
            heap_limit,
            unify,
            call_builtin,
        };
        let Some(compiled) = self.native.backend.as_mut().and_then(|backend| backend.compile(&unit)) else {
            self.native.backend = None;
            return;
        };
        for (part, entries) in unit.parts.iter().zip(compiled.entries) {
            part.code.native.get_or_init(|| Rc::clone(&compiled.memory));
            for (cell, address) in entries {
                // SAFETY: the back end answers for the code, and the part now keeps it alive.
                unsafe { part.code.set_handler(cell, address) };
            }
        }
        self.native.statistics.count += 1;
        self.native.statistics.time += started.elapsed();
    }
}
