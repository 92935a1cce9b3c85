//! Loading, storing and dereferencing operands.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::{Slot, Source};

use super::Emitter;
use super::layout::{CELL, FRAME_SIZE, HB, TR, X};
use crate::analysis::knowledge::Fact;

/// A register of the processor, by its number.
pub(super) type Cpu = u8;
pub(super) const RAX: Cpu = 0;
pub(super) const RCX: Cpu = 1;
pub(super) const RDX: Cpu = 2;
pub(super) const RSI: Cpu = 6;
pub(super) const RDI: Cpu = 7;
pub(super) const R8: Cpu = 8;
pub(super) const R9: Cpu = 9;
pub(super) const R10: Cpu = 10;
pub(super) const R11: Cpu = 11;
/// Where the machine's first registers live.
pub(super) const HOMES: [Cpu; 6] = [3, 5, 13, 14, 15, 12];

/// A base register and an offset.
pub(super) type Address = (Cpu, i32);

pub(super) fn home(source: impl Into<Source>) -> Option<Cpu> {
    match source.into() {
        Source::Slot(Slot::X(register)) => HOMES.get(usize::from(register)).copied(),
        _ => None,
    }
}

/// Where the interpreter keeps a slot.
pub(super) fn in_memory(slot: Slot) -> Address {
    match slot {
        Slot::X(register) => (RDI, X + CELL * i32::from(register)),
        Slot::Y(slot) => (RCX, -FRAME_SIZE - CELL * (1 + slot as i32)),
    }
}

/// Defines a method for an instruction with one operand in memory, which takes the shorter form if it can.
macro_rules! with_address {
    ($name:ident($($parameter:ident: $kind:ty),*) $address:ident; [$($before:tt)*] [$($after:tt)*]) => {
        pub(super) fn $name(&mut self, $($parameter: $kind),*) {
            let (base, offset) = $address;
            match i8::try_from(offset) {
                Ok(short) => asm!(self; $($before)* [BYTE Rq(base) + short] $($after)*),
                Err(_) => asm!(self; $($before)* [Rq(base) + offset] $($after)*),
            }
        }
    };
}

impl Emitter<'_> {
    with_address!(read(register: Cpu, address: Address) address; [mov Rq(register),] []);
    with_address!(write(address: Address, register: Cpu) address; [mov] [, Rq(register)]);
    with_address!(write_short(address: Address, bits: i32) address; [mov QWORD] [, bits]);
    with_address!(point(register: Cpu, address: Address) address; [lea Rq(register),] []);
    with_address!(compare_at(register: Cpu, address: Address) address; [cmp Rq(register),] []);

    pub(super) fn transfer(&mut self, target: Cpu, source: Cpu) {
        if target != source {
            asm!(self; mov Rq(target), Rq(source));
        }
    }

    pub(super) fn immediate(&mut self, register: Cpu, bits: u64) {
        match (u32::try_from(bits), i32::try_from(bits as i64)) {
            (Ok(short), _) => asm!(self; mov Rd(register), short as i32),
            (_, Ok(negative)) => asm!(self; mov Rq(register), negative),
            _ => asm!(self; mov Rq(register), QWORD bits as i64),
        }
    }

    /// A way to reach a fixed address: from the machine, which is usually near, or else through `spare`.
    pub(super) fn reach(&mut self, address: u64, spare: Cpu) -> Address {
        i32::try_from(address.wrapping_sub(self.unit.machine) as i64).map_or_else(
            |_| {
                self.immediate(spare, address);
                (spare, 0)
            },
            |distance| (RDI, distance),
        )
    }

    pub(super) fn load_address(&mut self, register: Cpu, address: u64) {
        let near = self.reach(address, register);
        if near.0 != register {
            self.point(register, near);
        }
    }

    /// Compares a register with a constant. May use `r9`.
    pub(super) fn compare_with(&mut self, register: Cpu, bits: u64) {
        match i32::try_from(bits as i64) {
            Ok(short) => asm!(self; cmp Rq(register), short),
            Err(_) => asm!(self; mov r9, QWORD bits as i64; cmp Rq(register), r9),
        }
    }

    /// Sets the zero flag if a register has this tag, and leaves the rest of it in `rest`.
    pub(super) fn test_tag(&mut self, register: Cpu, tag: u64, rest: Cpu) {
        self.point(rest, (register, -(tag as i32)));
        asm!(self; test Rb(rest), 7);
    }

    pub(super) fn load(&mut self, register: Cpu, source: impl Into<Source>) {
        let source = source.into();
        match (source, home(source)) {
            (_, Some(home)) => self.transfer(register, home),
            (Source::Constant(constant), _) => self.immediate(register, constant.bits()),
            (Source::Slot(slot), _) => self.read(register, in_memory(slot)),
        }
    }

    /// A register that holds an operand: its home, or else `spare`.
    pub(super) fn fetch(&mut self, source: impl Into<Source>, spare: Cpu) -> Cpu {
        let source = source.into();
        let register = home(source).unwrap_or(spare);
        self.load(register, source);
        register
    }

    /// Writes an operand to memory. May use `r11`.
    pub(super) fn write_operand(&mut self, address: Address, source: Source) {
        match source {
            Source::Constant(constant) => self.write_short(address, constant.bits() as i32),
            Source::Slot(slot) => {
                let register = self.fetch(slot, R11);
                self.write(address, register);
            }
        }
    }

    pub(super) fn store(&mut self, slot: Slot, register: Cpu, fact: Fact) {
        match home(slot) {
            Some(home) => self.transfer(home, register),
            None => self.write(in_memory(slot), register),
        }
        self.known.learn(slot, fact);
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
    pub(super) fn dereference(&mut self, register: Cpu) {
        let done = self.new_label();
        let follow = self.defer(move |this| {
            this.follow(register, done);
            asm!(this; jmp =>done);
        });
        asm!(self; test Rb(register), 3; jz =>follow; =>done);
    }

    pub(super) fn load_dereferenced(&mut self, register: Cpu, source: impl Into<Source>) {
        let source = source.into();
        self.load(register, source);
        if self.known.fact(source) == Fact::Nothing {
            self.dereference(register);
        }
    }

    /// Binds a plain variable. Uses `r9`.
    pub(super) fn bind(&mut self, variable: Cpu, value: Cpu) {
        let done = self.new_label();
        self.write((variable, 0), value);
        asm!(self; cmp Rq(variable), [BYTE rdi + HB]);
        // Just after a choice, most variables are older than it.
        if self.known.is_marked() {
            asm!(self; jae =>done);
            self.trail(variable);
        } else {
            let trail = self.defer(move |this| {
                this.trail(variable);
                asm!(this; jmp =>done);
            });
            asm!(self; jb =>trail);
        }
        asm!(self; =>done);
    }

    pub(super) fn trail(&mut self, variable: Cpu) {
        asm!(self; mov r9, [BYTE rdi + TR]; mov [r9], Rq(variable); add r9, 8; mov [BYTE rdi + TR], r9);
    }
}
