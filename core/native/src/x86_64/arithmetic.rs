//! Code for arithmetic on small integers, which comes in line. Numbers that are not floats either are left
//! to the interpreter.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::arithmetic::Primitive;
use trilogue_engine::builtins::Orders;
use trilogue_engine::native::layout::INTEGER;
use trilogue_engine::native::{Instruction, Label, Slot, Source};

use super::Emitter;
use super::operands::{R8, RAX};

const TAG: i32 = INTEGER as i32;

pub(super) fn constant(source: Source) -> Option<i64> {
    match source {
        Source::Constant(constant) => constant.as_integer(),
        Source::Slot(_) => None,
    }
}

/// A primitive at work.
#[derive(Clone, Copy)]
pub(super) struct Operation {
    pub(super) primitive: Primitive,
    pub(super) target: Slot,
    pub(super) left: Source,
    pub(super) right: Source,
}

impl Operation {
    pub(super) fn of(instruction: &Instruction) -> Option<Operation> {
        let Instruction::Calculate { evaluable, primitive: true, target, operands, .. } = instruction else {
            return None;
        };
        let (left, right) = (*operands.first()?, *operands.last()?);
        Some(Operation { primitive: evaluable.primitive?, target: *target, left, right })
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn compare(&mut self, left: Source, right: Source, orders: Orders, otherwise: Label) {
        let (otherwise, done) = (self.label(otherwise), self.new_label());
        let floats = self.defer(move |this| {
            this.compare_floats(left, right, orders, otherwise);
            asm!(this; jmp =>done);
        });
        self.load_small(RAX, left, floats);
        self.load_small(R8, right, floats);
        asm!(self; cmp rax, r8);
        self.jump_unless(orders, otherwise);
        asm!(self; =>done);
    }

    /// Compiles the first of these instructions, which is a primitive. One that has one operand has it on both
    /// sides.
    pub(super) fn calculate(&mut self, operation: Operation, instructions: &'a [Instruction]) {
        let Operation { primitive, target, left, right } = operation;
        let (fallback, done) = (self.fallback(), self.new_label());
        let other = match self.floats(operation, instructions, done) {
            Some(floats) if primitive == Primitive::Divide => return asm!(self; jmp =>floats; =>done),
            floats => floats.unwrap_or(fallback),
        };
        self.load_small(RAX, left, other);
        match (primitive, constant(right)) {
            (Primitive::Negate | Primitive::Absolute, _) => self.on_small(primitive, fallback),
            (Primitive::Add, Some(value)) => asm!(self; add rax, (value << 3) as i32; jo =>fallback),
            (Primitive::Subtract, Some(value)) => asm!(self; sub rax, (value << 3) as i32; jo =>fallback),
            (Primitive::Multiply, Some(value)) => {
                asm!(self; dec rax; imul rax, rax, value as i32; jo =>fallback; inc rax)
            }
            (Primitive::ShiftRight, Some(distance @ 0..60)) => {
                asm!(self; sar rax, distance as i8; and rax, -8; inc rax)
            }
            (Primitive::IntegerDivide | Primitive::Modulo, Some(divisor @ 2..)) => {
                self.divide_by(primitive, divisor)
            }
            _ => {
                self.load_small(R8, right, other);
                self.on_small(primitive, fallback);
            }
        }
        self.store(target, RAX);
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
    fn divide_by(&mut self, primitive: Primitive, divisor: i64) {
        let fallback = self.fallback();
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
