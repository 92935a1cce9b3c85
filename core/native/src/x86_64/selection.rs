//! Code that chooses a clause.

use std::rc::Rc;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::layout::*;
use trilogue_engine::native::{Code, Guard, Path, Register, Slot, Source, Target, Test};

use super::Emitter;
use super::operands::{CELL, Cpu, R8, RAX};

/// Up to this many keys are tried one after another, and more are halved first.
const IN_A_ROW: usize = 6;
/// With more keys than this, the interpreter's hash table is quicker.
const MOST_KEYS: usize = 48;

fn saved(register: usize) -> i32 {
    -CHOICE_SIZE - CELL * (1 + register as i32)
}

impl Emitter<'_> {
    fn jump_through(&mut self, code: &Code) {
        asm!(self; mov rsi, QWORD code.address(0) as i64; jmp QWORD [rsi]);
    }

    fn target(&mut self, target: &Target) -> DynamicLabel {
        match target {
            Target::Label(label) => self.label(*label),
            Target::Fail => self.failure,
            Target::Clause(code) => {
                match self.unit.parts.iter().position(|part| Rc::ptr_eq(&part.code, code)) {
                    Some(part) => self.starts[part],
                    None => {
                        let code = Rc::clone(code);
                        self.defer(move |this| this.jump_through(&code))
                    }
                }
            }
        }
    }

    pub(super) fn jump_to(&mut self, target: &Target) {
        let target = self.target(target);
        asm!(self; jmp =>target);
    }

    pub(super) fn switch(&mut self, path: Path, cases: &[(u64, Target)], open: &Target, other: &Target) {
        if cases.len() > MOST_KEYS || cases.iter().any(|(key, _)| key & 7 == BOXED) {
            return self.interpret();
        }
        let (open, other) = (self.target(open), self.target(other));
        let cases: Vec<(u64, DynamicLabel)> =
            cases.iter().map(|(key, target)| (*key, self.target(target))).collect();
        let list = cases.iter().find(|(key, _)| *key == LIST).map(|(_, label)| *label);
        let (constants, functors): (Vec<_>, Vec<_>) =
            cases.into_iter().filter(|(key, _)| *key != LIST).partition(|(key, _)| key & 7 <= ATOM);

        self.load_path(RAX, path, open);
        let check = self.here();
        let follow = self.defer(move |this| {
            this.follow(RAX, open);
            if let Path::Argument(register) = path {
                this.store(Slot::X(register.into()), RAX);
            }
            asm!(this; jmp =>check);
        });
        if let Some(list) = list {
            asm!(self; lea r9d, [rax - LIST as i32]; test r9b, 7; jz =>list);
        }
        asm!(self; test al, 3; jz =>follow);
        if !functors.is_empty() {
            let not_structure = self.new_label();
            asm!(self; lea r9, [rax - STRUCTURE as i32]; test r9b, 7; jnz =>not_structure; mov rax, [r9]);
            self.search(functors, other);
            asm!(self; =>not_structure);
        }
        self.search(constants, other);
    }

    /// Jumps by the key in `rax`.
    fn search(&mut self, mut cases: Vec<(u64, DynamicLabel)>, other: DynamicLabel) {
        if cases.len() <= IN_A_ROW {
            for (key, label) in cases {
                self.compare_with(RAX, key);
                asm!(self; je =>label);
            }
            asm!(self; jmp =>other);
            return;
        }
        cases.sort_unstable_by_key(|(key, _)| *key);
        let (upper, higher) = (cases.split_off(cases.len() / 2), self.new_label());
        self.compare_with(RAX, upper[0].0);
        asm!(self; jae =>higher);
        self.search(cases, other);
        asm!(self; =>higher);
        self.search(upper, other);
    }

    /// Loads the term at the end of a path, or goes to `missing` if the call has none there.
    fn load_path(&mut self, register: Cpu, path: Path, missing: DynamicLabel) {
        match path {
            Path::Constant(constant) => self.load(register, Source::Constant(constant)),
            Path::Argument(argument) => self.load(register, Slot::X(argument.into())),
            Path::Inside(argument, index) => {
                self.load_resolved(register, Slot::X(argument.into()));
                asm!(self; mov r11d, index.into());
                self.load_argument(register, missing);
            }
        }
    }

    pub(super) fn guard(&mut self, guard: Guard, holds: &Target, fails: &Target) {
        let (holds, fails, undecided) = (self.target(holds), self.target(fails), self.new_label());
        self.load_path(RAX, guard.operand, undecided);
        match guard.test {
            Test::Compare(orders, right) => {
                self.require_small(RAX, undecided);
                self.load_path(R8, right, undecided);
                self.require_small(R8, undecided);
                asm!(self; cmp rax, r8);
                self.jump_unless(orders, fails);
            }
            Test::Kind(kinds) => self.test_kind(kinds, fails),
        }
        asm!(self; jmp =>holds; =>undecided);
    }

    pub(super) fn try_clause(&mut self, arity: usize, target: &Target) {
        self.push_choice(arity, None, self.cell + 1);
        for register in 0..arity {
            self.load(R8, Slot::X(register as Register));
            asm!(self; mov [rax + saved(register)], r8);
        }
        self.jump_to(target);
    }

    pub(super) fn retry_clause(&mut self, arity: usize, target: &Target, is_last: bool) {
        self.undo();
        for register in 0..arity {
            asm!(self; mov rax, [r10 + saved(register)]);
            self.store(Slot::X(register as Register), RAX);
        }
        asm!(self; mov rax, [r10 + CHOICE_PREVIOUS]; mov [rdi + B0], rax);
        if is_last {
            self.set_choice();
        } else {
            asm!(self; mov rax, QWORD self.code().address(self.cell + 1) as i64; mov [r10 + CHOICE_ALTERNATIVE], rax);
        }
        match target {
            // The clause may have been erased since the call began, which changes its first handler.
            Target::Clause(code) => self.jump_through(code),
            _ => self.jump_to(target),
        }
    }
}
