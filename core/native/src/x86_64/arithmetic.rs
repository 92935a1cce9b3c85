//! Code for arithmetic on small integers, which comes in line. Other numbers are left to the interpreter,
//! unless they are floats and the goal has met such before.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::Term;
use trilogue_engine::arithmetic::{Evaluable, Primitive};
use trilogue_engine::builtins::Orders;
use trilogue_engine::native::{Instruction, Label, Routine, Slot, Source};

use super::Emitter;
use super::layout::{H, INTEGER};
use super::operands::{Cpu, R8, R9, RAX, RSI};
use crate::analysis::expressions::{Operation, constant};
use crate::analysis::knowledge::Fact;

const TAG: i32 = INTEGER as i32;

impl<'a> Emitter<'a> {
    /// Dereferences a register, and goes to `otherwise` unless it then holds a small integer. If it had to be
    /// dereferenced, `slot` is given that integer. Uses `r9`.
    pub(super) fn require_small(&mut self, register: Cpu, slot: Option<Slot>, otherwise: DynamicLabel) {
        let done = self.new_label();
        let other = self.defer(move |this| {
            asm!(this; test Rb(register), 3; jnz =>otherwise; mov rsi, Rq(register));
            this.follow(RSI, otherwise);
            this.test_tag(RSI, INTEGER, R9);
            asm!(this; jnz =>otherwise; mov Rq(register), rsi);
            if let Some(slot) = slot {
                this.store(slot, register, Fact::Small);
            }
            asm!(this; jmp =>done);
        });
        self.test_tag(register, INTEGER, R9);
        asm!(self; jnz =>other; =>done);
    }

    /// A register that holds an operand, which must be a small integer: its home, or else `spare`.
    pub(super) fn fetch_small(&mut self, source: Source, spare: Cpu, otherwise: DynamicLabel) -> Cpu {
        match source {
            _ if self.known.fact(source).is_small() => self.fetch(source, spare),
            Source::Slot(slot) if self.known.may_dereference_in_place(slot, self.unit.functor.arity()) => {
                let register = self.fetch(slot, spare);
                self.require_small(register, Some(slot), otherwise);
                self.known.learn(slot, Fact::Small);
                register
            }
            _ => {
                self.load(spare, source);
                self.require_small(spare, None, otherwise);
                spare
            }
        }
    }

    pub(super) fn compare(&mut self, left: Source, right: Source, orders: Orders, otherwise: Label) {
        let before = self.known;
        let done = self.new_label();
        let has_floats =
            self.listing.meets_floats(self.place.part, &self.listing.instructions_at(self.place)[0]);
        let other = if has_floats {
            let otherwise = self.label(otherwise);
            self.defer(move |this| {
                this.compare_floats(left, right, orders, otherwise);
                asm!(this; jmp =>done);
            })
        } else {
            self.fallback()
        };
        let left = self.fetch_small(left, RAX, other);
        match constant(right) {
            Some(value) => self.compare_with(left, Term::small(value).bits()),
            None => {
                let right = self.fetch_small(right, R8, other);
                asm!(self; cmp Rq(left), Rq(right));
            }
        }
        if has_floats {
            self.known = before;
        }
        let otherwise = self.label(otherwise);
        self.jump_unless(orders, otherwise);
        asm!(self; =>done);
    }

    /// Has the engine apply the current cell's function, and leaves the result in `rax`.
    fn apply(&mut self, left: Source, right: Source) {
        let fallback = self.fallback();
        self.load(RAX, left);
        self.load(R8, right);
        self.spill_heap_and_frame();
        self.call_routine(Routine::Calculate, self.listing.address_of(self.place));
        asm!(self; test rax, rax; jz =>fallback);
    }

    /// Compiles the first of these instructions, which applies the evaluable.
    pub(super) fn calculate(
        &mut self,
        evaluable: &Evaluable,
        target: Slot,
        operands: &[Source],
        instructions: &'a [Instruction],
    ) {
        if let Some(operation) = Operation::of(&instructions[0]) {
            return self.operate(operation, instructions);
        }
        let [left, right] =
            [0, 1].map(|index| *operands.get(index).unwrap_or(&Source::Constant(Term::small(0))));
        let done = self.new_label();
        // `X is Y` applies this, and mostly to an integer.
        if (evaluable.name, evaluable.arity) == ("+", 1)
            && matches!(instructions[0], Instruction::Calculate { primitive: true, .. })
        {
            self.load(RAX, left);
            self.test_tag(RAX, INTEGER, R9);
            asm!(self; jz =>done);
        }
        self.apply(left, right);
        asm!(self; mov rdx, [BYTE rdi + H]; =>done);
        self.store(target, RAX, Fact::Nothing);
    }

