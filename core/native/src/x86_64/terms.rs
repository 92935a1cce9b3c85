//! Code that matches terms and builds them.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::layout::{ATTRIBUTED, BOXED, FLOAT_HEADER, LIST, STRUCTURE};
use trilogue_engine::native::{Instruction, Operand, Pair, Register, Slot, Source};
use trilogue_engine::{Functor, Term};

use super::Emitter;
use super::operands::{CELL, R8, R11, RAX};

fn operands((first, second): Pair) -> impl Iterator<Item = Operand> {
    std::iter::once(first).chain(second)
}

fn tag_of(functor: Functor) -> i32 {
    (if functor == Functor::LIST { LIST } else { STRUCTURE }) as i32
}

/// How far into a term its arguments begin.
fn header_of(functor: Functor) -> i32 {
    if functor == Functor::LIST { 0 } else { CELL }
}

impl<'a> Emitter<'a> {
    pub(super) fn copy(&mut self, target: Slot, source: Source) {
        self.load(RAX, source);
        self.store(target, RAX);
    }

    pub(super) fn constant(&mut self, target: Slot, value: Term) {
        self.immediate(RAX, value.bits());
        self.store(target, RAX);
    }

    /// Boxes the bits in `r8`.
    pub(super) fn box_float(&mut self, target: Slot) {
        self.immediate(RAX, FLOAT_HEADER);
        asm!(self; mov [rdx], rax; mov [rdx + CELL], r8; lea rax, [rdx + BOXED as i32]; add rdx, 2 * CELL);
        self.store(target, RAX);
    }

    pub(super) fn float(&mut self, target: Register, value: f64) {
        self.immediate(R8, value.to_bits());
        self.box_float(Slot::X(target));
    }

    pub(super) fn fresh(&mut self, first: Slot, second: Slot) {
        asm!(self; mov rax, rdx; mov [rdx], rdx; add rdx, CELL);
        self.store(first, RAX);
        if second != first {
            self.store(second, RAX);
        }
    }

    /// Unifies `rax` with a constant.
    fn match_constant(&mut self, value: Term) {
        let (done, failure) = (self.new_label(), self.failure);
        let other = self.defer(move |this| {
            asm!(this; test al, 3; jnz =>failure);
            this.immediate(R8, value.bits());
            this.unify();
            asm!(this; jmp =>done);
        });
        self.compare_with(RAX, value.bits());
        asm!(self; jne =>other; =>done);
    }

    pub(super) fn get_constant(&mut self, source: Slot, value: Term) {
        self.load(RAX, source);
        self.match_constant(value);
    }

    /// The usual case is a result: an unbound variable on one side, and a value on the other.
    pub(super) fn get_value(&mut self, left: Slot, right: Slot) {
        let is_unbound = |slot: Slot| matches!(slot, Slot::X(register) if self.is_unbound(register));
        let (variable, value) = if is_unbound(right) { (right, left) } else { (left, right) };
        self.load(RAX, variable);
        self.load(R8, value);
        let done = self.new_label();
        let general = self.defer(move |this| {
            this.unify();
            asm!(this; jmp =>done);
        });
        asm!(self; test al, 7; jnz =>general; cmp rax, [rax]; jne =>general; test r8b, 3; jz =>general);
        self.bind();
        asm!(self; =>done);
    }

    fn is_unbound(&self, register: Register) -> bool {
        self.unbound.get(usize::from(register)) == Some(&true)
    }

    /// Writes arguments this far above the top of the heap, and gives the offset after them. Uses `r11`.
    fn write_arguments(&mut self, arguments: impl Iterator<Item = Operand>, mut offset: i32) -> i32 {
        for operand in arguments {
            match operand {
                Operand::New(slot) => {
                    asm!(self; lea r11, [rdx + offset]);
                    self.store(slot, R11);
                }
                Operand::Old(source) => self.load(R11, source),
            }
            asm!(self; mov [rdx + offset], r11);
            offset += CELL;
        }
        offset
    }

