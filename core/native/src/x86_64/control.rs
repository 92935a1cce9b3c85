//! Code for frames, calls, choice points and cuts.

use dynasmrt::{DynasmApi, DynasmLabelApi};
use trilogue_engine::database::Link;
use trilogue_engine::native::layout::*;
use trilogue_engine::native::{Label, Register, Slot, Source};

use super::Emitter;
use super::operands::{CELL, R8, RAX};

impl Emitter<'_> {
    pub(super) fn fail(&mut self) {
        asm!(self; mov rax, [rdi + B]; mov rsi, [rax + CHOICE_ALTERNATIVE]; jmp QWORD [rsi]);
    }

    /// Puts the end of a new stack record of this many bytes in `rax`, and the newest choice point in `r8`.
    fn take_stack(&mut self, size: i32) {
        let fallback = self.fallback();
        asm!(self;
            mov r8, [rdi + B]; mov rax, rcx; cmp rax, r8; cmovb rax, r8;
            add rax, size; cmp rax, [rdi + STACK_LIMIT]; ja =>fallback);
    }

    pub(super) fn allocate(&mut self, slots: usize, saves_level: bool, saves: &[(u32, Register)]) {
        self.take_stack(FRAME_SIZE + CELL * slots as i32);
        asm!(self; mov [rax + FRAME_PREVIOUS], rcx; mov rcx, rax; mov rax, [rdi + CP]; mov [rcx + FRAME_CONTINUATION], rax);
        if saves_level {
            asm!(self; mov rax, [rdi + B0]; inc rax);
            self.store(Slot::Y(0), RAX);
        }
        self.save(saves);
    }

    pub(super) fn save(&mut self, saves: &[(u32, Register)]) {
        saves.iter().for_each(|&(slot, register)| self.copy(Slot::Y(slot), Slot::X(register).into()));
    }

    pub(super) fn moves(&mut self, moves: &[(Register, Source)]) {
        moves.iter().for_each(|&(register, source)| self.copy(Slot::X(register), source));
    }

    /// Leaves the instruction to the interpreter if there are events to attend to.
    fn require_no_events(&mut self) {
        let fallback = self.fallback();
        asm!(self; mov rax, QWORD self.unit.heap_limit as i64; cmp rdx, [rax]; ja =>fallback);
    }

    /// `last` is given for the last call of a clause, and says whether there is a frame to drop.
    pub(super) fn call(&mut self, moves: &[(Register, Source)], link: &Link, last: Option<bool>) {
        self.require_no_events();
        self.moves(moves);
        match last {
            None => asm!(self; mov rax, QWORD self.code().address(self.cell + 2) as i64; mov [rdi + CP], rax),
            Some(true) => {
                asm!(self; mov rax, [rcx + FRAME_CONTINUATION]; mov [rdi + CP], rax; mov rcx, [rcx + FRAME_PREVIOUS])
            }
            Some(false) => {}
        }
        asm!(self;
            mov rax, [rdi + B]; mov [rdi + B0], rax;
            mov rax, QWORD std::ptr::from_ref(link) as i64; mov rsi, [rax]);
        // A recursive call needs no indirect jump, for as long as the link leads here.
        if self.unit.procedure == Some(link.functor()) {
            let (entry, start) = (self.unit.parts[0].code.address(0), self.starts[0]);
            asm!(self; mov rax, QWORD entry as i64; cmp rax, rsi; je =>start);
        }
        asm!(self; jmp QWORD [rsi]);
        self.unbound.clear();
    }

    /// Calls the builtin of the current cell, with its arguments on the processor's stack.
    pub(super) fn builtin(&mut self, arguments: &[Source]) {
        let (cell, next) = (self.code().address(self.cell), self.code().address(self.cell + 1));
        let elsewhere = self.defer(|this| asm!(this; mov rsi, rax; jmp QWORD [rsi]));
        // With the return address and the machine, this leaves the stack aligned.
        let room = CELL * arguments.len().next_multiple_of(2) as i32;
        self.require_calm();
        asm!(self; mov [rdi + H], rdx; mov [rdi + E], rcx; push rdi; sub rsp, room);
        for (index, &argument) in (0..).zip(arguments) {
            self.load(RAX, argument);
            asm!(self; mov [rsp + CELL * index], rax);
        }
        asm!(self;
            mov rsi, QWORD cell as i64; mov rdx, rsp; mov rax, QWORD self.unit.call_builtin as i64; call rax;
            add rsp, room; pop rdi; mov rdx, [rdi + H]; mov rcx, [rdi + E];
            mov rsi, QWORD next as i64; cmp rax, rsi; jne =>elsewhere);
    }

    pub(super) fn proceed(&mut self, deallocates: bool) {
        if deallocates {
            self.require_no_events();
            asm!(self; mov rsi, [rcx + FRAME_CONTINUATION]; mov rcx, [rcx + FRAME_PREVIOUS]; mov [rdi + CP], rsi);
        } else {
            self.require_calm();
            asm!(self; mov rsi, [rdi + CP]);
        }
        asm!(self; jmp QWORD [rsi]);
    }

    /// Pushes a choice point, which it leaves in `rax`, with the one before it in `r8`. Its return address
    /// is a cell of this code, or else the machine's.
    pub(super) fn push_choice(&mut self, count: usize, return_cell: Option<usize>, alternative_cell: usize) {
        self.take_stack(CHOICE_SIZE + CELL * count as i32);
        match return_cell {
            Some(cell) => asm!(self; mov r9, QWORD self.code().address(cell) as i64),
            None => asm!(self; mov r9, [rdi + CP]),
        }
        asm!(self;
            mov QWORD [rax + CHOICE_COUNT], count as i32;
            mov [rax + CHOICE_CP], r9;
            mov [rax + CHOICE_E], rcx;
            mov r9, [rdi + TR]; mov [rax + CHOICE_TR], r9;
            mov [rax + CHOICE_H], rdx;
            mov [rax + CHOICE_PREVIOUS], r8;
            mov r9, QWORD self.code().address(alternative_cell) as i64; mov [rax + CHOICE_ALTERNATIVE], r9;
            mov [rdi + B], rax; mov [rdi + HB], rdx);
    }

    /// Goes back to the state of the newest choice point, which it leaves in `r10`.
    pub(super) fn undo(&mut self) {
        let [next, undo, done, restored] = [(); 4].map(|()| self.new_label());
        let below_floor = self.defer(move |this| {
            asm!(this; cmp rdx, [rdi + LASTING_FLOOR]; cmovb rdx, [rdi + LASTING_FLOOR]);
            asm!(this; mov [rdi + HEAP_FLOOR], rdx; jmp =>restored);
        });
        let assignment = self.defer(move |this| asm!(this; sub r9, CELL; mov rax, [r9]; jmp =>undo));
        asm!(self;
            mov r10, [rdi + B]; mov r8, [r10 + CHOICE_TR]; mov r9, [rdi + TR];
            cmp r9, r8; jbe =>done;
            =>next;
            sub r9, CELL; mov rax, [r9]; mov r11, rax; and r11, -8; test al, INTEGER as i8; jnz =>assignment;
            =>undo;
            mov [r11], rax; cmp r9, r8; ja =>next;
            mov [rdi + TR], r8; mov QWORD [rdi + WOKEN], 0;
            =>done;
            mov rax, [r10 + CHOICE_CP]; mov [rdi + CP], rax;
            mov rcx, [r10 + CHOICE_E];
            mov rdx, [r10 + CHOICE_H]; cmp rdx, [rdi + HEAP_FLOOR]; jb =>below_floor;
            =>restored);
    }

    /// Makes `rax` the newest choice point.
    pub(super) fn set_choice(&mut self) {
        asm!(self;
            mov [rdi + B], rax;
            mov rax, [rax + CHOICE_H]; cmp rax, [rdi + HEAP_FLOOR]; cmovb rax, [rdi + HEAP_FLOOR]; mov [rdi + HB], rax);
    }

    pub(super) fn try_arm(&mut self, level: Option<u32>, alternative: Label) {
        self.require_calm();
        self.push_choice(0, Some(self.cell + 2), self.labels[&alternative].1);
        if let Some(level) = level {
            asm!(self; inc r8);
            self.store(Slot::Y(level), R8);
        }
    }

    pub(super) fn trust_arm(&mut self) {
        self.undo();
        asm!(self; mov rax, [r10 + CHOICE_PREVIOUS]);
        self.set_choice();
    }

    pub(super) fn mark(&mut self, level: Slot) {
        self.require_calm();
        asm!(self; mov rax, [rdi + B]; inc rax);
        self.store(level, RAX);
    }

    pub(super) fn cut(&mut self, level: Option<Slot>) {
        let fallback = self.fallback();
        self.require_calm();
        match level {
            Some(level) => {
                self.load(RAX, level);
                asm!(self; dec rax);
            }
            None => asm!(self; mov rax, [rdi + B0]),
        }
        asm!(self; cmp rax, [rdi + CLEANUP]; jb =>fallback);
        self.set_choice();
    }
}

// A level is a choice point tagged as an integer, which `inc` and `dec` do above.
const _: () = assert!(INTEGER == 1);
