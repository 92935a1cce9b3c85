//! Code that matches terms and builds them.

use std::rc::Rc;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::{Operand, Register, SCRATCH, Slot, Source};
use trilogue_engine::{Functor, Term};

use super::Emitter;
use super::layout::{ATTRIBUTED, BOXED, CELL, FLOAT_HEADER, LIST, STRUCTURE};
use super::operands::{Address, Cpu, R8, R9, R10, R11, RAX, RDX, home, in_memory};
use crate::analysis::knowledge::Fact;

fn tag_of(functor: Functor) -> u64 {
    if functor == Functor::LIST { LIST } else { STRUCTURE }
}

/// How far into a term its arguments begin.
fn header_of(functor: Functor) -> i32 {
    if functor == Functor::LIST { 0 } else { CELL }
}

impl<'a> Emitter<'a> {
    pub(super) fn copy(&mut self, target: Slot, source: Source) {
        let fact = self.known.fact(source);
        match home(target) {
            Some(home) => self.load(home, source),
            None => self.write_operand(in_memory(target), source),
        }
        self.known.learn(target, fact);
    }

    pub(super) fn constant(&mut self, target: Slot, value: Term) {
        let register = home(target).unwrap_or(RAX);
        self.immediate(register, value.bits());
        self.store(target, register, Fact::of(value));
    }

    /// Boxes the bits in `r8`.
    pub(super) fn box_float(&mut self, target: Slot) {
        self.immediate(RAX, FLOAT_HEADER);
        asm!(self; mov [rdx], rax; mov [rdx + 8], r8; lea rax, [BYTE rdx + BOXED as i8]; add rdx, 16);
        self.store(target, RAX, Fact::Nothing);
    }

    pub(super) fn float(&mut self, target: Register, value: f64) {
        self.immediate(R8, value.to_bits());
        self.box_float(Slot::X(target));
    }

    pub(super) fn fresh(&mut self, first: Slot, second: Slot) {
        asm!(self; mov [rdx], rdx);
        self.store(first, RDX, Fact::Nothing);
        if second != first {
            self.store(second, RDX, Fact::Nothing);
        }
        asm!(self; add rdx, 8);
        self.known.expect_unbound(first, true);
    }

    /// Unifies the term in a register with a constant. An attributed variable is left to the interpreter.
    fn match_constant(&mut self, term: Cpu, value: Term) {
        let done = self.new_label();
        let failure = self.failure();
        let fallback = self.fallback();
        let other = self.defer(move |this| {
            let unbound = this.new_label();
            this.transfer(RAX, term);
            this.follow(RAX, unbound);
            this.compare_with(RAX, value.bits());
            asm!(this; jne =>failure; jmp =>done; =>unbound; test al, ATTRIBUTED as i8; jnz =>fallback);
            this.immediate(R8, value.bits());
            this.bind(RAX, R8);
            asm!(this; jmp =>done);
        });
        asm!(self; test Rb(term), 3; jz =>other);
        self.compare_with(term, value.bits());
        asm!(self; jne =>failure; =>done);
    }

    pub(super) fn get_constant(&mut self, source: Slot, value: Term) {
        match self.known.fact(source) {
            fact if fact == Fact::of(value) => {}
            _ if self.known.seems_unbound(source) => {
                self.immediate(R8, value.bits());
                let variable = self.fetch(source, RAX);
                self.bind_or(variable, R8, None, move |this| this.match_constant(variable, value));
            }
            _ => {
                let term = self.fetch(source, RAX);
                self.match_constant(term, value);
            }
        }
    }

    /// Binds a register's term if it is a plain variable, and `unsure` is no reference. Else runs `general`.
    fn bind_or(
        &mut self,
        variable: Cpu,
        value: Cpu,
        unsure: Option<Cpu>,
        general: impl FnOnce(&mut Self) + 'a,
    ) {
        let done = self.new_label();
        let general = self.defer(move |this| {
            general(this);
            asm!(this; jmp =>done);
        });
        asm!(self; test Rb(variable), 7; jnz =>general);
        self.compare_at(variable, (variable, 0));
        asm!(self; jne =>general);
        if let Some(unsure) = unsure {
            asm!(self; test Rb(unsure), 3; jz =>general);
        }
        self.bind(variable, value);
        asm!(self; =>done);
    }

    /// The usual case is a result: an unbound variable on one side, and a value on the other.
    pub(super) fn get_value(&mut self, left: Slot, right: Slot) {
        let is_known = |slot: Slot| self.known.fact(slot) != Fact::Nothing;
        let is_reversed = is_known(left) || self.known.seems_unbound(right);
        let (variable, value) = if is_reversed { (right, left) } else { (left, right) };
        let is_sure = is_known(value);
        let variable = self.fetch(variable, RAX);
        let value = self.fetch(value, R8);
        self.bind_or(variable, value, Some(value).filter(|_| !is_sure), move |this| {
            this.transfer(RAX, variable);
            this.transfer(R8, value);
            this.unify();
        });
    }

