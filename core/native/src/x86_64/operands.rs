//! Loading, storing and resolving operands.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::layout::{FRAME_SIZE, HB, INTEGER, TR, WOKEN, X};
use trilogue_engine::native::{Slot, Source};

use super::Emitter;

/// A register of the processor, by its number.
pub(super) type Cpu = u8;
pub(super) const RAX: Cpu = 0;
const RCX: Cpu = 1;
const RDI: Cpu = 7;
pub(super) const R8: Cpu = 8;
pub(super) const R11: Cpu = 11;

pub(super) const CELL: i32 = 8;

/// The base register and the offset of a slot.
pub(super) fn place(slot: Slot) -> (Cpu, i32) {
    match slot {
        Slot::X(register) => (RDI, X + CELL * i32::from(register)),
        Slot::Y(slot) => (RCX, -FRAME_SIZE - CELL * (1 + slot as i32)),
    }
}

impl Emitter<'_> {
    pub(super) fn immediate(&mut self, register: Cpu, bits: u64) {
        match i32::try_from(bits as i64) {
            Ok(short) => asm!(self; mov Rq(register), short),
            Err(_) => asm!(self; mov Rq(register), QWORD bits as i64),
        }
    }

    /// Compares a register with a constant. May use `r9`.
    pub(super) fn compare_with(&mut self, register: Cpu, bits: u64) {
        match i32::try_from(bits as i64) {
            Ok(short) => asm!(self; cmp Rq(register), short),
            Err(_) => asm!(self; mov r9, QWORD bits as i64; cmp Rq(register), r9),
        }
    }

    pub(super) fn load(&mut self, register: Cpu, source: impl Into<Source>) {
        match source.into() {
            Source::Constant(constant) => self.immediate(register, constant.bits()),
            Source::Slot(slot) => {
                let (base, offset) = place(slot);
                asm!(self; mov Rq(register), [Rq(base) + offset]);
            }
        }
    }

    pub(super) fn store(&mut self, slot: Slot, register: Cpu) {
        let (base, offset) = place(slot);
        asm!(self; mov [Rq(base) + offset], Rq(register));
        self.expect(slot, false);
    }

    /// Notes whether a slot probably holds an unbound variable.
    pub(super) fn expect(&mut self, slot: Slot, is_unbound: bool) {
        if let Slot::X(register) = slot {
            let register = usize::from(register);
            self.unbound.resize(self.unbound.len().max(register + 1), false);
            self.unbound[register] = is_unbound;
        }
    }

    /// Follows the reference in a register. Goes to `unbound` if it ends in a variable, and else on. Uses `r9`.
    pub(super) fn follow(&mut self, register: Cpu, unbound: DynamicLabel) {
        let again = self.here();
        asm!(self;
            mov r9, Rq(register); and r9, -8; mov r9, [r9];
            cmp r9, Rq(register); je =>unbound;
            mov Rq(register), r9; test Rb(register), 3; jz =>again);
    }

    /// Looks through the bound variables in a register. Uses `r9`.
    pub(super) fn resolve(&mut self, register: Cpu) {
        let done = self.new_label();
        let follow = self.defer(move |this| {
            this.follow(register, done);
            asm!(this; jmp =>done);
        });
        asm!(self; test Rb(register), 3; jz =>follow; =>done);
    }

    pub(super) fn load_resolved(&mut self, register: Cpu, source: impl Into<Source>) {
        let source = source.into();
        self.load(register, source);
        if let Source::Slot(_) = source {
            self.resolve(register);
        }
    }

    /// Resolves a register, and goes to `otherwise` unless it then holds a small integer. Uses `r9`.
    pub(super) fn require_small(&mut self, register: Cpu, otherwise: DynamicLabel) {
        let check = self.here();
        let other = self.defer(move |this| {
            asm!(this; test Rb(register), 3; jnz =>otherwise);
            this.follow(register, otherwise);
            asm!(this; jmp =>check);
        });
        asm!(self; lea r9d, [Rq(register) - INTEGER as i32]; test r9b, 7; jnz =>other);
    }

    /// Loads an operand that must be a small integer.
    pub(super) fn load_small(&mut self, register: Cpu, source: impl Into<Source>, otherwise: DynamicLabel) {
        let source = source.into();
        self.load(register, source);
        if !matches!(source, Source::Constant(constant) if constant.is_integer()) {
            self.require_small(register, otherwise);
        }
    }

    /// Binds the plain variable in `rax` to `r8`. Uses `r9`.
    pub(super) fn bind(&mut self) {
        let done = self.new_label();
        let trail = self.defer(move |this| {
            this.trail();
            asm!(this; jmp =>done);
        });
        asm!(self; mov [rax], r8; cmp rax, [rdi + HB]; jb =>trail; =>done);
    }

    pub(super) fn trail(&mut self) {
        asm!(self; mov r9, [rdi + TR]; mov [r9], rax; add r9, CELL; mov [rdi + TR], r9);
    }

    /// Leaves the instruction to the interpreter if goals have been woken.
    pub(super) fn require_calm(&mut self) {
        let fallback = self.fallback();
        asm!(self; cmp QWORD [rdi + WOKEN], 0; jne =>fallback);
    }
}