    /// Builds a term, and leaves it in `r8`.
    fn build(&mut self, functor: Functor, arguments: impl Iterator<Item = Operand>) {
        if functor != Functor::LIST {
            self.immediate(R11, functor.key());
            asm!(self; mov [rdx], r11);
        }
        let size = self.write_arguments(arguments, header_of(functor));
        asm!(self; lea r8, [rdx + tag_of(functor)]; add rdx, size);
    }

    pub(super) fn put_compound(&mut self, register: Register, functor: Functor, first: Pair) {
        self.build(functor, operands(first));
        self.store(Slot::X(register), R8);
    }

    pub(super) fn put_arguments(&mut self, pair: Pair) {
        let size = self.write_arguments(operands(pair), 0);
        asm!(self; add rdx, size);
    }

    /// Matches the term that starts at `r10`.
    fn read(&mut self, functor: Functor, arguments: &[Operand]) {
        if functor != Functor::LIST {
            let failure = self.failure;
            self.immediate(RAX, functor.key());
            asm!(self; cmp rax, [r10]; jne =>failure);
        }
        for (index, operand) in (0..).zip(arguments) {
            asm!(self; mov rax, [r10 + header_of(functor) + CELL * index]);
            match *operand {
                Operand::New(slot) => self.store(slot, RAX),
                Operand::Old(Source::Constant(value)) => self.match_constant(value),
                Operand::Old(source) => {
                    let done = self.new_label();
                    self.load(R8, source);
                    asm!(self; cmp rax, r8; je =>done);
                    self.unify();
                    asm!(self; =>done);
                }
            }
        }
    }

    /// Builds the term, and binds the plain variable in `rax` to it.
    fn write(&mut self, functor: Functor, arguments: &[Operand]) {
        self.build(functor, arguments.iter().copied());
        self.bind();
    }

    /// Reading and writing each have code of their own, and the likelier comes in line.
    pub(super) fn get_compound(
        &mut self,
        register: Register,
        functor: Functor,
        first: Pair,
        later: &[Instruction],
    ) {
        let more = later
            .iter()
            .map_while(|next| if let Instruction::GetArguments(pair) = next { Some(*pair) } else { None });
        let arguments: Vec<Operand> = std::iter::once(first).chain(more).flat_map(operands).collect();
        let (done, is_written) = (self.new_label(), self.is_unbound(register));
        self.load(RAX, Slot::X(register));
        if is_written {
            self.expect_to_write(functor, &arguments, done)
        } else {
            self.expect_to_read(functor, &arguments, done)
        }
        asm!(self; =>done);
        for operand in arguments {
            if let Operand::New(slot) = operand {
                self.expect(slot, is_written);
            }
        }
    }

    fn expect_to_read(&mut self, functor: Functor, arguments: &[Operand], done: DynamicLabel) {
        let (check, failure, copy) = (self.here(), self.failure, arguments.to_vec());
        let other = self.defer(move |this| {
            let (unbound, fallback) = (this.new_label(), this.fallback());
            asm!(this; test al, 3; jnz =>failure);
            this.follow(RAX, unbound);
            asm!(this; jmp =>check; =>unbound; test al, ATTRIBUTED as i8; jnz =>fallback);
            this.write(functor, &copy);
            asm!(this; jmp =>done);
        });
        asm!(self; lea r10, [rax - tag_of(functor)]; test r10b, 7; jnz =>other);
        self.read(functor, arguments);
    }

    fn expect_to_write(&mut self, functor: Functor, arguments: &[Operand], done: DynamicLabel) {
        let (check, failure, copy) = (self.here(), self.failure, arguments.to_vec());
        let bound = self.defer(move |this| asm!(this; mov rax, r9; jmp =>check));
        let other = self.defer(move |this| {
            let fallback = this.fallback();
            asm!(this; test al, 3; jz =>fallback; lea r10, [rax - tag_of(functor)]; test r10b, 7; jnz =>failure);
            this.read(functor, &copy);
            asm!(this; jmp =>done);
        });
        asm!(self; test al, 7; jnz =>other; mov r9, [rax]; cmp r9, rax; jne =>bound);
        self.write(functor, arguments);
    }
}
