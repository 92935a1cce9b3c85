//! Code for `call/N`, when its link remembers the closure and that leads to native code.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::database::Link;
use trilogue_engine::database::closures::{Closure, MULTIPLIER, PLACES};
use trilogue_engine::native::{Register, Slot};
use trilogue_engine::{Atom, Functor};

use super::Emitter;
use super::layout::*;
use super::operands::{R8, R9, R10, R11, RAX, RSI, home};
use crate::analysis::knowledge::Fact;

/// A closure with more arguments than this is left to the engine.
const MOST_ARGUMENTS: Register = 5;

impl Emitter<'_> {
    /// Calls the closure in the first register, or goes to `unknown` with the registers as they were.
    pub(super) fn call_closure(&mut self, link: &Link, unknown: DynamicLabel) {
        let closures = self.reach(std::ptr::from_ref(link) as u64 + LINK_CLOSURES as u64, RSI);
        self.read(RSI, closures);
        asm!(self; test rsi, rsi; jz =>unknown);
        self.take_closure_apart(unknown);
        asm!(self;
            mov rax, r8; xor rax, r11; mov r9, QWORD MULTIPLIER as i64; imul rax, r9;
            shr rax, 64 - PLACES.ilog2() as i8; shl eax, size_of::<Closure>().ilog2() as i8; add rsi, rax;
            cmp r8, [BYTE rsi + CLOSURE_FUNCTOR]; jne =>unknown;
            cmp r11, [BYTE rsi + CLOSURE_MODULE]; jne =>unknown;
            mov rsi, [BYTE rsi + CLOSURE_LINK]);
        self.read(RSI, (RSI, LINK_DIRECT));
        asm!(self; test rsi, rsi; jz =>unknown);
        for own in 0..=MOST_ARGUMENTS {
            let more = self.new_label();
            // The low half of a functor has its arity.
            asm!(self; cmp r8d, Functor::new(Atom::NIL, own.into()).key() as i32; jne =>more);
            self.spread_closure(own, link.functor().arity() as Register - 1);
            asm!(self; jmp rsi; =>more);
        }
        asm!(self; jmp =>unknown);
    }

    /// Leaves the closure's functor in `r8`, the module in its prefix or else 0 in `r11`, and its address in `r10`.
    fn take_closure_apart(&mut self, unknown: DynamicLabel) {
        let again = self.new_label();
        let done = self.new_label();
        let atom = self.defer(move |this| {
            this.test_tag(RAX, ATOM, R8);
            asm!(this; jnz =>unknown; shl r8, 29; or r8, Functor::new(Atom::NIL, 0).key() as i32; jmp =>done);
        });
        let prefixed = self.defer(move |this| {
            asm!(this; test r11, r11; jnz =>unknown; mov r11, [r10 + 8]; mov rax, [r10 + 16]);
            this.dereference(R11);
            asm!(this; jmp =>again);
        });
        self.load(RAX, Slot::X(0));
        asm!(self; xor r11d, r11d; =>again);
        self.dereference(RAX);
        self.test_tag(RAX, STRUCTURE, R10);
        self.immediate(R9, Functor::COLON.key());
        asm!(self; jnz =>atom; mov r8, [r10]; cmp r8, r9; je =>prefixed; =>done);
    }

    /// Puts the closure's own arguments in the registers, in front of the others.
    fn spread_closure(&mut self, own: Register, extra: Register) {
        let mut moves: Vec<Register> = (0..extra).collect();
        if own > 1 {
            moves.reverse();
        }
        for index in moves {
            self.copy(Slot::X(own + index), Slot::X(index + 1).into());
        }
        for index in 0..own {
            let value = home(Slot::X(index)).unwrap_or(RAX);
            self.read(value, (R10, CELL * (1 + i32::from(index))));
            self.store(Slot::X(index), value, Fact::Nothing);
        }
    }
}