    /// Writes a term above the top of the heap, puts it in `result`, and takes those cells. Uses `r11`.
    fn build(&mut self, functor: Functor, arguments: &[Operand], result: Cpu) {
        if functor != Functor::LIST {
            self.immediate(R11, functor.key());
            asm!(self; mov [rdx], r11);
        }
        let mut offset = header_of(functor);
        for operand in arguments {
            match *operand {
                Operand::New(slot) => {
                    let variable = home(slot).unwrap_or(R11);
                    self.point(variable, (RDX, offset));
                    self.write((RDX, offset), variable);
                    if slot != Slot::X(SCRATCH) {
                        self.store(slot, variable, Fact::Nothing);
                    }
                }
                Operand::Old(source) => self.write_operand((RDX, offset), source),
            }
            offset += CELL;
        }
        self.point(result, (RDX, tag_of(functor) as i32));
        self.point(RDX, (RDX, offset));
    }

    pub(super) fn put_compound(&mut self, register: Register, functor: Functor, arguments: &[Operand]) {
        let result = home(Slot::X(register)).unwrap_or(R8);
        self.build(functor, arguments, result);
        self.store(Slot::X(register), result, Fact::Key(functor.key()));
    }

    /// Matches the arguments that start at an address. Those that are tested come first, so that the
    /// interpreter can still take over, and the one that overwrites the address comes last.
    fn match_arguments(&mut self, (base, start): Address, arguments: &[Operand]) {
        let cell = |index: usize| (base, start + CELL * index as i32);
        for (index, operand) in arguments.iter().enumerate() {
            let Operand::Old(source) = *operand else { continue };
            self.read(RAX, cell(index));
            match source {
                Source::Constant(value) => self.match_constant(RAX, value),
                Source::Slot(slot) => {
                    match arguments[..index].iter().position(|earlier| *earlier == Operand::New(slot)) {
                        Some(earlier) => self.read(R8, cell(earlier)),
                        None => self.load(R8, slot),
                    }
                    self.unify();
                }
            }
        }
        let mut new: Vec<(usize, Slot)> = (arguments.iter().enumerate())
            .filter_map(|(index, operand)| match *operand {
                Operand::New(slot) if slot != Slot::X(SCRATCH) => Some((index, slot)),
                _ => None,
            })
            .collect();
        new.sort_by_key(|(_, slot)| home(*slot) == Some(base));
        for (index, slot) in new {
            let value = home(slot).unwrap_or(RAX);
            self.read(value, cell(index));
            self.store(slot, value, Fact::Nothing);
        }
    }

    /// Matches the term in a register, which has been dereferenced, unless it has another tag.
    fn match_compound(&mut self, term: Cpu, functor: Functor, arguments: &[Operand], other: DynamicLabel) {
        self.test_tag(term, tag_of(functor), R10);
        asm!(self; jnz =>other);
        if functor != Functor::LIST {
            let failure = self.failure();
            self.immediate(R9, functor.key());
            asm!(self; cmp r9, [r10]; jne =>failure);
        }
        self.match_arguments((R10, header_of(functor)), arguments);
    }

    /// Builds the term, and binds the plain variable in a register to it.
    fn bind_to_compound(&mut self, mut variable: Cpu, functor: Functor, arguments: &[Operand]) {
        if arguments
            .iter()
            .any(|operand| matches!(*operand, Operand::New(slot) if home(slot) == Some(variable)))
        {
            self.transfer(RAX, std::mem::replace(&mut variable, RAX));
        }
        self.build(functor, arguments, R8);
        self.bind(variable, R8);
    }

    /// Reading and writing each have code of their own, and the likelier comes in line.
    pub(super) fn get_compound(&mut self, register: Register, functor: Functor, arguments: Vec<Operand>) {
        let slot = Slot::X(register);
        if self.known.fact(slot) == Fact::Key(functor.key()) {
            let term = self.fetch(slot, R10);
            return self.match_arguments((term, header_of(functor) - tag_of(functor) as i32), &arguments);
        }
        let arguments = Rc::<[Operand]>::from(arguments);
        let is_written = self.known.seems_unbound(slot);
        let [dereferenced, unbound, done] = [(); 3].map(|()| self.new_label());
        let failure = self.failure();
        let fallback = self.fallback();
        let term = self.fetch(slot, RAX);
        let copy = arguments.clone();
        // The unlikely path begins with a term of any kind, which it dereferences in `rax`.
        let other = self.defer(move |this| {
            this.transfer(RAX, term);
            asm!(this; test al, 3; jnz =>dereferenced);
            this.follow(RAX, unbound);
            asm!(this; =>dereferenced);
            let before = this.known;
            this.match_compound(RAX, functor, &copy, failure);
            this.known = before;
            asm!(this; jmp =>done; =>unbound; test al, ATTRIBUTED as i8; jnz =>fallback);
            this.bind_to_compound(RAX, functor, &copy);
            asm!(this; jmp =>done);
        });
        if is_written {
            asm!(self; test Rb(term), 7; jnz =>other);
            self.compare_at(term, (term, 0));
            asm!(self; jne =>other);
            self.bind_to_compound(term, functor, &arguments);
        } else {
            self.match_compound(term, functor, &arguments, other);
        }
        asm!(self; =>done);
        for operand in arguments.iter() {
            if let Operand::New(slot) = *operand {
                self.known.expect_unbound(slot, is_written);
            }
        }
    }
}