    /// A primitive that has one operand has it on both sides.
    fn operate(&mut self, operation: Operation, instructions: &'a [Instruction]) {
        let Operation { primitive, target, left, right } = operation;
        let before = self.known;
        let fallback = self.fallback();
        let [result, done] = [(); 2].map(|()| self.new_label());
        let has_floats = self.listing.meets_floats(self.place.part, &instructions[0]);
        let other =
            has_floats.then(|| self.floats(operation, instructions, done)).flatten().unwrap_or(fallback);
        if primitive == Primitive::Divide {
            asm!(self; jmp =>other; =>done);
            return self.known.learn(target, Fact::Nothing);
        }
        // Dialects differ on negative operands of these, but the result is still small.
        let unusual = match primitive {
            Primitive::IntegerDivide | Primitive::Modulo => self.defer(move |this| {
                this.apply(left, right);
                this.test_tag(RAX, INTEGER, R9);
                asm!(this; jnz =>fallback; jmp =>result);
            }),
            _ => fallback,
        };
        let first = self.fetch_small(left, RAX, other);
        self.transfer(RAX, first);
        match (primitive, constant(right)) {
            (Primitive::Negate | Primitive::Absolute, _) => self.on_small(primitive, unusual),
            (Primitive::Add, Some(value)) => asm!(self; add rax, (value << 3) as i32; jo =>unusual),
            (Primitive::Subtract, Some(value)) => asm!(self; sub rax, (value << 3) as i32; jo =>unusual),
            (Primitive::Multiply, Some(value)) => {
                asm!(self; dec rax; imul rax, rax, value as i32; jo =>unusual; inc rax)
            }
            (Primitive::ShiftRight, Some(distance @ 0..60)) => {
                asm!(self; sar rax, distance as i8; and rax, -8; inc rax)
            }
            (Primitive::IntegerDivide | Primitive::Modulo, Some(divisor @ 2..)) => {
                self.divide_by(primitive, divisor, unusual)
            }
            _ => {
                let second = self.fetch_small(right, R8, other);
                self.transfer(R8, second);
                self.on_small(primitive, unusual);
            }
        }
        asm!(self; =>result);
        if has_floats {
            self.known = before;
        }
        self.store(target, RAX, if has_floats { Fact::Nothing } else { Fact::Small });
        asm!(self; =>done);
    }

    /// Combines the small integers in `rax` and `r8` into `rax`.
    fn on_small(&mut self, primitive: Primitive, fallback: DynamicLabel) {
        match primitive {
            Primitive::Add => asm!(self; dec r8; add rax, r8; jo =>fallback),
            Primitive::Subtract => asm!(self; dec r8; sub rax, r8; jo =>fallback),
            Primitive::Multiply => asm!(self; dec rax; sar r8, 3; imul rax, r8; jo =>fallback; inc rax),
            Primitive::Negate => asm!(self; dec rax; neg rax; jo =>fallback; inc rax),
            Primitive::Absolute => {
                asm!(self; dec rax; mov r8, rax; neg rax; jo =>fallback; cmovs rax, r8; inc rax)
            }
            Primitive::And => asm!(self; and rax, r8),
            Primitive::Or => asm!(self; or rax, r8),
            Primitive::Xor => asm!(self; xor rax, r8; inc rax),
            Primitive::Minimum => asm!(self; cmp rax, r8; cmovg rax, r8),
            Primitive::Maximum => asm!(self; cmp rax, r8; cmovl rax, r8),
            Primitive::ShiftLeft | Primitive::ShiftRight => {
                asm!(self; sar r8, 3; cmp r8, 60; jae =>fallback; dec rax; xchg rcx, r8);
                if primitive == Primitive::ShiftLeft {
                    asm!(self; mov r9d, 1; shl r9, cl; mov rcx, r8; imul rax, r9; jo =>fallback; inc rax);
                } else {
                    asm!(self; sar rax, cl; mov rcx, r8; and rax, -8; inc rax);
                }
            }
            Primitive::IntegerDivide | Primitive::Modulo | Primitive::Divide => {
                asm!(self; sar rax, 3; js =>fallback; sar r8, 3; test r8, r8; jle =>fallback);
                asm!(self; mov r11, rdx; xor edx, edx; div r8);
                if primitive == Primitive::Modulo {
                    asm!(self; mov rax, rdx);
                }
                asm!(self; mov rdx, r11; lea rax, [rax * 8 + TAG]);
            }
        }
    }

    /// Divides the small integer in `rax`, if it is not negative, by multiplying with the reciprocal. With 60
    /// bits in the dividend, a reciprocal rounded up to 64 is exact enough (Granlund and Montgomery, 1994).
    fn divide_by(&mut self, primitive: Primitive, divisor: i64, fallback: DynamicLabel) {
        let shift = (divisor - 1).ilog2();
        let reciprocal = (1u128 << (64 + shift)).div_ceil(divisor as u128) as u64;
        asm!(self;
            sar rax, 3; js =>fallback;
            mov r8, rax; mov r11, rdx; mov rax, QWORD reciprocal as i64; mul r8; shr rdx, shift as i8;
            mov rax, rdx; mov rdx, r11);
        if primitive == Primitive::Modulo {
            asm!(self; imul rax, rax, -divisor as i32; add rax, r8);
        }
        asm!(self; lea rax, [rax * 8 + TAG]);
    }
}
