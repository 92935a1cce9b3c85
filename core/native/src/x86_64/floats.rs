//! Code for arithmetic on floats. It lies out of line, and keeps the parts of an expression unboxed.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};
use trilogue_engine::arithmetic::Primitive;
use trilogue_engine::builtins::Orders;
use trilogue_engine::native::{Instruction, Slot, Source};

use super::Emitter;
use super::layout::{BOXED, FLOAT_HEADER, INTEGER};
use super::operands::{R8, RAX};
use crate::analysis::expressions::{Operation, constant, run_of, works_on_floats};

/// The first two vector registers are for the operation in hand. The others hold results.
const FIRST_HELD: u8 = 2;
/// The most instructions that are taken together, which leaves a register for each.
const LONGEST_RUN: usize = 14;

/// The results that are in vector registers, and the slots that they stand for. Each is used once.
#[derive(Default)]
struct Held {
    results: Vec<(Slot, u8)>,
    taken: u8,
}

impl Held {
    fn hold(&mut self, slot: Slot) -> u8 {
        self.results.push((slot, FIRST_HELD + self.taken));
        self.taken += 1;
        FIRST_HELD + self.taken - 1
    }

    fn take(&mut self, source: Source) -> Option<u8> {
        let index = self.results.iter().position(|(slot, _)| Source::Slot(*slot) == source)?;
        Some(self.results.remove(index).1)
    }
}

impl<'a> Emitter<'a> {
    /// Code for an operation whose operands are not both small integers, if it has any. `instructions` begin
    /// with it, and `done` follows it. The code first tries to work out the whole expression.
    pub(super) fn floats(
        &mut self,
        operation: Operation,
        instructions: &'a [Instruction],
        done: DynamicLabel,
    ) -> Option<DynamicLabel> {
        if !works_on_floats(operation.primitive) {
            return None;
        }
        let alone = self.defer(move |this| {
            let fallback = this.fallback();
            this.load_float(0, operation.left, true, fallback);
            this.load_float(1, operation.right, true, fallback);
            this.combine(operation.primitive);
            this.require_finite(0, fallback);
            this.box_vector(operation.target, 0);
            asm!(this; jmp =>done);
        });
        let run = run_of(instructions, LONGEST_RUN);
        if run.len() < 2 {
            return Some(alone);
        }
        let end = self.label_ahead(run.len());
        let otherwise = self.comparison_target(run);
        Some(self.defer(move |this| {
            this.run(run, otherwise, alone);
            asm!(this; jmp =>end);
        }))
    }

    fn comparison_target(&mut self, run: &[Instruction]) -> DynamicLabel {
        match run.last() {
            Some(Instruction::Compare { otherwise, .. }) => self.label(*otherwise),
            _ => self.failure(),
        }
    }

    /// Goes to `mixed`, with nothing changed, unless every step is surely one on finite floats.
    fn run(&mut self, run: &[Instruction], otherwise: DynamicLabel, mixed: DynamicLabel) {
        let mut held = Held::default();
        for instruction in run {
            match (instruction, Operation::of(instruction)) {
                (_, Some(Operation { primitive, target, left, right })) => {
                    let is_division = primitive == Primitive::Divide;
                    let are_held = [left, right].map(|source| held.take(source));
                    // Two integers would not give a float.
                    let left_converts = is_division || are_held[1].is_some() || constant(left).is_some();
                    let right_converts = is_division || constant(left).is_none();
                    self.operand(0, left, are_held[0], left_converts, mixed);
                    self.operand(1, right, are_held[1], right_converts, mixed);
                    // Only a division can make an infinite operand into a finite result.
                    if is_division {
                        self.require_finite(1, mixed);
                    }
                    self.combine(primitive);
                    let vector = held.hold(target);
                    asm!(self; movaps Rx(vector), xmm0);
                }
                (&Instruction::Float { target, value }, _) => {
                    let vector = held.hold(Slot::X(target));
                    self.immediate(RAX, value.to_bits());
                    asm!(self; movq Rx(vector), rax);
                }
                (&Instruction::Compare { left, right, orders, .. }, _) => {
                    for (vector, side) in [(0, left), (1, right)] {
                        self.operand(vector, side, held.take(side), constant(side).is_some(), mixed);
                        self.require_finite(vector, mixed);
                    }
                    self.branch_on_floats(orders, otherwise);
                }
                _ => unreachable!("a run has no other instructions"),
            }
        }
        for &(_, vector) in held.results.iter() {
            self.require_finite(vector, mixed);
        }
        for &(slot, vector) in held.results.iter() {
            self.box_vector(slot, vector);
        }
    }

    fn operand(&mut self, vector: u8, source: Source, held: Option<u8>, converts: bool, other: DynamicLabel) {
        match held {
            Some(held) => asm!(self; movaps Rx(vector), Rx(held)),
            None => self.load_float(vector, source, converts, other),
        }
    }

    /// Loads a float, or else a small integer as one if `converts`, into a vector register.
    fn load_float(&mut self, vector: u8, source: Source, converts: bool, otherwise: DynamicLabel) {
        let done = self.new_label();
        let convert = move |this: &mut Self| {
            asm!(this; sub rax, INTEGER as i32; test al, 7; jnz =>otherwise; sar rax, 3);
            asm!(this; xorps Rx(vector), Rx(vector); cvtsi2sd Rx(vector), rax; jmp =>done);
        };
        let unboxed = if converts { self.defer(convert) } else { otherwise };
        self.load_dereferenced(RAX, source);
        self.immediate(R8, FLOAT_HEADER);
        asm!(self;
            lea r9, [rax - BOXED as i32]; test r9b, 7; jnz =>unboxed;
            cmp r8, [r9]; jne =>otherwise;
            movsd Rx(vector), [r9 + 8];
            =>done);
    }

    /// Combines `xmm0` and `xmm1` into `xmm0`.
    fn combine(&mut self, primitive: Primitive) {
        match primitive {
            Primitive::Add => asm!(self; addsd xmm0, xmm1),
            Primitive::Subtract => asm!(self; subsd xmm0, xmm1),
            Primitive::Multiply => asm!(self; mulsd xmm0, xmm1),
            _ => asm!(self; divsd xmm0, xmm1),
        }
    }

    /// A float is finite unless every bit of its exponent is set.
    fn require_finite(&mut self, vector: u8, otherwise: DynamicLabel) {
        asm!(self; movq rax, Rx(vector); shr rax, 52; not eax; test eax, 0x7ff; jz =>otherwise);
    }

    fn box_vector(&mut self, target: Slot, vector: u8) {
        asm!(self; movq r8, Rx(vector));
        self.box_float(target);
    }

    pub(super) fn compare_floats(
        &mut self,
        left: Source,
        right: Source,
        orders: Orders,
        otherwise: DynamicLabel,
    ) {
        let fallback = self.fallback();
        // An integer from the text is short enough to convert exactly.
        self.load_float(0, left, constant(left).is_some(), fallback);
        self.load_float(1, right, constant(right).is_some(), fallback);
        asm!(self; ucomisd xmm0, xmm1; jp =>fallback);
        self.branch_on_floats(orders, otherwise);
    }

    /// Compares `xmm0` with `xmm1`. Neither may be a NaN.
    fn branch_on_floats(&mut self, orders: Orders, otherwise: DynamicLabel) {
        asm!(self; ucomisd xmm0, xmm1; seta al; setb r8b; cmp al, r8b);
        self.jump_unless(orders, otherwise);
    }
}
