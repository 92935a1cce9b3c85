//! Code that chooses a clause.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::native::{Guard, Instruction, Path, Register, Slot, Source, Target, Test};

use super::Emitter;
use super::blocks::Flow;
use super::control::saved;
use super::layout::*;
use super::operands::{Cpu, R8, R9, R10, RAX, RSI, home};
use crate::analysis::knowledge::{Choices, Fact};
use crate::analysis::listing::slot_of;

/// Up to this many keys are tried one after another, and more are hashed.
const IN_A_ROW: usize = 7;
/// The bytes that each bucket of a hashed switch has for its code.
const BUCKET_SIZE: usize = 32;

type Cases = Vec<(u64, DynamicLabel)>;

impl<'a> Emitter<'a> {
    /// The label for a target, with more known of the term at a path.
    fn target_knowing(&mut self, target: &Target, path: Path, fact: Fact) -> DynamicLabel {
        let before = self.known;
        if let Some(slot) = slot_of(path) {
            self.known.learn(slot, fact);
        }
        let label = self.target(target);
        self.known = before;
        label
    }

    pub(super) fn switch(
        &mut self,
        path: Path,
        cases: &'a [(u64, Target)],
        open: &'a Target,
        other: &'a Target,
    ) -> Flow {
        let unbound = self.defer(move |this| {
            if let Some(slot) = slot_of(path) {
                this.known.expect_unbound(slot, true);
            }
            let flow = this.flow_to(open);
            this.compile(flow);
        });
        let term = self.fetch_path(path, RAX, unbound);
        let check = self.here();
        let follow = self.defer(move |this| {
            this.follow(term, unbound);
            if let Some(slot) = slot_of(path) {
                this.store(slot, term, Fact::Nothing);
            }
            asm!(this; jmp =>check);
        });
        let rest = move |this: &mut Self| {
            asm!(this; test Rb(term), 3; jz =>follow);
            if cases.iter().any(|(key, _)| key & 7 == BOXED) {
                let fallback = this.fallback();
                this.test_tag(term, BOXED, R9);
                asm!(this; jz =>fallback);
            }
            let keyed = cases.iter().filter(|(key, _)| *key != LIST && key & 7 != BOXED);
            let (constants, functors): (Cases, Cases) = keyed
                .map(|(key, target)| (*key, this.target_knowing(target, path, Fact::Key(*key))))
                .partition(|(key, _)| key & 7 <= ATOM);
            let other = this.target_knowing(other, path, Fact::Nothing);
            this.dispatch(term, constants, functors, other);
        };
        // A list is the likeliest, and comes in line.
        let Some((_, list)) = cases.iter().find(|(key, _)| *key == LIST) else {
            rest(self);
            return Flow::Gone;
        };
        let rest = self.defer(rest);
        self.test_tag(term, LIST, R9);
        asm!(self; jnz =>rest);
        if let Some(slot) = slot_of(path) {
            self.known.learn(slot, Fact::Key(LIST));
        }
        self.flow_to(list)
    }

    /// Jumps by the bound term in a register.
    fn dispatch(&mut self, term: Cpu, constants: Cases, functors: Cases, other: DynamicLabel) {
        if !functors.is_empty() {
            let not_structure = self.new_label();
            self.test_tag(term, STRUCTURE, R9);
            asm!(self; jnz =>not_structure; mov rax, [r9]);
            self.search(RAX, functors, other);
            asm!(self; =>not_structure);
        }
        self.search(term, constants, other);
    }

    fn try_in_a_row(&mut self, key: Cpu, cases: &[(u64, DynamicLabel)], other: DynamicLabel) {
        for &(wanted, label) in cases {
            self.compare_with(key, wanted);
            asm!(self; je =>label);
        }
        asm!(self; jmp =>other);
    }

    /// Jumps by the key in a register.
    fn search(&mut self, key: Cpu, cases: Cases, other: DynamicLabel) {
        if cases.len() <= IN_A_ROW {
            return self.try_in_a_row(key, &cases, other);
        }
        const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;
        let mut buckets = vec![Cases::new(); (cases.len() * 3 / 2).next_power_of_two()];
        let shift = 64 - buckets.len().ilog2();
        let table = self.new_label();
        for case in cases {
            buckets[(case.0.wrapping_mul(MULTIPLIER) >> shift) as usize].push(case);
        }
        asm!(self;
            mov r9, QWORD MULTIPLIER as i64; imul r9, Rq(key); shr r9, shift as i8; shl r9d, BUCKET_SIZE.ilog2() as i8;
            lea r8, [=>table]; add r9, r8; jmp r9;
            .align BUCKET_SIZE; =>table);
        for mut bucket in buckets {
            let more = bucket.split_off(bucket.len().min(1));
            let next = if more.is_empty() {
                other
            } else {
                self.defer(move |this| this.try_in_a_row(key, &more, other))
            };
            self.try_in_a_row(key, &bucket, next);
            asm!(self; .align BUCKET_SIZE);
        }
    }

