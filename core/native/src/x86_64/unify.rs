//! The routine that unifies two terms. It binds plain variables itself, and calls the engine for the rest.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::layout::{ATTRIBUTED, HB, LIST};

use super::Emitter;
use super::operands::{R8, RAX};

impl Emitter<'_> {
    /// Unifies `rax` with `r8`, or fails. Keeps `r10`.
    pub(super) fn unify(&mut self) {
        let routine = self.unifier.unwrap_or_else(|| self.assembler.new_dynamic_label());
        let failure = self.failure;
        self.unifier = Some(routine);
        asm!(self; call =>routine; jnz =>failure);
    }

    /// The routine sets the zero flag for success.
    pub(super) fn unifier(&mut self, entry: DynamicLabel) {
        let [left_bound, left_free, both_bound, both_free, swap, bind, engine, yes, no] =
            [(); 9].map(|()| self.new_label());
        asm!(self; .align 16; =>entry; test al, 3; jnz =>left_bound);
        self.follow(RAX, left_free);
        asm!(self; =>left_bound; test r8b, 3; jnz =>both_bound);
        self.follow(R8, swap);
        asm!(self;
            =>both_bound;
            cmp rax, r8; je =>yes;
            mov r9d, eax; xor r9d, r8d; test r9b, 7; jnz =>no;
            mov r9d, eax; and r9d, 7; cmp r9d, LIST as i32; jae =>engine;
            =>no;
            ret;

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
            mov [rax], r8; cmp rax, [rdi + HB]; jae =>yes);
        self.trail();
        // With the return address, four pushes leave the stack aligned.
        asm!(self;
            =>yes;
            xor eax, eax; ret;

            =>engine;
            push rdi; push rdx; push rcx; push r10;
            mov rsi, rax; mov rdx, r8; mov rax, QWORD self.unit.unify as usize as i64; call rax;
            pop r10; pop rcx; pop rdx; pop rdi;
            cmp al, 1; ret);
    }
}
