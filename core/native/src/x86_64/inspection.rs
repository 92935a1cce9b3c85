//! Code for the builtins that look at terms.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::builtins::{Kinds, Orders};
use trilogue_engine::native::layout::{ATOM, BOXED, INTEGER, LIST, STRUCTURE};
use trilogue_engine::native::{Label, Slot, Source};
use trilogue_engine::{Atom, Term};

use super::Emitter;
use super::operands::{CELL, Cpu, R8, RAX};

impl Emitter<'_> {
    pub(super) fn kind(&mut self, source: Slot, kinds: Kinds, otherwise: Label) {
        self.require_calm();
        self.load(RAX, source);
        self.test_kind(kinds, self.label(otherwise));
    }

    /// Tests the term in `rax`.
    pub(super) fn test_kind(&mut self, kinds: Kinds, otherwise: DynamicLabel) {
        self.resolve(RAX);
        match kinds {
            Kinds::VARIABLE => asm!(self; test al, 3; jnz =>otherwise),
            Kinds::BOUND => asm!(self; test al, 3; jz =>otherwise),
            _ => {
                asm!(self; and eax, 7);
                // Floats and big integers share a tag.
                if (kinds.0 >> BOXED & 1 == 0) != (kinds.0 & Kinds::FLOAT.0 == 0) {
                    let fallback = self.fallback();
                    asm!(self; cmp eax, BOXED as i32; je =>fallback);
                }
                asm!(self; mov r8d, kinds.0.into(); bt r8d, eax; jnc =>otherwise);
            }
        }
    }

    pub(super) fn key(&mut self, source: Slot, key: u64, otherwise: Label) {
        let (otherwise, done) = (self.label(otherwise), self.new_label());
        self.load_resolved(RAX, source);
        asm!(self; test al, 3; jz =>done);
        match key & 7 {
            INTEGER | ATOM => self.compare_with(RAX, key),
            LIST => asm!(self; sub eax, LIST as i32; test al, 7),
            _ => {
                asm!(self; sub rax, STRUCTURE as i32; test al, 7; jnz =>otherwise; mov rax, [rax]);
                self.compare_with(RAX, key);
            }
        }
        asm!(self; jne =>otherwise; =>done);
    }

    pub(super) fn identical(&mut self, left: Slot, right: Source, expected: bool, otherwise: Label) {
        let (otherwise, done, fallback) = (self.label(otherwise), self.new_label(), self.fallback());
        let (same, different) = if expected { (done, otherwise) } else { (otherwise, done) };
        self.require_calm();
        self.load_resolved(RAX, left);
        self.load_resolved(R8, right);
        asm!(self; cmp rax, r8; je =>same);
        if let Source::Slot(_) = right {
            const POINTERS: i32 = 1 << LIST | 1 << STRUCTURE | 1 << BOXED;
            asm!(self; xor r8d, eax; test r8b, 7; jnz =>different; and eax, 7; mov r8d, POINTERS; bt r8d, eax; jc =>fallback);
        }
        if expected {
            asm!(self; jmp =>different);
        }
        asm!(self; =>done);
    }

    /// After a signed comparison.
    pub(super) fn jump_unless(&mut self, orders: Orders, otherwise: DynamicLabel) {
        match orders {
            Orders::LESS => asm!(self; jge =>otherwise),
            Orders::EQUAL => asm!(self; jne =>otherwise),
            Orders::LESS_OR_EQUAL => asm!(self; jg =>otherwise),
            Orders::GREATER => asm!(self; jle =>otherwise),
            Orders::UNEQUAL => asm!(self; je =>otherwise),
            _ => asm!(self; jl =>otherwise),
        }
    }

    /// Compares two terms if they are small integers, and leaves any others to the interpreter.
    fn compare_small(&mut self, left: Slot, right: Slot) {
        let fallback = self.fallback();
        self.require_calm();
        self.load_small(RAX, left, fallback);
        self.load_small(R8, right, fallback);
        asm!(self; cmp rax, r8);
    }

    pub(super) fn order(&mut self, left: Slot, right: Slot, orders: Orders, otherwise: Label) {
        self.compare_small(left, right);
        self.jump_unless(orders, self.label(otherwise));
    }

    pub(super) fn three_way(&mut self, target: Slot, left: Slot, right: Slot) {
        let [less, equal, greater] =
            [Atom::LESS, Atom::EQUAL, Atom::GREATER].map(|atom| Term::of_atom(atom).bits() as i32);
        self.compare_small(left, right);
        asm!(self; mov eax, equal; mov r8d, less; cmovl eax, r8d; mov r8d, greater; cmovg eax, r8d);
        self.store(target, RAX);
    }

    /// Replaces the resolved term in a register with its argument number `r11`, counted from 0. Uses `r9`.
    pub(super) fn load_argument(&mut self, register: Cpu, otherwise: DynamicLabel) {
        let (list, done) = (self.new_label(), self.new_label());
        asm!(self;
            lea r9d, [Rq(register) - LIST as i32]; test r9b, 7; jz =>list;
            lea r9, [Rq(register) - STRUCTURE as i32]; test r9b, 7; jnz =>otherwise;
            mov r9d, [r9]; shr r9d, 4; cmp r11, r9; jae =>otherwise;
            mov Rq(register), [Rq(register) + r11 * 8 + CELL - STRUCTURE as i32]; jmp =>done;
            =>list;
            cmp r11, 2; jae =>otherwise;
            mov Rq(register), [Rq(register) + r11 * 8 - LIST as i32];
            =>done);
    }

    pub(super) fn argument(&mut self, target: Slot, position: Source, term: Slot) {
        let fallback = self.fallback();
        self.load_small(R8, position, fallback);
        self.load_resolved(RAX, term);
        asm!(self; sar r8, 3; lea r11, [r8 - 1]);
        self.load_argument(RAX, fallback);
        self.store(target, RAX);
    }

    pub(super) fn functor(&mut self, name: Slot, arity: Slot, term: Slot) {
        let fallback = self.fallback();
        self.load_resolved(RAX, term);
        asm!(self;
            sub rax, STRUCTURE as i32; test al, 7; jnz =>fallback;
            mov r8d, [rax]; shr r8d, 4; lea r8, [r8 * 8 + INTEGER as i32];
            mov eax, [rax + 4]; lea rax, [rax * 8 + ATOM as i32]);
        self.store(name, RAX);
        self.store(arity, R8);
    }
}