    /// A register that holds the term at the end of a path. Goes to `missing` if the call has none there.
    fn fetch_path(&mut self, path: Path, spare: Cpu, missing: DynamicLabel) -> Cpu {
        match path {
            Path::Constant(constant) => self.immediate(spare, constant.bits()),
            Path::Argument(argument) => return self.fetch(Slot::X(argument.into()), spare),
            Path::Inside(argument, index) => {
                self.load_argument(spare, Slot::X(argument.into()), Some(index.into()), missing)
            }
        }
        spare
    }

    fn fetch_small_path(&mut self, path: Path, spare: Cpu, otherwise: DynamicLabel) -> Cpu {
        if let Some(slot) = slot_of(path) {
            return self.fetch_small(slot.into(), spare, otherwise);
        }
        self.fetch_path(path, spare, otherwise);
        if !matches!(path, Path::Constant(constant) if Fact::of(constant).is_small()) {
            self.require_small(spare, None, otherwise);
        }
        spare
    }

    pub(super) fn guard(&mut self, guard: Guard, holds: &Target, fails: &Target) -> Flow {
        let undecided = self.defer(|this| this.compile(Flow::To(this.place.next())));
        match guard.test {
            Test::Compare(orders, right) => {
                let left = self.fetch_small_path(guard.operand, RAX, undecided);
                let right = self.fetch_small_path(right, R8, undecided);
                let fails = self.target(fails);
                asm!(self; cmp Rq(left), Rq(right));
                self.jump_unless(orders, fails);
            }
            Test::Kind(kinds) => {
                let slot = slot_of(guard.operand).expect("only an argument has its kind tested");
                let fails = self.target(fails);
                self.test_kind(Source::Slot(slot), kinds, fails);
            }
        }
        self.flow_to(holds)
    }

    pub(super) fn try_clause(&mut self, target: &Target, later: &[Instruction]) -> Flow {
        let clause = self.place_of_target(target).expect("only clauses are tried");
        self.attempt(clause, later)
    }

    /// Takes the arguments back from the choice point in `r10`.
    fn restore_arguments(&mut self) {
        let before = self.known;
        for register in 0..self.unit.functor.arity() as Register {
            let value = home(Slot::X(register)).unwrap_or(RAX);
            self.read(value, (R10, saved(register)));
            self.store(Slot::X(register), value, Fact::Nothing);
        }
        self.known = before;
    }

    /// Goes to a clause that may have been erased since the call began.
    fn flow_to_later(&mut self, target: &Target) -> Flow {
        if let Target::Clause(code) = target
            && self.unit.sees_erasures
        {
            let changed = self.defer(Self::depart);
            self.load_address(RSI, code.address(0));
            asm!(self; mov rax, [rsi]);
            self.compare_with(RAX, code.handler(0));
            asm!(self; jne =>changed);
        }
        self.flow_to(target)
    }

    /// With the choices unchanged, the clauses before this one failed before a choice point was pushed.
    pub(super) fn retry_clause(&mut self, target: &Target, later: &[Instruction]) -> Flow {
        if self.known.choices == Choices::Unchanged {
            return self.try_clause(target, later);
        }
        self.undo();
        self.restore_arguments();
        self.load_address(RAX, self.listing.address_of(self.place.next()));
        asm!(self; mov [BYTE r10 + CHOICE_ALTERNATIVE], rax; mov rax, [BYTE r10 + CHOICE_PREVIOUS]; mov [BYTE rdi + B0], rax);
        self.flow_to_later(target)
    }

    pub(super) fn trust_clause(&mut self, target: &Target) -> Flow {
        if self.known.choices == Choices::Unchanged {
            return self.flow_to(target);
        }
        self.trust_arm();
        self.restore_arguments();
        self.known.choices = Choices::Unchanged;
        self.flow_to_later(target)
    }
}
