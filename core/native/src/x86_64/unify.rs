//! The routine that unifies two terms. It binds plain variables itself, and calls the engine for the rest.

use dynasmrt::{DynasmApi, DynasmLabelApi};
use trilogue_engine::native::Routine;

use super::Emitter;
use super::boundary::Shared;
use super::layout::{ATTRIBUTED, HB, LIST};
use super::operands::{R8, RAX};

impl Emitter<'_> {
    /// Unifies `rax` with `r8`, or fails. Keeps `r10`.
    pub(super) fn unify(&mut self) {
        let routine = self.share(Shared::Unifier, Self::unifier);
        let failure = self.failure();
        let woken = self.fallback();
        asm!(self; call =>routine; jb =>failure; ja =>woken);
    }

    /// The routine leaves the flags as for an unsigned comparison: equal for success, below for failure, and
    /// above if it has woken goals.
    fn unifier(&mut self) {
        let [left_bound, left_free, both_bound, both_free, swap, bind, inside, engine, call, yes] =
            [(); 10].map(|()| self.new_label());
        asm!(self; test al, 3; jnz =>left_bound);
        self.follow(RAX, left_free);
        asm!(self; =>left_bound; test r8b, 3; jnz =>both_bound);
        self.follow(R8, swap);
        asm!(self;
            =>both_bound;
            cmp rax, r8; je =>yes;
            // This is the tag if they have the same one, and otherwise negative.
            mov r9d, eax; xor r9d, r8d; and r9d, 7; neg r9d;
            mov esi, eax; and esi, 7; or r9d, esi;
            cmp r9d, LIST as i32; jge =>inside;
            stc; ret;

            =>left_free;
            test r8b, 3; jnz =>bind);
        self.follow(R8, both_free);
        asm!(self;
            jmp =>bind;
            =>both_free;
            mov r9d, eax; or r9d, r8d; test r9b, ATTRIBUTED as i8; jnz =>engine;
            cmp rax, r8; je =>yes; ja =>bind;
            =>swap;
            xchg rax, r8;
            =>bind;
            test al, ATTRIBUTED as i8; jnz =>engine;
            mov [rax], r8; cmp rax, [BYTE rdi + HB]; jae =>yes);
        self.trail(RAX);
        asm!(self;
            =>yes;
            xor eax, eax; ret;

            =>engine;
            mov r9, QWORD Routine::Unify.address() as i64; jmp =>call;
            =>inside;
            mov r9, QWORD Routine::UnifyInside.address() as i64;
            =>call;
            // With the return address, four pushes leave the stack aligned.
            push rdi; push rdx; push rcx; push r10;
            mov rsi, rax; mov rdx, r8; call r9;
            pop r10; pop rcx; pop rdx; pop rdi;
            cmp eax, 1; ret);
    }
}
