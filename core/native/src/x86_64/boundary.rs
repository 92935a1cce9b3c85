//! Passing between native code and the rest of the engine, which keeps the machine's registers in memory.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::{Instruction, Register, Routine, Slot};

use super::Emitter;
use super::blocks::Flow;
use super::layout::{B, B0, E, H, WOKEN};
use super::operands::{HOMES, RAX, RCX, RSI, in_memory};
use crate::analysis::knowledge::{Choices, Knowledge};
use crate::analysis::listing::Place;

/// Runs the handler of a cell. Handlers preserve the registers that native code uses, but it does not.
#[unsafe(naked)]
pub(super) extern "C" fn trampoline() {
    std::arch::naked_asm!(
        "push rbx; push rbp; push r12; push r13; push r14; push r15; push rax",
        "call [rsi]",
        "pop rcx; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx",
        "ret"
    )
}

/// Code that is made once, for all the instructions that need it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shared {
    /// A part has its own, for the sake of the processor's predictions.
    Failure(usize, Choices),
    Fallback(Place, Choices),
    /// Stores the registers, and the cut level if need be, and jumps to the handler in `rax`.
    Departure(Choices),
    Unifier,
}

impl<'a> Emitter<'a> {
    pub(super) fn share(&mut self, shared: Shared, emit: impl FnOnce(&mut Self) + 'a) -> DynamicLabel {
        if let Some(&label) = self.shared.get(&shared) {
            return label;
        }
        let label = self.defer(emit);
        self.shared.insert(shared, label);
        label
    }

    /// Compiles the way in, and gives every place at which the interpreter's cell is to be taken over.
    pub(super) fn entries(&mut self) -> Vec<(Place, DynamicLabel)> {
        let mut entries = vec![(Place::default(), self.first_entry())];
        self.compile_waiting_blocks();
        for part in 0..self.unit.parts.len() {
            for (position, instruction) in
                self.listing.instructions_at(Place { part, position: 0 }).iter().enumerate()
            {
                self.known = Knowledge::default();
                self.place = Place { part, position };
                match instruction {
                    Instruction::Call { .. } => self.place = self.place.next(),
                    Instruction::RetryClause { .. } | Instruction::TrustClause { .. } => {
                        self.expect_as_called()
                    }
                    Instruction::Trust => {}
                    _ => continue,
                }
                entries.push((self.place, self.later_entry()));
            }
        }
        entries
    }

    pub(super) fn expect_as_called(&mut self) {
        for (register, &is_unbound) in (0..).zip(&self.unit.unbound) {
            self.known.expect_unbound(Slot::X(register), is_unbound);
        }
    }

    fn first_entry(&mut self) -> DynamicLabel {
        let entry = self.here();
        self.expect_as_called();
        if self.unit.is_whole {
            // The code of a procedure's only clause may later be tried beside that of others.
            let beside_others = self.defer(Self::jump_to_handler);
            asm!(self; mov rax, [BYTE rdi + B]; cmp rax, [BYTE rdi + B0]; jne =>beside_others);
            self.known.choices = Choices::Unchanged;
        }
        for (register, home) in (0..).zip(HOMES).take(self.unit.functor.arity()) {
            self.read(home, in_memory(Slot::X(register)));
        }
        self.direct = self.unit.is_whole.then(|| self.block(self.place));
        self.compile(Flow::To(self.place));
        entry
    }

    /// No register is live at a continuation or an alternative.
    fn later_entry(&mut self) -> DynamicLabel {
        let entry = self.here();
        // The interpreter may also come here from another arm, and with woken goals.
        if let [Instruction::Label(_), ..] = self.listing.instructions_at(self.place) {
            let woken = self.defer(Self::jump_to_handler);
            asm!(self; cmp QWORD [BYTE rdi + WOKEN], 0; jne =>woken);
        }
        self.compile(Flow::To(self.place));
        self.compile_waiting_blocks();
        entry
    }

    fn load_handler(&mut self) {
        let handler = self.unit.parts[self.place.part].code.handler(self.listing.cell_of(self.place));
        self.load_address(RSI, self.listing.address_of(self.place));
        self.immediate(RAX, handler);
    }

    fn jump_to_handler(&mut self) {
        self.load_handler();
        asm!(self; jmp rax);
    }

    /// Puts those of these registers in the machine that are not there already.
    pub(super) fn spill(&mut self, registers: impl IntoIterator<Item = Register>) {
        for register in registers {
            if let Some(&home) = HOMES.get(usize::from(register)) {
                self.write(in_memory(Slot::X(register)), home);
            }
        }
    }

    /// Tells the machine the cut level, unless it has been told. Uses `r9`.
    pub(super) fn spill_cut_level(&mut self) {
        if self.known.choices != Choices::Changed {
            asm!(self; mov r9, [BYTE rdi + B]; mov [BYTE rdi + B0], r9);
        }
    }

    /// Stores all that the interpreter needs, and jumps to the handler in `rax`.
    pub(super) fn depart(&mut self) {
        let departure = self.share(Shared::Departure(self.known.choices), |this| {
            this.spill_cut_level();
            this.spill(0..HOMES.len() as Register);
            asm!(this; jmp rax);
        });
        asm!(self; jmp =>departure);
    }

    /// Leaves the current instruction, and those after it, to the interpreter.
    pub(super) fn interpret(&mut self) -> Flow {
        if let Choices::Shallow(choice) = self.known.choices {
            self.abandon(choice);
        }
        self.load_handler();
        self.depart();
        Flow::Gone
    }

    /// Where to jump for that. What the instruction has done must be harmless if it is done again.
    pub(super) fn fallback(&mut self) -> DynamicLabel {
        let is_shallow = matches!(self.known.choices, Choices::Shallow(_));
        let place = if is_shallow { Place::default() } else { self.place };
        self.share(Shared::Fallback(place, self.known.choices), |this| _ = this.interpret())
    }

    /// Calls a routine with the terms in `rax` and `r8`. Its result is in `rax`.
    pub(super) fn call_routine(&mut self, routine: Routine, word: u64) {
        // With the return address, three pushes leave the stack aligned.
        asm!(self; push rdi; push rdx; push rcx; mov rsi, rax; mov rdx, r8);
        self.immediate(RCX, word);
        self.immediate(RAX, routine.address());
        asm!(self; call rax; pop rcx; pop rdx; pop rdi);
    }

    pub(super) fn spill_heap_and_frame(&mut self) {
        asm!(self; mov [BYTE rdi + H], rdx; mov [BYTE rdi + E], rcx);
    }
}
